// What worker threads do for transit. Each task loads only its own code.
import type { OnProgress } from '../../base/progress.ts';
import type { ExportedFile } from '../../transit/files/export.ts';
import type { ExportFormat } from '../../transit/files/formats.ts';
import type { BranchFileOptions } from '../../transit/files/read.ts';
import type { NetworkData } from '../../transit/model.ts';
import type { ImportedNetwork } from '../../transit/report.ts';

export async function readBranches(
  input: { bytes: Uint8Array; id: string } & BranchFileOptions,
): Promise<ImportedNetwork> {
  const { readBranchFile } = await import('../../transit/files/read.ts');
  return readBranchFile(input.bytes, input.id, input);
}

export async function readFeed(
  { path, id, encoding }: { path: string; id: string; encoding: string | null },
  onProgress: OnProgress,
): Promise<ImportedNetwork> {
  const [{ openArchive }, { readGtfs }] = await Promise.all([
    import('../../formats/archive.ts'),
    import('../../transit/gtfs/read.ts'),
  ]);
  const archive = await openArchive(path);
  try {
    return await readGtfs(archive.files, id, { encoding, onProgress });
  } finally {
    archive.close();
  }
}

export async function writeNetwork(input: {
  data: NetworkData;
  format: ExportFormat | undefined;
}): Promise<ExportedFile> {
  const [{ exportNetwork }, { TransitNetwork }] = await Promise.all([
    import('../../transit/files/export.ts'),
    import('../../transit/network.ts'),
  ]);
  return exportNetwork(new TransitNetwork(input.data), input.format);
}
