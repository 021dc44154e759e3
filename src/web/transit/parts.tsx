// Small pieces that the Plan and Edit pages share.
import './transit.css';
import type { JSX } from 'preact';
import { type ApiError, request } from '../api/client.ts';
import { graphql } from '../api/graphql.ts';
import { formatDate, formatKm, messages } from '../shell/language.ts';
import { hrefOf, navigate, setParams, useParams } from '../shell/params.ts';
import { Select } from '../ui/controls.tsx';
import { ErrorBox } from '../ui/ErrorBox.tsx';
import type { End } from '../ui/ends.ts';
import type { Found } from '../ui/SearchBox.tsx';
import type { CurrentNetwork } from './network.ts';
import { DEFAULT_COLOR } from './network-layer.ts';
import type { Trip } from './trip.ts';

const text = messages({
  en: {
    network: 'Network',
    none: 'There is no network yet. An admin can import one on the Edit page.',
    missing: (id: string) =>
      `The link names the network “${id}”, which is not on this server. Choose one from the list.`,
    far: (end: End, distance: string) =>
      `No stop is within a walk of ${end === 'from' ? 'the start' : 'the destination'}${distance && `: the nearest is ${distance} away`}. Move that pin, or allow a longer walk in the settings.`,
    nearest: 'Use the nearest stop',
    noRoute: 'Nothing joins these two places then. Try another time, a longer walk or more transfers.',
    period: (first: string, last: string) => `The timetable covers ${first} to ${last}. Choose a date in that period.`,
    tryDate: (date: string) => `Try ${date}`,
  },
  es: {
    network: 'Red',
    none: 'Aún no hay ninguna red. Se puede importar una en la página Editar.',
    missing: (id) => `El enlace nombra la red «${id}», que no está en este servidor. Elige una de la lista.`,
    far: (end, distance) =>
      `No hay paradas a pie ${end === 'from' ? 'del origen' : 'del destino'}${distance && `: la más cercana está a ${distance}`}. Mueve esa marca o permite caminar más en los ajustes.`,
    nearest: 'Usar la parada más cercana',
    noRoute: 'Nada une estos dos lugares a esa hora. Prueba otra hora, caminar más o más transbordos.',
    period: (first, last) => `El horario va del ${first} al ${last}. Elige una fecha de ese periodo.`,
    tryDate: (date) => `Probar el ${date}`,
  },
});

export function NetworkPicker({ current: { networks, network, error } }: { current: CurrentNetwork }): JSX.Element {
  const params = useParams();
  const nameOf = ({ id, name }: { id: string; name: string }): string =>
    networks?.some((other) => other.name === name && other.id !== id) ? `${name} (${id})` : name;
  return (
    <>
      {network && networks && (
        <div class="inline">
          <Select
            label={text.network}
            value={network.id}
            options={networks.map((one) => [one.id, nameOf(one)])}
            onChange={(id) => navigate(hrefOf({ page: params.page, network: id }))}
          />
        </div>
      )}
      {network && params.network && params.network !== network.id && (
        <p class="notice">{text.missing(params.network)}</p>
      )}
      {networks?.length === 0 && <p class="notice">{text.none}</p>}
      <ErrorBox error={error} />
    </>
  );
}

/** Black or white, whichever reads better. A feed's own text colour is often unreadable or missing. */
function inkOn(color: string): string {
  const [r, g, b] = [1, 3, 5]
    .map((at) => Number.parseInt(color.slice(at, at + 2), 16) / 255)
    .map((c) => (c <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4));
  return 0.2126 * r + 0.7152 * g + 0.0722 * b > 0.179 ? '#000' : '#fff';
}

interface Labelled {
  readonly line: { readonly number: string | null; readonly name: string; readonly color: string | null } | null;
  readonly branch: { readonly name: string } | null;
}

export function LineBadge({ of: { line, branch } }: { of: Labelled }): JSX.Element {
  const background = line?.color ?? DEFAULT_COLOR;
  return (
    <span class="badge" style={{ background, color: inkOn(background) }} title={line?.name ?? branch?.name}>
      {line?.number ?? line?.name ?? branch?.name}
    </span>
  );
}

const SEARCH = graphql(`
  query SearchStops($network: ID!, $search: String!, $topLevel: Boolean) {
    stops(network: $network, search: $search, topLevel: $topLevel, first: 8) { nodes { id name kind platform lines { number name } } }
  }
`);

/** Stations for riders; for an editor, the platforms in their place. */
export async function searchStops(
  network: string,
  search: string,
  platforms: boolean,
  signal: AbortSignal,
): Promise<Found<string>[]> {
  const { stops } = await request(SEARCH, { network, search, topLevel: !platforms }, { signal });
  return stops.nodes
    .filter(({ kind }) => !platforms || kind === 'STOP')
    .map(({ id, name, platform, lines }) => ({
      key: id,
      value: id,
      label: platform ? `${name} (${platform})` : name,
      detail: lines
        .slice(0, 6)
        .map((line) => line.number ?? line.name)
        .join(' · '),
    }));
}

/** Says why there is no route, and offers the likeliest way out. */
export function RouteError({ error, trip }: { error: ApiError | null; trip: Trip }): JSX.Element {
  const { end, nearestStopKm, nearestStopId, firstDate, lastDate } = error?.details ?? {};
  const offer = (label: string, onClick: () => void): JSX.Element => (
    <button type="button" onClick={onClick}>
      {label}
    </button>
  );
  if (error?.code === 'NO_STOPS_IN_RANGE') {
    return (
      <ErrorBox
        error={error}
        advice={text.far(end as End, typeof nearestStopKm === 'number' ? formatKm(nearestStopKm) : '')}
      >
        {typeof nearestStopId === 'string' && offer(text.nearest, () => trip.setEnds({ [end as End]: nearestStopId }))}
      </ErrorBox>
    );
  }
  if (typeof firstDate === 'string' && typeof lastDate === 'string') {
    // The middle of a feed is likelier to have service than its ends.
    const date = new Date((Date.parse(firstDate) + Date.parse(lastDate)) / 2).toISOString().slice(0, 10);
    return (
      <ErrorBox error={error} advice={text.period(formatDate(firstDate), formatDate(lastDate))}>
        {offer(text.tryDate(formatDate(date)), () => setParams({ departAt: `${date}T12:00`, arriveBy: null }))}
      </ErrorBox>
    );
  }
  return <ErrorBox error={error} advice={error?.code === 'NO_ROUTE' ? text.noRoute : undefined} />;
}
