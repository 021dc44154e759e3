import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { request } from '../../api/client.ts';
import { graphql, type ResultOf } from '../../api/graphql.ts';
import { useQuery } from '../../api/hooks.ts';
import { formatMoment, formatNumber, messages } from '../../shell/language.ts';
import { ErrorBox } from '../../ui/ErrorBox.tsx';
import type { Editor } from './editor.ts';

const text = messages({
  en: {
    revert: 'Revert',
    older: 'Show older edits',
    created: 'created',
    deleted: 'deleted',
    changes: (count: string) => `Changes: ${count}`,
  },
  es: {
    revert: 'Deshacer',
    older: 'Ver cambios anteriores',
    created: 'creado',
    deleted: 'eliminado',
    changes: (count) => `Cambios: ${count}`,
  },
});

const PAGE = 20;
const MOST_CHANGES = 12;
const EDITS = graphql(`
  query Edits($network: ID!, $first: Int) {
    edits(network: $network, first: $first) {
      nodes { id at author summary changeCount changes { entity localId fields before after } }
      pageInfo { hasNextPage }
    }
  }
`);
const REVERT = graphql('mutation Revert($id: ID!) { revertEdit(id: $id) { id } }');

type Change = ResultOf<typeof EDITS>['edits']['nodes'][number]['changes'][number];

function describe({ fields, before, after }: Change): string {
  if (!before || !after) return before ? text.deleted : text.created;
  const show = (values: unknown, field: string): string =>
    JSON.stringify((values as Record<string, unknown>)[field]).replace(/^(.{120}).+/, '$1…');
  return fields.map((field) => `${field} ${show(before, field)} → ${show(after, field)}`).join('; ');
}

export function LogTab({ editor: { network, busy, save } }: { editor: Editor }): JSX.Element {
  const [first, setFirst] = useState(PAGE);
  const { data, error } = useQuery(EDITS, { network: network.id, first }, network.revision);
  return (
    <>
      <ErrorBox error={error} />
      <ul class="list">
        {data?.edits.nodes.map(({ id, at, author, summary, changeCount, changes }) => (
          <li key={id}>
            <div class="row">
              <strong class="grow" lang="en">
                {summary}
              </strong>
              <button type="button" class="small" onClick={() => busy || save(() => request(REVERT, { id }))}>
                {text.revert}
              </button>
            </div>
            <details class="muted">
              <summary>
                {formatMoment(at)} · {author} · {text.changes(formatNumber(changeCount))}
              </summary>
              {changes.slice(0, MOST_CHANGES).map((change) => (
                <p key={change.entity + change.localId}>
                  {change.entity} {change.localId}: {describe(change)}
                </p>
              ))}
              {changeCount > MOST_CHANGES && <p>…</p>}
            </details>
          </li>
        ))}
      </ul>
      {data?.edits.pageInfo.hasNextPage && (
        <button type="button" onClick={() => setFirst(first + PAGE)}>
          {text.older}
        </button>
      )}
    </>
  );
}
