import { degreesApart } from '../numbers.ts';
import type { SpectrumData } from './grid.ts';
import { directionWeights, fullCircle, integrateRows } from './weights.ts';

/** See `Spectrum.directionalSpread`. */
export function directionalSpread({ directions, directionUnit, energy }: SpectrumData & { directions: Float64Array }): {
  degrees: Float64Array;
  exponents: Float64Array;
} {
  const weights = directionWeights(directions, directionUnit);
  const radians = directions.map((angle) => (angle * 2 * Math.PI) / fullCircle(directionUnit));
  const [total, east, north] = [() => 1, Math.sin, Math.cos].map((term) =>
    integrateRows(
      energy,
      weights.map((weight, i) => weight * term(radians[i])),
    ),
  );
  const toDegrees = 180 / Math.PI;
  const exponents = total.map((sum, row) => {
    const centre = Math.atan2(east[row], north[row]) * toDegrees;
    const squares = weights.map((weight, i) => weight * degreesApart(radians[i] * toDegrees, centre) ** 2);
    const [moment] = integrateRows(energy.subarray(row * weights.length, (row + 1) * weights.length), squares);
    return moment / sum > 1e-9 ? 5 * Math.round((3000 * sum) / moment / 5) : NaN;
  });
  const degrees = total.map(
    (sum, row) => Math.sqrt(Math.max(0, 2 - (2 * Math.hypot(east[row], north[row])) / sum)) * toDegrees,
  );
  return { degrees, exponents };
}
