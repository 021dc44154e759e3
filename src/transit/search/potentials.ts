import { MinHeap } from '../../base/heap.ts';
import { type Query, ruledSeconds } from './query.ts';
import type { Pattern, Period } from './timeline.ts';
import type { Walks } from './walks.ts';

/** Stands for unreachable, since Infinity less Infinity is no number. */
export const FAR = 1e8;

/** | node, seconds | node, seconds | ... for each node. */
export type Hops = number[][];

function quickestHops(
  { nodes, arrivals, departures, untimed }: Pattern,
  busKmh: number,
  [from, until]: Period,
): Float64Array {
  const width = nodes.length;
  if (untimed) return untimed.km.map((km, at) => (((untimed.km[at + 1] ?? km) - km) * 3600) / (untimed.kmh ?? busKmh));
  const hops = new Float64Array(width).fill(FAR);
  for (let row = 0; row < arrivals.length && departures[row] <= until; row += width) {
    if (arrivals[row + width - 1] < from) continue;
    for (let at = row; at < row + width - 1; at++) {
      if (departures[at] >= from && arrivals[at + 1] <= until)
        hops[at - row] = Math.min(hops[at - row], arrivals[at + 1] - departures[at]);
    }
  }
  return hops;
}

/** Each hop of a vehicle, at the quickest that it is made within a period. */
export function hopsOf({ timeline, pace }: Query, period: Period): [out: Hops, into: Hops] {
  const empty = (): Hops => Array.from({ length: timeline.nodeCount }, () => []);
  const [out, into] = [empty(), empty()];
  for (const pattern of timeline.patterns) {
    const seconds = quickestHops(pattern, pace.busKmh, period);
    for (let at = 1; at < pattern.nodes.length; at++) {
      if (seconds[at - 1] >= FAR) continue;
      out[pattern.nodes[at - 1]].push(pattern.nodes[at], Math.floor(seconds[at - 1]));
      into[pattern.nodes[at]].push(pattern.nodes[at - 1], Math.floor(seconds[at - 1]));
    }
  }
  return [out, into];
}

/** The seconds from one node to all with no waits, each step rounded down: from a to b takes times[b] - times[a] at least. */
export function timesFrom(source: number, hops: Hops, walks: Walks, { pace }: Query): Int32Array {
  const times = new Int32Array(hops.length).fill(FAR);
  const heap = new MinHeap();
  const reach = (node: number, time: number): void => {
    if (time >= times[node]) return;
    times[node] = time;
    heap.push(node, times[node]);
  };
  reach(source, 0);
  while (heap.size > 0) {
    const time = heap.topKey;
    const node = heap.pop();
    if (time > times[node]) continue;
    for (let i = 0; i < hops[node].length; i += 2) reach(hops[node][i], time + hops[node][i + 1]);
    const { span, to, km, ruled } = walks.load(node);
    for (let i = span[2 * node]; i < span[2 * node + 1] && km[i] <= pace.maxWalkKm; i++)
      reach(to[i], time + Math.floor(km[i] * pace.walkSecondsPerKm));
    for (const walk of ruled[node]) reach(walk.to, time + Math.floor(ruledSeconds(walk, pace)));
  }
  return times;
}
