import assert from 'node:assert/strict';
import { KM_PER_DEGREE } from '../../../src/geo/distance.ts';
import { fieldFrom, gridOver, planVoyage } from '../../../src/voyage/index.ts';
import { formula } from '../../support/formula.ts';
import { KNOT } from '../../support/voyage.ts';

export const handles = (name) => name === 'analytic-routes';

const UNIT_KM = 10;
const UNIT_MPS = 5;
const UNIT_SECONDS = (1000 * UNIT_KM) / UNIT_MPS;
const UNIT_DEGREES = UNIT_KM / KM_PER_DEGREE;

/** The time along a polyline in the exact field, by Runge-Kutta steps in distance. */
function timeAlong(points, u, v, speed) {
  let t = 0;
  for (let i = 1; i < points.length; i++) {
    const [[x0, y0], [x1, y1]] = [points[i - 1], points[i]];
    const length = Math.hypot(x1 - x0, y1 - y0);
    const [ex, ey] = [(x1 - x0) / length, (y1 - y0) / length];
    const slowness = (s, t) => {
      const place = { x: x0 + ex * s, y: y0 + ey * s, t };
      const across = u(place) * ey - v(place) * ex;
      const ground = u(place) * ex + v(place) * ey + Math.sqrt(speed(place) ** 2 - across ** 2);
      return ground > 0 ? 1 / ground : NaN;
    };
    const h = length / 100;
    for (let k = 0; k < 100; k++) {
      const a = slowness(k * h, t);
      const b = slowness((k + 0.5) * h, t + (h * a) / 2);
      const c = slowness((k + 0.5) * h, t + (h * b) / 2);
      t += (h * (a + 2 * b + 2 * c + slowness((k + 1) * h, t + h * c))) / 6;
    }
  }
  return t;
}

export async function check({ cases }, run) {
  for (const item of cases) {
    await run.test(item.name, () => {
      const [u, v, speed] = [item.u, item.v, item.speed].map(formula);
      const [west, south, east, north] = item.box.map((value) => value * UNIT_DEGREES);
      const varies = /\bt\b/.test(item.u + item.v + item.speed);
      const times = varies ? Array.from({ length: 201 }, (_, i) => (i * item.optimum * UNIT_SECONDS) / 100) : [];
      const side = varies ? 41 : 241;
      const of = (value) => (lng, lat, time) =>
        UNIT_MPS * value({ x: lng / UNIT_DEGREES, y: lat / UNIT_DEGREES, t: time / UNIT_SECONDS });
      const formulas = { CURRENT: (...where) => [of(u)(...where), of(v)(...where)] };
      let vessel = { speedKnots: (Number(item.speed) * UNIT_MPS) / KNOT };
      if (Number.isNaN(vessel.speedKnots)) {
        // A speed that depends on the place is that of a boat that sails as fast as the wind blows over the water.
        formulas.WIND = (...where) => [of(u)(...where) + of(speed)(...where), of(v)(...where)];
        vessel = {
          polar: {
            anglesDegrees: [0, 180],
            windKnots: [0, 60],
            values: [
              [0, 60],
              [0, 60],
            ],
          },
        };
      }
      const place = ([x, y]) => ({ longitude: x * UNIT_DEGREES, latitude: y * UNIT_DEGREES });
      const fields = [fieldFrom(gridOver({ west, south, east, north }, side, side), times, formulas)];
      const voyage = planVoyage({
        from: place(item.start),
        to: place(item.goal),
        departAt: 0,
        fields,
        vessel,
        constraints: { land: false },
      });
      assert.equal(voyage.waitSeconds, 0);
      const over =
        timeAlong(
          voyage.geometry.coordinates.map((point) => point.map((value) => value / UNIT_DEGREES)),
          u,
          v,
          speed,
        ) /
          item.optimum -
        1;
      const reported = voyage.durationSeconds / UNIT_SECONDS / item.optimum - 1;
      run.note(
        `${item.name}: ${(100 * over).toFixed(3)}% over the optimum; the planner's own time is ${(100 * reported).toFixed(3)}% over`,
      );
      assert.ok(over > -1e-7 && over <= 1e-3 && Math.abs(reported) <= 1e-3, `${100 * over}% over the optimum`);
    });
  }
}
