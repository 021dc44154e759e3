import { KM_PER_DEGREE, type LatLng, RADIANS_PER_DEGREE } from './distance.ts';

/** A box in degrees. When `west` is greater than `east`, it crosses the antimeridian. */
export interface Bounds {
  readonly west: number;
  readonly south: number;
  readonly east: number;
  readonly north: number;
}

/** The box round some points, across 180° when that is narrower. Null for no points. */
export function boundsOf(points: Iterable<LatLng>): Bounds | null {
  let [west, south, east, north] = [Infinity, Infinity, -Infinity, -Infinity];
  let [leastPositive, greatestNegative] = [Infinity, -Infinity];
  for (const { latitude, longitude } of points) {
    west = Math.min(west, longitude);
    east = Math.max(east, longitude);
    south = Math.min(south, latitude);
    north = Math.max(north, latitude);
    if (longitude >= 0) leastPositive = Math.min(leastPositive, longitude);
    else greatestNegative = Math.max(greatestNegative, longitude);
  }
  if (south > north) return null;
  const across = west < 0 && east >= 0 && greatestNegative + 360 - leastPositive < east - west;
  return across ? { west: leastPositive, south, east: greatestNegative, north } : { west, south, east, north };
}

export function contains({ west, south, east, north }: Bounds, { latitude, longitude }: LatLng): boolean {
  if (latitude < south || latitude > north) return false;
  return west <= east ? longitude >= west && longitude <= east : longitude >= west || longitude <= east;
}

/** A box that holds every point within `km` of the given one. */
export function padded({ west, south, east, north }: Bounds, km: number): Bounds {
  const angle = km / KM_PER_DEGREE + 1e-9;
  const box = { west: -180, south: Math.max(-90, south - angle), east: 180, north: Math.min(90, north + angle) };
  if (box.south === -90 || box.north === 90) return box;
  const widest = Math.max(Math.abs(south), Math.abs(north)) * RADIANS_PER_DEGREE;
  const spread = Math.asin(Math.sin(angle * RADIANS_PER_DEGREE) / Math.cos(widest)) / RADIANS_PER_DEGREE;
  if (east - west + (west > east ? 360 : 0) + 2 * spread >= 360) return box;
  box.west = west - spread < -180 ? west - spread + 360 : west - spread;
  box.east = east + spread > 180 ? east + spread - 360 : east + spread;
  return box;
}
