import { firstTrip, nextOpen, nextOpenRide, tripLike } from './boarding.ts';
import { journeyOf } from './journey.ts';
import { Labels } from './labels.ts';
import { boundByLastRide, leastWait } from './last-ride.ts';
import {
  type End,
  EPSILON,
  type Journey,
  MARGIN,
  POINT,
  type Query,
  rideSecondsPerKm,
  shortestWalk,
  waitSeconds,
} from './query.ts';
import { ALIGHT, BOARD, type Pattern, type Untimed } from './timeline.ts';
import { Trail } from './trail.ts';
import { Walker } from './walker.ts';

const UNQUEUED = 0x7fffffff;

/** The earliest times of the mirrored search, outside which no journey can lie. */
export interface Opposite {
  /** At which one can be ready to board at each node. */
  readonly ready: Float64Array;
  /** At which one can be at each node to walk on. */
  readonly present?: Float64Array;
}

/**
 * RAPTOR (Delling, Pajor and Werneck, "Round-Based Public Transit Routing", 2012): round k finds the earliest arrivals
 * with k rides. Getting off and being ready to board have separate labels, so a walk never follows a walk by accident,
 * and the walks into the destination are known beforehand, so each arrival tightens the bound at once.
 */
export class Raptor {
  /** When a rider can be at each node to board. */
  readonly ready: Labels;
  /** When a rider can be off a vehicle at each node. */
  readonly alighted: Labels;
  /** How long it takes from each node to the destination. */
  private readonly egress: Labels;
  private readonly trail = new Trail();
  /** By pattern, the first and last calls at which a rider became ready in the last round. */
  private firstPosition = new Int32Array(0);
  private lastPosition = new Int32Array(0);
  private readonly zeros: Float64Array;
  private readonly lastRide: Float64Array;
  /** The least time to the destination from each node, and from boarding there. */
  private ahead: Float64Array;
  private boarding: Float64Array;
  private query!: Query;
  private best = Infinity;
  private bestStep = -1;
  private bestNode = -1;
  /** The least time that a rider who has yet to board still needs. */
  private floor = 0;

  constructor(capacity: number) {
    this.ready = new Labels(capacity);
    this.alighted = new Labels(capacity);
    this.egress = new Labels(capacity);
    this.zeros = new Float64Array(capacity);
    this.lastRide = new Float64Array(capacity);
    this.ahead = this.zeros;
    this.boarding = this.zeros;
  }

  /** The earliest journey for each number of rides that improves on fewer. */
  run(query: Query, opposite?: Opposite): Journey[] {
    const { ready, alighted, egress, trail } = this;
    const { nodeCount, patterns } = query.timeline;
    this.query = query;
    this.best = query.limit;
    this.ahead = query.bounds?.ahead ?? this.zeros;
    trail.clear();
    alighted.reset(nodeCount, opposite?.ready);
    ready.reset(nodeCount, opposite?.present);
    egress.reset(nodeCount);
    if (this.firstPosition.length < patterns.length) {
      this.firstPosition = new Int32Array(patterns.length).fill(UNQUEUED);
      this.lastPosition = new Int32Array(patterns.length);
    }

    const mayWalkOnly = query.allowWalkOnly && query.time + query.leastWalkSeconds < query.limit;
    // Chains from the vehicles keep within the mirrored times, so they cost far less than chains from the destination.
    // Slack would count against them, though no vehicle follows.
    const chainsArrive = opposite?.present !== undefined && query.pace.chainWalks && query.pace.slackSeconds === 0;
    const walker = this.leaveEnds(mayWalkOnly, chainsArrive);
    const journeys = mayWalkOnly ? this.walkAllTheWay() : [];
    for (let rides = 1; rides <= query.maxRides && ready.freshCount > 0; rides++) {
      if (query.firstOnly && journeys.length > 0) break;
      this.bestStep = -1;
      this.scanPatterns(rides === 1);
      ready.endRound();
      // A search with no destination wants the walks after the last ride too.
      if (rides < query.maxRides || chainsArrive || query.to.near.length === 0)
        walker.leaveVehicles(alighted, this.best, this.floor);
      if (chainsArrive) this.meet(egress.fresh.subarray(0, egress.freshCount));
      if (this.bestStep >= 0) journeys.push(this.readJourney());
      alighted.endRound();
    }
    return journeys;
  }

