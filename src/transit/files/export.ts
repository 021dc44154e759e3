import { writeGtfs } from '../gtfs/write.ts';
import type { TransitNetwork } from '../network.ts';
import { type ExportFormat, FILE_TYPES } from './formats.ts';
import { writeBranchCsv, writeGeoJson, writeJson } from './write.ts';

const WRITERS = { JSON: writeJson, CSV: writeBranchCsv, GEOJSON: writeGeoJson, GTFS: writeGtfs };

export interface ExportedFile {
  readonly fileName: string;
  readonly mediaType: string;
  readonly content: string | Uint8Array;
  /** What the network has that this format cannot hold. */
  readonly omitted: readonly string[];
}

/** By default, as GTFS when it has imported timetables, and otherwise as JSON. */
export function exportNetwork(network: TransitNetwork, wanted?: ExportFormat): ExportedFile {
  const { info, transfers, closures } = network.data;
  const timetables = network.branches().some((branch) => branch.timetable);
  const format = wanted ?? (timetables ? 'GTFS' : 'JSON');
  const lost =
    format === 'GTFS'
      ? { 'branches of fewer than two stops': network.branches().some((branch) => branch.stopIds.length < 2) }
      : { timetables, 'transfer rules': transfers.size > 0, closures: closures.size > 0 };
  const omitted = Object.entries(lost).flatMap(([name, present]) => (present ? [name] : []));
  const { extension, mediaType } = FILE_TYPES[format];
  return { fileName: `${info.id}.${extension}`, mediaType, content: WRITERS[format](network), omitted };
}
