import { LRUCache } from 'lru-cache';
import { getOrMake } from '../../base/collections.ts';
import { FAR, type Hops, hopsOf, timesFrom } from './potentials.ts';
import { type End, type LowerBounds, MARGIN, type Query } from './query.ts';
import type { Period, Timeline } from './timeline.ts';

const LANDMARKS = 12;
/** A timeline that changes often, or a rare walking speed, would never earn back the tables. */
const SEARCHES_BEFORE_BUILDING = 8;
/** A table costs as much as a few searches. */
const SEARCHES_PER_TABLE = 3;
/** Enough for each period of a day at a few paces. */
const MAX_SETS = 40;
/** Buses are far quicker at night, so bounds made for the next few hours are much the tighter. */
const PERIOD_STEP_SECONDS = 2 * 3600;
/** Most journeys take less than this many times their bound. */
const USUAL_STRETCH = 1.6;
const ALWAYS: Period = [-Infinity, Infinity];

// Searches are synchronous, so one pair of arrays serves them all.
let ahead = new Float64Array(0);
let behind = new Float64Array(0);

/** At each node, the highest bound that the first four tables give on the time to an end. */
function highest(out: Float64Array, tables: readonly Int32Array[], { near }: End, { pace }: Query): void {
  // The walks of a point are no part of the network, so each of its nodes is a possible end.
  const atEnd = (table: Int32Array): number => {
    let value = FAR;
    for (const { index, km } of near) value = Math.min(value, table[index] + km * pace.walkSecondsPerKm);
    return value - MARGIN;
  };
  const [a, b = a, c = a, d = a] = tables;
  // The bitwise operators keep the loop in integers, where it has no branches.
  const endA = Math.floor(atEnd(a)) | 0;
  const endB = Math.floor(atEnd(b)) | 0;
  const endC = Math.floor(atEnd(c)) | 0;
  const endD = Math.floor(atEnd(d)) | 0;
  for (let node = 0, count = a.length; node < count; node++) {
    const first = larger((endA - a[node]) | 0, (endB - b[node]) | 0);
    out[node] = larger(larger(first, 0), larger((endC - c[node]) | 0, (endD - d[node]) | 0));
  }
}

function negated(table: Int32Array): Int32Array {
  const result = new Int32Array(table.length);
  for (let node = 0; node < table.length; node++) result[node] = -table[node];
  return result;
}

const larger = (a: number, b: number): number => (a - ((a - b) & ((a - b) >> 31))) | 0;

/**
 * Landmarks (Goldberg and Harrelson, "Computing the Shortest Path: A* Search Meets Graph Theory", 2005) on the network
 * with no waits and every hop at its quickest in a period. Tables are added one at a time, so no search pays for them all.
 */
class Landmarks {
  private readonly period: Period;
  private searches = 0;
  private hops: [out: Hops, into: Hops] | undefined;
  private readonly tables: Int32Array[] = [];
  private landmark = 0;

  constructor(period: Period) {
    this.period = period;
  }

  /** The tables, those that bound this query's ends best first. */
  rank(query: Query): Int32Array[] | null {
    const [[from], [to]] = [query.from.near, query.to.near];
    if (!from || !to || ++this.searches < SEARCHES_BEFORE_BUILDING) return null;
    const due = Math.min(
      2 * LANDMARKS,
      1 + Math.floor((this.searches - SEARCHES_BEFORE_BUILDING) / SEARCHES_PER_TABLE),
    );
    if (this.tables.length < due) this.addTable(query);
    if (this.tables.length === 2 * LANDMARKS) this.hops = undefined;
    if (ahead.length < query.timeline.nodeCount)
      [ahead, behind] = [0, 1].map(() => new Float64Array(query.timeline.nodeCount));
    return this.tables
      .map((table) => ({ table, bound: table[to.index] - table[from.index] }))
      .sort((a, b) => b.bound - a.bound)
      .map(({ table }) => table);
  }

  /** Tables come in pairs: the times from a landmark, then the negated times to it. */
  private addTable(query: Query): void {
    this.hops ??= hopsOf(query, this.period);
    const [out, into] = this.hops;
    if (this.tables.length % 2 === 1) {
      this.tables.push(negated(timesFrom(this.landmark, into, query.walksBack, query)));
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

const known = new WeakMap<Timeline, LRUCache<string, Landmarks>>();

function tablesFor(query: Query, period: Period): Int32Array[] | null {
  const { timeline, pace } = query;
  const sets = getOrMake(known, timeline, () => new LRUCache<string, Landmarks>({ max: MAX_SETS }));
  const key = `${period[0]} ${pace.walkSecondsPerKm} ${pace.maxWalkKm} ${pace.busKmh}`;
  return getOrMake(sets, key, () => new Landmarks(period)).rank(query);
}

/**
 * Null until a timeline has been searched a few times at this pace. Bounds only save work, and change no arrival. The
 * arrays are reused by the next call.
 */
export function lowerBounds(query: Query): LowerBounds | null {
  // With no trips, waits are most of a journey, and the search's own floor counts those.
  const tables = query.timeline.hasTrips ? tablesFor(query, ALWAYS) : null;
  if (!tables) return null;
  highest(ahead, tables, query.to, query);
  // `behind` prunes only chains of walks into the destination.
  if (query.pace.chainWalks) highest(behind, tables.slice(0, 4).map(negated), query.from, query);
  return { ahead, behind: query.pace.chainWalks ? behind : null };
}

/** Tighter bounds on the time to the destination, which hold only for journeys that are over by `until`. Null for one that is unlikely to be. */
export function boundsForNow(query: Query): { ahead: Float64Array; until: number } | null {
  const start = Math.floor(query.time / PERIOD_STEP_SECONDS) * PERIOD_STEP_SECONDS;
  const until = start + 2 * PERIOD_STEP_SECONDS;
  const tables = tablesFor(query, [start, until]);
  if (!tables) return null;
  const bound = tables[0][query.to.near[0].index] - tables[0][query.from.near[0].index];
  if (query.time + USUAL_STRETCH * bound > until) return null;
  highest(ahead, tables, query.to, query);
  return { ahead, until };
}