  /** Takes the walks into the destination, then those from the origin. Returns the walker of the latter. */
  private leaveEnds(mayWalkOnly: boolean, lastWalkOnly: boolean): Walker {
    const { query, egress, trail } = this;
    const { from, to, time, limit } = query;
    const wait = leastWait(query);
    const rideAndWalk = (end: End): number => (end.near.length > 0 ? wait + shortestWalk(end, query.pace) : 0);
    this.floor = rideAndWalk(to);
    const back = lastWalkOnly ? { ...query, pace: { ...query.pace, chainWalks: false } } : query;
    const walkerBack = new Walker(egress, trail, query.walksBack, query.bounds?.behind ?? this.zeros, back);
    walkerBack.leaveEnd(to, 0, limit - time, mayWalkOnly ? 0 : rideAndWalk(from) - MARGIN);
    this.boarding = this.ahead;
    if (wait > 0 && to.near.length > 0) {
      boundByLastRide(this.lastRide, query, egress, wait + this.floor - MARGIN);
      this.boarding = this.lastRide;
    }
    const walker = new Walker(this.ready, trail, query.walks, this.ahead, query);
    walker.leaveEnd(from, time, limit, mayWalkOnly ? 0 : this.floor - MARGIN);
    walker.boarding = this.boarding;
    return walker;
  }

  private walkAllTheWay(): Journey[] {
    const { egress } = this;
    const { from, to, pace, time, directSeconds } = this.query;
    const direct = time + directSeconds < this.best;
    if (direct) this.best = time + directSeconds;
    this.bestStep = -1;
    // Without chains, the two halves may meet only at an end: anywhere else would make two walks.
    if (!pace.chainWalks) this.meet([...(from.stops ?? []), ...(to.stops ?? [])]);
    else this.meet(from.stops && to.stops ? to.stops : egress.fresh.subarray(0, egress.freshCount));
    if (this.bestStep >= 0) return [this.readJourney()];
    return direct ? [journeyOf(this.query, this.best, [], [[POINT, POINT]])] : [];
  }

  /** Joins this round's walks to those into the destination, at any of some nodes. */
  private meet(nodes: Iterable<number>): void {
    const { ready, egress } = this;
    for (const node of nodes) {
      const arrival = ready.time[node] + egress.time[node];
      if (ready.isFresh[node] === 1 && arrival < this.best - EPSILON)
        this.finish(arrival, node, this.trail.walkTo(ready.step[node], node));
    }
  }

  private scanPatterns(firstRide: boolean): void {
    const { ready, firstPosition, lastPosition } = this;
    const { timeline, banned, pace } = this.query;
    const { firstCall, calls, patterns, backward } = timeline;
    for (let i = 0; i < ready.freshCount; i++) {
      const node = ready.fresh[i];
      if (ready.time[node] + Math.max(this.floor, this.boarding[node]) >= this.best) {
        ready.isFresh[node] = 0;
        continue;
      }
      for (let call = firstCall[node], end = firstCall[node + 1]; call < end; call += 2) {
        const index = calls[call];
        const position = calls[call + 1];
        if (firstPosition[index] === UNQUEUED || position > lastPosition[index]) lastPosition[index] = position;
        if (position < firstPosition[index]) firstPosition[index] = position;
      }
    }
    // Slack comes before a timed boarding in real time, which a mirrored search meets after getting off.
    const boardSlack = backward || firstRide ? 0 : pace.slackSeconds;
    const alightSlack = backward ? pace.slackSeconds : 0;
    for (let index = 0; index < patterns.length; index++) {
      const start = firstPosition[index];
      if (start === UNQUEUED) continue;
      firstPosition[index] = UNQUEUED;
      const pattern = patterns[index];
      if (banned?.[pattern.id]) continue;
      if (pattern.untimed) this.scanUntimed(index, pattern, pattern.untimed, start);
      else this.scanTimed(index, pattern, start, boardSlack, alightSlack);
    }
  }

