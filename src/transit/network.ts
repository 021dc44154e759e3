import { LRUCache } from 'lru-cache';
import { getOrMake, lazy } from '../base/collections.ts';
import { DAY_SECONDS } from '../base/time.ts';
import type { LngLat } from '../geo/distance.ts';
import { Catalog } from './catalog.ts';
import { Footpaths } from './footpaths.ts';
import { type BranchRecord, isTimetabled } from './model.ts';
import type { Realtime } from './schedule/realtime.ts';
import { type Access, buildSchedule, type Schedule } from './schedule/schedule.ts';
import type { Walks } from './search/walks.ts';
import { MAX_WALK_KM } from './settings.ts';
import { BranchPath } from './shape.ts';

/** How far from the time asked for a timed vehicle is still offered. */
export const HORIZON_SECONDS = DAY_SECONDS;

const WALK_RADII_KM = [MAX_WALK_KM / 4, MAX_WALK_KM / 2, MAX_WALK_KM];

/** Shared by all revisions, since an edit leaves most branches and their stops as they were. */
const paths = new WeakMap<BranchRecord, BranchPath>();

/** One revision of a network, ready to search. Each compiled part is built on first use and then kept. */
export class TransitNetwork extends Catalog {
  readonly footpaths = lazy(() => new Footpaths(this));
  readonly hasTimetables = lazy(() => this.branches().some(isTimetabled));
  readonly onlyTimetables = lazy(() => this.branches().every(isTimetabled));
  private readonly walksByRadius = new Map<number, { out: Walks; in: Walks }>();
  private readonly schedules = new WeakMap<Realtime['updates'], LRUCache<string, Schedule>>();

  /** There are only a few radii, so that no run of queries can make it build lists again and again. */
  walks(maxWalkKm: number): { out: Walks; in: Walks } {
    const usual = this.data.info.maxWalkKm;
    const radiusKm = [usual / 2, usual, ...WALK_RADII_KM].find((km) => km >= maxWalkKm) as number;
    return getOrMake(this.walksByRadius, radiusKm, () => this.footpaths().walks(radiusKm));
  }

  /** Everything that a search from `instant`, forwards or backwards, can use. One schedule serves a whole day. */
  schedule(instant: number, backward: boolean, access: Access, realtime: Realtime): Schedule {
    const timeless = !this.hasTimetables() && this.data.closures.size === 0;
    const day = this.zone.dayOf(instant);
    const midnight = (d: number): number => this.zone.instantOf({ wallSeconds: d * DAY_SECONDS, offsetSeconds: null });
    const from = midnight(day) - (backward ? HORIZON_SECONDS : 0);
    const cache = getOrMake(this.schedules, realtime.updates, () => new LRUCache<string, Schedule>({ max: 6 }));
    const schedule = getOrMake(cache, timeless ? access : `${access} ${day} ${backward}`, () => {
      const until = midnight(day + 1) - 1 + (backward ? 0 : HORIZON_SECONDS);
      return buildSchedule(this, this.footpaths(), { from, until, access, realtime });
    });
    return timeless ? { ...schedule, zero: from } : schedule;
  }

  pathOf(branch: BranchRecord): BranchPath {
    const stops = this.stopsOf(branch);
    const known = paths.get(branch);
    if (known?.stops.every((stop, at) => stop === stops[at])) return known;
    const path = new BranchPath(stops, branch.shape);
    paths.set(branch, path);
    return path;
  }

  /** The whole way of a branch. Empty when it has fewer than two stops. */
  lineAlong(branch: BranchRecord): LngLat[] {
    return branch.stopIds.length > 1 ? this.pathOf(branch).between(0, branch.stopIds.length - 1) : [];
  }
}
