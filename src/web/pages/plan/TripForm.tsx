import type { JSX } from 'preact';
import { formatPoint, parsePoint } from '../../map/hooks.ts';
import { formatKm, formatNumber, messages } from '../../shell/language.ts';
import { setParams } from '../../shell/params.ts';
import type { Drawing, Network } from '../../transit/network.ts';
import { searchStops } from '../../transit/parts.tsx';
import type { Trip } from '../../transit/trip.ts';
import { Check, Field, Select } from '../../ui/controls.tsx';
import { END_NAMES, type End } from '../../ui/ends.ts';
import { type Found, SearchBox } from '../../ui/SearchBox.tsx';

const text = messages({
  en: {
    placeholder: 'Search for a stop, or click the map',
    point: 'Point on the map',
    swap: 'Swap the two ends',
    when: 'When',
    now: 'Leave now',
    departAt: 'Leave at',
    arriveBy: 'Arrive by',
    time: 'Local time',
    settings: 'Walking and transfers',
    speed: 'Walking speed',
    walk: 'Longest walk',
    transfers: 'Transfers',
    usual: 'Any',
    upTo: (count: number) => (count === 0 ? 'None' : `Up to ${count}`),
    wheelchair: 'Avoid what a wheelchair cannot use',
  },
  es: {
    placeholder: 'Busca una parada o pulsa en el mapa',
    point: 'Punto del mapa',
    swap: 'Intercambiar origen y destino',
    when: 'Cuándo',
    now: 'Salir ahora',
    departAt: 'Salir a las',
    arriveBy: 'Llegar a las',
    time: 'Hora local',
    settings: 'Caminatas y transbordos',
    speed: 'Velocidad a pie',
    walk: 'Caminata máx.',
    transfers: 'Transbordos',
    usual: 'Sin límite',
    upTo: (count) => (count === 0 ? 'Ninguno' : `Hasta ${count}`),
    wheelchair: 'Evitar lo no accesible en silla de ruedas',
  },
});

/** The wall clock in a zone, as YYYY-MM-DDTHH:MM, which is how Swedish writes it. */
export function nowIn(timeZone: string): string {
  return new Date().toLocaleString('sv', { timeZone }).slice(0, 16).replace(' ', 'T');
}

function Settings({ network: { settings }, trip: { options } }: { network: Network; trip: Trip }): JSX.Element {
  const choice = (
    name: 'walkKmh' | 'maxWalkKm',
    label: string,
    usual: number[],
    format: (value: number) => string,
  ): JSX.Element => {
    const value = options?.[name] ?? settings[name];
    const values = [...new Set([...usual, settings[name], value])].sort((a, b) => a - b);
    return (
      <Select
        label={label}
        value={String(value)}
        options={values.map((one) => [String(one), format(one)])}
        onChange={(one) => setParams({ [name]: one, route: null })}
      />
    );
  };
  return (
    <details>
      <summary>{text.settings}</summary>
      <div class="stack">
        <div class="row bottom">
          {choice('walkKmh', text.speed, [2, 3, 4, 4.8, 6], (kmh) => `${formatNumber(kmh, 1)} km/h`)}
          {choice('maxWalkKm', text.walk, [0.2, 0.4, 0.8, 1.2, 2, 3], formatKm)}
          <Select
            label={text.transfers}
            value={String(options?.maxTransfers ?? '')}
            options={[
              ['', settings.maxTransfers === null ? text.usual : text.upTo(settings.maxTransfers)],
              ...[0, 1, 2, 3].map((count) => [String(count), text.upTo(count)] as const),
            ]}
            onChange={(maxTransfers) => setParams({ maxTransfers, route: null })}
          />
        </div>
        <Check
          label={text.wheelchair}
          checked={Boolean(options?.wheelchair)}
          onChange={(on) => setParams({ wheelchair: on ? 'yes' : null, route: null })}
        />
      </div>
    </details>
  );
}

export function TripForm({
  network,
  drawing,
  trip,
  reach,
}: {
  network: Network;
  drawing: Drawing | null;
  trip: Trip;
  reach: boolean;
}): JSX.Element {
  const search = async (words: string, signal: AbortSignal): Promise<Found<string>[]> => {
    const point = parsePoint(words);
    return point
      ? [{ key: words, label: text.point, detail: words, value: formatPoint(point) }]
      : searchStops(network.id, words, false, signal);
  };
  const box = (end: End): JSX.Element => {
    const value = trip[end];
    const shown = parsePoint(value) ? `${value?.replace(',', ', ')}` : (drawing?.stops.get(value ?? '')?.name ?? '');
    return (
      <SearchBox
        label={END_NAMES[end]}
        placeholder={text.placeholder}
        value={shown}
        search={search}
        onPick={(picked) => trip.setEnds({ [end]: picked })}
      />
    );
  };
  const time = trip.arriveBy ?? trip.departAt;
  const when = time === undefined ? 'now' : trip.arriveBy && !reach ? 'arriveBy' : 'departAt';
  const whens = (['now', 'departAt', 'arriveBy'] as const).slice(0, reach ? 2 : 3);
  const setTime = (kind: typeof when, value: string): void =>
    setParams({
      departAt: kind === 'departAt' ? value : null,
      arriveBy: kind === 'arriveBy' ? value : null,
      route: null,
    });

  return (
    <>
      {reach ? (
        <div class="inline">{box('from')}</div>
      ) : (
        <div class="ends inline">
          <div class="stack">
            {box('from')}
            {box('to')}
          </div>
          <button
            type="button"
            class="small"
            aria-label={text.swap}
            title={text.swap}
            onClick={() => trip.setEnds({ from: trip.to ?? null, to: trip.from ?? null })}
          >
            ⇅
          </button>
        </div>
      )}
      <div class="row when inline">
        <Select
          label={text.when}
          value={when}
          options={whens.map((kind) => [kind, text[kind]])}
          onChange={(kind) => setTime(kind, time ?? nowIn(network.timeZone))}
        />
        {time && (
          <Field label={text.time}>
            <input
              type="datetime-local"
              value={time.slice(0, 16)}
              onChange={({ currentTarget: { value } }) => value && setTime(when, value)}
            />
          </Field>
        )}
      </div>
      <Settings network={network} trip={trip} />
    </>
  );
}
