import proj4 from 'proj4';
import { checkText } from '../../base/checks.ts';
import { badInput, quote } from '../../base/errors.ts';
import { wrapLongitude } from '../../geo/geojson.ts';
import type { Location } from './grid.ts';

function converter(crs: string): (point: [number, number]) => number[] {
  const text = checkText('crs', crs, 5000);
  const code = /^(?:\+init=)?(?:epsg:)?(\d+)$/i.exec(text)?.[1];
  try {
    return proj4(code ? `EPSG:${code}` : text, 'EPSG:4326').forward;
  } catch {
    throw badInput(
      `The coordinate system ${quote(crs)} is not known. Give a PROJ string or WKT, or the EPSG code of WGS 84, Web Mercator or a WGS 84 UTM zone.`,
    );
  }
}

/** Adds the WGS 84 position of each location. */
export function locate(locations: readonly Location[], crs: string): Location[] {
  const convert = converter(crs);
  return locations.map(({ x, y }) => {
    const [longitude, latitude] = Number.isFinite(x + y) ? convert([x, y]) : [];
    if (!(Math.abs(latitude) <= 90 && Number.isFinite(longitude))) {
      throw badInput(`The location (${x}, ${y}) lies outside the coordinate system ${quote(crs)}.`);
    }
    return { x, y, latitude, longitude: wrapLongitude(longitude) };
  });
}
