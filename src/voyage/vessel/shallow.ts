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
  const waveFactor = Math.sqrt(1 - 2 / (Math.exp((2 * GRAVITY * depthM) / (speedMps * speedMps)) + 1));
  const resisted = speedMps * waveFactor * (1.002 + x * (0.005 + x * (-0.1159 + x * 0.0191)));
  const block = hull.displacementTonnes
    ? (1000 * hull.displacementTonnes) / (SEA_DENSITY * hull.lengthM * section)
    : USUAL_BLOCK_COEFFICIENT;
  const speed = Math.min(speedMps, resisted);
  const unit = hull.squatRule === 'HALEM' ? 1 : MPS_PER_KNOT;
  // Squat seldom binds, and these bounds show that with no fractional power.
  const own = Math.max(1, speed / unit);
  if (30 * spare > block * Math.sqrt(section / channel) * own * own * (0.92 + 0.08 * own)) return speed;
  return Math.min(speed, unit * ((30 * spare) / (block * (section / channel) ** (2 / 3))) ** (1 / 2.08));
}
