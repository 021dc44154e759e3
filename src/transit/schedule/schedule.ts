import { getOrMake, groupBy } from '../../base/collections.ts';
import type { Catalog } from '../catalog.ts';
import type { Footpaths } from '../footpaths.ts';
import { type BranchRecord, isTimetabled } from '../model.ts';
import { ALIGHT, BOARD, type Pattern, type Period, startsOf, Timeline } from '../search/timeline.ts';
import { closuresAlong } from './closures.ts';
import type { Realtime } from './realtime.ts';
import { type Run, runsBetween } from './runs.ts';
import { seatedChains } from './seated.ts';

/** ANY asks nothing. NOT_REFUSED leaves out what is marked as not accessible; CONFIRMED also what is not marked. */
export type Access = 'ANY' | 'NOT_REFUSED' | 'CONFIRMED';

/** What a pattern stands for: one branch, or several end to end when riders stay seated. */
export interface PatternSource {
  readonly branches: readonly BranchRecord[];
  /** For each trip of the pattern, its run on each of those branches. */
  readonly vehicles: readonly (readonly Run[])[];
}

/** A network's vehicles between two instants, in the form that the search takes. */
export interface Schedule {
  /** The instant that is 0 on the timeline's clock. */
  readonly zero: number;
  readonly timeline: Timeline;
  /** By pattern id. */
  readonly sources: readonly PatternSource[];
}

export interface ScheduleRequest {
  readonly from: number;
  readonly until: number;
  readonly access: Access;
  readonly realtime: Realtime;
}

/** Writes a vehicle's times, on the timeline's clock, into one row. */
function writeRow(
  vehicle: readonly Run[],
  zero: number,
  arrivals: Int32Array,
  departures: Int32Array,
  row: number,
): void {
  let at = row;
  for (const { start, times } of vehicle) {
    const offset = start - zero;
    for (let call = 0; call < times.arrivals.length; call++, at++) {
      arrivals[at] = offset + times.arrivals[call];
      departures[at] = offset + times.departures[call];
    }
  }
}

/** RAPTOR needs a later trip to be later everywhere, so a vehicle that overtakes goes into another lane. */
function splitIntoLanes(arrivals: Int32Array, departures: Int32Array, width: number): number[][] {
  const follows = (row: number, leader: number): boolean => {
    for (let a = row * width, b = leader * width, end = a + width; a < end; a++, b++) {
      if (arrivals[a] < arrivals[b] || departures[a] < departures[b]) return false;
    }
    return true;
  };
  const lanes: number[][] = [];
  for (let row = 0; row < arrivals.length / width; row++) {
    const lane = lanes.find((rows) => follows(row, rows[rows.length - 1]));
    if (lane) lane.push(row);
    else lanes.push([row]);
  }
  return lanes;
}

function pickRows(times: Int32Array, rows: readonly number[], width: number): Int32Array {
  if (rows.length * width === times.length) return times;
  const picked = new Int32Array(rows.length * width);
  for (const [i, row] of rows.entries()) picked.set(times.subarray(row * width, (row + 1) * width), i * width);
  return picked;
}

const NO_TIMES = new Int32Array(0);
const flagKeys = new WeakMap<Uint8Array, string>();

class ScheduleBuilder {
  readonly patterns: Pattern[] = [];
  readonly sources: PatternSource[] = [];
  private readonly catalog: Catalog;
  private readonly footpaths: Footpaths;
  private readonly request: ScheduleRequest;

  constructor(catalog: Catalog, footpaths: Footpaths, request: ScheduleRequest) {
    this.catalog = catalog;
    this.footpaths = footpaths;
    this.request = request;
  }

  admits(wheelchair: boolean | null): boolean {
    const { access } = this.request;
    return access === 'ANY' || (wheelchair ?? access === 'NOT_REFUSED');
  }

