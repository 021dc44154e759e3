import { MinHeap } from '../../base/heap.ts';
import type { Labels } from './labels.ts';
import { type End, EPSILON, type Pace, POINT, type Query, ruledSeconds } from './query.ts';
import type { Trail } from './trail.ts';
import type { Walks } from './walks.ts';

const heap = new MinHeap();

/** Spreads labels on foot, keeping only those from which the far end might be reached before a deadline. */
export class Walker {
  /** The least time to the far end for a rider who boards at each node. It may be above `ahead`. */
  boarding: Float64Array;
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
    this.boarding = ahead;
    this.pace = query.pace;
    const { maxWalkKm, walkSecondsPerKm } = query.pace;
    this.straightSeconds = query.walks === query.walksBack ? maxWalkKm * walkSecondsPerKm - EPSILON : -Infinity;
  }

  /** Everywhere that can be reached from an end without a vehicle. Each then needs `floor` more at least. */
  leaveEnd(end: End, time: number, deadline: number, floor: number): void {
    const { labels, trail } = this;
    this.deadline = deadline;
    this.limit = deadline - floor;
    if (time >= this.limit) return;
    const point = end.stops ? POINT : trail.start(POINT, time);
    for (const { index, km } of end.near) {
      const at = time + km * this.pace.walkSecondsPerKm;
      if (end.stops) labels.set(index, at, trail.start(index, time));
      else if (at < this.limit && at < labels.time[index] && at + this.ahead[index] < deadline)
        labels.set(index, at, point);
    }
    for (const node of end.stops ?? []) this.walkOn(labels, node, labels.step[node], false);
    this.chain();
  }

  /** From the nodes where riders have just got off: change there, or walk on. */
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
      this.walkOn(alighted, node, alighted.step[node], false);
    }
    this.chain();
  }

  /** Whether there is time, after the walk that holds `step`, for more than one straight walk can do. */
  private mayChain(step: number): boolean {
    return this.pace.chainWalks && this.trail.onFootSince(step) + this.straightSeconds < this.limit;
  }

  /** Takes the walks from a node, at its time in `source`. */
  private walkOn(source: Labels, from: number, step: number, chained: boolean): void {
    const { pace, deadline } = this;
    const { span, to, km } = this.walks.load(from);
    const ahead = this.mayChain(step) ? this.ahead : this.boarding;
    const time = source.time[from];
    const best = this.labels.time;
    const perKm = pace.walkSecondsPerKm;
    // Walks are sorted, so the first that is too long or too late ends the list.
    const farthest = Math.min(pace.maxWalkKm, (this.limit - time) / perKm);
    const nearest = chained ? (this.trail.onFootSince(step) + this.straightSeconds - time) / perKm : 0;
    const epsilon = EPSILON;
    const end = span[2 * from + 1];
    let next = span[2 * from];
    while (next < end && km[next] < nearest) next++;
    for (; next < end && km[next] <= farthest; next++) {
      const at = time + km[next] * perKm;
      const node = to[next];
      if (at + ahead[node] < deadline && at + epsilon < best[node]) this.arrive(node, at, step, chained);
    }
    const ruled = this.walks.ruled[from];
    for (let i = 0; i < ruled.length; i++) {
      const at = time + ruledSeconds(ruled[i], pace);
      const node = ruled[i].to;
      if (at < best[node] - EPSILON && at + ahead[node] < deadline) this.arrive(node, at, step, chained);
    }
  }

  private arrive(node: number, time: number, step: number, chained: boolean): void {
    if (chained) {
      if (this.straightSeconds < 0 && time < this.trail.onFootSince(step) + this.leastChange(step, node)) return;
      heap.push(node, time);
    }
    this.labels.set(node, time, step);
  }

  /** A chain of walks may not dodge the rule on a change. */
  private leastChange(step: number, to: number): number {
    const from = this.trail.walkStart(step);
    if (from === POINT) return 0;
    return from === to ? this.walks.changeSeconds[from] : (this.walks.rule(from, to)?.seconds ?? 0);
  }

  /** Dijkstra from the fresh labels, when one walk may follow another. */
  private chain(): void {
    const { labels, trail, pace } = this;
    if (!pace.chainWalks) return;
    heap.clear();
    for (let i = 0; i < labels.freshCount; i++) {
      const node = labels.fresh[i];
      if (this.mayChain(labels.step[node])) heap.push(node, labels.time[node]);
    }
    while (heap.size > 0) {
      const time = heap.topKey;
      const node = heap.pop();
      if (time > labels.time[node] || trail.walkStart(labels.step[node]) === node) continue;
      this.walkOn(labels, node, trail.walkTo(labels.step[node], node), true);
    }
  }
}
