import type { GeoJSON } from 'geojson';
import * as L from 'leaflet';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { ResultOf } from '../../api/graphql.ts';
import { useQuery } from '../../api/hooks.ts';
import { fitMap, textNode, useLayer, useMap, usePin } from '../../map/hooks.ts';
import { formatDuration, formatKm, formatNumber, language, messages } from '../../shell/language.ts';
import { setParams, useParams } from '../../shell/params.ts';
import { Figures, Plot, Select, saveFile } from '../../ui/controls.tsx';
import { type Crossing, drawn, formatUtc, numberIn, PLAN, type WeatherField } from './crossing.ts';
import { Failure, Key, NumberParam, Warnings } from './parts.tsx';

const text = messages({
  en: {
    minimise: 'Least',
    objectives: { FUEL: 'Fuel', TIME: 'Time', DISTANCE: 'Distance', COST: 'Cost', CO2: 'CO₂' },
    waves: 'Top waves (m)',
    wind: 'Top wind (kn)',
    working: 'Planning the voyage…',
    result: 'The voyage',
    planned: 'Optimised',
    shortest: 'Shortest',
    duration: 'Duration',
    distance: 'Distance',
    fuel: 'Fuel',
    saving: 'Saving',
    waiting: 'Waiting',
    arrives: 'Arrives',
    breaks: 'The shortest route breaks your limits, so it is no real alternative.',
    vessel: 'The vessel at the chosen time',
    profile: 'Speed and weather along the voyage',
    depth: 'Where and when the water is too shallow',
  },
  es: {
    minimise: 'Minimizar',
    objectives: { FUEL: 'Combustible', TIME: 'Tiempo', DISTANCE: 'Distancia', COST: 'Coste', CO2: 'CO₂' },
    waves: 'Olas máx. (m)',
    wind: 'Viento máx. (kn)',
    working: 'Planificando la travesía…',
    result: 'La travesía',
    planned: 'Optimizada',
    shortest: 'Más corta',
    duration: 'Duración',
    distance: 'Distancia',
    fuel: 'Combustible',
    saving: 'Ahorro',
    waiting: 'Espera',
    arrives: 'Llegada',
    breaks: 'La ruta más corta incumple tus límites, así que no es una alternativa real.',
    vessel: 'El barco a la hora elegida',
    profile: 'Velocidad y tiempo a lo largo de la travesía',
    depth: 'Dónde y cuándo falta agua',
  },
});

type Voyage = NonNullable<ResultOf<typeof PLAN>['planVoyage']>;
type Objective = keyof typeof text.objectives;
const [PLANNED, SHORTEST, BLOCKED] = ['#0b3fa8', '#3d4a52', '#a61b1b'];

function positionAt({ legs }: Voyage, time: number): L.LatLngLiteral | null {
  const leg = legs.find(({ departAt, arriveAt }) => Date.parse(departAt) <= time && time < Date.parse(arriveAt));
  if (!leg) return null;
  const { from, to, departAt, arriveAt } = leg;
  const share = (time - Date.parse(departAt)) / (Date.parse(arriveAt) - Date.parse(departAt));
  return {
    lat: from.latitude + share * (to.latitude - from.latitude),
    lng: from.longitude + share * (((to.longitude - from.longitude + 540) % 360) - 180),
  };
}

function routeLayer({ geometry, shortest, legs }: Voyage): L.FeatureGroup {
  const waits = legs
    .filter(({ kind }) => kind === 'WAIT')
    .map(({ from, departAt, arriveAt }) =>
      L.circleMarker([from.latitude, from.longitude], {
        radius: 6,
        color: PLANNED,
        fillColor: '#fff',
        fillOpacity: 1,
      }).bindTooltip(
        textNode(`${text.waiting}: ${formatDuration((Date.parse(arriveAt) - Date.parse(departAt)) / 1000)}`),
      ),
    );
  const beside = shortest ? [drawn(shortest.geometry, { color: SHORTEST, weight: 2.5, dashArray: '6 6' })] : [];
  return L.featureGroup([
    ...beside,
    drawn(geometry, { color: '#fff', weight: 7 }),
    drawn(geometry, { color: PLANNED, weight: 4 }),
    ...waits,
  ]);
}

