// A field that is always there, so that the planner can be tried before anything is imported. All of it is made up.
import { lazy } from '../base/collections.ts';
import { Field, fieldFrom, gridOver } from './field.ts';

const START = Date.UTC(2026, 0, 1) / 1000;
const PERIOD_HOURS = 96;
const TIDE_HOURS = 12;
const BOUNDS = { west: -0.5, south: 37.5, east: 7.5, north: 43.5 };

const bump = (distance: number, width: number): number => Math.exp(-((distance / width) ** 2));
const turn = (time: number, hours: number): number => (2 * Math.PI * (time - START)) / (hours * 3600);

/** A swirl round a point, anticlockwise, whose speed peaks at `radius` degrees of latitude from it. */
function swirl(lng: number, lat: number, [x0, y0]: number[], radius: number, peak: number): [number, number] {
  const [x, y] = [((lng - x0) * 0.76) / radius, (lat - y0) / radius];
  const size = peak * Math.exp((1 - x * x - y * y) / 2);
  return [-y * size, x * size];
}

/** A steady northwester, and a low that circles between Barcelona and Menorca. */
function wind(lng: number, lat: number, time: number): [number, number] {
  const angle = turn(time, PERIOD_HOURS);
  const [east, north] = swirl(
    lng,
    lat,
    [3.9 + 0.5 * Math.cos(angle), 40.9 + 0.3 * Math.sin(angle)],
    0.55,
    14 + 3 * Math.sin(angle),
  );
  return [east + 3, north - 2.5];
}

function current(lng: number, lat: number, time: number): [number, number] {
  const [east, north] = swirl(lng, lat, [2.9, 40.4], 0.4, -0.9);
  return [east + 0.15 * Math.cos(turn(time, TIDE_HOURS)), north + 0.1 * Math.sin(turn(time, TIDE_HOURS))];
}

/** A tidal bank lies off Barcelona. The grid is too coarse to overrule the real coast. */
function depth(lng: number, lat: number): number {
  return 60 - 56 * bump(Math.hypot((lng - 2.7) * 0.76, lat - 41.1), 0.3);
}

export const sampleField: () => Field = lazy(() => {
  const times = Array.from({ length: PERIOD_HOURS / 2 + 1 }, (_, i) => START + i * 7200);
  const waveHeight = (lng: number, lat: number, time: number): number =>
    0.4 + 0.014 * Math.hypot(...wind(lng, lat, time)) ** 2;
  const weather = fieldFrom(gridOver(BOUNDS, 33, 31), times, {
    WIND: wind,
    CURRENT: current,
    WAVE_HEIGHT: waveHeight,
    WAVE_PERIOD: (lng, lat, time) => 4 * Math.sqrt(waveHeight(lng, lat, time)),
    WAVE_DIRECTION: (lng, lat, time) => {
      const [east, north] = wind(lng, lat, time);
      const speed = Math.hypot(east, north) || 1;
      return [-east / speed, -north / speed];
    },
    BED_DEPTH: depth,
    WATER_LEVEL: (_lng, _lat, time) => 1.5 * Math.cos(turn(time, TIDE_HOURS)),
  });
  const notes = ['Made up, for trying Wayline out. It is not real weather or depth: never navigate by it.'];
  return new Field({ ...weather.data, repeatSeconds: PERIOD_HOURS * 3600, notes });
});
