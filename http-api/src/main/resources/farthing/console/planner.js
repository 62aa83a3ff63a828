// Draws cost against latency for a typed workload, and gives a bucket the chosen point.
import {bucketRoute, call, get} from './api.js';
import {chart} from './chart.js';
import {field, html, note, section, showProblem, table} from './dom.js';
import {BASELINES, layoutName, millis, usd} from './words.js';

function readClients(text) {
  return Object.fromEntries(text.split(',').filter(part => part.trim()).map(part => {
    const [site, weight = '1'] = part.split('=').map(word => word.trim());
    if (!(Number(weight) > 0)) {
      throw new Error(`the weight of ${site} must be a number above zero, as in ${site}=2`);
    }
    return [site, Number(weight)];
  }));
}

// An existing bucket keeps what the form does not ask about, but for what would pin its layout.
async function readPolicy(form) {
  const value = name => form.elements[name].value === '' ? undefined : Number(form.elements[name].value);
  const {buckets} = await get('buckets');
  const existing = buckets.find(bucket => bucket.name === form.elements.bucket.value);
  const {layout, overrides, ...kept} = existing?.policy ?? {};
  if (kept.objective === 'throughput') {
    throw new Error(`${existing.name} is tuned for throughput; change its objective first`);
  }
  if (kept.kind) {
    throw new Error(`${existing.name} is of kind ${kept.kind}; only linearizable buckets have a layout to choose`);
  }
  return {
    ...kept,
    tolerate: value('tolerate') ?? kept.tolerate,
    slo: {getMs: value('getMs'), putMs: value('putMs')},
    workload: {
      requestsPerSecond: value('rate'),
      readRatio: value('reads') / 100,
      objectBytes: value('size'),
      objects: value('objects'),
      clients: readClients(form.elements.clients.value),
    },
  };
}

async function apply(name, policy) {
  await call('PUT', bucketRoute(name), policy);
  location.hash = '#/buckets/' + name;
}

function frontier(name, policy, operation, points) {
  const title = `Cost against the slowest site's ${operation.toUpperCase()}`;
  const rows = points.map((point, index) => [
    millis(point.targetMs),
    usd(point.usdPerMonth),
    [layoutName(point.layout), html('div', {class: 'faint'}, point.layout.sites.join(', '))],
    html('button', {
      id: `apply-${operation}-${index}`,
      'aria-label': `Apply ${millis(point.targetMs)} for ${usd(point.usdPerMonth)} to ${name}`,
      click: () => apply(name, {...policy, slo: {...policy.slo, [operation + 'Ms']: point.targetMs}}).catch(showProblem),
    }, 'Apply')]);
  const line = {name: 'the cheapest plan within the target', dots: true, points: points.map(point => [point.targetMs, point.usdPerMonth])};
  return section(title, chart(title, [line], millis, usd), table('frontier-' + operation, ['Target', 'A month', 'Layout', 'Choose'], rows));
}

async function plan(form) {
  const policy = await readPolicy(form);
  const answer = await call('POST', 'plan/frontier', policy);
  const baselines = Object.entries(answer.baselines).map(([kind, baseline]) => `${BASELINES[kind]} ${usd(baseline.usdPerMonthWithHeaders)}`);
  return [
    html('p', {}, `The cheapest plan is ${layoutName(answer.layout)}, at ${usd(answer.predicted.usdPerMonth)} a month. Baselines: ${baselines.join(', ')}.`),
    html('div', {class: 'columns'}, ['get', 'put'].map(operation => frontier(form.elements.bucket.value, policy, operation, answer.frontier[operation]))),
    note("Apply replaces the bucket's targets and workload, and unpins its layout. The bucket moves while it serves, which is billed.")];
}

export async function plannerPage() {
  const {buckets} = await get('buckets');
  const results = html('div', {id: 'results', 'aria-live': 'polite'});
  const amount = (label, name, more) => field(label, {name, type: 'number', min: 0, step: 'any', required: 'value' in more, ...more});
  const submit = event => {
    event.preventDefault();
    showProblem(null);
    results.replaceChildren(note('Planning…'));
    plan(event.target).then(parts => results.replaceChildren(...parts), failure => {
      results.replaceChildren();
      showProblem(failure);
    });
  };
  return [
    html('h1', {}, 'Planner'),
    section('Workload', html('form', {submit},
      field('Bucket, new or existing', {name: 'bucket', list: 'names', required: true, autocomplete: 'off'}),
      amount('Requests a second', 'rate', {value: 200}),
      amount('Reads, in percent', 'reads', {value: 90, max: 100}),
      amount('Bytes an object', 'size', {value: 10_000, step: 1}),
      amount('Objects', 'objects', {value: 1_000_000, step: 1}),
      field('Clients, as site=weight, …', {name: 'clients', placeholder: 'even'}),
      amount('Site failures to survive', 'tolerate', {step: 1, placeholder: 'as it is, or 1'}),
      amount('GET target, ms', 'getMs', {placeholder: 'none'}),
      amount('PUT target, ms', 'putMs', {placeholder: 'none'}),
      html('button', {id: 'plan'}, 'Plan'),
      html('datalist', {id: 'names'}, buckets.map(bucket => html('option', {value: bucket.name}))))),
    results];
}
