// Reading GeoJSON that nobody has checked.
import { badInput, quote, within } from '../base/errors.ts';
import { longitudeNear } from './distance.ts';
import type { PolygonRings } from './land-rings.ts';

export type Properties = Readonly<Record<string, unknown>>;
export type Position = readonly number[];

export interface Shape {
  readonly type: string;
  readonly coordinates: unknown;
}

export interface LooseFeature {
  readonly id: string | number | null;
  readonly properties: Properties;
  /** Its geometry, with any collection opened. */
  readonly shapes: readonly Shape[];
}

const GEOMETRIES = ['Point', 'MultiPoint', 'LineString', 'MultiLineString', 'Polygon', 'MultiPolygon'];
const MAX_NESTING = 8;
/** Files that are drawn across 180° go on counting, but never by more than a turn. */
const MOST_LONGITUDE = 540;

const fieldsOf = (value: unknown): Properties =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Properties) : {};

function shapesOf(geometry: unknown, depth = 0): Shape[] {
  if (geometry === null || geometry === undefined) return [];
  const { type, coordinates, geometries } = fieldsOf(geometry);
  if (type === 'GeometryCollection' && Array.isArray(geometries) && depth < MAX_NESTING)
    return geometries.flatMap((part) => shapesOf(part, depth + 1));
  if (typeof type === 'string' && GEOMETRIES.includes(type)) return [{ type, coordinates }];
  if (type === 'Topology') throw badInput('This is TopoJSON. Convert it to GeoJSON first.');
  throw badInput(`Expected a GeoJSON feature or geometry, found ${quote(type ?? geometry)}.`);
}

/** Calls `visit` for each feature of a collection, a feature, a bare geometry or a list of those. Errors name it. */
export function eachFeature(geojson: unknown, visit: (feature: LooseFeature, index: number) => void): void {
  const items = (Array.isArray(geojson) ? geojson : [geojson]).flatMap((item: unknown) => {
    const { type, features } = fieldsOf(item);
    if (type === 'FeatureCollection' && !Array.isArray(features))
      throw badInput('The FeatureCollection has no list of features.');
    return Array.isArray(features) ? features : [item];
  });
  for (const [index, item] of items.entries()) {
    within(`Feature ${index + 1}`, () => {
      const fields = fieldsOf(item);
      const { id, properties } = fields;
      const shapes = shapesOf(fields.type === 'Feature' || 'geometry' in fields ? fields.geometry : item);
      visit(
        { id: typeof id === 'string' || typeof id === 'number' ? id : null, properties: fieldsOf(properties), shapes },
        index,
      );
    });
  }
}

export function listOf(coordinates: unknown): readonly unknown[] {
  if (Array.isArray(coordinates)) return coordinates;
  throw badInput(`Expected a list of coordinates, found ${quote(coordinates)}.`);
}

/** Two or more finite numbers, in any units. Numbers written as text are read. */
export function checkPosition(value: unknown): Position {
  if (Array.isArray(value)) {
    if (Number.isFinite(value[0]) && Number.isFinite(value[1])) return value;
    const numbers = value.map((part) => (typeof part === 'string' && part.trim() !== '' ? Number(part) : part));
    if (Number.isFinite(numbers[0]) && Number.isFinite(numbers[1])) return numbers;
  }
  throw badInput(`${quote(value)} is not a position: it needs a longitude and a latitude.`);
}

/** A position on the Earth. Its longitude may lie past ±180. */
export function checkDegrees(value: unknown): Position {
  const position = checkPosition(value);
  if (Math.abs(position[0]) <= MOST_LONGITUDE && Math.abs(position[1]) <= 90) return position;
  throw badInput(`${quote(value)} is not a longitude and a latitude, in that order, in degrees (WGS 84).`);
}

/** The same meridian from -180 to 180. */
export function wrapLongitude(longitude: number): number {
  return Math.abs(longitude) <= 180 ? longitude : longitudeNear(longitude, 0);
}

/** The polygons of some GeoJSON, which must hold nothing else. */
export function polygonsOf(geojson: unknown): PolygonRings[] {
  const polygons: PolygonRings[] = [];
  eachFeature(geojson, ({ shapes }) => {
    for (const { type, coordinates } of shapes) {
      if (!type.endsWith('Polygon')) throw badInput(`Expected a Polygon or MultiPolygon, found a ${type}.`);
      for (const polygon of type === 'Polygon' ? [coordinates] : listOf(coordinates)) {
        const rings = listOf(polygon).map((ring) => listOf(ring).map(checkDegrees));
        if (rings.length === 0 || rings.some((ring) => ring.length < 3))
          throw badInput('Each ring of a polygon needs at least three positions.');
        polygons.push(rings);
      }
    }
  });
  return polygons;
}
