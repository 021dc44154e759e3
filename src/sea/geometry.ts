import type { LineString, MultiLineString } from 'geojson';
import { EARTH_RADIUS_KM, type LngLat, longitudeNear } from '../geo/distance.ts';
import { arcKm, blend, fromVector, type Vector } from '../geo/sphere.ts';

/** A map draws a piece this long within 200 m of its great circle, up to 45° of latitude. Pieces shrink beyond that. */
const PIECE_KM = 100;
const LEAST_PIECE_KM = 5;

/** To a tenth of a millimetre, which gives a user's own coordinates back as they were written. */
const tidy = (degrees: number): number => Math.round(degrees * 1e9) / 1e9 + 0;

/** The position of a point, with its longitude within 180° of `near`. */
export function positionNear(point: Vector, near?: number): LngLat {
  const { latitude, longitude } = fromVector(point);
  return [tidy(near === undefined ? longitude : longitudeNear(longitude, near)), tidy(latitude)];
}

export interface DrawnLine {
  readonly distanceKm: number;
  readonly waypoints: LngLat[];
  /** The waypoints, and enough positions between them to follow great circles. */
  readonly line: LngLat[];
}

/** Longitudes go on past ±180 rather than jump, so a map draws one line. */
export function drawLine(points: readonly Vector[]): DrawnLine {
  const waypoints = [positionNear(points[0])];
  const line: LngLat[] = [[waypoints[0][0], waypoints[0][1]]];
  let distanceKm = 0;
  for (let i = 1; i < points.length; i++) {
    const km = arcKm(points[i - 1], points[i]);
    distanceKm += km;
    if (km > LEAST_PIECE_KM) addBetween(line, points[i - 1], points[i], km);
    const end = positionNear(points[i], line[line.length - 1][0]);
    line.push(end);
    waypoints.push([end[0], end[1]]);
  }
  return { distanceKm, waypoints, line };
}

function addBetween(line: LngLat[], a: Vector, b: Vector, km: number): void {
  const angle = km / EARTH_RADIUS_KM;
  for (let done = 0, z = a[2]; ; ) {
    const piece =
      z * z > 0.5 ? Math.max(LEAST_PIECE_KM, PIECE_KM * Math.sqrt(Math.sqrt(Math.abs(1 / (z * z) - 1)))) : PIECE_KM;
    if (km - done <= piece) return;
    done += Math.min(piece, (km - done) / 2);
    const point = blend(a, Math.sin((1 - done / km) * angle), b, Math.sin((done / km) * angle));
    line.push(positionNear(point, line[line.length - 1][0]));
    z = point[2];
  }
}

/** The same line within ±180, cut where it crosses, as RFC 7946 asks. */
export function splitAtAntimeridian({ coordinates }: LineString): MultiLineString {
  const parts: number[][][] = [];
  let turns = NaN;
  const add = (a: number[], b: number[]): void => {
    const own = Math.abs((a[0] + b[0]) / 2 - 360 * turns) <= 180 ? turns : Math.round((a[0] + b[0]) / 720);
    if (own !== turns) parts.push([[tidy(a[0] - 360 * own), a[1]]]);
    parts[parts.length - 1].push([tidy(b[0] - 360 * own), b[1]]);
    turns = own;
  };
  for (let i = 1; i < coordinates.length; i++) {
    const [a, b] = [coordinates[i - 1], coordinates[i]];
    const seam = longitudeNear(180, a[0]);
    if ((a[0] - seam) * (b[0] - seam) < 0) {
      const cut = [seam, tidy(a[1] + ((seam - a[0]) / (b[0] - a[0])) * (b[1] - a[1]))];
      add(a, cut);
      add(cut, b);
    } else add(a, b);
  }
  return { type: 'MultiLineString', coordinates: parts };
}
