import * as L from 'leaflet';
import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { fitMap, useMap } from '../../map/hooks.ts';
import { messages } from '../../shell/language.ts';
import { setParams } from '../../shell/params.ts';
import { type Network, pathOf } from '../../transit/network.ts';
import { RouteError } from '../../transit/parts.tsx';
import { RouteSummary, Steps } from '../../transit/RouteCard.tsx';
import { type Trip, useRouteLayer, useRoutes } from '../../transit/trip.ts';
import { nowIn } from './TripForm.tsx';

const text = messages({
  en: {
    hint: 'Choose both ends: search for a stop, or click the map.',
    searching: 'Searching…',
    found: (count: number) => (count === 1 ? '1 route' : `${count} routes`),
    earlier: 'Earlier',
    later: 'Later',
  },
  es: {
    hint: 'Elige origen y destino: busca una parada o pulsa en el mapa.',
    searching: 'Buscando…',
    found: (count) => (count === 1 ? '1 ruta' : `${count} rutas`),
    earlier: 'Antes',
    later: 'Después',
  },
});

/** A wall-clock time some minutes from that of a DateTime. */
function shifted(time: string, minutes: number): string {
  return new Date(Date.parse(`${time.slice(0, 16)}Z`) + minutes * 60_000).toISOString().slice(0, 16);
}

export function Routes({
  network,
  trip,
  onStop,
}: {
  network: Network;
  trip: Trip;
  onStop: (stopId: string) => void;
}): JSX.Element {
  const map = useMap();
  const { data: routes, chosen, error, loading } = useRoutes(network, trip);
  useRouteLayer(chosen);
  // The first route is brought into view; later ones only if they leave it, so that the map holds still under a drag.
  const shown = useRef<string | null>(null);
  useEffect(() => {
    if (!chosen) return;
    const bounds = L.latLngBounds(chosen.legs.flatMap((leg) => pathOf(leg.polyline)));
    if (shown.current !== network.id || !map.getBounds().contains(bounds)) fitMap(map, bounds, 15);
    shown.current = network.id;
  }, [map, chosen, network.id]);

  if (!trip.from || !trip.to) return <p class="notice">{text.hint}</p>;
  const today = (trip.arriveBy ?? trip.departAt ?? nowIn(network.timeZone)).slice(0, 10);
  const sorted = (field: 'departAt' | 'arriveAt'): string[] => (routes ?? []).map((route) => route[field]).sort();
  return (
    <div class={loading ? 'stack busy' : 'stack'}>
      <RouteError error={error} trip={trip} />
      <div class="row">
        <h2 class="grow" aria-live="polite">
          {routes ? text.found(routes.length) : loading && text.searching}
        </h2>
        {routes && (
          <>
            <button
              type="button"
              class="small"
              onClick={() => setParams({ arriveBy: shifted(sorted('arriveAt')[0], -1), departAt: null, route: null })}
            >
              {text.earlier}
            </button>
            <button
              type="button"
              class="small"
              onClick={() =>
                setParams({ departAt: shifted(sorted('departAt')[routes.length - 1], 1), arriveBy: null, route: null })
              }
            >
              {text.later}
            </button>
          </>
        )}
      </div>
      {routes?.map((route, i) => (
        <div
          key={`${route.departAt} ${route.arriveAt} ${route.transfers}`}
          class={route === chosen ? 'route chosen' : 'route'}
        >
          <button
            type="button"
            class="stack"
            aria-current={route === chosen}
            onClick={() => setParams({ route: String(i) })}
          >
            <RouteSummary route={route} today={today} />
          </button>
        </div>
      ))}
      {chosen && <Steps route={chosen} onStop={onStop} />}
    </div>
  );
}
