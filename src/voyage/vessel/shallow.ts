import { MPS_PER_KNOT } from '../../weather/model.ts';
import type { Hull } from './spec.ts';

export const GRAVITY = 9.81;
export const SEA_DENSITY = 1025;
const USUAL_BLOCK_COEFFICIENT = 0.7;
/** The fitted cubic has its least value here, and means nothing beyond. */
const MOST_BLOCKAGE = 4;

/**
 * The speed in water `depthM` deep of a ship that makes `speedMps` in deep water, in a channel nine beams wide: the
 * lesser of what the added resistance leaves, and the speed at which squat uses up the clearance.
 */
export function shallowSpeedMps(
  hull: Hull,
  draughtM: number,
  clearanceM: number,
  speedMps: number,
  depthM: number,
): number {
  const spare = depthM - draughtM - clearanceM;
  if (spare <= 0) return 0;
  const section = hull.beamM * draughtM;
  const channel = 9 * hull.beamM * depthM - section;
  const x = Math.min(MOST_BLOCKAGE, (Math.sqrt(section) * (10 * hull.beamM + 2 * depthM + 2 * draughtM)) / channel);
  const waveFactor = Math.sqrt(Math.tanh((GRAVITY * depthM) / (speedMps * speedMps)));
  const resisted = speedMps * waveFactor * (1.002 + x * (0.005 + x * (-0.1159 + x * 0.0191)));
  const block = hull.displacementTonnes
    ? (1000 * hull.displacementTonnes) / (SEA_DENSITY * hull.lengthM * section)
    : USUAL_BLOCK_COEFFICIENT;
  const squatting = ((30 * spare) / (block * Math.cbrt((section / channel) ** 2))) ** (1 / 2.08);
  return Math.min(speedMps, resisted, squatting * (hull.squatRule === 'HALEM' ? 1 : MPS_PER_KNOT));
}
