import * as L from 'leaflet';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useLoad } from '../../api/hooks.ts';
import { boxOf, fitMap, useLayer, useMap } from '../../map/hooks.ts';
import { formatDate, messages } from '../../shell/language.ts';
import { hrefOf, navigate, setParams, useParams } from '../../shell/params.ts';
import { AdminGate } from '../../ui/AdminGate.tsx';
import { Tabs } from '../../ui/controls.tsx';
import { ErrorBox } from '../../ui/ErrorBox.tsx';
import { DatasetView } from './DatasetView.tsx';
import { type Dataset, KIND_COLORS, KIND_NAMES, loadDatasets } from './datasets.ts';
import { ImportForm } from './ImportForm.tsx';
import { datasetsLayer } from './layers.ts';
import { RouteClimate } from './RouteClimate.tsx';
import './ocean.css';

const text = messages({
  en: {
    title: 'Waves, tides and altimetry',
    datasets: 'Datasets',
    climate: 'Climate of a route',
    pick: 'Choose a dataset here or on the map.',
    empty: 'Nothing is stored yet. Import a buoy, a current station or altimeter tiles below.',
    gone: 'That dataset no longer exists. Choose another.',
    all: '← All datasets',
    add: 'Import a dataset',
    nowhere: 'no position',
  },
  es: {
    title: 'Oleaje, mareas y altimetría',
    datasets: 'Datos',
    climate: 'Clima de una ruta',
    pick: 'Elige un conjunto de datos aquí o en el mapa.',
    empty: 'Aún no hay nada guardado. Importa abajo una boya, una estación de corrientes o datos de altímetro.',
    gone: 'Ese conjunto de datos ya no existe. Elige otro.',
    all: '← Todos los conjuntos',
    add: 'Importar un conjunto de datos',
    nowhere: 'sin posición',
  },
});

const WORLD = L.latLngBounds([-60, -170], [70, 180]);
const pick = (dataset: string | null): void => navigate(hrefOf({ page: 'ocean', dataset }));

function Summary({ dataset: { kind, format, startsAt, endsAt, bounds } }: { dataset: Dataset }): JSX.Element {
  const period = startsAt && endsAt && [...new Set([formatDate(startsAt), formatDate(endsAt)])].join(' – ');
  const source = format === 'table' ? null : format;
  return <p class="muted">{[KIND_NAMES[kind], source, period, !bounds && text.nowhere].filter(Boolean).join(' · ')}</p>;
}

export default function OceanPage(): JSX.Element {
  const map = useMap();
  const { dataset: wanted, view } = useParams();
  const isClimate = view === 'climate' && !wanted;
  const [imports, setImports] = useState(0);
  const { data, error, loading } = useLoad(String(imports), (signal) => loadDatasets(signal));
  const datasets = data ?? [];
  const selected = datasets.find(({ id }) => id === wanted);
  // On the climate tab a click sets an end of the route, even on a dataset.
  useLayer(
    () => datasetsLayer(datasets, selected?.id, isClimate ? () => undefined : pick),
    [data, selected, isClimate],
  );
  useEffect(() => {
    const boxes = (selected?.bounds ? [selected] : datasets).flatMap(({ bounds }) => (bounds ? boxOf(bounds) : []));
    if (data) fitMap(map, boxes.length > 0 ? boxes.reduce((all, box) => all.extend(box)) : WORLD, 8);
  }, [data, selected]);

  if (selected) {
    return (
      <>
        <button type="button" class="link" onClick={() => pick(null)}>
          {text.all}
        </button>
        <div>
          <h2>{selected.title ?? selected.id}</h2>
          <Summary dataset={selected} />
        </div>
        <DatasetView key={selected.id} dataset={selected} tracks={datasets.filter(({ kind }) => kind === 'TRACK')} />
      </>
    );
  }
  const tabs = (
    <Tabs
      label={text.title}
      value={isClimate ? 'climate' : 'datasets'}
      options={(['datasets', 'climate'] as const).map((tab) => [tab, text[tab]])}
      onChange={(tab) => setParams({ view: tab === 'climate' ? tab : null, dataset: null })}
    />
  );
  if (isClimate) {
    return (
      <>
        <h2>{text.title}</h2>
        {tabs}
        <RouteClimate />
      </>
    );
  }
  const imported = (id: string): void => {
    setImports(imports + 1);
    pick(id);
  };
  return (
    <>
      <h2>{text.title}</h2>
      {tabs}
      <ErrorBox error={error} />
      {data && !loading && (
        <p class={wanted ? 'notice' : 'muted'}>{wanted ? text.gone : data.length > 0 ? text.pick : text.empty}</p>
      )}
      <ul class="list">
        {datasets.map((dataset) => (
          <li key={dataset.id} class="row">
            <span class="swatch" style={{ background: KIND_COLORS[dataset.kind] }} />
            <div class="grow">
              <button type="button" class="link" onClick={() => pick(dataset.id)}>
                {dataset.title ? `${dataset.title} (${dataset.id})` : dataset.id}
              </button>
              <Summary dataset={dataset} />
            </div>
          </li>
        ))}
      </ul>
      <details open={data?.length === 0}>
        <summary>{text.add}</summary>
        <div class="stack">
          <AdminGate>
            <ImportForm onImported={imported} />
          </AdminGate>
        </div>
      </details>
    </>
  );
}
