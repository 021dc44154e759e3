// What worker threads do for transit.
import { type ExportedFile, type ExportFormat, exportNetwork } from '../../transit/files/export.ts';
import { type BranchFileOptions, readBranchFile } from '../../transit/files/read.ts';
import type { NetworkData } from '../../transit/model.ts';
import { TransitNetwork } from '../../transit/network.ts';
import type { ImportedNetwork } from '../../transit/report.ts';

export function readBranches(input: { bytes: Uint8Array; id: string } & BranchFileOptions): ImportedNetwork {
  return readBranchFile(input.bytes, input.id, input);
}

export function writeNetwork(input: { data: NetworkData; format: ExportFormat | undefined }): ExportedFile {
  return exportNetwork(new TransitNetwork(input.data), input.format);
}
