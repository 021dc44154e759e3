import { getOrMake } from '../../base/collections.ts';

export const BOARD = 1;
export const ALIGHT = 2;

/**
 * Vehicles that call at the same nodes and never overtake each other. A node is a place to board: a stop, or a stop as
 * seen from one line or trip when a transfer rule singles those out.
 *
 * Times are seconds on the timeline's own clock, one row per trip, earliest trip first:
 *
 *   departures   | trip 0: call 0, call 1, ... | trip 1: call 0, call 1, ... | ...
 *
 * A pattern with no trips is untimed: a rider waits, then moves along `km` at a steady speed.
 */
export interface Pattern {
  /** Stays the same in mirrored and layered copies. */
  readonly id: number;
  readonly nodes: Int32Array;
  /** BOARD and ALIGHT, for each call. */
  readonly flags: Uint8Array;
  readonly tripCount: number;
  readonly arrivals: Int32Array;
  readonly departures: Int32Array;
  /** The first column of `departures` again, close together, to find a trip without touching every row. */
  readonly starts: Int32Array;
  readonly untimed: Untimed | null;
}

export interface Untimed {
  /** The distance from the first call to each. */
  readonly km: Float64Array;
  /** Null takes the query's setting. */
  readonly kmh: number | null;
  readonly waitSeconds: number | null;
  /** For each call, the periods in which it is out of use, by their start. */
  readonly closed: readonly (readonly Period[])[] | null;
}

export type Period = readonly [start: number, end: number];

export function startsOf(departures: Int32Array, width: number): Int32Array {
  return new Int32Array(departures.length / width).map((_, trip) => departures[trip * width]);
}

const mirroredTimes = new WeakMap<Int32Array, Int32Array>();

function mirrorTimes(times: Int32Array): Int32Array {
  return getOrMake(mirroredTimes, times, () => {
    const mirrored = new Int32Array(times.length);
    for (let i = 0, j = times.length - 1; j >= 0; i++, j--) mirrored[i] = -times[j];
    return mirrored;
  });
}

function mirrorUntimed(untimed: Untimed): Untimed {
  const mirrorPeriods = (periods: readonly Period[]): Period[] =>
    periods.map(([start, end]): Period => [-end, -start]).sort((a, b) => a[0] - b[0]);
  return {
    ...untimed,
    km: untimed.km.map((km) => -km).reverse(),
    closed: untimed.closed?.map(mirrorPeriods).reverse() ?? null,
  };
}

function mirrorPattern(pattern: Pattern): Pattern {
  return {
    id: pattern.id,
    nodes: pattern.nodes.toReversed(),
    flags: pattern.flags.map((flag) => (flag & BOARD ? ALIGHT : 0) | (flag & ALIGHT ? BOARD : 0)).reverse(),
    tripCount: pattern.tripCount,
    arrivals: mirrorTimes(pattern.departures),
    departures: mirrorTimes(pattern.arrivals),
    starts: startsOf(mirrorTimes(pattern.arrivals), pattern.nodes.length),
    untimed: pattern.untimed && mirrorUntimed(pattern.untimed),
  };
}

/**
 * Everything that runs in some span of time, with the calls at each node:
 *
 *   calls[firstCall[node] .. firstCall[node + 1]]   | pattern, position | pattern, position | ...
 */
export class Timeline {
  readonly nodeCount: number;
  readonly patterns: readonly Pattern[];
  readonly backward: boolean;
  readonly hasTrips: boolean;
  readonly hasUntimed: boolean;
  readonly firstCall: Int32Array;
  readonly calls: Int32Array;
  /** By pattern, how many calls the patterns before it make; then the total. */
  readonly callsBefore: Int32Array;
  private opposite: Timeline | undefined;

  constructor(nodeCount: number, patterns: readonly Pattern[], backward = false) {
    this.nodeCount = nodeCount;
    this.patterns = patterns;
    this.backward = backward;
    this.hasTrips = patterns.some((pattern) => pattern.tripCount > 0);
    this.hasUntimed = patterns.some((pattern) => pattern.untimed);
    const firstCall = new Int32Array(nodeCount + 1);
    for (const { nodes, flags } of patterns) {
      for (let at = 0; at < nodes.length - 1; at++) if (flags[at] & BOARD) firstCall[nodes[at]] += 2;
    }
    for (let node = 1; node <= nodeCount; node++) firstCall[node] += firstCall[node - 1];
    const calls = new Int32Array(firstCall[nodeCount]);
    patterns.forEach(({ nodes, flags }, index) => {
      for (let at = 0; at < nodes.length - 1; at++) {
        if (!(flags[at] & BOARD)) continue;
        firstCall[nodes[at]] -= 2;
        calls[firstCall[nodes[at]]] = index;
        calls[firstCall[nodes[at]] + 1] = at;
      }
    });
    this.firstCall = firstCall;
    this.calls = calls;
    this.callsBefore = new Int32Array(patterns.length + 1);
    for (const [index, { nodes }] of patterns.entries())
      this.callsBefore[index + 1] = this.callsBefore[index] + nodes.length;
  }

  /** The same vehicles with time running backwards, so that one search also answers "arrive by". */
  get mirror(): Timeline {
    if (!this.opposite) {
      this.opposite = new Timeline(this.nodeCount, this.patterns.map(mirrorPattern), !this.backward);
      this.opposite.opposite = this;
    }
    return this.opposite;
  }
}
