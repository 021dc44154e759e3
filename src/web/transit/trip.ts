// The trip that the URL describes, its routes, and how they are drawn. The Plan and Edit pages share it.

import * as L from 'leaflet';
import { request } from '../api/client.ts';
import { graphql, type ResultOf, type VariablesOf } from '../api/graphql.ts';
import { type Loading, useLoad } from '../api/hooks.ts';
import { formatPoint, parsePoint, useLayer, usePin } from '../map/hooks.ts';
import { LANGUAGE, language } from '../shell/language.ts';
import { type Params, setParams, useParams } from '../shell/params.ts';
import { END_PINS, type End } from '../ui/ends.ts';
import { type Drawing, latLngOf, type Network, pathOf, SAMPLE_ID } from './network.ts';
import { DEFAULT_COLOR } from './network-layer.ts';

const SAMPLE_TRIP = { from: '41.38090,2.12280', to: '41.39800,2.20520' };
const WINDOW_MINUTES = 20;
const MOST_ROUTES = 4;
const SAME_TIME_MS = 30_000;

const ROUTES = graphql(`
  query Routes($network: ID, $from: PlaceInput!, $to: PlaceInput!, $departAt: DateTime, $arriveBy: DateTime, $windowMinutes: Int, $options: RouteOptions, $language: Language, $tag: String) {
    findRoutes(network: $network, from: $from, to: $to, departAt: $departAt, arriveBy: $arriveBy, windowMinutes: $windowMinutes, options: $options) {
      routes {
        departAt arriveAt durationSeconds transfers walkKm
        legs {
          mode departAt arriveAt durationSeconds waitSeconds delaySeconds polyline
          instruction(language: $language)
          line { number name color textColor }
          branch { name }
          from { stop { id } }
          stopTimes { arriveAt stop { name } }
          alerts { header(language: $tag) }
        }
      }
    }
  }
`);

type Variables = VariablesOf<typeof ROUTES>;
export type Route = NonNullable<ResultOf<typeof ROUTES>['findRoutes']>['routes'][number];
export type Leg = Route['legs'][number];

export interface Trip {
  /** Each a point as "lat,lng", or a stop's id. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly departAt: string | undefined;
  readonly arriveBy: string | undefined;
  readonly options: Variables['options'];
  setEnds(ends: Partial<Record<End, string | null>>): void;
}

export function placeOf(end: string): Variables['from'] {
  return parsePoint(end) ?? { stopId: end };
}

function optionsOf({ walkKmh, maxWalkKm, maxTransfers, wheelchair }: Params): Variables['options'] {
  const number = (text: string | undefined): number | undefined => (text && Number.isFinite(+text) ? +text : undefined);
  return {
    walkKmh: number(walkKmh),
    maxWalkKm: number(maxWalkKm),
    maxTransfers: number(maxTransfers),
    wheelchair: wheelchair === 'yes',
  };
}

export function useTrip(network: Network | undefined): Trip {
  const params = useParams();
  const { from, to } = network?.id === SAMPLE_ID && !params.from && !params.to ? SAMPLE_TRIP : params;
  return {
    from,
    to,
    departAt: params.arriveBy ? undefined : params.departAt,
    arriveBy: params.arriveBy,
    options: optionsOf(params),
    setEnds: (ends) =>
      setParams({ network: network?.id ?? null, from: from ?? null, to: to ?? null, route: null, ...ends }),
  };
}

async function loadRoutes(variables: Variables, signal: AbortSignal): Promise<Route[]> {
  const ask = async (windowMinutes: number | null): Promise<Route[]> =>
    (await request(ROUTES, { ...variables, windowMinutes }, { signal })).findRoutes?.routes ?? [];
  // The best routes may leave after the window, so both are asked for.
  const found = (await Promise.all([ask(null), ask(WINDOW_MINUTES)])).flat();
  const timeOf = (route: Route): string => (variables.arriveBy ? route.departAt : route.arriveAt);
  // "Now" moves on between the two answers, and so does a route with no timetable.
  const isSame = (a: Route, b: Route): boolean =>
    a.transfers === b.transfers && Math.abs(Date.parse(timeOf(a)) - Date.parse(timeOf(b))) < SAME_TIME_MS;
  const distinct = found.filter((route, i) => !found.slice(i + 1).some((later) => isSame(route, later)));
  const order = (a: Route, b: Route): number =>
    (variables.arriveBy ? -1 : 1) * (Date.parse(timeOf(a)) - Date.parse(timeOf(b))) || a.transfers - b.transfers;
  // Saving a transfer is no choice for a rider when it takes hours more.
  const [best, ...others] = distinct.sort(order);
  const worthwhile = (route: Route): boolean =>
    Math.abs(order(route, best)) / 1000 < Math.max(3600, best.durationSeconds);
  return [best, ...others.filter(worthwhile)].slice(0, MOST_ROUTES);
}

/** The routes, best first, and the one that the URL picks. They are asked for again at each revision of the network. */
export function useRoutes(
  network: Network | undefined,
  trip: Trip | null,
): Loading<Route[]> & { chosen: Route | undefined } {
  const { route } = useParams();
  const variables: Variables | null =
    network && trip?.from && trip.to
      ? {
          network: network.id,
          from: placeOf(trip.from),
          to: placeOf(trip.to),
          departAt: trip.departAt,
          arriveBy: trip.arriveBy,
          options: trip.options,
          language: LANGUAGE,
          tag: language,
        }
      : null;
  const routes = useLoad(variables && JSON.stringify([variables, network?.revision]), (signal) =>
    loadRoutes(variables as Variables, signal),
  );
  return { ...routes, chosen: routes.data?.[Number(route)] ?? routes.data?.[0] };
}

export function useRouteLayer(route: Route | undefined): void {
  useLayer(() => {
    const legs = (route?.legs ?? []).map((leg) => ({
      path: pathOf(leg.polyline),
      color: leg.line?.color ?? DEFAULT_COLOR,
      walk: leg.mode === 'WALK',
    }));
    const rides = legs.filter(({ walk }) => !walk);
    const plain = { interactive: false };
    return L.layerGroup([
      ...rides.map(({ path }) => L.polyline(path, { ...plain, color: '#fff', weight: 11 })),
      ...legs.map(({ path, color, walk }) =>
        L.polyline(
          path,
          walk ? { ...plain, color: '#17242b', weight: 4, dashArray: '0.1 8' } : { ...plain, color, weight: 7 },
        ),
      ),
      ...rides.flatMap(({ path, color }) =>
        [path[0], path[path.length - 1]].map((at) =>
          L.circleMarker(at, { ...plain, radius: 7, color, weight: 3, fillColor: '#fff', fillOpacity: 1 }),
        ),
      ),
    ]);
  }, [route]);
}

function positionOf(end: string | undefined, drawing: Drawing | null): L.LatLngLiteral | null {
  const stop = drawing?.stops.get(end ?? '');
  return stop ? latLngOf(stop) : parsePoint(end);
}

export function useEndPin(
  end: End,
  trip: Trip | null,
  drawing: Drawing | null,
  onClick?: (stopId: string) => void,
): void {
  const value = trip?.[end];
  const at = positionOf(value, drawing);
  usePin(
    at && {
      at,
      ...END_PINS[end],
      onMove: (to) => trip?.setEnds({ [end]: formatPoint(to) }),
      onClick: () => value && drawing?.stops.has(value) && onClick?.(value),
    },
  );
}
