// Lines over time, of any number of samples.
import type { Markish } from '@observablehq/plot';
import { DAY_SECONDS } from '../../base/time.ts';
import { statistics } from '../../ocean/statistics.ts';
import type { Panel } from '../figure.ts';
import { COLORS, type PlotLibrary } from '../figure.ts';
import type { Words } from './words.ts';

const COLUMNS = 700;

/** Each tick is labelled as finely as their step needs, with the coarser part under it where that changes. */
export function timeAxis({ time, months }: Words): Panel['x'] {
  const partsOf = (date: Date, stepSeconds: number): string[] => {
    const [day, month, year] = [date.getUTCDate(), months[date.getUTCMonth()], date.getUTCFullYear()].map(String);
    if (stepSeconds >= 365 * DAY_SECONDS) return [year];
    if (stepSeconds >= 28 * DAY_SECONDS) return [month, year];
    if (stepSeconds >= DAY_SECONDS) return [day, month];
    return [date.toISOString().slice(-13, stepSeconds < 1 ? -1 : stepSeconds < 60 ? -5 : -8), `${day} ${month}`];
  };
  const tickFormat = (date: Date, i: number, all: readonly Date[] = []): string => {
    const step = (Number(all[1]) - Number(all[0])) / 1000 || 60;
    const [fine, coarse] = partsOf(date, step);
    return coarse && (i === 0 || coarse !== partsOf(all[i - 1], step)[1]) ? `${fine}\n${coarse}` : fine;
  };
  return { label: time, type: 'utc', tickFormat };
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
