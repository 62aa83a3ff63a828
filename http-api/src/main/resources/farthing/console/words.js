// Puts figures and layouts into words.
const rounded = new Intl.NumberFormat('en', {maximumSignificantDigits: 3});

export const BASELINES = {
  textbookAbd: 'textbook ABD',
  textbookCas: 'textbook CAS',
  fullReplication: 'full replication',
  nearestReplicas: 'nearest replicas',
};

export const number = value => rounded.format(value);

export const count = value => value.toLocaleString('en');

export const usd = value => value === undefined ? '–' : '$' + (value >= 1 && value < 100 ? value.toFixed(2) : number(value));

export const millis = value => value === undefined ? '–' : number(value) + '\u00a0ms';

export const percent = share => Math.round(100 * share) + '%';

export const clock = time => new Date(time).toLocaleTimeString('en-GB');

export function bytes(value) {
  const power = Math.min(4, Math.floor(Math.log10(Math.max(1, value)) / 3));
  return `${number(value / 1000 ** power)}\u00a0${['B', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function layoutName(layout) {
  switch (layout?.protocol) {
    case 'abd': return `ABD(${layout.sites.length}), read ${layout.read}, write ${layout.write}`;
    case 'cas': return `CAS(${layout.sites.length}, ${layout.k})`;
    case 'eventual': return `Eventual, ${layout.copies} or more copies`;
    default: return 'Cache only';
  }
}