function Totals({ voyage }: { voyage: Pick<Voyage, 'durationSeconds' | 'distanceKm' | 'fuelKg'> }): JSX.Element {
  const { durationSeconds, distanceKm, fuelKg } = voyage;
  const fuel = fuelKg ? [[text.fuel, `${formatNumber(fuelKg / 1000, 2)} t`] as const] : [];
  return (
    <Figures
      items={[[text.duration, formatDuration(durationSeconds)], [text.distance, formatKm(distanceKm)], ...fuel]}
    />
  );
}

interface Props {
  readonly crossing: Crossing | null;
  readonly fields: readonly WeatherField[];
  readonly time: number;
  readonly onArrival: (time: number) => void;
}

export function Plan({ crossing, fields, time, onArrival }: Props): JSX.Element {
  const map = useMap();
  const params = useParams();
  const has = (...quantities: string[]): boolean =>
    fields.some(({ layers }) => layers.some(({ quantity }) => quantities.includes(quantity)));
  const objectives = Object.entries(text.objectives) as [Objective, string][];
  const objective =
    objectives.find(([name]) => name === params.objective)?.[0] ?? (crossing?.vessel.engine ? 'FUEL' : 'TIME');
  const constraints = {
    maxWaveHeightM: has('WAVE_HEIGHT') ? numberIn(params.waves) : null,
    maxWindKnots: has('WIND') ? numberIn(params.wind) : null,
  };
  const more = {
    objective,
    constraints,
    language: language === 'es' ? ('ES' as const) : ('EN' as const),
    hasDepth: has('BED_DEPTH', 'WATER_DEPTH'),
  };
  const { data, error, loading } = useQuery(PLAN, crossing && { ...crossing, ...more });
  const voyage = data?.planVoyage;

  useLayer(() => {
    const layer = voyage && routeLayer(voyage);
    if (layer && !map.getBounds().contains(layer.getBounds())) fitMap(map, layer.getBounds());
    return layer;
  }, [voyage]);
  useLayer(
    () =>
      error?.details.partialRoute
        ? drawn(error.details.partialRoute as GeoJSON, { color: BLOCKED, dashArray: '2 7' })
        : null,
    [error],
  );
  const at = voyage && positionAt(voyage, time);
  usePin(at && { at, title: text.vessel, color: PLANNED, size: 16 });
  useEffect(() => onArrival(voyage ? Date.parse(voyage.arriveAt) : 0), [voyage, onArrival]);

  return (
    <>
      <div class="row bottom">
        <Select
          label={text.minimise}
          value={objective}
          options={objectives}
          onChange={(name) => setParams({ objective: name })}
        />
        {has('WAVE_HEIGHT') && <NumberParam name="waves" label={text.waves} />}
        {has('WIND') && <NumberParam name="wind" label={text.wind} />}
      </div>
      <Failure error={error} />
      {loading && <p role="status">{text.working}</p>}
      {voyage && (
        <section class={loading ? 'stack busy' : 'stack'} aria-label={text.result}>
          <div class="card stack">
            <Key color={PLANNED} label={text.planned} />
            <Totals voyage={voyage} />
            <p>
              {[
                voyage.saving && `${text.saving}: ${formatNumber(Math.round(10 * voyage.saving.percent) / 10 + 0, 1)}%`,
                voyage.waitSeconds > 0 && `${text.waiting}: ${formatDuration(voyage.waitSeconds)}`,
                `${text.arrives}: ${formatUtc(Date.parse(voyage.arriveAt))}`,
              ]
                .filter(Boolean)
                .join(' · ')}
            </p>
          </div>
          {voyage.shortest && (
            <div class="card stack">
              <Key color={SHORTEST} label={text.shortest} />
              <Totals voyage={voyage.shortest} />
              {voyage.shortest.brokenLimits.length > 0 && <p>{text.breaks}</p>}
            </div>
          )}
          <Warnings items={voyage.warnings} />
          {voyage.profile && <Plot svg={voyage.profile} label={text.profile} />}
          {voyage.depth && <Plot svg={voyage.depth} label={text.depth} />}
          <div class="row">
            <button type="button" onClick={() => saveFile(voyage.geoJson)}>
              GeoJSON
            </button>
            <button type="button" onClick={() => saveFile(voyage.gpx)}>
              GPX
            </button>
          </div>
        </section>
      )}
    </>
  );
}
