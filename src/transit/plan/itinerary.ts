import { distanceKm, type LngLat, lengthKm, toLngLat } from '../../geo/distance.ts';
import type { BranchRecord, StopRecord } from '../model.ts';
import type { TransitNetwork } from '../network.ts';
import type { Run } from '../schedule/runs.ts';
import type { Schedule } from '../schedule/schedule.ts';
import { type Journey, POINT, type Ride } from '../search/query.ts';
import { extendLine } from '../shape.ts';
import { type Place, placeAt, type Traveller } from './request.ts';

// Instants are whole seconds. Setting out is rounded down and all else up, so asking again with an answer's own
// departure or arrival finds it again.
const ROUNDING = 1e-4;
export const roundUp = (instant: number): number => Math.floor(instant + 1 - ROUNDING);
const roundDown = (instant: number): number => Math.floor(instant + ROUNDING);

export interface RideDetails {
  readonly branch: BranchRecord;
  /** Null on a branch with no timetable. */
  readonly run: Run | null;
  /** The positions in the branch at which the rider gets on and off. */
  readonly first: number;
  readonly last: number;
  /** The rider is aboard already: the vehicle of the leg before carries on as this one. */
  readonly staysSeated: boolean;
}

export interface Leg {
  readonly from: Place;
  readonly to: Place;
  readonly stops: readonly StopRecord[];
  readonly departAt: number;
  readonly arriveAt: number;
  /** The wait before `departAt`. */
  readonly waitSeconds: number;
  /** Null for a walk. */
  readonly ride: RideDetails | null;
}

export interface Itinerary {
  readonly departAt: number;
  readonly arriveAt: number;
  readonly transfers: number;
  readonly legs: readonly Leg[];
}

interface Stroll {
  readonly from: Place;
  readonly to: Place;
  readonly seconds: number;
}

class LegWriter {
  readonly legs: Leg[] = [];
  private readonly traveller: Traveller;
  private readonly schedule: Schedule;
  private now = 0;
  private shown = 0;

  constructor(traveller: Traveller, schedule: Schedule) {
    this.traveller = traveller;
    this.schedule = schedule;
  }

  setOut(instant: number): void {
    this.now = instant;
    this.shown = roundDown(instant);
  }

  /** The walks along a path of nodes. Changing at one stop, or being at a stop already, is no walk. */
  strolls(path: readonly number[], origin: Place, destination: Place): Stroll[] {
    const { network, pace, settings } = this.traveller;
    const footpaths = network.footpaths();
    const walks = network.walks(settings.maxWalkKm).out;
    const strolls: Stroll[] = [];
    for (let i = 1; i < path.length; i++) {
      const [a, b] = [path[i - 1], path[i]];
      const from = a === POINT ? origin : placeAt(footpaths.stopOf(a));
      const to = b === POINT ? destination : placeAt(footpaths.stopOf(b));
      const km = distanceKm(from, to);
      if (from.stop && to.stop ? from.stop === to.stop : km === 0) continue;
      const { nodeCount } = footpaths;
      const rule = from.stop && to.stop ? walks.rule(a % nodeCount, b % nodeCount) : undefined;
      strolls.push({ from, to, seconds: rule?.seconds ?? km * pace.walkSecondsPerKm });
    }
    return strolls;
  }

  walk({ from, to, seconds }: Stroll): void {
    const stops = [...new Set([from.stop, to.stop])].filter((stop) => stop !== null);
    this.add({ from, to, stops, ride: null }, this.shown, this.now + seconds);
  }

  ride(ride: Ride): void {
    const { zero, sources } = this.schedule;
    const { branches, vehicles } = sources[ride.pattern];
    let offset = 0;
    let staysSeated = false;
    branches.forEach((branch, part) => {
      const first = Math.max(0, ride.board - offset);
      const last = Math.min(branch.stopIds.length - 1, ride.alight - offset);
      offset += branch.stopIds.length;
      if (first >= last) return;
      const run = ride.trip < 0 ? null : vehicles[ride.trip][part];
      const stops = this.traveller.network.stopsOf(branch, first, last + 1);
      this.add(
        {
          from: placeAt(stops[0]),
          to: placeAt(stops[last - first]),
          stops,
          ride: { branch, run, first, last, staysSeated },
        },
        run ? run.start + run.times.departures[first] : zero + ride.departure,
        run ? run.start + run.times.arrivals[last] : zero + ride.arrival,
      );
      staysSeated = true;
    });
  }

  private add(
    { from, to, stops, ride }: Pick<Leg, 'from' | 'to' | 'stops' | 'ride'>,
    departure: number,
    arrival: number,
  ): void {
    const departAt = roundUp(departure);
    const arriveAt = roundUp(arrival);
    this.legs.push({ from, to, stops, ride, departAt, arriveAt, waitSeconds: departAt - this.shown });
    this.now = arrival;
    this.shown = arriveAt;
  }
}

/** Tells a journey as legs between places. */
export function toItinerary(
  traveller: Traveller,
  schedule: Schedule,
  journey: Journey,
  origin: Place,
  destination: Place,
): Itinerary {
  const writer = new LegWriter(traveller, schedule);
  const walks = journey.paths.map((path) => writer.strolls(path, origin, destination));
  const [firstRide] = journey.rides;
  if (!firstRide && walks[0].length === 0) walks[0].push({ from: origin, to: destination, seconds: 0 });
  const toFirstStop = walks[0].reduce((sum, stroll) => sum + stroll.seconds, 0);
  writer.setOut(schedule.zero + (firstRide?.trip >= 0 ? firstRide.departure - toFirstStop : journey.departure));
  walks.forEach((strolls, i) => {
    for (const stroll of strolls) writer.walk(stroll);
    if (i < journey.rides.length) writer.ride(journey.rides[i]);
  });
  const { legs } = writer;
  return {
    departAt: legs[0].departAt - legs[0].waitSeconds,
    arriveAt: legs[legs.length - 1].arriveAt,
    transfers: Math.max(0, journey.rides.length - 1),
    legs,
  };
}

export function legLine(network: TransitNetwork, { from, to, ride }: Leg): LngLat[] {
  return ride ? network.pathOf(ride.branch).between(ride.first, ride.last) : [toLngLat(from), toLngLat(to)];
}

export function legKm(network: TransitNetwork, leg: Leg): number {
  return lengthKm(legLine(network, leg));
}

export function itineraryLine(network: TransitNetwork, { legs }: Itinerary): LngLat[] {
  const line: LngLat[] = [];
  for (const leg of legs) for (const point of legLine(network, leg)) extendLine(line, point);
  return line.length > 1 ? line : [line[0], line[0]];
}

/** Every stop passed, in order. A stop where one leg ends and the next starts comes once, with the leg that left it. */
export function stopsPassed({ legs }: Itinerary): { stop: StopRecord; branch: BranchRecord | null }[] {
  const passed: { stop: StopRecord; branch: BranchRecord | null }[] = [];
  for (const { stops, ride } of legs) {
    const shared = stops.length > 0 && passed.at(-1)?.stop === stops[0];
    if (shared && ride) passed.pop();
    for (const stop of stops.slice(Number(shared && !ride))) passed.push({ stop, branch: ride?.branch ?? null });
  }
  return passed;
}
