// What the ocean plots share.
import type { Markish } from '@observablehq/plot';
import { badInput } from '../../base/errors.ts';
import { formatInstant } from '../../ocean/instants.ts';
import { statistics } from '../../ocean/statistics.ts';
import { COLORS, type PlotLibrary } from '../figure.ts';

export interface Titled {
  readonly title?: string;
}

export const PALETTE = [
  COLORS.blue,
  COLORS.orange,
  COLORS.green,
  COLORS.red,
  COLORS.purple,
  COLORS.sky,
  COLORS.grey,
  COLORS.ink,
];
export const TIME_AXIS = { label: 'Time (UTC)', type: 'utc' } as const;
const COLUMNS = 700;

export const short = (value: number): string =>
  Number(value.toPrecision(3)).toLocaleString('en', { maximumSignificantDigits: 3 });
export const minuteOf = (time: number): string => formatInstant(time).slice(0, 16).replace('T', ' ');

export function periodOf(times: Float64Array | null): string {
  if (!times?.length) return '';
  const [first, last] = [minuteOf(times[0]), minuteOf(times[times.length - 1])];
  if (times[times.length - 1] - times[0] > 3 * 86_400) return `${first.slice(0, 10)} to ${last.slice(0, 10)}`;
  return first === last ? `${first} UTC` : `${first} to ${last} UTC`;
}

export function checkSome(count: number, why = 'There is no sample in that selection.'): void {
  if (count === 0) throw badInput(`Nothing to plot. ${why}`);
}

/**
 * Points for a line over rising `xs`. Each pixel column keeps its least and greatest value, so that a million samples
 * look the same as they would in full, and the line breaks where the record has a gap.
 */
export function linePoints(xs: Float64Array, ys: Float64Array, gapSteps = 8): [number, number][] {
  const known = Array.from(xs.keys()).filter((i) => !Number.isNaN(ys[i]));
  if (known.length === 0) return [];
  const width = (xs[known[known.length - 1]] - xs[known[0]]) / COLUMNS || 1;
  const sampled = known.slice(1, 5000).map((row, i) => xs[row] - xs[known[i]]);
  const gap = Math.max(2 * width, gapSteps * statistics(sampled).median || 0);
  const points: [number, number][] = [];
  for (let start = 0, end = 0; start < known.length; start = end) {
    let [low, high] = [known[start], known[start]];
    for (; end < known.length && xs[known[end]] < xs[known[start]] + width; end++) {
      if (ys[known[end]] < ys[low]) low = known[end];
      if (ys[known[end]] > ys[high]) high = known[end];
    }
    end = Math.max(end, start + 1);
    if (start > 0 && xs[known[start]] - xs[known[start - 1]] > gap) points.push([xs[known[start]], NaN]);
    for (const row of new Set([Math.min(low, high), Math.max(low, high)])) points.push([xs[row], ys[row]]);
  }
  return points;
}

/** A line over seconds, which are drawn as dates unless `dated` is false. */
export function timeLine(
  Plot: PlotLibrary,
  times: Float64Array,
  values: Float64Array,
  { dated = true, stroke = COLORS.blue as string, strokeWidth = 1, gapSteps = 8 } = {},
): Markish {
  const x = ([time]: number[]): number | Date => (dated ? new Date(time * 1000) : time);
  return Plot.line(linePoints(times, values, gapSteps), { x, y: '1', stroke, strokeWidth });
}

/** Black or white, whichever shows on the viridis colour at this share of its range. */
export const inkOn = (share: number): string => (share > 0.55 ? '#000' : '#fff');
