import type { Timeline, Untimed } from './timeline.ts';
import type { RuledWalk, Walks } from './walks.ts';

/** Times closer than this are equal, so that rounding never buys an extra ride. */
export const EPSILON = 1e-6;
/** Covers rounding, so that a bound is never above the truth. */
export const MARGIN = 1e-3;
/** Stands for an end of the journey that is a point and not a node. */
export const POINT = -1;

export interface End {
  /** The nodes next to a point, or the nodes of a stop, with the distance to each. */
  readonly near: readonly { readonly index: number; readonly km: number }[];
  /** For a stop or station, the nodes from which one may walk on. Null for a point. */
  readonly stops: readonly number[] | null;
}

export interface Pace {
  readonly walkSecondsPerKm: number;
  /** Negative for no generated walks at all. */
  readonly maxWalkKm: number;
  readonly chainWalks: boolean;
  readonly slackSeconds: number;
  readonly busKmh: number;
  readonly busWaitSeconds: number;
}

/** For each node, times that no journey can beat. */
export interface LowerBounds {
  /** From the node to the query's `to`. */
  readonly ahead: Float64Array | null;
  /** From the query's `from` to the node. */
  readonly behind: Float64Array | null;
}

/** One search, in the direction of its timeline: on a mirrored one, `from` is the destination and times are negated. */
export interface Query {
  readonly timeline: Timeline;
  readonly walks: Walks;
  /** The same walks, listed at the node where they end. It is `walks` itself only when all go by distance. */
  readonly walksBack: Walks;
  readonly from: End;
  readonly to: End;
  /** The walk straight from point to point, or Infinity. */
  readonly directSeconds: number;
  /** No way on foot alone is quicker than this. */
  readonly leastWalkSeconds: number;
  readonly time: number;
  /** No timed vehicle is boarded after this. */
  readonly horizon: number;
  /** Only arrivals before this count. */
  readonly limit: number;
  readonly maxRides: number;
  /** Whether to stop at the fewest rides that get there within the limit. */
  readonly firstOnly: boolean;
  readonly allowWalkOnly: boolean;
  /** Whether a journey that starts with an untimed ride may set out later than `time`. */
  readonly flexibleStart: boolean;
  readonly pace: Pace;
  /** By pattern id: 1 where the rider will not use it. */
  readonly banned: Uint8Array | null;
  readonly bounds: LowerBounds | null;
}

export interface Ride {
  readonly pattern: number;
  /** -1 on an untimed pattern. */
  readonly trip: number;
  readonly board: number;
  readonly alight: number;
  readonly departure: number;
  readonly arrival: number;
}

/** An answer, always told forwards in time. */
export interface Journey {
  readonly departure: number;
  readonly arrival: number;
  readonly rides: readonly Ride[];
  /** The nodes passed on foot before each ride and after the last, both ends included. */
  readonly paths: readonly (readonly number[])[];
}

/** The seconds between an end and its nearest node. */
export function shortestWalk({ near }: End, pace: Pace): number {
  let least = Infinity;
  for (const { km } of near) if (km < least) least = km;
  return least * pace.walkSecondsPerKm;
}

/** An untimed pattern's own speed and wait come before the query's. */
export const rideSecondsPerKm = (untimed: Untimed, pace: Pace): number => 3600 / (untimed.kmh ?? pace.busKmh);
export const waitSeconds = (untimed: Untimed | null, pace: Pace): number => untimed?.waitSeconds ?? pace.busWaitSeconds;

export function ruledSeconds(walk: RuledWalk, pace: Pace): number {
  return walk.seconds ?? walk.km * pace.walkSecondsPerKm;
}

/** The same question asked from the other end, starting at `time` on the other clock. */
export function mirrorQuery(query: Query, time: number): Query {
  const { timeline, walks, walksBack, from, to } = query;
  const bounds = query.bounds && { ...query.bounds, ahead: query.bounds.behind, behind: query.bounds.ahead };
  return { ...query, bounds, timeline: timeline.mirror, walks: walksBack, walksBack: walks, from: to, to: from, time };
}
