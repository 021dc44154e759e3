import polyline from '@googlemaps/polyline-codec';
import type { LineString } from 'geojson';
import type { LngLat } from '../../geo/distance.ts';

export const POLYLINE = 'The same line as an encoded polyline, with five decimals.';

export function lineString(coordinates: LngLat[]): LineString {
  return { type: 'LineString', coordinates };
}

export function encodePolyline(line: readonly (readonly number[])[]): string {
  return polyline.encode(line.map(([longitude, latitude]) => [latitude, longitude]));
}
