import { quantileSorted } from 'd3-array';
import { floats, indexesWhere, present, tabulate, type Values } from './numbers.ts';

/** Whether a standard deviation divides by n − 1 or by n, as editions 1 and 2 of IEC 62600-100 do. */
export type Deviation = 'SAMPLE' | 'POPULATION';

export interface Statistics {
  readonly count: number;
  readonly sum: number;
  readonly mean: number;
  readonly std: number;
  readonly min: number;
  readonly p25: number;
  readonly median: number;
  readonly p75: number;
  readonly p95: number;
  readonly max: number;
}

/** The mean of the values that are not missing. */
export function mean(values: ArrayLike<number>): number {
  let [sum, count] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    sum += values[i];
    count++;
  }
  return sum / count;
}

/** Missing values are skipped, and percentiles are linear between ranks. */
export function statistics(values: Values, deviation: Deviation = 'SAMPLE'): Statistics {
  const sorted = present(values).toSorted();
  const count = sorted.length;
  const sum = sorted.reduce((total, value) => total + value, 0);
  const squares = sorted.reduce((total, value) => total + (value - sum / count) ** 2, 0);
  const at = (share: number): number => quantileSorted(sorted as unknown as number[], share) ?? NaN;
  return {
    count,
    sum,
    mean: sum / count,
    std: Math.sqrt(squares / (deviation === 'SAMPLE' && count > 1 ? count - 1 : count)),
    min: at(0),
    p25: at(0.25),
    median: at(0.5),
    p75: at(0.75),
    p95: at(0.95),
    max: at(1),
  };
}

/** For each value, the percentage of the time that it is reached or passed. Ties share their mean rank. */
export function exceedancePercent(values: Values): Float64Array {
  const all = floats(values);
  const order = indexesWhere(all.length, (i) => !Number.isNaN(all[i])).sort((a, b) => all[a] - all[b]);
  const percent = new Float64Array(all.length).fill(NaN);
  for (let start = 0, end = 0; start < order.length; start = end) {
    while (end < order.length && all[order[end]] === all[order[start]]) end++;
    const rank = (start + 1 + end) / 2;
    for (let i = start; i < end; i++) percent[order[i]] = (100 * (order.length - rank + 1)) / (order.length + 1);
  }
  return percent;
}

/** Equal bins that hold their lower edge. The last also holds its upper one. */
export class EvenBins {
  readonly count: number;
  readonly edges: Float64Array;
  private readonly perUnit: number;

  constructor(low: number, high: number, count: number) {
    const step = (high - low) / count;
    this.count = count;
    this.edges = tabulate(count + 1, (i) => (i === count ? high : low + i * step));
    this.perUnit = step > 0 ? 1 / step : 0;
  }

  /** For a value within the range. */
  indexOf(value: number): number {
    const { edges, count } = this;
    const guess = Math.min(count - 1, Math.floor((value - edges[0]) * this.perUnit));
    // Rounding can put a value that lies on an edge on the wrong side of it.
    if (value < edges[guess]) return guess - 1;
    return guess < count - 1 && value >= edges[guess + 1] ? guess + 1 : guess;
  }

  centre(index: number): number {
    return (this.edges[index] + this.edges[index + 1]) / 2;
  }

  histogram(values: Float64Array): Float64Array {
    const counts = new Float64Array(this.count);
    for (let i = 0; i < values.length; i++) counts[this.indexOf(values[i])]++;
    return counts;
  }
}

/** The least and greatest values that are not missing; [Infinity, −Infinity] for none. */
export function extent(values: Float64Array): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}
