// Searches by fronts of equal fuel or equal time.

import { least, mean } from 'd3-array';
import { groupBy } from '../../base/collections.ts';
import { badInput } from '../../base/errors.ts';
import { bearingDegrees, distanceKm, type LatLng, longitudeNear, RADIANS_PER_DEGREE } from '../../geo/distance.ts';
import { alongArc, fromVector, vectorOf } from '../../geo/sphere.ts';
import { type IsoOptions, MAX_ISO_STEPS } from '../request.ts';
import { moved } from '../world/lines.ts';
import type { Cause } from '../world/waters.ts';
import { type Mark, markAt, type Sailor } from './sailor.ts';

const DEFAULT_STEPS = 24;
/** How many more steps are tried after the first arrival, in which a route that goes round may still win. */
const STEPS_AFTER_ARRIVAL = 2;

interface Tip extends LatLng {
  readonly arriveAt: number;
  /** Later than `arriveAt` once it has waited. */
  readonly time: number;
  readonly score: number;
  readonly parent: Tip | null;
}

interface Shoot {
  readonly from: Tip;
  readonly to: LatLng;
  readonly course: number;
  readonly merit: number;
}

export interface Fronts extends IsoOptions {
  readonly byFuel: boolean;
  /** How many routes to give. */
  readonly wanted: number;
  /** The length that sets the usual step. By default, that from the start to the goal. */
  readonly directKm?: number;
}

export interface IsoResult {
  /** Best first. When none arrives, the one that came nearest. */
  readonly routes: Mark[][];
  readonly arrives: boolean;
  /** What stopped most legs of the last step, or null when the steps ran out. */
  readonly cause: Cause | null;
}

class FrontSearch {
  private readonly sailor: Sailor;
  private readonly start: LatLng;
  private readonly goal: LatLng;
  private readonly options: Fronts;
  private readonly usualSeconds: number;
  private refusals: Cause[] = [];

  constructor(sailor: Sailor, start: LatLng, goal: LatLng, options: Fronts) {
    const { sails, topSpeedMps } = sailor.crew.vessel;
    this.usualSeconds =
      (1000 * (options.directKm ?? distanceKm(start, goal))) / DEFAULT_STEPS / (sails ? topSpeedMps / 2 : topSpeedMps);
    this.sailor = sailor;
    this.start = start;
    this.goal = goal;
    this.options = options;
  }

  run(departAt: number): IsoResult {
    const { goal, options } = this;
    const { wanted } = options;
    let front: Tip[] = [{ ...this.start, arriveAt: departAt, time: departAt, score: 0, parent: null }];
    let [nearest] = front;
    const arrivals: Tip[] = [];
    let lastStep = options.maxSteps ?? 100;
    for (let step = 0; step < lastStep && front.length > 0; step++) {
      this.refusals = [];
      const shoots = front.flatMap((tip) => {
        const fan = this.fan(tip);
        const reachKm = Math.max(0, ...fan.map(({ to }) => distanceKm(tip, to)));
        const arrival = distanceKm(tip, goal) <= reachKm ? this.sailTo(tip, goal) : null;
        if (arrival) arrivals.push(arrival);
        // Close to the wind the straight way in is slow, and a tack may do better.
        return arrival && !this.sailor.crew.vessel.sails ? [] : fan;
      });
      if (arrivals.length >= wanted) lastStep = Math.min(lastStep, step + 1 + STEPS_AFTER_ARRIVAL);
      const next = this.prune(shoots, front, step, wanted > 1 && arrivals.length > 0);
      for (const tip of next) if (distanceKm(tip, goal) < distanceKm(nearest, goal)) nearest = tip;
      const waiter = arrivals.length > 0 ? null : this.waiter(front, next, nearest);
      // A step spent waiting does not count.
      if (waiter) lastStep = Math.min(lastStep + 1, MAX_ISO_STEPS);
      front = waiter ? [...next, waiter] : next;
    }
    const arrives = arrivals.length > 0;
    const tips = arrives ? arrivals.sort((a, b) => a.score - b.score).slice(0, wanted) : [nearest];
    const [commonest] = [...groupBy(this.refusals, (cause) => cause).values()].sort((a, b) => b.length - a.length);
    return {
      routes: tips.map((tip) => this.marksTo(tip)),
      arrives,
      cause: front.length > 0 ? null : (commonest?.[0] ?? 'headway'),
    };
  }

  /** When a step gains nothing, the foremost tip that is safe where it lies waits there for the tide or the weather. */
  private waiter(front: readonly Tip[], next: readonly Tip[], nearest: Tip): Tip | null {
    const { sailor, goal } = this;
    if (sailor.waitStepSeconds === 0 || next.includes(nearest)) return null;
    const seconds = Math.max(sailor.waitStepSeconds, this.usualSeconds);
    const mayWait = (tip: Tip): boolean =>
      tip.time + seconds <= Math.min(tip.arriveAt, nearest.time) + sailor.crew.maxWaitSeconds &&
      sailor.canStay(tip, tip.time, tip.time + seconds);
    const tip = least(front.filter(mayWait), (candidate) => distanceKm(candidate, goal));
    if (!tip) return null;
    return {
      ...tip,
      time: tip.time + seconds,
      score: tip.score + sailor.wait(seconds, sailor.crew.vessel.topSpeedMps),
    };
  }

