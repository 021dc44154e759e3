import type * as L from 'leaflet';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/client.ts';
import { graphql } from '../../api/graphql.ts';
import { useMap, usePin } from '../../map/hooks.ts';
import { messages } from '../../shell/language.ts';
import { latLngOf, type Stop } from '../../transit/network.ts';
import { searchStops } from '../../transit/parts.tsx';
import { Field, submitting } from '../../ui/controls.tsx';
import { SearchBox } from '../../ui/SearchBox.tsx';
import { DeleteButton } from './DeleteButton.tsx';
import { type Editor, roundedPosition, usePointer } from './editor.ts';

const text = messages({
  en: {
    find: 'Find a stop',
    placeholder: 'Search by name, or click one on the map',
    hint: 'Drag a stop on the map to move it. Zoom in if none are shown.',
    add: 'Add a stop',
    place: 'Click the map where the stop goes, or type its position.',
    name: 'Name',
    latitude: 'Latitude',
    longitude: 'Longitude',
    save: 'Save',
    cancel: 'Cancel',
    fresh: 'New stop',
  },
  es: {
    find: 'Buscar una parada',
    placeholder: 'Busca por nombre o pulsa una en el mapa',
    hint: 'Arrastra una parada en el mapa para moverla. Acerca el mapa si no se ve ninguna.',
    add: 'Añadir una parada',
    place: 'Pulsa en el mapa donde va la parada o escribe su posición.',
    name: 'Nombre',
    latitude: 'Latitud',
    longitude: 'Longitud',
    save: 'Guardar',
    cancel: 'Cancelar',
    fresh: 'Parada nueva',
  },
});

export const CREATE_STOP = graphql(
  'mutation CreateStop($input: CreateStopInput!) { createStop(input: $input) { id } }',
);
const UPDATE = graphql(
  'mutation UpdateStop($id: ID!, $input: UpdateStopInput!, $version: Int) { updateStop(id: $id, input: $input, expectedVersion: $version) { id } }',
);
const DELETE = graphql(
  'mutation DeleteStop($id: ID!, $version: Int) { deleteStop(id: $id, expectedVersion: $version) }',
);

const HANDLE = { color: '#e08600', size: 22 };
type Values = Pick<Stop, 'name' | 'latitude' | 'longitude'>;

function StopForm({
  start,
  busy,
  onSave,
  children,
}: {
  start: Values;
  busy: boolean;
  onSave: (values: Values) => void;
  children: JSX.Element;
}): JSX.Element {
  const read = (form: FormData): Values => ({
    name: String(form.get('name')),
    latitude: Number(form.get('latitude')),
    longitude: Number(form.get('longitude')),
  });
  return (
    <form class="card stack" onSubmit={submitting((form) => busy || onSave(read(form)))}>
      <Field label={text.name}>
        <input name="name" defaultValue={start.name} required />
      </Field>
      <div class="row" key={`${start.latitude} ${start.longitude}`}>
        <Field label={text.latitude}>
          <input name="latitude" type="number" step="any" min="-90" max="90" defaultValue={start.latitude} required />
        </Field>
        <Field label={text.longitude}>
          <input
            name="longitude"
            type="number"
            step="any"
            min="-180"
            max="180"
            defaultValue={start.longitude}
            required
          />
        </Field>
      </div>
      <div class="row">
        <button type="submit" class="primary grow">
          {text.save}
        </button>
        {children}
      </div>
    </form>
  );
}

export function StopsTab({ editor }: { editor: Editor }): JSX.Element {
  const { network, drawing, busy, save } = editor;
  const map = useMap();
  const [selectedId, select] = useState<string | null>(null);
  const [hoveredId, hover] = useState<string | null>(null);
  const [newAt, setNewAt] = useState<L.LatLng | null>(null);
  const [refusals, setRefusals] = useState(0);
  const [selected, hovered] = [selectedId, hoveredId].map((id) => (newAt ? undefined : drawing?.stops.get(id ?? '')));

  const update = async ({ id, version }: Stop, input: Partial<Values>): Promise<void> => {
    select(id);
    // A refused move must put the handle back.
    if (!(await save(() => request(UPDATE, { id, input, version })))) setRefusals((count) => count + 1);
  };
  const handleOf = (stop: Stop | undefined): Parameters<typeof usePin>[0] =>
    stop && {
      ...HANDLE,
      at: latLngOf(stop),
      title: stop.name,
      onMove: (to) => update(stop, roundedPosition(to)),
      onClick: () => select(stop.id),
    };
  usePin(handleOf(selected), refusals);
  usePin(hovered === selected ? null : handleOf(hovered), refusals);
  usePin(newAt && { ...HANDLE, at: newAt, mark: '+', title: text.fresh, onMove: setNewAt });
  usePointer(editor, {
    onClick: (at, stop) => (newAt ? setNewAt(at) : select(stop?.id ?? null)),
    onHover: (stop) => hover(stop?.id ?? null),
  });

  const create = (values: Values): Promise<boolean> =>
    save(async () => {
      const { createStop } = await request(CREATE_STOP, { input: { network: network.id, ...values } });
      setNewAt(null);
      select(createStop.id);
    });
  const show = (id: string): void => {
    select(id);
    const stop = drawing?.stops.get(id);
    if (stop) map.setView(latLngOf(stop), Math.max(map.getZoom(), 15), { animate: false });
  };

  if (newAt) {
    return (
      <>
        <p class="notice">{text.place}</p>
        <StopForm key="new" start={{ name: '', ...roundedPosition(newAt) }} busy={busy} onSave={create}>
          <button type="button" onClick={() => setNewAt(null)}>
            {text.cancel}
          </button>
        </StopForm>
      </>
    );
  }
  return (
    <>
      <SearchBox
        label={text.find}
        placeholder={text.placeholder}
        value=""
        search={(words, signal) => searchStops(network.id, words, true, signal)}
        onPick={show}
      />
      {selected && (
        <StopForm
          key={`${selected.id} ${selected.version}`}
          start={selected}
          busy={busy}
          onSave={(values) => update(selected, values)}
        >
          <DeleteButton onDelete={() => save(() => request(DELETE, { id: selected.id, version: selected.version }))} />
        </StopForm>
      )}
      <p class="muted">{text.hint}</p>
      <button type="button" onClick={() => setNewAt(map.getCenter().wrap())}>
        {text.add}
      </button>
    </>
  );
}