  private scanTimed(index: number, pattern: Pattern, start: number, boardSlack: number, alightSlack: number): void {
    const { nodes, flags, arrivals, departures, tripCount } = pattern;
    const { ready, trail, ahead } = this;
    const last = this.lastPosition[index];
    const { isFresh, time: readyTime } = ready;
    const { horizon } = this.query;
    const width = nodes.length;
    let trip = tripCount;
    let row = 0;
    let board = 0;
    let walked = 0;
    for (let at = start; at < width; at++) {
      const node = nodes[at];
      if (trip < tripCount && flags[at] & ALIGHT) {
        const arrival = arrivals[row + at];
        if (at > last && arrival + ahead[node] >= this.best) return;
        const onward = arrival + alightSlack;
        if (this.isWorthGettingOff(node, arrival, onward)) {
          const step = trail.add(ready.step[nodes[board]], node, index, onward);
          trail.setRide(step, trip, board, at, departures[row + board], arrival);
          this.getOff(node, arrival, onward, step);
        }
      }
      if (at > last && trip === tripCount) return;
      if (isFresh[node] === 0 || !(flags[at] & BOARD)) continue;
      const time = readyTime[node] + boardSlack - EPSILON;
      let next = trip;
      if (trip === tripCount) {
        next = firstTrip(pattern, at, time);
        if (next === tripCount) continue;
      } else if (departures[row + at] < time) {
        continue;
      } else if (trip > 0 && departures[row - width + at] >= time) {
        next = trip > 1 && departures[row - 2 * width + at] >= time ? tripLike(pattern, at, time, trip) : trip - 1;
      }
      // The same trip is boarded afresh where that means less walking.
      const walk = readyTime[node] - trail.onFootSince(ready.step[node]);
      if ((next < trip || walk < walked) && departures[next * width + at] <= horizon) {
        trip = next;
        row = trip * width;
        board = at;
        walked = walk;
      }
    }
  }

  private scanUntimed(index: number, { nodes, flags }: Pattern, untimed: Untimed, start: number): void {
    const { ready, trail } = this;
    const { pace, timeline, horizon } = this.query;
    const { km, closed } = untimed;
    const perKm = rideSecondsPerKm(untimed, pace);
    const wait = waitSeconds(untimed, pace);
    const boardWait = timeline.backward ? 0 : wait;
    const alight = (board: number, at: number, origin: number): void => {
      const node = nodes[at];
      const arrival = origin + km[at] * perKm;
      const onward = arrival + wait - boardWait;
      if (!this.isWorthGettingOff(node, onward, onward)) return;
      const step = trail.add(ready.step[nodes[board]], node, index, onward);
      trail.setRide(step, -1, board, at, origin + km[board] * perKm, arrival);
      this.getOff(node, onward, onward, step);
    };
    const mayBoard = (at: number): boolean => ready.isFresh[nodes[at]] === 1 && (flags[at] & BOARD) !== 0;
    // When the best vehicle so far passes km 0.
    let origin = Infinity;
    let board = 0;
    for (let at = start; at < nodes.length; at++) {
      const arrival = origin + km[at] * perKm;
      if (arrival < this.best && flags[at] & ALIGHT) {
        if (!closed || nextOpen(closed[at], arrival) === arrival) alight(board, at, origin);
        // The stop is closed then, so a later vehicle is needed, and it may be best caught at any stop before.
        else
          for (let from = start; from < at; from++) {
            if (!mayBoard(from)) continue;
            const soonest = ready.time[nodes[from]] + boardWait;
            const departure = nextOpenRide(closed[from], closed[at], soonest, (km[at] - km[from]) * perKm);
            if (departure === soonest || departure <= horizon) alight(from, at, departure - km[from] * perKm);
          }
      }
      if (!mayBoard(at)) continue;
      const soonest = ready.time[nodes[at]] + boardWait;
      const departure = closed ? nextOpen(closed[at], soonest) : soonest;
      if (departure < arrival - EPSILON && (departure === soonest || departure <= horizon)) {
        origin = departure - km[at] * perKm;
        board = at;
      }
    }
  }

  private isWorthGettingOff(node: number, arrival: number, onward: number): boolean {
    return (
      (onward < this.alighted.time[node] && this.isHopeful(node, onward)) ||
      arrival + this.egress.time[node] < this.best
    );
  }

  /** Whether a rider who has yet to board, and is at a node at some time, might still beat the best arrival. */
  private isHopeful(node: number, time: number): boolean {
    return time + this.floor < this.best && time + this.ahead[node] < this.best;
  }

  private getOff(node: number, time: number, onward: number, step: number): void {
    const arrival = time + this.egress.time[node];
    if (arrival < this.best - EPSILON) this.finish(arrival, node, step);
    if (onward < this.alighted.time[node] - EPSILON && this.isHopeful(node, onward))
      this.alighted.set(node, onward, step);
  }

  private finish(arrival: number, node: number, step: number): void {
    this.best = arrival;
    this.bestNode = node;
    this.bestStep = step;
  }

  private readJourney(): Journey {
    const { patterns } = this.query.timeline;
    const { rides, paths } = this.trail.read(this.bestStep, patterns);
    const [lastWalk] = this.trail.read(this.egress.step[this.bestNode], patterns).paths;
    paths[rides.length].push(...lastWalk.reverse().filter((node) => node !== this.bestNode));
    return journeyOf(this.query, this.best, rides, paths);
  }
}
