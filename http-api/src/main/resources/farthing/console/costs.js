// Turns the bill's counters into rates, and remembers those since the page was opened.
import {get} from './api.js';

const MONTH_MS = 730 * 3_600_000;
const WINDOW_MS = 8_000;
const MAX_SAMPLES = 900;
const histories = new Map();

export async function readBill() {
  const bill = await get('bill');
  const time = Date.now();
  for (const name of histories.keys()) {
    if (!Object.hasOwn(bill.buckets, name)) {
      histories.delete(name);
    }
  }
  for (const [name, line] of Object.entries(bill.buckets)) {
    // A move is paid for once, so it is no part of a monthly rate.
    const spent = line.networkUsd - line.background.moves.networkUsd;
    const samples = (histories.get(name) ?? []).slice(-MAX_SAMPLES);
    const earlier = samples.findLast(sample => time - sample.time >= WINDOW_MS);
    const usdPerMonth = earlier && line.storageUsdPerMonth + Math.max(0, spent - earlier.spent) / (time - earlier.time) * MONTH_MS;
    histories.set(name, [...samples, {time, spent, usdPerMonth}]);
  }
  return bill;
}

export const costHistory = name =>
  (histories.get(name) ?? []).filter(sample => sample.usdPerMonth !== undefined).map(sample => [sample.time, sample.usdPerMonth]);
