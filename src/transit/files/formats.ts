// Apart from the readers and writers, so that the server can name formats without loading them.
import { limitExceeded } from '../../base/errors.ts';

export const FILE_TYPES = {
  JSON: { extension: 'json', mediaType: 'application/json' },
  CSV: { extension: 'csv', mediaType: 'text/csv' },
  GEOJSON: { extension: 'geojson', mediaType: 'application/geo+json' },
  GTFS: { extension: 'zip', mediaType: 'application/zip' },
} as const;

export type ExportFormat = keyof typeof FILE_TYPES;
export const EXPORT_FORMATS = Object.keys(FILE_TYPES) as ExportFormat[];

export function formatOfFileName(name: string): ExportFormat | undefined {
  return EXPORT_FORMATS.find((format) => name.toLowerCase().endsWith(`.${FILE_TYPES[format].extension}`));
}

const MAX_BRANCH_FILE_BYTES = 100 * 2 ** 20;

export function checkBranchFileSize(bytes: number): void {
  if (bytes > MAX_BRANCH_FILE_BYTES)
    throw limitExceeded(`A branch file is at most ${MAX_BRANCH_FILE_BYTES / 2 ** 20} MiB.`);
}
