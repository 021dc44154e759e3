// Grids whose rows differ in length, and how they are spread over equal columns.
import { longitudeNear } from '../../geo/distance.ts';

/** A row's points lie at `first + i × step` degrees east of the grid's first longitude. */
export interface Row {
  readonly count: number;
  readonly first: number;
  readonly step: number;
}

export interface Reduced {
  readonly rows: readonly Row[];
  /** Of the equal grid: as many as the longest row has, over `spanDegrees` from the first to the last. */
  readonly columns: number;
  readonly spanDegrees: number;
  readonly isGlobal: boolean;
}

const ROUNDING = 1e-9;

/** On a part of a Gaussian grid, each length is that of the whole circle, of which the row holds what lies inside. */
export function reducedRows(lengths: readonly number[], west: number, east: number, isGaussian: boolean): Reduced {
  const longest = (counts: readonly number[]): number => counts.reduce((a, b) => Math.max(a, b), 2);
  const span = (east - west + 720) % 360 || 360;
  const isGlobal = span + 540 / longest(lengths) > 360 && (span < 360 || isGaussian);
  const rows = lengths.map((length): Row => {
    const step = 360 / length;
    if (isGlobal || length === 0) return { count: length, first: 0, step };
    if (!isGaussian) return { count: length, first: 0, step: span / Math.max(1, length - 1) };
    const first = Math.ceil(west / step - ROUNDING);
    return { count: Math.floor((west + span) / step + ROUNDING) - first + 1, first: first * step - west, step };
  });
  const columns = longest(rows.map(({ count }) => count));
  return { rows, columns, spanDegrees: isGlobal ? 360 - 360 / columns : span, isGlobal };
}

/** Interpolates along each row, and beside a gap takes the nearer point. Directions turn the short way. */
export function spreadRows(values: Float32Array, grid: Reduced, isDirection: boolean): Float32Array {
  const { rows, columns, spanDegrees, isGlobal } = grid;
  const spread = new Float32Array(columns * rows.length).fill(NaN);
  let start = 0;
  for (const [row, { count, first, step }] of rows.entries()) {
    for (let column = 0; count > 0 && column < columns; column++) {
      const exact = ((column * spanDegrees) / (columns - 1) - first) / step;
      const at = isGlobal ? exact : Math.max(0, Math.min(count - 1, exact));
      const share = at % 1;
      const left = values[start + (Math.floor(at) % count)];
      const right = values[start + (Math.ceil(at) % count)];
      const mixed = left + share * (isDirection ? longitudeNear(right - left, 0) : right - left);
      spread[row * columns + column] = Number.isNaN(mixed) ? (share < 0.5 ? left : right) : mixed;
    }
    start += count;
  }
  return spread;
}
