import { distanceKm, longitudeNear } from '../../src/geo/distance.ts';
import { worldLand } from '../../src/geo/land-world.ts';
import { fieldFrom, gridOver } from '../../src/weather/field.ts';
import { Weather } from '../../src/weather/weather.ts';

export const KNOT = 1852 / 3600;
export const T0 = Date.UTC(2026, 2, 1) / 1000;
export const HOUR = 3600;

export const at = (longitude, latitude) => ({ latitude, longitude });

export const box = (west, south, east, north) => ({
  type: 'Polygon',
  coordinates: [
    [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ],
  ],
});

/** A field over [west, south, east, north], from formulas of (lng, lat, seconds after T0). */
export function madeUp(
  [west, south, east, north],
  formulas,
  { hours = 0, stepHours = 1, side = 21, repeatHours = undefined } = {},
) {
  const times = hours ? Array.from({ length: hours / stepHours + 1 }, (_, i) => T0 + i * stepHours * HOUR) : [];
  const shifted = Object.entries(formulas).map(([name, value]) => [
    name,
    typeof value === 'function' ? (lng, lat, time) => value(lng, lat, time - T0) : () => value,
  ]);
  return fieldFrom(gridOver({ west, south, east, north }, side, side), times, Object.fromEntries(shifted), {
    repeatSeconds: repeatHours ? repeatHours * HOUR : null,
  });
}

/** The extremes met on a voyage, found by sampling its legs densely and with none of the planner's own tests. */
export function audit(voyage, fields = [], stepKm = 0.05, land = worldLand()) {
  const weather = new Weather(fields);
  const found = { samples: 0, onLand: 0, unknownDepth: 0, leastDepthM: Infinity, mostWaveHeightM: 0, mostWindKnots: 0 };
  for (const { from, to, departAt, arriveAt } of voyage.legs) {
    const count = Math.max(20, Math.ceil(distanceKm(from, to) / stepKm));
    for (let i = 0; i <= count; i++) {
      const share = i / count;
      const point = at(
        from.longitude + share * longitudeNear(to.longitude - from.longitude, 0),
        from.latitude + share * (to.latitude - from.latitude),
      );
      const { depthM, waveHeightM, windSpeedMps } = weather.at(point, departAt + share * (arriveAt - departAt));
      found.samples++;
      found.onLand += +Boolean(land?.isLand(point.latitude, point.longitude));
      found.unknownDepth += +(depthM === null);
      found.leastDepthM = Math.min(found.leastDepthM, depthM ?? Infinity);
      found.mostWaveHeightM = Math.max(found.mostWaveHeightM, waveHeightM ?? 0);
      found.mostWindKnots = Math.max(found.mostWindKnots, (windSpeedMps ?? 0) / KNOT);
    }
  }
  return found;
}

/** The error that `work` throws, with its details beside its code and message. */
export function failureOf(work) {
  try {
    work();
  } catch (error) {
    return { code: error.code, message: error.message, ...error.details };
  }
  throw new Error('Expected a failure.');
}
