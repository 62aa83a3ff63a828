// The first page: the sites' health, the buckets and the nodes.
import {call, get} from './api.js';
import {costHistory, readBill} from './costs.js';
import {html, note, section, showProblem, table, verdict} from './dom.js';
import {bytes, count, layoutName, usd} from './words.js';

const cuts = (rule, site) => rule.drop === 1 && !rule.message && [rule.from, rule.to].includes(site) && [rule.from, rule.to].includes('*');

async function toggleCut(site) {
  const {rules} = await get('faults');
  const others = rules.filter(rule => !cuts(rule, site));
  const added = others.length < rules.length ? [] : [{from: site, drop: 1}, {to: site, drop: 1}];
  await call('PUT', 'faults', {rules: [...others, ...added]});
}

function siteCard(site, cluster, rules, refresh) {
  const nodes = cluster.nodes.filter(node => node.site === site);
  const up = nodes.filter(node => node.status === 'up').length;
  const health = up === nodes.length ? 'healthy' : up === 0 ? 'down' : 'degraded';
  const action = rules?.some(rule => cuts(rule, site)) ? 'Reconnect' : 'Cut off';
  const own = nodes.some(node => node.id === cluster.self);
  return html('li', {id: 'site-' + site, class: up < nodes.length && 'down'},
    html('strong', {}, site),
    verdict(up === nodes.length, health),
    html('span', {class: 'faint'}, `${up} of ${nodes.length} up`),
    own ? html('span', {class: 'faint'}, 'this site') : rules && html('button', {
      id: 'cut-' + site,
      'aria-label': `${action} ${site}`,
      click: () => toggleCut(site).then(refresh, showProblem),
    }, action));
}

export const moveProgress = ({progress}) => [
  html('progress', {max: progress.groups, value: progress.groupsDone, 'aria-label': 'Groups moved'}),
  ` moving, ${progress.groupsDone} of ${progress.groups} groups done`];

function bucketRow(bucket, line) {
  return [
    html('a', {id: 'bucket-' + bucket.name, href: '#/buckets/' + bucket.name}, bucket.name),
    layoutName(bucket.layout),
    bucket.layout?.sites.join(', '),
    line && count(line.requests),
    line && bytes(line.storedBytes),
    usd(costHistory(bucket.name).at(-1)?.[1] ?? line?.usdPerMonth),
    bucket.moving ? moveProgress(bucket) : 'settled'];
}

// Health comes from this node alone, so it is drawn without waiting for what needs the other sites.
let latest = null;
let asking = null;

function askOtherSites() {
  asking ??= Promise.all([get('buckets'), readBill()])
    .then(([{buckets}, bill]) => latest = {buckets, bill}, showProblem)
    .finally(() => asking = null);
  return Promise.race([asking, new Promise(resolve => setTimeout(resolve, 1_000))]);
}

function bucketsSection() {
  if (!latest?.buckets.length) {
    return section('Buckets', note(latest ? 'There are none yet. The planner can make one.' : 'Asking the other sites…'));
  }
  const {buckets, bill} = latest;
  return section('Buckets',
    table('buckets', ['Name', 'Layout', 'Sites', 'Requests', 'Stored', 'A month', 'State'],
      buckets.map(bucket => bucketRow(bucket, bill.buckets[bucket.name]))),
    note(`The cluster's own traffic adds ${usd(bill.cluster.usdPerMonth)} a month, and the caches ${usd(bill.cache.usdPerMonth)}.`));
}

export async function clusterPage(refresh) {
  await askOtherSites();
  const cluster = await get('cluster');
  const rules = cluster.faultsAllowed ? (await get('faults')).rules : null;
  const sites = [...new Set(cluster.nodes.map(node => node.site))];
  return [
    html('h1', {}, 'Cluster'),
    section('Sites', html('ul', {class: 'sites'}, sites.map(site => siteCard(site, cluster, rules, refresh)))),
    bucketsSection(),
    section('Nodes', table('nodes', ['Id', 'Site', 'Address', 'Status', 'State', 'Voter'], cluster.nodes.map(node =>
      [node.id, node.site, node.address, verdict(node.status === 'up', node.status), node.state, node.voter && 'yes'])))];
}
