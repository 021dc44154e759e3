import { firstTrip, nextOpen, tripNear } from './boarding.ts';
import { TimeBuckets } from './buckets.ts';
import { EPSILON, MARGIN, type Query, rideSecondsPerKm, ruledSeconds, waitSeconds } from './query.ts';
import { ALIGHT, type Pattern, type Untimed } from './timeline.ts';

/** The ways to be at a node: on foot after a ride, just off a vehicle, or on foot before any ride. */
const READY = 0;
const OFF = 1;
const AFOOT = 2;
/** A power of two, so that a node and a way pack into one integer by shifts. */
const WAYS = 4;

/**
 * The earliest time at each node, whatever the number of rides: A* over walks and whole trips, so each node is walked
 * from about once and not once in every round. It keeps no trail, and lets a chain of walks dodge a transfer rule, so
 * its times are never later than RAPTOR's, and nearly always the same.
 */
export class Sweep {
  readonly ready: Float64Array;
  readonly off: Float64Array;
  private readonly afoot: Float64Array;
  /** The length of the walk that gave each node its `ready` time, or Infinity if that came another way. */
  private readonly walkedKm: Float64Array;
  /** The last walk, from each node that has one. */
  private readonly egress: Float64Array;
  private readonly zeros: Float64Array;
  /** By node and way, 1 while the label has yet to be acted on. */
  private readonly pending: Uint8Array;
  private readonly queue = new TimeBuckets();
  /** By call, the latest time at which boarding there still beats the best vehicle caught. */
  private worthBoarding = new Float64Array(0);
  /** By pattern, the trip last looked for, or -1. The next is usually close to it. */
  private lastTrip = new Int32Array(0);
  private ahead: Float64Array;
  private query!: Query;
  /** The best arrival so far, and the margin that keeps its ties. */
  private deadline = Infinity;

  constructor(capacity: number) {
    this.ready = new Float64Array(capacity);
    this.off = new Float64Array(capacity);
    this.afoot = new Float64Array(capacity);
    this.walkedKm = new Float64Array(capacity);
    this.egress = new Float64Array(capacity);
    this.zeros = new Float64Array(capacity);
    this.pending = new Uint8Array(WAYS * capacity);
    this.ahead = this.zeros;
  }

  /** The earliest arrival before the limit, or Infinity. Labels are final along every journey that arrives then. */
  run(query: Query, ahead = this.zeros): number {
    const { ready, off, afoot, egress } = this;
    const { timeline, to, walksBack, pace, time } = query;
    for (const labels of [ready, off, afoot, egress]) labels.fill(Infinity, 0, timeline.nodeCount);
    for (const { index, km } of to.near) egress[index] = km * pace.walkSecondsPerKm;
    for (const node of to.stops ?? []) {
      const { span, to: from, km, ruled } = walksBack.load(node);
      for (let i = span[2 * node]; i < span[2 * node + 1] && km[i] <= pace.maxWalkKm; i++)
        egress[from[i]] = Math.min(egress[from[i]], km[i] * pace.walkSecondsPerKm);
      for (const walk of ruled[node]) egress[walk.to] = Math.min(egress[walk.to], ruledSeconds(walk, pace));
    }
    this.begin(query, ahead, Math.min(query.limit, time + query.directSeconds + MARGIN));
    for (const node of query.from.stops ?? []) this.finish(afoot[node], node);
    for (const node of to.stops ?? []) this.finish(afoot[node], node);
    this.drain();
    return this.deadline < query.limit ? this.deadline - MARGIN : Infinity;
  }

  private begin(query: Query, ahead: Float64Array, deadline: number): void {
    const { timeline, from, time, pace } = query;
    const calls = timeline.callsBefore[timeline.patterns.length];
    if (this.worthBoarding.length < calls) this.worthBoarding = new Float64Array(calls);
    if (this.lastTrip.length < timeline.patterns.length) this.lastTrip = new Int32Array(timeline.patterns.length);
    this.worthBoarding.fill(Infinity, 0, calls);
    this.lastTrip.fill(-1, 0, timeline.patterns.length);
    this.pending.fill(0, 0, WAYS * timeline.nodeCount);
    this.queue.reset(time);
    this.query = query;
    this.ahead = ahead;
    this.deadline = deadline;
    for (const { index, km } of from.near) {
      const at = time + km * pace.walkSecondsPerKm;
      if (at < this.afoot[index]) this.label(this.afoot, AFOOT, index, at);
    }
    for (const node of from.stops ?? []) this.walkOn(node, time, AFOOT, 0);
  }