  private marksTo(last: Tip): Mark[] {
    const marks: Mark[] = [];
    for (let tip: Tip | null = last; tip; tip = tip.parent) {
      const notBefore = tip.time > tip.arriveAt ? tip.time : -Infinity;
      marks.unshift(markAt(tip, this.sailor.crew.vessel.topSpeedMps, notBefore, tip === last || !tip.parent));
    }
    return marks;
  }

  /** Where one step leads on each course, by the weather at its start. Only those that are kept get sailed. */
  private fan(from: Tip): Shoot[] {
    const { start, goal, options, usualSeconds } = this;
    const { vessel, sampler } = this.sailor.crew;
    const { courseSegments = 30, courseStepDegrees = 6 } = options;
    const cause = sampler.readAfloat(from.longitude, from.latitude, from.time);
    if (cause) {
      this.refusals.push(cause);
      return [];
    }
    const top = vessel.topSpeedMps;
    const calmRate = vessel.calmFuelKgPerSecond(top);
    const centre = bearingDegrees(from, goal);
    const shoots: Shoot[] = [];
    for (let i = -courseSegments / 2; i <= courseSegments / 2; i++) {
      const course = centre + i * courseStepDegrees;
      const [east, north] = [Math.sin(course * RADIANS_PER_DEGREE), Math.cos(course * RADIANS_PER_DEGREE)];
      const groundMps = vessel.steer(sampler.sea, east, north, top);
      if (groundMps === 0) continue;
      const seconds = options.byFuel
        ? (options.stepFuelKg ?? usualSeconds * calmRate) / Math.max(vessel.fuelKgPerSecond, calmRate / 4)
        : (options.stepHours ?? usualSeconds / 3600) * 3600;
      const to = moved(from, (east * groundMps * seconds) / 1000, (north * groundMps * seconds) / 1000);
      const gone = distanceKm(start, to);
      shoots.push({
        from,
        to,
        course,
        merit: options.criterion === 'DISTANCE' ? gone : (gone * gone) / distanceKm(to, goal),
      });
    }
    return shoots;
  }

  private sailTo(from: Tip, to: LatLng): Tip | null {
    const { sailor } = this;
    let cause = sailor.crew.waters.refusal(from, to);
    const score = cause ? Infinity : sailor.leg(from, to, sailor.crew.vessel.topSpeedMps, from.time);
    if (score < Infinity && sailor.keepsLimits(from, to, from.time)) {
      return {
        latitude: to.latitude,
        longitude: to.longitude,
        arriveAt: from.time + sailor.seconds,
        time: from.time + sailor.seconds,
        score: from.score + score,
        parent: from,
      };
    }
    cause ??= sailor.cause;
    if (cause) this.refusals.push(cause);
    return null;
  }

  private axis(front: readonly Tip[]): number {
    const { start, goal } = this;
    const direct = bearingDegrees(start, goal);
    if (this.options.pruneAxis === 'HEADINGS') {
      return front.map((tip) => longitudeNear(bearingDegrees(tip, goal), direct)).sort((a, b) => a - b)[
        front.length >> 1
      ];
    }
    const share = Math.min(0.99, (mean(front, (tip) => distanceKm(start, tip)) ?? 0) / distanceKm(start, goal));
    return bearingDegrees(fromVector(alongArc(vectorOf(start), vectorOf(goal), share)), goal);
  }

  /** The best shoot of each group that can be sailed. */
  private prune(shoots: readonly Shoot[], front: readonly Tip[], step: number, keepsBranches: boolean): Tip[] {
    const { start, goal } = this;
    const { pruneSegments = 20, pruneHalfSectorDegrees: half = 91, pruneGroups = 'LARGER_DIRECTION' } = this.options;
    const isNearGoal = (mean(front, (tip) => distanceKm(start, tip)) ?? 0) > 0.8 * distanceKm(start, goal);
    const alternates = pruneGroups === 'MULTIPLE_ROUTES' && (isNearGoal || (step > 4 && step % 10 > 1));
    // The first step has one parent, so it is always grouped by direction, or there would be one branch for ever.
    const byBranch = step > 0 && (pruneGroups === 'BRANCH' || alternates || keepsBranches);
    // Directions are seen from the start, so the axis is turned by as much as the great circle has turned since.
    const axis = this.axis(front);
    const seenFromStart = this.options.pruneAxis === 'HEADINGS' ? axis : bearingDegrees(start, goal);
    const groups = groupBy(shoots, ({ from, to, course }) => {
      if (byBranch) return from;
      const off =
        pruneGroups === 'COURSES'
          ? longitudeNear(course - axis, 0)
          : longitudeNear(bearingDegrees(start, to) - seenFromStart, 0);
      return Math.abs(off) < half ? Math.floor(((off + half) / (2 * half)) * pruneSegments) : null;
    });
    groups.delete(null);
    return [...groups.values()].flatMap((group) => {
      for (const { from, to } of group.sort((a, b) => b.merit - a.merit)) {
        const tip = this.sailTo(from, to);
        if (tip) return [tip];
      }
      return [];
    });
  }
}

export function searchFronts(
  sailor: Sailor,
  start: LatLng,
  goal: LatLng,
  departAt: number,
  options: Fronts,
): IsoResult {
  const { vessel } = sailor.crew;
  if (options.byFuel && vessel.calmFuelKgPerSecond(vessel.topSpeedMps) === 0)
    throw badInput('This vessel burns no fuel, so use ISOCHRONE.');
  return new FrontSearch(sailor, start, goal, options).run(departAt);
}
