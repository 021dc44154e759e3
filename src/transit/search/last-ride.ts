import type { Labels } from './labels.ts';
import { MARGIN, type Query, rideSecondsPerKm, waitSeconds } from './query.ts';
import { ALIGHT } from './timeline.ts';

/** The shortest wait for any vehicle. */
export function leastWait({ timeline, pace }: Query): number {
  if (timeline.hasTrips) return 0;
  let wait = Infinity;
  for (const { untimed } of timeline.patterns) wait = Math.min(wait, waitSeconds(untimed, pace));
  return wait === Infinity ? 0 : wait;
}

/**
 * With no timetables, waits are most of a journey. This writes the least time from boarding at each node to the
 * destination: that of one last ride and the walk in `egress`, or else `twoRides`.
 */
export function boundByLastRide(
  bounds: Float64Array,
  { timeline, pace }: Query,
  egress: Labels,
  twoRides: number,
): void {
  const { firstCall, calls } = timeline.mirror;
  const scanned = new Uint8Array(timeline.patterns.length);
  bounds.fill(twoRides, 0, timeline.nodeCount);
  for (let i = 0; i < egress.freshCount; i++) {
    const exit = egress.fresh[i];
    for (let call = firstCall[exit]; call < firstCall[exit + 1]; call += 2) {
      if (scanned[calls[call]] === 1) continue;
      scanned[calls[call]] = 1;
      const { nodes, flags, untimed } = timeline.patterns[calls[call]];
      if (!untimed) continue;
      const { km } = untimed;
      const perKm = rideSecondsPerKm(untimed, pace);
      const wait = waitSeconds(untimed, pace) - MARGIN;
      // The time from km 0 to the destination, by the best stop further on.
      let fromStart = Infinity;
      for (let at = nodes.length - 1; at >= 0; at--) {
        const node = nodes[at];
        const ridden = km[at] * perKm;
        if (wait + fromStart - ridden < bounds[node]) bounds[node] = wait + fromStart - ridden;
        if (flags[at] & ALIGHT && ridden + egress.time[node] < fromStart) fromStart = ridden + egress.time[node];
      }
    }
  }
}
