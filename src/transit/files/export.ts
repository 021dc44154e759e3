import type { TransitNetwork } from '../network.ts';
import { writeBranchCsv, writeGeoJson, writeJson } from './write.ts';

const WRITERS = {
  JSON: { extension: 'json', mediaType: 'application/json', write: writeJson },
  CSV: { extension: 'csv', mediaType: 'text/csv', write: writeBranchCsv },
  GEOJSON: { extension: 'geojson', mediaType: 'application/geo+json', write: writeGeoJson },
} as const;

export type ExportFormat = keyof typeof WRITERS;
export const EXPORT_FORMATS = Object.keys(WRITERS) as ExportFormat[];

export interface ExportedFile {
  readonly fileName: string;
  readonly mediaType: string;
  readonly content: string | Uint8Array;
  /** What the network has that this format cannot hold. */
  readonly omitted: readonly string[];
}

export function formatOfFileName(name: string): ExportFormat | undefined {
  return EXPORT_FORMATS.find((format) => name.toLowerCase().endsWith(`.${WRITERS[format].extension}`));
}

export function exportNetwork(network: TransitNetwork, format: ExportFormat = 'JSON'): ExportedFile {
  const { extension, mediaType, write } = WRITERS[format];
  const { info, transfers, closures } = network.data;
  const has = {
    timetables: network.branches().some((branch) => branch.timetable),
    'transfer rules': transfers.size > 0,
    closures: closures.size > 0,
  };
  const omitted = Object.entries(has).flatMap(([name, present]) => (present ? [name] : []));
  return { fileName: `${info.id}.${extension}`, mediaType, content: write(network), omitted };
}
