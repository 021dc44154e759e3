import { checkNumber } from '../../base/checks.ts';
import { checkRange, degreesApart, firstMaximum, present, type Values, wrapDegrees } from '../numbers.ts';
import { EvenBins, extent } from '../statistics.ts';

function commonest(directions: Float64Array, bins: number): number {
  if (directions.length === 0) return NaN;
  const even = new EvenBins(...extent(directions), bins);
  return even.centre(firstMaximum(even.histogram(directions)));
}

/**
 * The commonest direction on each side of the main axis of flow. Which of them is the flood takes knowledge of the
 * site. One is NaN when the water never flows that way.
 */
export function principalDirections(directionsDegrees: Values, binWidthDegrees = 1): [number, number] {
  const width = checkNumber('binWidthDegrees', binWidthDegrees, 0.01, 180);
  const directions = present(checkRange('directionsDegrees', directionsDegrees, 0, 360));
  const counts = new EvenBins(0, 360, Math.floor(360 / width)).histogram(directions);
  const half = Math.floor(counts.length / 2);
  const folded = counts.subarray(0, half).map((count, i) => count + counts[counts.length - half + i]);
  if (counts.length % 2 === 1) for (const at of [0, half - 1]) folded[at] += counts[half] / 2;
  const split = (firstMaximum(folded) * width + 90) % 180;
  // One side fills this from the front, and the other, turned half round, from the back.
  const sides = new Float64Array(directions.length);
  let front = 0;
  for (let i = 0, back = sides.length; i < sides.length; i++) {
    const degrees = directions[i];
    if (degrees >= split && degrees <= split + 180) sides[front++] = degrees;
    else sides[--back] = degrees < 180 ? degrees + 180 : degrees - 180;
  }
  const bins = Math.floor(180 / width);
  return [
    wrapDegrees(commonest(sides.subarray(0, front), bins)),
    wrapDegrees(commonest(sides.subarray(front), bins) + 180),
  ];
}

export interface Phases {
  readonly floodDegrees: number;
  readonly ebbDegrees: number;
}

/** Whether a direction is nearer to the ebb than to the flood. */
export function isEbb(directionDegrees: number, { floodDegrees, ebbDegrees }: Phases): boolean {
  return degreesApart(directionDegrees, ebbDegrees) < degreesApart(directionDegrees, floodDegrees);
}
