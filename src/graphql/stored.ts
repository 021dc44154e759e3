// What the mutations of stored datasets share.
import type { DatasetKind } from '../store/datasets.ts';
import { builder } from './builder.ts';

export const EXPECTED_VERSION = { description: 'Fail with CONFLICT unless it is still at this version.' };

export function addDeleteMutation<Summary>(
  name: string,
  kind: DatasetKind<Summary>,
  description = `Deletes a ${kind.name}.`,
): void {
  builder.mutationField(name, (t) =>
    t.id({
      description,
      args: { id: t.arg.id({ required: true, description: 'Its id.' }), expectedVersion: t.arg.int(EXPECTED_VERSION) },
      resolve: async (_, { id, expectedVersion }, { store }) => {
        await store.datasets.remove(kind, id, expectedVersion);
        return id;
      },
    }),
  );
}
