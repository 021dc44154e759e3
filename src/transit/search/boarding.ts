import { EPSILON } from './query.ts';
import type { Pattern, Period } from './timeline.ts';

function countBelow(sorted: Int32Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The first trip that leaves `position` at or after `time`, or the number of trips. */
export function firstTrip(pattern: Pattern, position: number, time: number): number {
  return tripLike(pattern, position, time, Math.min(pattern.tripCount - 1, countBelow(pattern.starts, time)));
}

/** As `firstTrip`. Trips close in time take about as long to get there, so `sample`, one of them, tells where to look. */
export function tripLike(pattern: Pattern, position: number, time: number, sample: number): number {
  const { departures, starts, nodes } = pattern;
  const start = time - departures[sample * nodes.length + position] + starts[sample];
  return tripNear(pattern, position, time, countBelow(starts, start));
}

/** As `firstTrip`, stepping from a trip that is known to be close to the answer. */
export function tripNear(
  { departures, nodes, tripCount }: Pattern,
  position: number,
  time: number,
  guess: number,
): number {
  const width = nodes.length;
  let trip = guess;
  while (trip > 0 && departures[(trip - 1) * width + position] >= time) trip--;
  while (trip < tripCount && departures[trip * width + position] < time) trip++;
  return trip;
}

/** The first moment from `time` on that is in none of the periods. */
export function nextOpen(periods: readonly Period[], time: number): number {
  let open = time;
  for (const [start, end] of periods) if (open > start && open < end) open = end;
  return open;
}

/** The first departure from `soonest` on at which both stops of a ride that takes `seconds` are open. */
export function nextOpenRide(
  boarding: readonly Period[],
  alighting: readonly Period[],
  soonest: number,
  seconds: number,
): number {
  for (let departure = nextOpen(boarding, soonest); departure < Infinity; ) {
    const delay = nextOpen(alighting, departure + seconds) - (departure + seconds);
    if (delay <= EPSILON) return departure;
    departure = nextOpen(boarding, departure + delay);
  }
  return Infinity;
}
