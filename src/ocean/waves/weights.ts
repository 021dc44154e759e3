// An integral over an axis is a weighted sum. These are the weights.
import { checkChoice } from '../../base/checks.ts';
import { badInput } from '../../base/errors.ts';
import { risingOrder, tabulate } from '../numbers.ts';

/** RECTANGLE follows IEC 62600-101 and MHKiT; TRAPEZOID follows SWAN and oceanwaves. */
export type Integration = 'RECTANGLE' | 'TRAPEZOID';
export type AngleUnit = 'DEGREES' | 'RADIANS';

export interface Band {
  readonly minFrequencyHz?: number;
  readonly maxFrequencyHz?: number;
}

export function fullCircle(unit: AngleUnit): number {
  return checkChoice('directionUnit', unit, ['DEGREES', 'RADIANS']) === 'DEGREES' ? 360 : 2 * Math.PI;
}

/** Each band reaches back to the frequency before. The first is as wide as the second, and a lone one reaches to 0. */
export function backwardWidths(frequencies: Float64Array): Float64Array {
  return frequencies.map((f, i) => (i > 0 ? f - frequencies[i - 1] : (frequencies[1] ?? 2 * f) - f));
}

/** For rising frequencies. 0 Hz has no weight. `widths` replace those of the rectangles. */
export function frequencyWeights(
  frequencies: Float64Array,
  integration: Integration,
  { minFrequencyHz = 0, maxFrequencyHz = Infinity }: Band = {},
  widths?: Float64Array | null,
): Float64Array {
  if (!(minFrequencyHz <= maxFrequencyHz)) throw badInput('minFrequencyHz is above maxFrequencyHz.');
  const first = Number(frequencies[0] === 0);
  const weights = new Float64Array(frequencies.length);
  const isRectangle = checkChoice('integration', integration, ['RECTANGLE', 'TRAPEZOID']) === 'RECTANGLE';
  if (isRectangle || frequencies.length - first < 2) {
    weights.set(widths?.subarray(first) ?? backwardWidths(frequencies.subarray(first)), first);
    return weights.map((width, i) =>
      frequencies[i] >= minFrequencyHz && frequencies[i] <= maxFrequencyHz ? width : 0,
    );
  }
  for (let i = first + 1; i < frequencies.length; i++) {
    const inside = Math.min(frequencies[i], maxFrequencyHz) - Math.max(frequencies[i - 1], minFrequencyHz);
    weights[i - 1] += Math.max(0, inside) / 2;
    weights[i] += Math.max(0, inside) / 2;
  }
  return weights;
}

/**
 * Trapezoids round the circle, for directions in any order. The widest gap is left open when it is clearly wider than
 * the next, which makes the directions a sector.
 */
export function directionWeights(directions: Float64Array, unit: AngleUnit): Float64Array {
  const turn = fullCircle(unit);
  if (directions.length === 1) return Float64Array.of(1);
  const angles = directions.map((angle) => angle - turn * Math.floor(angle / turn));
  const order = risingOrder(angles);
  const gaps = order.map(
    (at, i) => (i + 1 < order.length ? angles[order[i + 1]] : angles[order[0]] + turn) - angles[at],
  );
  const [widest, next] = gaps.toSorted((a, b) => b - a);
  const weights = new Float64Array(directions.length);
  for (const [i, gap] of gaps.entries()) {
    if (gap === widest && widest > 1.5 * next) continue;
    weights[order[i]] += gap / 2;
    weights[order[(i + 1) % order.length]] += gap / 2;
  }
  return weights;
}

/** The weighted sum of each row of `values`. Missing values count as 0, but a row with none at all is missing. */
export function integrateRows(values: Float64Array, weights: Float64Array): Float64Array {
  return tabulate(values.length / weights.length, (row) => weightedSum(values, row * weights.length, weights));
}

function weightedSum(values: Float64Array, start: number, weights: Float64Array): number {
  let sum = 0;
  let missing = 0;
  for (let i = 0; i < weights.length; i++) {
    const value = values[start + i];
    if (Number.isNaN(value)) missing++;
    else sum += value * weights[i];
  }
  return missing < weights.length ? sum : NaN;
}
