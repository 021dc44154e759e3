import * as L from 'leaflet';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/client.ts';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { useQuery } from '../../api/hooks.ts';
import { fitMap, useMap } from '../../map/hooks.ts';
import { messages } from '../../shell/language.ts';
import { searchStops } from '../../transit/parts.tsx';
import { Field, Select, submitting } from '../../ui/controls.tsx';
import { ErrorBox } from '../../ui/ErrorBox.tsx';
import { SearchBox } from '../../ui/SearchBox.tsx';
import { DeleteButton } from './DeleteButton.tsx';
import { type Editor, roundedPosition, usePointer } from './editor.ts';
import { type ListedStop, StopList } from './StopList.tsx';
import { CREATE_STOP } from './StopsTab.tsx';

const text = messages({
  en: {
    branch: 'Branch',
    choose: 'Choose a branch…',
    draw: 'Draw a new branch',
    hint: 'Click stops on the map in order. A click elsewhere makes a new stop there.',
    name: 'Name',
    line: 'Line',
    noLine: 'No line',
    addStop: 'Add a stop at the end',
    placeholder: 'Search by name, or click the map',
    fresh: (number: number) => `New stop ${number}`,
    save: 'Save',
    cancel: 'Cancel',
    reverse: 'Copy reversed',
  },
  es: {
    branch: 'Ramal',
    choose: 'Elige un ramal…',
    draw: 'Dibujar un ramal nuevo',
    hint: 'Pulsa las paradas en el mapa, en orden. Si pulsas en otro sitio se crea allí una parada.',
    name: 'Nombre',
    line: 'Línea',
    noLine: 'Sin línea',
    addStop: 'Añadir una parada al final',
    placeholder: 'Busca por nombre o pulsa en el mapa',
    fresh: (number) => `Parada nueva ${number}`,
    save: 'Guardar',
    cancel: 'Cancelar',
    reverse: 'Copiar al revés',
  },
});

const BRANCH = graphql(
  'query Branch($id: ID!) { branch(id: $id) { id name version line { id } stops { id name latitude longitude } } }',
);
const LINES = graphql(
  'query Lines($network: ID!) { lines(network: $network, first: 5000) { nodes { id number name } } }',
);
const CREATE = graphql('mutation CreateBranch($input: CreateBranchInput!) { createBranch(input: $input) { id } }');
const SET_STOPS = graphql(
  'mutation SetStops($id: ID!, $stopIds: [ID!]!, $version: Int) { setBranchStops(id: $id, stopIds: $stopIds, expectedVersion: $version) { id } }',
);
const UPDATE = graphql(
  'mutation UpdateBranch($id: ID!, $input: UpdateBranchInput!, $version: Int) { updateBranch(id: $id, input: $input, expectedVersion: $version) { version } }',
);
const REVERSE = graphql(
  'mutation Reverse($id: ID!, $version: Int) { copyBranchReversed(id: $id, expectedVersion: $version) { id } }',
);
const DELETE = graphql(
  'mutation DeleteBranch($id: ID!, $version: Int) { deleteBranch(id: $id, expectedVersion: $version) }',
);

type Branch = NonNullable<ResultOf<typeof BRANCH>['branch']>;
const NEW = 'new';

/** Edits a branch, or with none, draws a new one. Nothing is stored until Save. */
function BranchForm({
  editor,
  branch,
  select,
}: {
  editor: Editor;
  branch: Branch | null;
  select: (id: string) => void;
}): JSX.Element {
  const { network, drawing, busy, save } = editor;
  const [stops, setStops] = useState<readonly ListedStop[]>(branch?.stops ?? []);
  const [lineId, setLineId] = useState(branch?.line?.id ?? '');
  const lines = useQuery(LINES, { network: network.id }).data?.lines.nodes ?? [];
  const append = (stop: ListedStop | undefined): void => stop && setStops([...stops, stop]);
  usePointer(editor, {
    onClick: (at, stop) => append(stop ?? { id: null, name: text.fresh(stops.length + 1), ...roundedPosition(at) }),
  });

  const store = async (name: string): Promise<void> => {
    const input = { name, lineId: lineId || null };
    // The version is checked first, so that a conflict leaves no new stops behind.
    const updated = branch && (await request(UPDATE, { id: branch.id, input, version: branch.version })).updateBranch;
    const made = [...stops];
    for (const [i, { id, ...values }] of stops.entries()) {
      made[i] = {
        ...values,
        id: id ?? (await request(CREATE_STOP, { input: { network: network.id, ...values } })).createStop.id,
      };
      if (id === null) setStops([...made]);
    }
    const stopIds = made.map(({ id }) => id as string);
    if (branch) await request(SET_STOPS, { id: branch.id, stopIds, version: updated?.version });
    else select((await request(CREATE, { input: { network: network.id, ...input, stopIds } })).createBranch.id);
  };

  return (
    <form class="card stack" onSubmit={submitting((form) => busy || save(() => store(String(form.get('name')))))}>
      <Field label={text.name}>
        <input name="name" defaultValue={branch?.name} required />
      </Field>
      <Select
        label={text.line}
        value={lineId}
        options={[
          ['', text.noLine],
          ...lines.map(({ id, number, name }) => [id, number && number !== name ? `${number} ${name}` : name] as const),
        ]}
        onChange={setLineId}
      />
      <p class="muted">{text.hint}</p>
      <StopList stops={stops} onChange={setStops} />
      <SearchBox
        label={text.addStop}
        placeholder={text.placeholder}
        value=""
        search={(words, signal) => searchStops(network.id, words, true, signal)}
        onPick={(id) => append(drawing?.stops.get(id))}
      />
      <div class="row wrap actions">
        <button type="submit" class="primary grow" disabled={stops.length < 2}>
          {text.save}
        </button>
        {branch ? (
          <>
            <button
              type="button"
              onClick={() =>
                save(async () =>
                  select((await request(REVERSE, { id: branch.id, version: branch.version })).copyBranchReversed.id),
                )
              }
            >
              {text.reverse}
            </button>
            <DeleteButton onDelete={() => save(() => request(DELETE, { id: branch.id, version: branch.version }))} />
          </>
        ) : (
          <button type="button" onClick={() => select('')}>
            {text.cancel}
          </button>
        )}
      </div>
    </form>
  );
}

export function BranchesTab({ editor }: { editor: Editor }): JSX.Element {
  const map = useMap();
  const branches = editor.drawing?.branches ?? [];
  const [selected, select] = useState('');
  const { data, error } = useQuery(
    BRANCH,
    selected && selected !== NEW ? { id: selected } : null,
    editor.network.revision,
  );
  const branch = data?.branch?.id === selected ? data.branch : null;
  const choose = (id: string): void => {
    select(id);
    fitMap(map, L.latLngBounds(branches.find((one) => one.id === id)?.path ?? []));
  };

  if (selected === NEW) return <BranchForm editor={editor} branch={null} select={select} />;
  return (
    <>
      <Select
        label={text.branch}
        value={branches.some(({ id }) => id === selected) ? selected : ''}
        options={[['', text.choose], ...branches.map(({ id, name }) => [id, name] as const)]}
        onChange={choose}
      />
      <ErrorBox error={error} />
      {branch && <BranchForm key={`${branch.id} ${branch.version}`} editor={editor} branch={branch} select={select} />}
      <button type="button" onClick={() => select(NEW)}>
        {text.draw}
      </button>
    </>
  );
}
