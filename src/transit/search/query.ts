import type { Timeline } from './timeline.ts';

/** Times closer than this are equal, so that rounding never buys an extra ride. */
export const EPSILON = 1e-6;
/** Stands for an end of the journey that is a point and not a node. */
export const POINT = -1;

/** A walk set by a transfer rule. It applies whatever its length; Infinity forbids it, and null goes by distance. */
export interface RuledWalk {
  readonly to: number;
  readonly km: number;
  readonly seconds: number | null;
}

/** The ways on from one node on foot. */
export interface WalkList {
  /** Other nodes, nearest first, and how far each is. None of them has a rule. */
  readonly to: Int32Array;
  readonly km: Float64Array;
  readonly ruled: readonly RuledWalk[];
  /** The time to change vehicle without leaving the node. */
  readonly changeSeconds: number;
}

/** The walks of every node, each made when a search first gets there. */
export class Walks {
  private readonly lists: (WalkList | undefined)[];
  private readonly make: (node: number) => WalkList;

  constructor(nodeCount: number, make: (node: number) => WalkList) {
    this.lists = new Array(nodeCount).fill(undefined);
    this.make = make;
  }

  at(node: number): WalkList {
    let list = this.lists[node];
    if (list === undefined) {
      list = this.make(node);
      this.lists[node] = list;
    }
    return list;
  }
}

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
  readonly time: number;
  /** No timed vehicle is boarded after this. */
  readonly horizon: number;
  /** Only arrivals before this count. */
  readonly limit: number;
  readonly maxRides: number;
  readonly allowWalkOnly: boolean;
  /** Whether a journey that starts with an untimed ride may set out later than `time`. */
  readonly flexibleStart: boolean;
  readonly pace: Pace;
  /** By pattern id: 1 where the rider will not use it. */
  readonly banned: Uint8Array | null;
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

export function ruledSeconds(walk: RuledWalk, pace: Pace): number {
  return walk.seconds ?? walk.km * pace.walkSecondsPerKm;
}

/** The same question asked from the other end, starting at `time` on the other clock. */
export function mirrorQuery(query: Query, time: number): Query {
  const { timeline, walks, walksBack, from, to } = query;
  return { ...query, timeline: timeline.mirror, walks: walksBack, walksBack: walks, from: to, to: from, time };
}