  addUntimed(branch: BranchRecord): void {
    const zero = this.request.from;
    // Periods are open at both ends for the search, and a closure holds from its first second.
    const closed = closuresAlong(this.catalog, branch)?.map((closures) =>
      closures
        .map(({ startsAt, endsAt }): Period => [startsAt - zero - 0.5, (endsAt ?? Infinity) - zero])
        .sort((a, b) => a[0] - b[0]),
    );
    const waitSeconds = branch.busWaitH === null ? null : branch.busWaitH * 3600;
    this.sources.push({ branches: [branch], vehicles: [] });
    this.patterns.push({
      id: this.patterns.length,
      nodes: Int32Array.from(this.nodesOf(branch, null)),
      flags: Uint8Array.from(this.usable(branch, new Uint8Array(branch.stopIds.length).fill(BOARD | ALIGHT))),
      tripCount: 0,
      arrivals: NO_TIMES,
      departures: NO_TIMES,
      starts: NO_TIMES,
      untimed: { km: this.catalog.kmAlong(branch), kmh: branch.busKmh, waitSeconds, closed: closed ?? null },
    });
  }

  /** Runs with the same key can share a pattern, given the same branch. */
  keyOf({ trip, flags }: Run): string {
    const key = getOrMake(flagKeys, flags, () => flags.join(''));
    return this.footpaths.singlesOut(trip.id) ? `${key} ${trip.id}` : key;
  }

  /** Vehicles that differ only in their times. */
  addTimed(vehicles: (readonly Run[])[]): void {
    const leaves = ([{ start, times }]: readonly Run[]): number => start + times.departures[0];
    vehicles.sort((a, b) => leaves(a) - leaves(b));
    const [sample] = vehicles;
    const nodes = Int32Array.from(sample.flatMap(({ branch, trip }) => this.nodesOf(branch, trip.id)));
    const flags = Uint8Array.from(sample.flatMap((run) => this.usable(run.branch, run.flags)));
    const width = nodes.length;
    const dwells = vehicles.some((vehicle) => vehicle.some(({ times }) => times.arrivals !== times.departures));
    const departures = new Int32Array(vehicles.length * width);
    const arrivals = dwells ? new Int32Array(departures.length) : departures;
    for (const [row, vehicle] of vehicles.entries())
      writeRow(vehicle, this.request.from, arrivals, departures, row * width);
    for (const rows of splitIntoLanes(arrivals, departures, width)) {
      const laneDepartures = pickRows(departures, rows, width);
      this.sources.push({ branches: sample.map((run) => run.branch), vehicles: rows.map((row) => vehicles[row]) });
      this.patterns.push({
        id: this.patterns.length,
        nodes,
        flags,
        tripCount: rows.length,
        arrivals: dwells ? pickRows(arrivals, rows, width) : laneDepartures,
        departures: laneDepartures,
        starts: startsOf(laneDepartures, width),
        untimed: null,
      });
    }
  }

  private nodesOf(branch: BranchRecord, tripId: string | null): number[] {
    return branch.stopIds.map((stopId) => this.footpaths.nodeAt(stopId, branch.lineId, tripId));
  }

  private usable(branch: BranchRecord, flags: Uint8Array): number[] {
    if (this.request.access === 'ANY') return [...flags];
    return this.catalog
      .stopsOf(branch)
      .map((stop, at) => (this.admits(this.catalog.wheelchairAt(stop)) ? flags[at] : 0));
  }
}

export function buildSchedule(catalog: Catalog, footpaths: Footpaths, request: ScheduleRequest): Schedule {
  const builder = new ScheduleBuilder(catalog, footpaths, request);
  const allRuns: Run[][] = [];
  for (const branch of catalog.branches()) {
    if (branch.stopIds.length < 2) continue;
    if (!isTimetabled(branch)) {
      if (builder.admits(branch.wheelchair)) builder.addUntimed(branch);
      continue;
    }
    const runs = runsBetween(catalog, branch, request.from, request.until, request.realtime).filter(
      (run) => !run.cancelled && builder.admits(run.trip.wheelchair ?? branch.wheelchair),
    );
    for (const group of groupBy(runs, (run) => builder.keyOf(run)).values())
      builder.addTimed(group.map((run) => [run]));
    allRuns.push(runs);
  }
  // A vehicle that riders stay seated in is added once more, as one long trip.
  const chains = seatedChains(allRuns.flat(), catalog.data.transfers.values());
  const keyOfChain = (chain: Run[]): string =>
    JSON.stringify(chain.map((run) => [run.branch.localId, builder.keyOf(run)]));
  for (const group of groupBy(chains, keyOfChain).values()) builder.addTimed(group);
  return {
    zero: request.from,
    timeline: new Timeline(footpaths.nodeCount, builder.patterns),
    sources: builder.sources,
  };
}
