import { LRUCache } from 'lru-cache';
import { getOrMake } from '../../base/collections.ts';
import { MinHeap } from '../../base/heap.ts';
import { type End, type LowerBounds, type Query, ruledSeconds } from './query.ts';
import type { Pattern, Timeline } from './timeline.ts';
import type { Walks } from './walks.ts';

const LANDMARKS = 12;
/** A timeline that changes often, or a rare walking speed, would never earn back the tables. */
const SEARCHES_BEFORE_BUILDING = 8;
const MAX_PACES = 4;
/** Stands for unreachable, since Infinity less Infinity is no number. */
const FAR = 1e9;
/** Covers rounding, so that a bound is never above the truth. */
const MARGIN = 1e-3;

/** | node, seconds | node, seconds | ... for each node. */
type Hops = number[][];

function quickestHops({ nodes, arrivals, departures, untimed }: Pattern, busKmh: number): Float64Array {
  const width = nodes.length;
  if (untimed) return untimed.km.map((km, at) => (((untimed.km[at + 1] ?? km) - km) * 3600) / (untimed.kmh ?? busKmh));
  const hops = new Float64Array(width).fill(Infinity);
  for (let row = 0; row < arrivals.length; row += width) {
    for (let at = 0; at < width - 1; at++) hops[at] = Math.min(hops[at], arrivals[row + at + 1] - departures[row + at]);
  }
  return hops;
}

/** At each node, the highest of three bounds, each an offset plus or minus a table. */
function highest(
  out: Float64Array,
  sign: number,
  a: number,
  aTable: Float64Array,
  b: number,
  bTable: Float64Array,
  c: number,
  cTable: Float64Array,
): void {
  for (let node = 0; node < out.length; node++) {
    out[node] = Math.max(a + sign * aTable[node], b + sign * bTable[node], c + sign * cTable[node]);
  }
}

/**
 * Landmarks (Goldberg and Harrelson, "Computing the Shortest Path: A* Search Meets Graph Theory", 2005) on the network
 * with no waits and every hop at its quickest. Each table is a potential: going from a to b takes at least
 * table[b] - table[a]. One is added per search, so no search pays for them all.
 */
class Landmarks {
  private searches = 0;
  private hops: [out: Hops, into: Hops] | undefined;
  private readonly tables: Float64Array[] = [];
  private landmark = 0;
  private readonly ahead: Float64Array;
  private readonly behind: Float64Array;

  constructor(nodeCount: number) {
    this.ahead = new Float64Array(nodeCount);
    this.behind = new Float64Array(nodeCount);
  }

  /** The arrays are reused by the next call. */
  bounds(query: Query): LowerBounds | null {
    if (++this.searches <= SEARCHES_BEFORE_BUILDING) return null;
    if (this.tables.length < 2 * LANDMARKS) this.addTable(query);
    const perKm = query.pace.walkSecondsPerKm;
    // The walks of a point are no part of the network, so each of its nodes is a possible end.
    const least = ({ near }: End, table: Float64Array, sign: number): number => {
      let value = Infinity;
      for (const { index, km } of near) value = Math.min(value, sign * table[index] + km * perKm);
      return value - MARGIN;
    };
    const rated = this.tables.map((table) => ({
      table,
      to: least(query.to, table, 1),
      from: least(query.from, table, -1),
    }));
    // The three tables that bound these two ends best are the ones used.
    rated.sort((a, b) => b.to + b.from - a.to - a.from);
    const { ahead, behind } = this;
    const [a, b = a, c = a] = rated;
    // `behind` prunes only chains of walks into the destination, and stays 0 otherwise.
    highest(ahead, -1, a.to, a.table, b.to, b.table, c.to, c.table);
    if (query.pace.chainWalks) highest(behind, 1, a.from, a.table, b.from, b.table, c.from, c.table);
    else behind.fill(0);
    return { ahead, behind, total: Math.max(0, rated[0].to + rated[0].from) };
  }

  /** Tables come in pairs: the times from a landmark, then the negated times to it. */
  private addTable(query: Query): void {
    this.hops ??= hopsOf(query);
    const [out, into] = this.hops;
    if (this.tables.length % 2 === 1) {
      this.tables.push(timesFrom(this.landmark, into, query.walksBack, query).map((seconds) => -seconds));
      return;
    }
    // The next landmark is the served node furthest from those so far.
    const earlier = this.tables.filter((_, i) => i % 2 === 0);
    let furthest = -1;
    for (let node = 0; node < out.length; node++) {
      let gap = out[node].length > 0 ? FAR : -1;
      for (const table of earlier) gap = Math.min(gap, table[node]);
      // Islands come last, or a few stray stops would use up all the landmarks.
      if (gap === FAR) gap = 1;
      if (gap > furthest) [furthest, this.landmark] = [gap, node];
    }
    this.tables.push(timesFrom(this.landmark, out, query.walks, query));
  }
}

function hopsOf({ timeline, pace }: Query): [out: Hops, into: Hops] {
  const empty = (): Hops => Array.from({ length: timeline.nodeCount }, () => []);
  const [out, into] = [empty(), empty()];
  for (const pattern of timeline.patterns) {
    const seconds = quickestHops(pattern, pace.busKmh);
    for (let at = 1; at < pattern.nodes.length; at++) {
      out[pattern.nodes[at - 1]].push(pattern.nodes[at], seconds[at - 1]);
      into[pattern.nodes[at]].push(pattern.nodes[at - 1], seconds[at - 1]);
    }
  }
  return [out, into];
}

function timesFrom(source: number, hops: Hops, walks: Walks, { pace }: Query): Float64Array {
  const times = new Float64Array(hops.length).fill(FAR);
  const heap = new MinHeap();
  const reach = (node: number, time: number): void => {
    if (time >= times[node]) return;
    times[node] = time;
    heap.push(node, time);
  };
  reach(source, 0);
  while (heap.size > 0) {
    const time = heap.topKey;
    const node = heap.pop();
    if (time > times[node]) continue;
    for (let i = 0; i < hops[node].length; i += 2) reach(hops[node][i], time + hops[node][i + 1]);
    const { span, to, km, ruled } = walks.load(node);
    for (let i = span[2 * node]; i < span[2 * node + 1] && km[i] <= pace.maxWalkKm; i++)
      reach(to[i], time + km[i] * pace.walkSecondsPerKm);
    for (const walk of ruled[node]) reach(walk.to, time + ruledSeconds(walk, pace));
  }
  return times;
}

const known = new WeakMap<Timeline, LRUCache<string, Landmarks>>();

/** Null until a timeline has been searched a few times at this pace. Bounds only save work, and change no arrival. */
export function lowerBounds(query: Query): LowerBounds | null {
  const { timeline, pace } = query;
  // With no trips, waits are most of a journey, and the search's own floor counts those.
  if (!timeline.hasTrips) return null;
  const byPace = getOrMake(known, timeline, () => new LRUCache<string, Landmarks>({ max: MAX_PACES }));
  const key = `${pace.walkSecondsPerKm} ${pace.maxWalkKm} ${pace.busKmh}`;
  return getOrMake(byPace, key, () => new Landmarks(timeline.nodeCount)).bounds(query);
}
