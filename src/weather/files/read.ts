import { checkNumber } from '../../base/checks.ts';
import { badInput, quote } from '../../base/errors.ts';
import type { OnProgress } from '../../base/progress.ts';
import { isGrib } from '../../formats/grib/index.ts';
import { gunzipped } from '../../formats/gzip.ts';
import { isNetcdf, readNetcdf } from '../../formats/netcdf/index.ts';
import { Field } from '../field.ts';
import { type FieldOptions, type LayerData, ROLES } from '../model.ts';
import { assemble } from './assemble.ts';
import { readGribSources } from './from-grib.ts';
import { readNetcdfSources } from './from-netcdf.ts';
import { failedWithin, Reading } from './source.ts';

const MAX_UNZIPPED_BYTES = 2 ** 30;
const NAMEABLE: readonly string[] = [...ROLES, 'longitude', 'latitude', 'time'];

export interface FieldFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

async function readFile(packed: Uint8Array, options: FieldOptions, reading: Reading): Promise<void> {
  const bytes = gunzipped(packed, MAX_UNZIPPED_BYTES);
  if (isNetcdf(bytes)) return readNetcdf(bytes, (file) => readNetcdfSources(file, options, reading));
  if (isGrib(bytes)) return readGribSources(bytes, options, reading);
  if (bytes.length === 0) throw badInput('The file is empty.');
  const isArchive = /^(BZh|PK)/.test(String.fromCharCode(...bytes.subarray(0, 3)));
  throw badInput(isArchive ? 'This is a zip or bzip2 archive. Unpack it first.' : 'This is neither NetCDF nor GRIB.');
}

function periodOf(layers: readonly LayerData[], { repeat, repeatHours }: FieldOptions): number | null {
  if (!repeat && repeatHours === undefined) return null;
  const span = Math.max(...layers.map(({ times }) => times[times.length - 1] - times[0] || 0));
  if (span === 0) throw badInput('A field needs two or more times to repeat.');
  return repeatHours === undefined ? span : checkNumber('repeatHours', repeatHours, 0.01, 1e6) * 3600;
}

/** Reads NetCDF and GRIB files, gzipped or not, as one field. They may differ in time, quantity or area. */
export async function readField(
  files: readonly FieldFile[],
  options: FieldOptions = {},
  onProgress?: OnProgress,
): Promise<Field> {
  if (files.length === 0) throw badInput('A field needs at least one file.');
  const named = Object.entries(options.variables ?? {});
  const unknown = named.find(([role]) => !NAMEABLE.includes(role));
  if (unknown) throw badInput(`${quote(unknown[0])} is not one of ${NAMEABLE.join(', ')}.`);
  if (options.levelDepthM !== undefined) checkNumber('levelDepthM', options.levelDepthM, 0, 12_000);

  const reading = new Reading();
  for (const [i, { name, bytes }] of files.entries()) {
    onProgress?.(i / (files.length + 1), `Reading ${name}`);
    const before = reading.sources.length;
    await readFile(bytes, options, reading).catch(failedWithin(name));
    if (reading.sources.length === before) reading.notes.add(`Nothing in ${name} was recognised.`);
  }
  const offered = `The files hold: ${[...reading.unknown].slice(0, 40).join(', ') || 'nothing'}.`;
  for (const [role, name] of named) {
    const isFound = reading.sources.some((source) => source.name.endsWith(name)) || !ROLES.includes(role as never);
    if (!isFound) throw badInput(`There is no variable ${quote(name)} for ${role}. ${offered}`);
  }
  const { grids, layers } = assemble(reading, options);
  if (layers.length === 0) {
    const advice = 'Name them with --variable ROLE=NAME (variables over GraphQL).';
    throw badInput(
      ['No wind, waves, current, depth or water level was found.', ...reading.notes, offered, advice].join(' '),
    );
  }
  return new Field({ grids, layers, repeatSeconds: periodOf(layers, options), notes: [...reading.notes] });
}
