export const EARTH_RADIUS_KM = 6371.0088;
export const RADIANS_PER_DEGREE = Math.PI / 180;
export const KM_PER_DEGREE = EARTH_RADIUS_KM * RADIANS_PER_DEGREE;

export interface LatLng {
  readonly latitude: number;
  readonly longitude: number;
}

/** A GeoJSON position: longitude first. */
export type LngLat = [longitude: number, latitude: number];

export function haversineKm(lat1: number, lng1: number, lat2: number, lng2: number): number {
  const north = Math.sin(((lat2 - lat1) * RADIANS_PER_DEGREE) / 2);
  const east = Math.sin(((lng2 - lng1) * RADIANS_PER_DEGREE) / 2);
  const h = north * north + Math.cos(lat1 * RADIANS_PER_DEGREE) * Math.cos(lat2 * RADIANS_PER_DEGREE) * east * east;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(h)));
}

export function distanceKm(a: LatLng, b: LatLng): number {
  return haversineKm(a.latitude, a.longitude, b.latitude, b.longitude);
}

export function lengthKm(line: readonly LngLat[]): number {
  let km = 0;
  for (let i = 1; i < line.length; i++) km += haversineKm(line[i - 1][1], line[i - 1][0], line[i][1], line[i][0]);
  return km;
}

/** The initial great-circle bearing, clockwise from north, in [0, 360). */
export function bearingDegrees(from: LatLng, to: LatLng): number {
  const lat1 = from.latitude * RADIANS_PER_DEGREE;
  const lat2 = to.latitude * RADIANS_PER_DEGREE;
  const east = (to.longitude - from.longitude) * RADIANS_PER_DEGREE;
  const y = Math.sin(east) * Math.cos(lat2);
  const x = Math.cos(lat1) * Math.sin(lat2) - Math.sin(lat1) * Math.cos(lat2) * Math.cos(east);
  return (Math.atan2(y, x) / RADIANS_PER_DEGREE + 360) % 360;
}

/** The same meridian, written within 180° of `near`. */
export function longitudeNear(longitude: number, near: number): number {
  return longitude - 360 * Math.round((longitude - near) / 360);
}

export function toLngLat(point: LatLng): LngLat {
  return [point.longitude, point.latitude];
}

/** The distance from the first point to each, along the straight hops. */
export function cumulativeKm(points: readonly LatLng[]): Float64Array {
  const km = new Float64Array(points.length);
  for (let i = 1; i < points.length; i++) km[i] = km[i - 1] + distanceKm(points[i - 1], points[i]);
  return km;
}
