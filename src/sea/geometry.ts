import type { LineString, MultiLineString } from 'geojson';
import { EARTH_RADIUS_KM, type LngLat, longitudeNear } from '../geo/distance.ts';
import { arcKm, blend, fromVector, type Vector } from '../geo/sphere.ts';

/** A map draws a piece this long within 200 m of its great circle, up to 45° of latitude. Pieces shrink beyond that. */
const PIECE_KM = 100;
const LEAST_PIECE_KM = 5;

/** To a tenth of a millimetre, which gives a user's own coordinates back as they were written. */
const tidy = (degrees: number): number => Math.round(degrees * 1e9) / 1e9 + 0;

/** Positions along great circles. Longitudes go on past ±180 rather than jump, so a map draws one line. */
export function lineThrough(points: readonly Vector[], follow = true): LngLat[] {
  const line: LngLat[] = [];
  let previous = 0;
  const add = (point: Vector): void => {
    const { latitude, longitude } = fromVector(point);
    previous = line.length === 0 ? longitude : longitudeNear(longitude, previous);
    line.push([tidy(previous), tidy(latitude)]);
  };
  add(points[0]);
  for (let i = 1; i < points.length; i++) {
    const [a, b] = [points[i - 1], points[i]];
    const km = arcKm(a, b);
    const angle = km / EARTH_RADIUS_KM;
    for (let done = 0, z = a[2]; follow; ) {
      const piece = z * z > 0.5 ? Math.max(LEAST_PIECE_KM, PIECE_KM * (1 / (z * z) - 1) ** 0.25) : PIECE_KM;
      if (km - done <= piece) break;
      done += Math.min(piece, (km - done) / 2);
      const point = blend(a, Math.sin((1 - done / km) * angle), b, Math.sin((done / km) * angle));
      add(point);
      z = point[2];
    }
    add(b);
  }
  return line;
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
