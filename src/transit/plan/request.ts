import { badInput, limitExceeded, WaylineError } from '../../base/errors.ts';
import { distanceKm, type LatLng } from '../../geo/distance.ts';
import { recordOf } from '../catalog.ts';
import type { Patch, RouteSettings, StopRecord } from '../model.ts';
import { modeOf, type TransitMode } from '../modes.ts';
import { HORIZON_SECONDS, type TransitNetwork } from '../network.ts';
import { NO_REALTIME, type Realtime } from '../schedule/realtime.ts';
import type { Access, Schedule } from '../schedule/schedule.ts';
import { type End, MARGIN, mirrorQuery, type Pace, type Query } from '../search/query.ts';
import { throughVias } from '../search/via.ts';
import { settingsWith } from '../settings.ts';

export const MAX_VIAS = 5;

/** A point, or a stop or station by its id within the network. */
export type PlaceRef = LatLng | { readonly stopId: string };

export interface Place extends LatLng {
  readonly stop: StopRecord | null;
}

/** Ids are those within the network. */
export interface RouteOptions extends Patch<RouteSettings> {
  readonly via?: readonly string[] | null | undefined;
  readonly modes?: readonly TransitMode[] | null | undefined;
  readonly bannedLines?: readonly string[] | null | undefined;
  readonly access?: Access | null | undefined;
}

export function placeAt(stop: StopRecord): Place {
  return { latitude: stop.latitude, longitude: stop.longitude, stop };
}

/** An end of a journey: where it is, and its nodes in the search. */
export interface Terminus {
  readonly place: Place;
  readonly end: End;
}

/** A rider's options on one network, turned into queries for the search. */
export class Traveller {
  readonly network: TransitNetwork;
  readonly settings: RouteSettings;
  readonly pace: Pace;
  private readonly options: RouteOptions;
  private readonly realtime: Realtime;
  private readonly vias: Set<number>[];

  constructor(network: TransitNetwork, options: RouteOptions = {}, realtime = NO_REALTIME) {
    this.network = network;
    this.options = options;
    this.realtime = realtime;
    const settings = settingsWith(network.data.info, options);
    this.settings = settings;
    this.pace = {
      walkSecondsPerKm: 3600 / settings.walkKmh,
      maxWalkKm: settings.maxWalkKm > 0 ? settings.maxWalkKm : -1,
      chainWalks: settings.chainWalks,
      slackSeconds: settings.transferSlackSeconds,
      busKmh: settings.busKmh,
      busWaitSeconds: settings.busWaitH * 3600,
    };
    const via = options.via ?? [];
    if (via.length > MAX_VIAS) throw limitExceeded(`A route has at most ${MAX_VIAS} via stops.`);
    this.vias = via.map((stopId) => new Set(this.locate({ stopId }).end.near.map(({ index }) => index)));
    for (const lineId of options.bannedLines ?? []) recordOf(network.data, 'lines', lineId);
  }

  get hasVias(): boolean {
    return this.vias.length > 0;
  }

  locate(ref: PlaceRef): Terminus {
    const { network } = this;
    const footpaths = network.footpaths();
    const nodesAt = (stop: number, km: number): End['near'] => footpaths.nodesOf(stop).map((index) => ({ index, km }));
    if ('stopId' in ref) {
      const stop = recordOf(network.data, 'stops', ref.stopId);
      const stops = network.platformsOf(stop).map((platform) => footpaths.nodeAt(platform.localId));
      if (stops.length === 0) throw badInput(`${stop.name} is a station with no platforms.`);
      return { place: placeAt(stop), end: { near: stops.flatMap((node) => nodesAt(node, 0)), stops } };
    }
    const found = network.platformIndex().within(ref, this.settings.maxWalkKm);
    const plain = footpaths.nodeCount === network.platforms().length;
    return {
      place: { latitude: ref.latitude, longitude: ref.longitude, stop: null },
      end: { near: plain ? found : found.flatMap(({ index, km }) => nodesAt(index, km)), stops: null },
    };
  }

  /** As `locate`, but fails when no stop is within a walk. */
  locateNearStop(ref: PlaceRef, end: 'from' | 'to'): Terminus {
    const terminus = this.locate(ref);
    if (terminus.end.near.length > 0) return terminus;
    const nearest = this.network.platformIndex().nearest(terminus.place);
    const stop = nearest && this.network.platforms()[nearest.index];
    const hint = nearest
      ? `The nearest, ${stop?.name}, is ${nearest.km.toFixed(2)} km away.`
      : 'The network has no stops.';
    throw noStopsInRange(
      end,
      `No stop is within ${this.settings.maxWalkKm} km of the ${end === 'from' ? 'origin' : 'destination'}. ${hint}`,
      {
        nearestStopKm: nearest?.km ?? null,
        nearestStopId: stop ? `${this.network.data.info.id}:${stop.localId}` : null,
      },
    );
  }

  /** The walk from point to point with no stop on the way, or Infinity. */
  directSeconds(from: Terminus, to: Terminus): number {
    const km = distanceKm(from.place, to.place);
    return !from.end.stops && !to.end.stops && km <= this.settings.maxWalkKm
      ? km * this.pace.walkSecondsPerKm
      : Infinity;
  }

  /** The search that leaves at `instant`, or when `backward`, arrives by it. */
  query(from: Terminus, to: Terminus, instant: number, backward: boolean): { query: Query; schedule: Schedule } {
    const schedule = this.network.schedule(instant, backward, this.options.access ?? 'ANY', this.realtime);
    const walks = this.network.walks(this.settings.maxWalkKm);
    const time = backward ? schedule.zero - instant : instant - schedule.zero;
    const plain: Query = {
      timeline: schedule.timeline,
      walks: walks.out,
      walksBack: walks.in,
      from: from.end,
      to: to.end,
      directSeconds: this.directSeconds(from, to),
      // A rule can make a walk quicker than the crow flies.
      leastWalkSeconds: walks.out === walks.in ? this.crowKm(from, to) * this.pace.walkSecondsPerKm - MARGIN : 0,
      time,
      horizon: time + HORIZON_SECONDS,
      limit: Infinity,
      maxRides: (this.settings.maxTransfers ?? Infinity) + 1,
      firstOnly: false,
      allowWalkOnly: true,
      flexibleStart: backward,
      pace: this.pace,
      banned: this.banned(schedule),
      bounds: null,
    };
    const query = this.hasVias ? throughVias(plain, this.vias) : plain;
    return { query: backward ? mirrorQuery(query, time) : query, schedule };
  }

  private crowKm(from: Terminus, to: Terminus): number {
    const points = ({ end, place }: Terminus): LatLng[] =>
      end.stops?.map((node) => this.network.footpaths().stopOf(node)) ?? [place];
    let km = Infinity;
    for (const a of points(from)) for (const b of points(to)) km = Math.min(km, distanceKm(a, b));
    return km;
  }

  private banned({ sources }: Schedule): Uint8Array | null {
    const { modes, bannedLines } = this.options;
    if (!modes && !bannedLines?.length) return null;
    const lines = new Set<string | null>(bannedLines);
    return Uint8Array.from(sources, ({ branches }) =>
      Number(
        branches.some(
          (branch) => lines.has(branch.lineId) || modes?.includes(modeOf(this.network.lineOf(branch))) === false,
        ),
      ),
    );
  }
}

/** The message is the original specification's, and stays exact. */
export function noStopsInRange(end: 'from' | 'to', detail: string, nearest: Record<string, unknown>): WaylineError {
  return new WaylineError('NO_STOPS_IN_RANGE', 'No existen paradas para empezar', { detail, end, ...nearest });
}