  private drain(): void {
    const { ready, off, afoot, walkedKm, pending, queue } = this;
    const { pace, timeline, walks, walksBack } = this.query;
    // With no rules in play, whoever walked to a node has also been, and no later, to all that lay this near the start.
    const straightKm = walks === walksBack ? pace.maxWalkKm - MARGIN : 0;
    const { chainWalks } = pace;
    // Slack comes before a timed boarding in real time. Between timed rides that is the same thing backwards.
    const slack = timeline.backward && timeline.hasUntimed ? 0 : pace.slackSeconds;
    for (let item = queue.pop(this.deadline); item >= 0; item = queue.pop(this.deadline)) {
      if (pending[item] === 0) continue;
      pending[item] = 0;
      const node = item >> 2;
      const way = item & 3;
      if (way === OFF) {
        const time = off[node];
        const covered = ready[node] <= time ? straightKm - walkedKm[node] : 0;
        const changed = straightKm > 0 ? time : time + walks.load(node).changeSeconds[node];
        if (changed < ready[node]) {
          this.label(ready, READY, node, changed);
          walkedKm[node] = Infinity;
        }
        // With chains, the walks are taken by whoever is ready here, who is no later.
        if (!chainWalks || ready[node] > time) this.walkOn(node, time, READY, covered);
        continue;
      }
      const labels = way === READY ? ready : afoot;
      const time = labels[node];
      if (way === AFOOT) {
        if (ready[node] + slack < time) continue;
        if (time < ready[node]) {
          ready[node] = time;
          walkedKm[node] = Infinity;
        }
      }
      this.board(node, time, way === READY ? slack : 0);
      if (!chainWalks) continue;
      this.finish(time, node);
      this.walkOn(node, time, way, way === READY ? straightKm - walkedKm[node] : 0);
    }
  }

  private finish(time: number, node: number): void {
    const deadline = time + this.egress[node] + MARGIN;
    if (deadline < this.deadline) this.deadline = deadline;
  }

  private label(labels: Float64Array, way: number, node: number, time: number): void {
    labels[node] = time;
    const key = time + this.ahead[node];
    if (key >= this.deadline) return;
    this.pending[WAYS * node + way] = 1;
    this.queue.push(WAYS * node + way, key);
  }

  private walkOn(from: number, time: number, way: number, nearest: number): void {
    const labels = way === READY ? this.ready : this.afoot;
    const { pace, walks } = this.query;
    const { span, to, km } = walks.load(from);
    const perKm = pace.walkSecondsPerKm;
    const farthest = Math.min(pace.maxWalkKm, (this.deadline - time) / perKm);
    const end = span[2 * from + 1];
    let next = span[2 * from];
    while (next < end && km[next] < nearest) next++;
    for (; next < end && km[next] <= farthest; next++) {
      const at = time + km[next] * perKm;
      if (at >= labels[to[next]]) continue;
      this.label(labels, way, to[next], at);
      if (way === READY) this.walkedKm[to[next]] = km[next];
    }
    const ruled = walks.ruled[from];
    for (let i = 0; i < ruled.length; i++) {
      const at = time + ruledSeconds(ruled[i], pace);
      if (at < labels[ruled[i].to]) this.label(labels, way, ruled[i].to, at);
    }
  }

  private board(node: number, time: number, slack: number): void {
    const { timeline, banned } = this.query;
    const { firstCall, calls, callsBefore, patterns } = timeline;
    for (let call = firstCall[node], end = firstCall[node + 1]; call < end; call += 2) {
      const index = calls[call];
      const position = calls[call + 1];
      const base = callsBefore[index];
      if (time - EPSILON > this.worthBoarding[base + position]) continue;
      const pattern = patterns[index];
      if (banned !== null && banned[pattern.id] === 1) continue;
      if (pattern.untimed) this.rideUntimed(pattern, pattern.untimed, base, position, time);
      else this.rideTimed(index, pattern, base, position, time + slack - EPSILON);
    }
  }

  private rideTimed(index: number, pattern: Pattern, base: number, position: number, time: number): void {
    const { worthBoarding, lastTrip, off, ahead } = this;
    const { nodes, flags, arrivals, departures } = pattern;
    const { horizon } = this.query;
    if (time > worthBoarding[base + position]) return;
    const trip =
      lastTrip[index] < 0 ? firstTrip(pattern, position, time) : tripNear(pattern, position, time, lastTrip[index]);
    lastTrip[index] = trip;
    const width = nodes.length;
    const row = trip * width;
    if (trip === pattern.tripCount || departures[row + position] > horizon) return;
    for (let at = position; at < width && departures[row + at] <= worthBoarding[base + at]; ) {
      worthBoarding[base + at] = trip > 0 ? departures[row - width + at] : -Infinity;
      if (++at === width) return;
      const node = nodes[at];
      const arrival = arrivals[row + at];
      if (arrival + ahead[node] >= this.deadline) return;
      if (!(flags[at] & ALIGHT)) continue;
      this.finish(arrival, node);
      if (arrival < off[node]) this.label(off, OFF, node, arrival);
    }
  }

  private rideUntimed({ nodes, flags }: Pattern, untimed: Untimed, base: number, position: number, time: number): void {
    const { worthBoarding, off } = this;
    const { timeline, pace } = this.query;
    const { km, closed } = untimed;
    const perKm = rideSecondsPerKm(untimed, pace);
    const wait = waitSeconds(untimed, pace);
    const boardWait = timeline.backward ? 0 : wait;
    const departure = closed ? nextOpen(closed[position], time + boardWait) : time + boardWait;
    // When the vehicle passes km 0, less the wait for it.
    const origin = departure - boardWait - km[position] * perKm;
    for (let at = position; at < nodes.length && origin + km[at] * perKm < worthBoarding[base + at]; ) {
      worthBoarding[base + at] = origin + km[at] * perKm;
      if (++at === nodes.length) return;
      const node = nodes[at];
      const arrival = origin + km[at] * perKm + wait;
      if (arrival >= this.deadline) return;
      if (!(flags[at] & ALIGHT)) continue;
      this.finish(arrival, node);
      if (arrival < off[node]) this.label(off, OFF, node, arrival);
    }
  }
}
