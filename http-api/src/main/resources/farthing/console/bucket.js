// One bucket: where it lies, how fast it is, what it costs, and why it has moved.
import {bucketRoute, call, get} from './api.js';
import {chart} from './chart.js';
import {moveProgress} from './cluster.js';
import {costHistory, readBill} from './costs.js';
import {html, note, section, table, verdict} from './dom.js';
import {BASELINES, bytes, clock, count, layoutName, millis, number, percent, usd} from './words.js';

const REPLAN_MS = 10_000;
let priced = null;

// Prices the present layout and the baselines for the measured workload. Without targets, neither can be refused.
async function price(bucket, measured) {
  const {latencyMs, valueBytes, ...workload} = measured;
  if (!['abd', 'cas'].includes(bucket.layout?.protocol) || workload.requestsPerSecond === 0) {
    return null;
  }
  const subject = JSON.stringify([bucket.name, bucket.layout, workload.clients && Object.keys(workload.clients)]);
  if (priced?.subject !== subject || Date.now() - priced.time > REPLAN_MS) {
    const {tolerate, allowedSites, cache} = bucket.policy;
    const policy = {tolerate, allowedSites, cache, layout: bucket.layout, workload: {...workload, cacheHitRate: cache && workload.cacheHitRate}};
    priced = {subject, time: Date.now(), plan: await call('POST', 'plan', policy).catch(() => null)};
  }
  return priced.plan;
}

function holding(layout, site) {
  const index = layout?.sites.indexOf(site) ?? -1;
  if (index < 0) {
    return null;
  }
  return {abd: 'a copy', cas: `fragment ${index + 1}`, eventual: 'some copies'}[layout.protocol];
}

function placement(bucket, groups, nodes, measured) {
  const old = groups.find(group => group.from)?.from.layout;
  const cards = [...new Set(nodes.map(node => node.site))].map(site => {
    const held = holding(bucket.layout, site);
    const share = measured.clients && Object.hasOwn(measured.clients, site) && measured.clients[site];
    const down = nodes.some(node => node.site === site && node.status !== 'up');
    return html('li', {class: down ? 'down' : held && 'holds'},
      html('strong', {}, site),
      html('span', {}, held ?? (holding(old, site) ? 'leaving' : '–')),
      down && verdict(false, 'down'),
      html('span', {class: 'faint'}, share ? percent(share) + ' of load' : 'no load'));
  });
  return section(layoutName(bucket.layout),
    html('ul', {id: 'placement', class: 'sites'}, cards),
    bucket.moving && html('p', {}, moveProgress(bucket), old && `, from ${layoutName(old)}`),
    note(`${count(measured.objects)} objects in ${bytes(measured.valueBytes)}, and ${number(measured.requestsPerSecond)} requests a second.`));
}

function latency(bucket, measured) {
  const cell = (timings, target) => timings.p98 === undefined || target === undefined ? millis(timings.p98)
    : verdict(timings.p98 <= target, millis(timings.p98) + (timings.p98 <= target ? '' : ', over'));
  const {getMs, putMs} = bucket.policy.slo ?? {};
  const rows = Object.entries(measured.latencyMs).map(([site, {get: gets, put: puts}]) =>
    [site, cell(gets, getMs), millis(getMs), cell(puts, putMs), millis(putMs)]);
  return section('Latency by site', rows.length === 0 ? note('There were no requests in the last round.')
    : [table('latency', ['Site', 'GET', 'Target', 'PUT', 'Target'], rows), note('The 98th percentile of the last round.')]);
}

function cost(bucket, plan) {
  const points = costHistory(bucket.name);
  if (points.length < 2) {
    return section('Cost a month', note('Measuring; the first figures take ten seconds.'));
  }
  const level = (name, value) => ({name: `${name} ${usd(value)}`, dashed: true, points: [points[0], points.at(-1)].map(([time]) => [time, value])});
  const predicted = (plan ?? bucket).predicted;
  const lines = [
    {name: `measured ${usd(points.at(-1)[1])}`, points},
    predicted && level('predicted', predicted.usdPerMonth),
    ...Object.entries(plan?.baselines ?? {}).map(([kind, baseline]) => level(BASELINES[kind], baseline.usdPerMonthWithHeaders))];
  return section('Cost a month', chart('Cost a month over time', lines.filter(Boolean), clock, usd));
}

function decisions(title, list) {
  return section(title, list.length === 0 ? note('It has decided nothing yet.')
    : table(title, ['Time', 'Action', 'Reason'], [...list].reverse().map(({time, action, reason, layout}) =>
      [clock(time), action, layout ? `${layoutName(layout)} at ${layout.sites.join(', ')}: ${reason}` : reason])));
}

export async function bucketPage(name) {
  const route = bucketRoute(name);
  const [bucket, {groups}, measured, {nodes}] = await Promise.all([get(route), get(route + '/groups'), get(route + '/workload'), get('cluster'), readBill()]);
  const overrides = Object.entries(bucket.overrides).map(([key, quorums]) => [key, quorums.read, quorums.write]);
  return [
    html('h1', {}, name),
    placement(bucket, groups, nodes, measured),
    html('div', {class: 'columns'}, cost(bucket, await price(bucket, measured)), latency(bucket, measured)),
    bucket.tuner ? decisions('Tuner', bucket.tuner.decisions) : bucket.layout && decisions('Autopilot', bucket.decisions),
    overrides.length > 0 && section('Keys with their own quorums', table('overrides', ['Key', 'Read', 'Write'], overrides))];
}
