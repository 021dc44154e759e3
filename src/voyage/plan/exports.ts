import type { Feature, FeatureCollection } from 'geojson';
import { utc } from '../../base/time.ts';
import { toLngLat } from '../../geo/distance.ts';
import type { Voyage } from './voyage.ts';

const TOTALS = [
  'objective',
  'method',
  'durationSeconds',
  'waitSeconds',
  'distanceKm',
  'fuelKg',
  'cost',
  'co2Kg',
  'saving',
  'warnings',
] as const;

/** The route as a line with its totals, then a point for the start of each leg, and one for the arrival. */
export function voyageToGeoJSON(voyage: Voyage): FeatureCollection {
  const { legs, geometry, to } = voyage;
  const totals = {
    ...Object.fromEntries(TOTALS.map((key) => [key, voyage[key]])),
    departAt: utc(voyage.departAt),
    arriveAt: utc(voyage.arriveAt),
  };
  const point = (coordinates: number[], properties: object): Feature => ({
    type: 'Feature',
    geometry: { type: 'Point', coordinates },
    properties,
  });
  return {
    type: 'FeatureCollection',
    features: [
      { type: 'Feature', geometry, properties: totals },
      ...legs.map(({ from, to: _, departAt, arriveAt, weather, ...leg }) =>
        point(toLngLat(from), { time: utc(departAt), durationSeconds: arriveAt - departAt, ...leg, ...weather }),
      ),
      point(toLngLat(to), { time: totals.arriveAt, kind: 'ARRIVE' }),
    ],
  };
}

/** GPX 1.1: a route of the turning points for a chart plotter, and a track of every leg. */
export function voyageToGpx({ legs, to, arriveAt }: Voyage): string {
  const points = [
    ...legs.map((leg) => ({ ...leg.from, time: leg.departAt, leg })),
    { ...to, time: arriveAt, leg: null },
  ];
  const write = (tag: string, { latitude, longitude, time }: (typeof points)[number], more = ''): string => {
    // GPX has no 180° east.
    const lon = +longitude.toFixed(7) >= 180 ? -180 : longitude;
    return `    <${tag} lat="${latitude.toFixed(7)}" lon="${lon.toFixed(7)}"><time>${utc(time)}</time>${more}</${tag}>`;
  };
  let course = NaN;
  const turns = points.filter(({ leg }) => {
    const goesOn = Math.abs((leg?.courseDegrees ?? NaN) - course) < 0.05;
    if (!goesOn) course = leg?.courseDegrees ?? NaN;
    return !goesOn;
  });
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<gpx version="1.1" creator="Wayline" xmlns="http://www.topografix.com/GPX/1/1">',
    '  <rte><name>Voyage</name>',
    ...turns.map((point, i) =>
      write('rtept', point, `<name>${point.leg?.kind === 'WAIT' ? 'Wait' : 'WP'} ${i + 1}</name>`),
    ),
    '  </rte>',
    '  <trk><name>Voyage</name><trkseg>',
    ...points.map((point) => write('trkpt', point)),
    '  </trkseg></trk>',
    '</gpx>',
    '',
  ].join('\n');
}
