import * as L from 'leaflet';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useLoad } from '../../api/hooks.ts';
import { fitMap, useLayer, useMap } from '../../map/hooks.ts';
import { formatDate, messages } from '../../shell/language.ts';
import { hrefOf, navigate, useParams } from '../../shell/params.ts';
import { AdminGate } from '../../ui/AdminGate.tsx';
import { ErrorBox } from '../../ui/ErrorBox.tsx';
import { DatasetView } from './DatasetView.tsx';
import { type Dataset, KIND_COLORS, KIND_NAMES, loadDatasets } from './datasets.ts';
import { ImportForm } from './ImportForm.tsx';
import { boxOf, datasetsLayer } from './layers.ts';
import './ocean.css';

const text = messages({
  en: {
    title: 'Waves, tides and altimetry',
    pick: 'Choose a dataset here or on the map.',
    empty: 'Nothing is stored yet. Import a buoy, a current station or altimeter tiles below.',
    gone: 'That dataset no longer exists. Choose another.',
    all: '← All datasets',
    add: 'Import a dataset',
    nowhere: 'no position',
  },
  es: {
    title: 'Oleaje, mareas y altimetría',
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

function Summary({ dataset: { kind, format, firstTime, lastTime, bounds } }: { dataset: Dataset }): JSX.Element {
  const period = firstTime && lastTime && [...new Set([formatDate(firstTime), formatDate(lastTime)])].join(' – ');
  const source = format === 'table' ? null : format;
  return <p class="muted">{[KIND_NAMES[kind], source, period, !bounds && text.nowhere].filter(Boolean).join(' · ')}</p>;
}

export default function OceanPage(): JSX.Element {
  const map = useMap();
  const wanted = useParams().dataset;
  const [imports, setImports] = useState(0);
  const { data, error, loading } = useLoad(String(imports), (signal) => loadDatasets(signal));
  const datasets = data ?? [];
  const selected = datasets.find(({ id }) => id === wanted);
  useLayer(() => datasetsLayer(datasets, selected?.id, pick), [data, selected]);
  useEffect(() => {
    const boxes = (selected?.bounds ? [selected] : datasets).flatMap((dataset) => boxOf(dataset) ?? []);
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
  const imported = (id: string): void => {
    setImports(imports + 1);
    pick(id);
  };
  return (
    <>
      <h2>{text.title}</h2>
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
