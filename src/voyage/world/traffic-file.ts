// Reads traffic separation schemes from GeoJSON, also as OpenSeaMap and S-57 charts describe them.
import { extent, mean, sum } from 'd3-array';
import { checkNumber } from '../../base/checks.ts';
import { badInput, limitExceeded } from '../../base/errors.ts';
import { parseDecimal } from '../../formats/numbers.ts';
import { type LatLng, RADIANS_PER_DEGREE } from '../../geo/distance.ts';
import { eachFeature, listOf, type Properties, polygonsOf } from '../../geo/geojson.ts';
import { directionDegrees } from '../../weather/weather.ts';
import { DEFAULT_LANE_WIDTH_KM, MAX_TRAFFIC_POINTS } from '../request.ts';
import { between, continuous, moved, offsetKm, pointOf } from './lines.ts';

const DIRECTION_KEYS = ['directionDegrees', 'ORIENT'];
const SEAMARKS: readonly unknown[] = [undefined, null, 'separation_lane', 'separation_zone'];
const GUIDES = [0, 0.25, 0.5, 0.75, 1];

export interface TrafficArea {
  /** The outer ring first. Longitudes start within ±180 and run on. */
  readonly rings: readonly (readonly LatLng[])[];
  /** Where the traffic goes to, or null in a separation zone. */
  readonly flowDegrees: number | null;
  readonly guides: readonly LatLng[];
}

function numberIn(properties: Properties, key: string, least: number, most: number): number | null {
  const value = properties[key] ?? '';
  if (value === '') return null;
  const parsed = typeof value === 'string' ? parseDecimal(value) : NaN;
  return checkNumber(key, Number.isNaN(parsed) ? value : parsed, least, most);
}

/** A rectangle for each piece of a lane's centre line. */
function alongLine(line: readonly LatLng[], widthKm: number): TrafficArea[] {
  if (line.length < 2) throw badInput('A lane needs at least two positions.');
  return line.slice(1).flatMap((to, i) => {
    const [a, b] = continuous([line[i], to], 0);
    const [east, north] = offsetKm(a, b);
    const scale = widthKm / 2 / Math.hypot(east, north);
    if (scale === Infinity) return [];
    const beside = (point: LatLng, side: number): LatLng => moved(point, side * scale * north, -side * scale * east);
    const rings = [[beside(a, 1), beside(b, 1), beside(b, -1), beside(a, -1)]];
    return { rings, flowDegrees: directionDegrees(east, north), guides: GUIDES.map((share) => between(a, b, share)) };
  });
}

function withinRings(given: readonly (readonly LatLng[])[], flowDegrees: number | null): TrafficArea {
  const outer = continuous(given[0], 0);
  const rings = given.map((ring) => continuous(ring, outer[0].longitude));
  if (flowDegrees === null) return { rings, flowDegrees, guides: [] };
  const [east, north] = [Math.sin(flowDegrees * RADIANS_PER_DEGREE), Math.cos(flowDegrees * RADIANS_PER_DEGREE)];
  const offsets = outer.map((point) => offsetKm(outer[0], point));
  const [first = 0, last = 0] = extent(offsets, ([x, y]) => x * east + y * north);
  const aside = mean(extent(offsets, ([x, y]) => x * north - y * east)) ?? 0;
  const guides = GUIDES.map((share) => first + share * (last - first)).map((along) =>
    moved(outer[0], along * east + aside * north, along * north - aside * east),
  );
  return { rings, flowDegrees, guides };
}

export function readTrafficAreas(geoJson: object): TrafficArea[] {
  const parts: TrafficArea[][] = [];
  eachFeature(geoJson, ({ shapes, properties }) => {
    const seamark = properties['seamark:type'];
    if (!SEAMARKS.includes(seamark)) return;
    const flow =
      DIRECTION_KEYS.map((key) => numberIn(properties, key, 0, 360)).find((degrees) => degrees !== null) ?? null;
    for (const shape of shapes) {
      const { type, coordinates } = shape;
      if (type.endsWith('Point')) throw badInput(`Expected a line or a polygon, found a ${type}.`);
      if (type.endsWith('Polygon')) {
        if (seamark === 'separation_lane' && flow === null)
          throw badInput('A lane that is a polygon needs directionDegrees.');
        parts.push(
          polygonsOf(shape).map((rings) =>
            withinRings(
              rings.map((ring) => ring.map(pointOf)),
              flow,
            ),
          ),
        );
        continue;
      }
      const widthKm = numberIn(properties, 'widthKm', 0.01, 100) ?? DEFAULT_LANE_WIDTH_KM;
      for (const line of type === 'LineString' ? [coordinates] : listOf(coordinates)) {
        // An export from OpenStreetMap may give an area as its outline.
        if (seamark === 'separation_zone')
          parts.push([withinRings([polygonsOf({ type: 'Polygon', coordinates: [line] })[0][0].map(pointOf)], null)]);
        else parts.push(alongLine(listOf(line).map(pointOf), widthKm));
      }
    }
  });
  const areas = parts.flat();
  if (areas.every(({ flowDegrees }) => flowDegrees === null))
    throw badInput('There is no lane: a line drawn the way the traffic goes, or a polygon with directionDegrees.');
  if (sum(areas, ({ rings }) => rings.flat().length) > MAX_TRAFFIC_POINTS)
    throw limitExceeded(`Its areas may have ${MAX_TRAFFIC_POINTS} corners in all.`);
  return areas;
}
