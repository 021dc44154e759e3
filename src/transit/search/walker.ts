import { MinHeap } from '../../base/heap.ts';
import type { Labels } from './labels.ts';
import { type End, EPSILON, type Pace, POINT, type Query, ruledSeconds, type WalkList, type Walks } from './query.ts';
import type { Trail } from './trail.ts';

const heap = new MinHeap();

function firstAtLeast(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = value > 0 ? sorted.length : 0; low < high; ) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Spreads labels on foot. Nothing at or after a method's `limit` is kept. */
export class Walker {
  private readonly labels: Labels;
  private readonly trail: Trail;
  private readonly walks: Walks;
  private readonly pace: Pace;
  /** With no rules in play, a chain of walks that takes less than this is never better than one straight walk. */
  private readonly straightSeconds: number;

  constructor(labels: Labels, trail: Trail, walks: Walks, { pace, walks: out, walksBack }: Query) {
    this.labels = labels;
    this.trail = trail;
    this.walks = walks;
    this.pace = pace;
    this.straightSeconds = out === walksBack ? pace.maxWalkKm * pace.walkSecondsPerKm - EPSILON : -Infinity;
  }

  /** Everywhere that can be reached from an end without a vehicle. */
  leaveEnd(end: End, time: number, limit: number): void {
    const { labels, trail } = this;
    const point = end.stops ? POINT : trail.start(POINT, time);
    for (const { index, km } of end.near) {
      const at = time + km * this.pace.walkSecondsPerKm;
      if (at < limit) labels.set(index, at, end.stops ? trail.start(index, time) : point);
    }
    for (const node of end.stops ?? []) {
      if (time < limit) this.walkOnce(this.walks.at(node), time, labels.step[node], limit);
    }
    this.chain(limit);
  }

  /** From the nodes where riders have just got off: change there, or walk on. */
  leaveVehicles(alighted: Labels, limit: number): void {
    const { labels } = this;
    for (let i = 0; i < alighted.freshCount; i++) {
      const node = alighted.fresh[i];
      const time = alighted.time[node];
      // With chains, whoever was here sooner has walked on from here already.
      if (time >= limit || (this.pace.chainWalks && this.straightSeconds > 0 && labels.time[node] <= time)) continue;
      const list = this.walks.at(node);
      const changed = time + list.changeSeconds;
      if (changed < labels.time[node] - EPSILON) labels.set(node, changed, alighted.step[node]);
      this.walkOnce(list, time, alighted.step[node], limit);
    }
    this.chain(limit);
  }

  private walkOnce({ to, km, ruled }: WalkList, time: number, step: number, limit: number): void {
    const { labels, pace } = this;
    const best = labels.time;
    const perKm = pace.walkSecondsPerKm;
    // Walks are sorted, so the first that is too long or too late ends the list.
    const farthest = Math.min(pace.maxWalkKm, (limit - time) / perKm);
    for (let i = 0; i < to.length && km[i] <= farthest; i++) {
      const at = time + km[i] * perKm;
      if (at < best[to[i]] - EPSILON) labels.set(to[i], at, step);
    }
    for (let i = 0; i < ruled.length; i++) {
      const at = time + ruledSeconds(ruled[i], pace);
      if (at < limit && at < best[ruled[i].to] - EPSILON) labels.set(ruled[i].to, at, step);
    }
  }

  /** Dijkstra from the fresh labels, when one walk may follow another. */
  private chain(limit: number): void {
    const { labels, trail, pace } = this;
    if (!pace.chainWalks) return;
    const best = labels.time;
    const perKm = pace.walkSecondsPerKm;
    heap.clear();
    for (let i = 0; i < labels.freshCount; i++) {
      const node = labels.fresh[i];
      if (trail.onFootSince(labels.step[node]) + this.straightSeconds < limit) heap.push(node, best[node]);
    }
    while (heap.size > 0) {
      const time = heap.topKey;
      const node = heap.pop();
      if (time > best[node]) continue;
      const step = trail.walkTo(labels.step[node], node);
      const start = trail.walkStart(step);
      if (start === node) continue;
      const { to, km, ruled } = this.walks.at(node);
      const farthest = Math.min(pace.maxWalkKm, (limit - time) / perKm);
      const nearest = (trail.onFootSince(step) + this.straightSeconds - time) / perKm;
      for (let i = firstAtLeast(km, nearest); i < to.length && km[i] <= farthest; i++) {
        const at = time + km[i] * perKm;
        if (at < best[to[i]] - EPSILON) this.extend(start, step, to[i], at);
      }
      for (const walk of ruled) {
        const at = time + ruledSeconds(walk, pace);
        if (at < limit && at < best[walk.to] - EPSILON) this.extend(start, step, walk.to, at);
      }
    }
  }

  /** Takes one more walk of a chain, unless that would dodge a rule on the change from `start` to `node`. */
  private extend(start: number, step: number, node: number, time: number): void {
    if (start !== POINT) {
      const { ruled, changeSeconds } = this.walks.at(start);
      const least = node === start ? changeSeconds : (ruled.find((walk) => walk.to === node)?.seconds ?? 0);
      if (time < this.trail.onFootSince(step) + least) return;
    }
    this.labels.set(node, time, step);
    heap.push(node, time);
  }
}
