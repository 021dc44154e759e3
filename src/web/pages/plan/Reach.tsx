import * as L from 'leaflet';
import type { JSX } from 'preact';
import { graphql } from '../../api/graphql.ts';
import { useQuery } from '../../api/hooks.ts';
import { fitMap, useLayer, useMap } from '../../map/hooks.ts';
import { formatDuration, formatNumber, messages } from '../../shell/language.ts';
import { setParams, useParams } from '../../shell/params.ts';
import type { Network } from '../../transit/network.ts';
import { RouteError } from '../../transit/parts.tsx';
import { placeOf, type Trip } from '../../transit/trip.ts';
import { Select } from '../../ui/controls.tsx';

const text = messages({
  en: {
    minutes: 'Time allowed',
    hint: 'Choose a start: search for a stop, or click the map.',
    found: (stops: string, time: string) => `Stops within ${time}: ${stops}`,
  },
  es: {
    minutes: 'Tiempo disponible',
    hint: 'Elige un origen: busca una parada o pulsa en el mapa.',
    found: (stops, time) => `Paradas a menos de ${time}: ${stops}`,
  },
});

const CHOICES = [15, 30, 45, 60, 90, 120, 180];
/** From the nearest band to the furthest. */
const COLORS = ['#0b5c6b', '#3aa0a8', '#a5d8c8'];
const REACH = graphql(`
  query Reach($network: ID, $from: PlaceInput!, $departAt: DateTime, $options: RouteOptions, $near: Float, $middle: Float, $minutes: Float!) {
    reachable(network: $network, from: $from, departAt: $departAt, options: $options, minutes: $minutes) {
      stopCount
      near: isochrone(minutes: $near)
      middle: isochrone(minutes: $middle)
      far: isochrone
    }
  }
`);

export function Reach({ network, trip }: { network: Network; trip: Trip }): JSX.Element {
  const map = useMap();
  const minutes = Number(useParams().minutes) || 30;
  const bands = [minutes / 3, (2 * minutes) / 3, minutes];
  const { data, error, loading } = useQuery(
    REACH,
    trip.from
      ? {
          network: network.id,
          from: placeOf(trip.from),
          departAt: trip.departAt ?? trip.arriveBy,
          options: trip.options,
          near: bands[0],
          middle: bands[1],
          minutes,
        }
      : null,
    network.revision,
  );
  const reach = data?.reachable;
  useLayer(() => {
    if (!reach) return null;
    // Leaflet draws layers in the order they were made, so the widest comes first.
    const areas = [reach.far, reach.middle, reach.near].map((area, i) =>
      L.geoJSON(area, {
        interactive: false,
        style: { color: COLORS[Math.min(2 - i, 1)], weight: 1, fillColor: COLORS[2 - i], fillOpacity: 0.45 },
      }),
    );
    if (!map.getBounds().contains(areas[0].getBounds())) fitMap(map, areas[0].getBounds());
    return L.layerGroup(areas);
  }, [reach]);

  return (
    <div class={loading ? 'stack busy' : 'stack'}>
      <Select
        label={text.minutes}
        value={String(minutes)}
        options={[...new Set([...CHOICES, minutes])]
          .sort((a, b) => a - b)
          .map((one) => [String(one), formatDuration(one * 60)])}
        onChange={(chosen) => setParams({ minutes: chosen })}
      />
      {!trip.from && <p class="notice">{text.hint}</p>}
      <RouteError error={error} trip={trip} />
      <h2 aria-live="polite">
        {reach && !loading && text.found(formatNumber(reach.stopCount), formatDuration(minutes * 60))}
      </h2>
      {reach && (
        <p class="row wrap">
          {bands.map((band, i) => (
            <span key={band} class="row">
              <span class="swatch" style={{ background: COLORS[i] }} /> {formatDuration(band * 60)}
            </span>
          ))}
        </p>
      )}
    </div>
  );
}
