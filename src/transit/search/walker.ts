import { MinHeap } from '../../base/heap.ts';
import type { Labels } from './labels.ts';
import { type End, EPSILON, type Pace, POINT, type Query, ruledSeconds } from './query.ts';
import type { Trail } from './trail.ts';
import type { Walks } from './walks.ts';

const heap = new MinHeap();

/** Spreads labels on foot, keeping only those from which the far end might be reached before a deadline. */
export class Walker {
  private readonly labels: Labels;
  private readonly trail: Trail;
  private readonly walks: Walks;
  /** The least time from each node to the far end. */
  private readonly ahead: Float64Array;
  private readonly pace: Pace;
  /** With no rules in play, a chain of walks that takes less than this is never better than one straight walk. */
  private readonly straightSeconds: number;
  private deadline = Infinity;
  /** No label is this late, at any node. */
  private limit = Infinity;

  constructor(labels: Labels, trail: Trail, walks: Walks, ahead: Float64Array, query: Query) {
    this.labels = labels;
    this.trail = trail;
    this.walks = walks;
    this.ahead = ahead;
    this.pace = query.pace;
    const { maxWalkKm, walkSecondsPerKm } = query.pace;
    this.straightSeconds = query.walks === query.walksBack ? maxWalkKm * walkSecondsPerKm - EPSILON : -Infinity;
  }

  /** Everywhere that can be reached from an end without a vehicle. */
  leaveEnd(end: End, time: number, deadline: number): void {
    const { labels, trail } = this;
    this.deadline = deadline;
    this.limit = deadline;
    if (time >= deadline) return;
    const point = end.stops ? POINT : trail.start(POINT, time);
    for (const { index, km } of end.near) {
      const at = time + km * this.pace.walkSecondsPerKm;
      if (end.stops) labels.set(index, at, trail.start(index, time));
      else if (at + this.ahead[index] < deadline) labels.set(index, at, point);
    }
    for (const node of end.stops ?? []) this.walkOn(node, time, labels.step[node], null);
    this.chain();
  }

  /** From the nodes where riders have just got off: change there, or walk on. Each then needs `floor` more at least. */
  leaveVehicles(alighted: Labels, deadline: number, floor: number): void {
    const { labels } = this;
    this.deadline = deadline;
    this.limit = deadline - floor;
    // With chains, whoever was at a node sooner has walked on from it already.
    const walkedOn = this.pace.chainWalks && this.straightSeconds > 0;
    for (let i = 0; i < alighted.freshCount; i++) {
      const node = alighted.fresh[i];
      const time = alighted.time[node];
      if (time >= this.limit || time + this.ahead[node] >= deadline || (walkedOn && labels.time[node] <= time))
        continue;
      const changed = time + this.walks.load(node).changeSeconds[node];
      if (changed < labels.time[node] - EPSILON) labels.set(node, changed, alighted.step[node]);
      this.walkOn(node, time, alighted.step[node], null);
    }
    this.chain();
  }

  /** Takes the walks from a node. `start` is where their chain began, if they are part of one. */
  private walkOn(from: number, time: number, step: number, start: number | null): void {
    const { pace, ahead, deadline } = this;
    const { span, to, km } = this.walks.load(from);
    const best = this.labels.time;
    const perKm = pace.walkSecondsPerKm;
    // Walks are sorted, so the first that is too long or too late ends the list.
    const farthest = Math.min(pace.maxWalkKm, (this.limit - time) / perKm);
    const nearest = start === null ? 0 : (this.trail.onFootSince(step) + this.straightSeconds - time) / perKm;
    const epsilon = EPSILON;
    const end = span[2 * from + 1];
    let next = span[2 * from];
    while (next < end && km[next] < nearest) next++;
    for (; next < end && km[next] <= farthest; next++) {
      const at = time + km[next] * perKm;
      const node = to[next];
      if (at + epsilon < best[node] && at + ahead[node] < deadline) this.arrive(node, at, step, start);
    }
    const ruled = this.walks.ruled[from];
    for (let i = 0; i < ruled.length; i++) {
      const at = time + ruledSeconds(ruled[i], pace);
      const node = ruled[i].to;
      if (at < best[node] - EPSILON && at + ahead[node] < deadline) this.arrive(node, at, step, start);
    }
  }

  private arrive(node: number, time: number, step: number, start: number | null): void {
    if (start !== null) {
      if (start !== POINT && time < this.trail.onFootSince(step) + this.leastChange(start, node)) return;
      heap.push(node, time);
    }
    this.labels.set(node, time, step);
  }

  /** A chain of walks may not dodge the rule on a change. */
  private leastChange(from: number, to: number): number {
    return from === to ? this.walks.changeSeconds[from] : (this.walks.rule(from, to)?.seconds ?? 0);
  }

  /** Dijkstra from the fresh labels, when one walk may follow another. */
  private chain(): void {
    const { labels, trail, pace } = this;
    if (!pace.chainWalks) return;
    heap.clear();
    for (let i = 0; i < labels.freshCount; i++) {
      const node = labels.fresh[i];
      if (trail.onFootSince(labels.step[node]) + this.straightSeconds < this.limit) heap.push(node, labels.time[node]);
    }
    while (heap.size > 0) {
      const time = heap.topKey;
      const node = heap.pop();
      if (time > labels.time[node]) continue;
      const step = trail.walkTo(labels.step[node], node);
      const start = trail.walkStart(step);
      if (start !== node) this.walkOn(node, time, step, start);
    }
  }
}
