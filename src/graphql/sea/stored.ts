// What importing and deleting share, for graphs, lanes, ports and profiles.
import type { ArgBuilder } from '@pothos/core';
import { checkImportSize, type FileImport } from '../../jobs/sea/imports.ts';
import type { Maybe } from '../../sea/request.ts';
import type { DatasetKind } from '../../store/datasets.ts';
import { builder } from '../builder.ts';
import { bytesOf } from '../files.ts';
import type { Types } from '../paging.ts';

export const EXPECTED_VERSION = { description: 'Fail with CONFLICT unless it is still at this version.' };

export function fileArgs(arg: ArgBuilder<Types>, description: string) {
  return {
    id: arg.id({ required: true, description: 'The id to store it under.' }),
    files: arg({ type: ['File'], required: true, description }),
    replace: arg.boolean({ defaultValue: false, description: 'Needed when that id is in use.' }),
    encoding: arg.string({ description: 'For text that is neither Unicode nor Windows-1252, such as windows-1250.' }),
  };
}

export async function withFiles<Args extends { id: string; files: File[]; replace?: Maybe<boolean> }>(
  args: Args,
): Promise<Omit<Args, 'files' | 'replace'> & FileImport> {
  checkImportSize(args.files.reduce((sum, file) => sum + file.size, 0));
  const files = await Promise.all(args.files.map(async (file) => ({ name: file.name, bytes: await bytesOf(file) })));
  return { ...args, files, replace: args.replace ?? false };
}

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
