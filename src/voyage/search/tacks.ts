import { between, moved, offsetKm } from '../world/lines.ts';
import { type Mark, markAt, type Sailor } from './sailor.ts';

/** Where the turn may lie: along the leg, and to its side as a share of its length. */
const ALONG = [0.1, 0.3, 0.5, 0.7, 0.9];
const ASIDE = [0.15, 0.3, 0.45, 0.6, 0.75, 1].flatMap((share) => [share, -share]);
const MOST_HALVINGS = 4;

/** Draws the tacks and gybes of a route that was planned as if a boat could hold any course. Null if there is no room. */
export function withTacks(sailor: Sailor, route: readonly Mark[], departAt: number): Mark[] | null {
  const marks = [route[0]];
  let time = departAt;

  /** The time of arrival along some marks, or Infinity. */
  function arrival(points: readonly Mark[], isChecked: boolean): number {
    let clock = time;
    for (let i = 1; i < points.length; i++) {
      const [a, b] = [points[i - 1], points[i]];
      if (sailor.leg(a, b, a.speedMps, clock) === Infinity) return Infinity;
      if (isChecked && (!sailor.keepsLimits(a, b, clock) || sailor.crew.waters.refusal(a, b))) return Infinity;
      clock += sailor.seconds;
    }
    return clock;
  }

  function reach(to: Mark, halvings: number): boolean {
    const from = marks[marks.length - 1];
    time = Math.max(time, from.notBefore);
    const [east, north] = offsetKm(from, to);
    const turns = ALONG.flatMap((along) =>
      ASIDE.map((aside) => markAt(moved(between(from, to, along), north * aside, -east * aside), from.speedMps)),
    );
    const ways = [[from, to], ...turns.map((turn) => [from, turn, to])]
      .map((points) => ({ points, time: arrival(points, false) }))
      .sort((a, b) => a.time - b.time);
    // Where the best tack has no room, two shorter ones are better than a poor one.
    const good = ways.filter(
      (way) => way.time < Infinity && (halvings === MOST_HALVINGS || way.time - time < 1.05 * (ways[0].time - time)),
    );
    const best = good.find(({ points }) => arrival(points, true) < Infinity);
    if (!best)
      return (
        halvings < MOST_HALVINGS &&
        reach(markAt(between(from, to, 0.5), from.speedMps), halvings + 1) &&
        reach(to, halvings + 1)
      );
    marks.push(...best.points.slice(1));
    time = best.time;
    return true;
  }

  return route.slice(1).every((mark) => reach(mark, 0)) ? marks : null;
}
