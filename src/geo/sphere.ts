// Unit vectors, in which great circles need no special case at 180° or the poles.
import { EARTH_RADIUS_KM, type LatLng, RADIANS_PER_DEGREE } from './distance.ts';

/** x points to (0°, 0°), y to (0°, 90° E) and z to the North Pole. */
export type Vector = readonly [x: number, y: number, z: number];

export function toVector(latitude: number, longitude: number): Vector {
  const lat = latitude * RADIANS_PER_DEGREE;
  const lng = longitude * RADIANS_PER_DEGREE;
  const cos = Math.cos(lat);
  return [cos * Math.cos(lng), cos * Math.sin(lng), Math.sin(lat)];
}

export function vectorOf({ latitude, longitude }: LatLng): Vector {
  return toVector(latitude, longitude);
}

export function fromVector(v: Vector): LatLng {
  return {
    latitude: Math.atan2(v[2], Math.sqrt(v[0] * v[0] + v[1] * v[1])) / RADIANS_PER_DEGREE,
    longitude: Math.atan2(v[1], v[0]) / RADIANS_PER_DEGREE,
  };
}

/** One of many vectors laid end to end. */
export function vectorAt(xyz: Float64Array, index: number): Vector {
  return [xyz[3 * index], xyz[3 * index + 1], xyz[3 * index + 2]];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** The direction of `p * a + q * b`. */
export function blend(a: Vector, p: number, b: Vector, q: number): Vector {
  const x = p * a[0] + q * b[0];
  const y = p * a[1] + q * b[1];
  const z = p * a[2] + q * b[2];
  const length = Math.sqrt(x * x + y * y + z * z) || 1;
  return [x / length, y / length, z / length];
}

/** The unit normal of the great circle from `a` to `b`, on its left. Zero when they are the same point. */
export function leftOf(a: Vector, b: Vector): Vector {
  // Taking the difference first keeps the digits of a short arc.
  const normal = cross(a, [b[0] - a[0], b[1] - a[1], b[2] - a[2]]);
  return blend(normal, 1, normal, 0);
}

export function chordToKm(chord: number): number {
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, chord / 2));
}

export function chordBetween(a: Vector, b: Vector): number {
  const x = a[0] - b[0];
  const y = a[1] - b[1];
  const z = a[2] - b[2];
  return Math.sqrt(x * x + y * y + z * z);
}

export function arcKm(a: Vector, b: Vector): number {
  return chordToKm(chordBetween(a, b));
}

export function pathKm(points: readonly Vector[]): number {
  let km = 0;
  for (let i = 1; i < points.length; i++) km += arcKm(points[i - 1], points[i]);
  return km;
}

/** The point a fraction of the way along the shorter great-circle arc. */
export function alongArc(a: Vector, b: Vector, fraction: number): Vector {
  const angle = arcKm(a, b) / EARTH_RADIUS_KM;
  return angle === 0 ? a : blend(a, Math.sin((1 - fraction) * angle), b, Math.sin(fraction * angle));
}

/** The point of the arc from `a` to `b` that is nearest to `point`. It is `a` or `b` itself at an end. */
export function nearestOnArc(point: Vector, a: Vector, b: Vector): Vector {
  const normal = leftOf(a, b);
  if (dot(cross(normal, a), point) > 0 && dot(cross(b, normal), point) > 0)
    return blend(point, 1, normal, -dot(point, normal));
  return chordBetween(point, a) <= chordBetween(point, b) ? a : b;
}

/** Where two arcs cross, or null. Arcs that run along each other do not cross. */
export function arcCrossing(a: Vector, b: Vector, c: Vector, d: Vector): Vector | null {
  const first = leftOf(a, b);
  const [sideC, sideD] = [dot(first, c), dot(first, d)];
  if (sideC > 0 === sideD > 0) return null;
  const second = leftOf(c, d);
  const [sideA, sideB] = [dot(second, a), dot(second, b)];
  // When the signs agree the other way round, the two circles meet on the far side of the globe.
  if (sideA > 0 === sideB > 0 || sideA > 0 !== sideD > 0) return null;
  return blend(a, Math.abs(sideB), b, Math.abs(sideA));
}

/** The vectors of longitudes and latitudes given in turn. */
export function vectorsOf(degrees: Float64Array): Float64Array {
  const xyz = new Float64Array(1.5 * degrees.length);
  for (let i = 0; i < degrees.length; i += 2) xyz.set(toVector(degrees[i + 1], degrees[i]), 1.5 * i);
  return xyz;
}
