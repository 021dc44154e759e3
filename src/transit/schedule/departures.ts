import type { Catalog } from '../catalog.ts';
import type { StopRecord } from '../model.ts';
import { BOARD } from '../search/timeline.ts';
import type { Realtime } from './realtime.ts';
import { flagsOf, type Run, runsBetween } from './runs.ts';

/** A run at one position of its branch. */
export interface Call {
  readonly run: Run;
  readonly position: number;
}

export function departureOf({ run, position }: Call): number {
  return run.start + run.times.departures[position];
}

/** The calls at a stop, or a station's platforms, at which the timetable lets riders board, in order of leaving. */
export function departuresFrom(
  catalog: Catalog,
  stop: StopRecord,
  from: number,
  until: number,
  realtime: Realtime,
): Call[] {
  const platforms = new Set(catalog.platformsOf(stop).map((platform) => platform.localId));
  const calls: Call[] = [];
  for (const branch of catalog.branchesAt(stop)) {
    const positions = [...branch.stopIds.keys()].slice(0, -1).filter((at) => platforms.has(branch.stopIds[at]));
    for (const run of positions.length > 0 ? runsBetween(catalog, branch, from, until, realtime) : []) {
      for (const position of positions) {
        const leaves = departureOf({ run, position });
        if (leaves >= from && leaves <= until && flagsOf(run.trip.rules)[position] & BOARD)
          calls.push({ run, position });
      }
    }
  }
  return calls.sort((a, b) => departureOf(a) - departureOf(b));
}
