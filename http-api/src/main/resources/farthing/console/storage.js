// Each site's cache with its tenants' curves, and this node's disks.
import {get} from './api.js';
import {chart} from './chart.js';
import {html, note, section, table} from './dom.js';
import {bytes, count, percent, usd} from './words.js';

function siteCache(site, cache) {
  const tenants = Object.entries(cache.tenants);
  const curves = tenants.filter(([, tenant]) => tenant.curve.length > 1)
    .map(([name, tenant]) => ({name, points: tenant.curve.map(point => [point.bytes, point.hitRate])}));
  const rows = tenants.map(([name, {allocatedBytes, usedBytes, hits, misses, savedUsd}]) =>
    [name, bytes(allocatedBytes), bytes(usedBytes), hits + misses > 0 ? percent(hits / (hits + misses)) : '–', usd(savedUsd)]);
  return section(`Cache at ${site}, on ${cache.nodes} ${cache.nodes === 1 ? 'node' : 'nodes'}`,
    curves.length > 0 && chart(`Hit rate by size at ${site}`, curves, bytes, percent),
    table('cache-' + site, ['Tenant', 'Allocated', 'Used', 'Hits', 'Saved'], rows));
}

function tiers(storage) {
  return section("This node's disks",
    table('tiers', ['Tier', 'A GB-month', 'Holds', 'Reads'],
      storage.tiers.map(tier => [tier.path, usd(tier.usdPerGbMonth), bytes(tier.bytes), count(tier.reads)])),
    note(`${usd(storage.usdPerGbMonth)} a GB-month, with a target of ${usd(storage.targetUsdPerGbMonth)}. `
      + `${bytes(storage.migratedBytes)} migrated since the node started.`));
}

export async function storagePage() {
  const [cache, storage] = await Promise.all([get('cache'), get('storage')]);
  const used = Object.entries(cache.sites).filter(([, site]) => Object.values(site.tenants).some(tenant => tenant.hits + tenant.misses > 0));
  return [
    html('h1', {}, 'Cache and disks'),
    tiers(storage),
    used.length === 0 ? section('Cache', note('No site has been asked for a cached object yet.'))
      : html('div', {class: 'columns'}, used.map(([name, site]) => siteCache(name, site)))];
}
