// Water that the land mask shows as open, and that ships keep out of.

import { positionsOf } from '../geo/coordinates.ts';
import { RADIANS_PER_DEGREE } from '../geo/distance.ts';
import { cross, leftOf, type Vector } from '../geo/sphere.ts';
import { type Gate, gatesOf } from './passages.ts';

/** The edges of the pack ice, as heights on the unit sphere. Routes go beyond them only to reach an end. */
const NORTH_ICE = Math.sin(82 * RADIANS_PER_DEGREE);
const SOUTH_ICE = Math.sin(-62 * RADIANS_PER_DEGREE);

export const isInIce = (point: Vector): boolean => point[2] > NORTH_ICE || point[2] < SOUTH_ICE;

/** Water on the map that no ship can cross: Adam's Bridge, from India to Sri Lanka. */
export const SHOALS: readonly Gate[] = gatesOf({ name: 'shoal', gate: positionsOf('78.8 9.35, 79.3 9.27, 80.1 8.9') });

export function cutsThroughIce(a: Vector, b: Vector): boolean {
  if (isInIce(a) || isInIce(b)) return false;
  const normal = leftOf(a, b);
  // The arc passes its circle's highest or lowest point when it climbs at one end and falls at the other.
  const climb = cross(normal, a)[2];
  return climb * cross(normal, b)[2] < 0 && isInIce([0, 0, Math.sign(climb) * Math.sqrt(1 - normal[2] ** 2)]);
}
