import { optionalText } from '../../base/checks.ts';
import { badInput, quote, within } from '../../base/errors.ts';
import { isNetcdf, readNetcdf } from '../../formats/netcdf/index.ts';
import { parseDecimal } from '../../formats/numbers.ts';
import { decodeText, LEGACY_ENCODING } from '../../formats/text.ts';
import { checkLatitude, checkLongitude } from '../../geo/coordinates.ts';
import type { LatLng } from '../../geo/distance.ts';
import { countOf, type OceanContent, type OceanDataset } from '../dataset.ts';
import { checkImportSize } from '../names.ts';
import { OceanTable } from '../table.ts';
import { CurrentRecord } from '../tides/currents.ts';
import { readCoops } from './coops.ts';
import { altimeterTile, bandOf } from './imos.ts';
import { type ReadOptions, unzipped } from './input.ts';
import { joinContents } from './join.ts';
import { isNdbc, modernColumn, parseNdbc } from './ndbc.ts';
import { type NamedNdbcFile, ndbcSpectrum, partOf } from './ndbc-spectra.ts';
import { recognise } from './recognise.ts';
import { spectrumOfNetcdf } from './spectrum-netcdf.ts';
import { isSwanSpectrum, isSwanTable, readSwanSpectrum, readSwanTable } from './swan.ts';
import { looksNumeric, readOceanTable } from './tables.ts';

export interface OceanFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface DatasetOptions extends ReadOptions {
  /** A name for people, in place of the one in the file. */
  readonly title?: string;
  /** Where it was measured, in place of what the file says. */
  readonly position?: LatLng;
  /** The coordinate system of a spectrum's locations. */
  readonly crs?: string;
}

interface Part {
  readonly format: string;
  readonly content: OceanContent | NamedNdbcFile;
  readonly station?: Readonly<Record<string, string>>;
}

function readText(name: string, text: string, options: ReadOptions, notes: string[]): Part {
  if (text.trim() === '') throw badInput('The file is empty.');
  if (isNdbc(text)) {
    const file = parseNdbc(text, options);
    if (file.frequenciesHz && options.kind !== 'TABLE') return { format: 'NDBC', content: { name, file } };
    return {
      format: 'NDBC',
      content: { kind: 'TABLE', value: new OceanTable({ ...file, columns: file.columns.map(modernColumn) }) },
    };
  }
  if (isSwanSpectrum(text)) return { format: 'SWAN', content: { kind: 'SPECTRA', value: readSwanSpectrum(text) } };
  if (isSwanTable(text))
    return { format: 'SWAN', content: { kind: 'TABLE', value: new OceanTable(readSwanTable(text)) } };
  if (/^\s*[{<[]/.test(text)) {
    const file = readCoops(text, options);
    if (file.times.length === 0) throw badInput('The reply holds no readings.');
    // Its wind product has a speed and a direction too, and gusts besides.
    const kind = options.kind ?? (file.columns.some((column) => column.name === 'g') ? 'TABLE' : undefined);
    const content = recognise(
      { ...file, isCoops: true },
      { ...options, kind, speedUnit: file.speedUnit ?? options.speedUnit },
      notes,
    );
    return { format: 'CO-OPS', content, station: file.metadata };
  }
  const table = readOceanTable(text, options);
  if (table.isUntimed && options.sampleRateHz === undefined) {
    throw badInput('No column is headed "time". Add one, or give the sample rate with --sample-rate (sampleRateHz).');
  }
  for (const column of table.columns) {
    const example = column.texts?.find((cell) => cell && looksNumeric(cell));
    if (example)
      notes.push(`The column ${quote(column.name)} is kept as text, since ${quote(example)} is not a plain number.`);
  }
  return { format: 'table', content: recognise(table, options, notes) };
}

async function readPart({ name, bytes }: OceanFile, options: ReadOptions, notes: string[]): Promise<Part> {
  const plain = within(name, () => unzipped(bytes));
  if (!isNetcdf(plain)) {
    return within(name, () => {
      const { text, guessed } = decodeText(plain, options.encoding);
      if (guessed) notes.push(`${name} is not Unicode, and was read as ${LEGACY_ENCODING}.`);
      return readText(name, text.replaceAll('\u00a0', ' '), options, notes);
    });
  }
  return readNetcdf(plain, (file): Part => {
    if (bandOf(file)) return { format: 'IMOS', content: { kind: 'ALTIMETER', value: altimeterTile(file, name) } };
    if (file.variables.has('energy'))
      return { format: 'NetCDF', content: { kind: 'SPECTRA', value: spectrumOfNetcdf(file) } };
    throw badInput('The NetCDF file is neither an IMOS altimeter tile (SWH_KU_CAL) nor a spectrum (energy).');
  }).catch((error) =>
    within(name, () => {
      throw error;
    }),
  );
}

function contentOf(parts: readonly Part[], notes: string[]): OceanContent {
  const spectral = parts.flatMap(({ content }) => ('file' in content ? [content] : []));
  const contents = parts.flatMap(({ content }) => ('file' in content ? [] : [content]));
  if (spectral.length === 1 && partOf(spectral[0]) !== 'density') {
    notes.push(
      `It holds ${partOf(spectral[0])} alone, so it is kept as a table. Import it with its density file for a spectrum.`,
    );
    contents.push({ kind: 'TABLE', value: new OceanTable(spectral[0].file) });
  } else if (spectral.length > 0) contents.push({ kind: 'SPECTRA', value: ndbcSpectrum(spectral) });
  return joinContents(contents);
}

function placed(
  content: OceanContent,
  title: string | null,
  position: LatLng | null,
  crs: string | undefined,
): OceanContent {
  if (content.kind === 'SPECTRA' && crs) return { ...content, value: content.value.locate(crs) };
  if (crs) throw badInput('Only spectra with locations take a coordinate system.');
  if (content.kind === 'CURRENTS') {
    const station = [title, position && `(${position.latitude}, ${position.longitude})`].filter(Boolean).join(' ');
    return { ...content, value: new CurrentRecord({ ...content.value.data, station: station || null }) };
  }
  if (content.kind !== 'SPECTRA' || !position || (content.value.data.locations?.length ?? 1) > 1) return content;
  const locations = [{ x: position.longitude, y: position.latitude, ...position }];
  return { ...content, value: content.value.with({ locations, crs: 'EPSG:4326' }) };
}

/** Reads files of any format that is known, and joins them: the years of a buoy, its directional files, or tiles. */
export async function readOceanFiles(files: readonly OceanFile[], options: DatasetOptions = {}): Promise<OceanDataset> {
  checkImportSize(files.map(({ bytes }) => bytes.length));
  if (files.length === 0) throw badInput('Give at least one file.');
  const notes: string[] = [];
  const parts: Part[] = [];
  for (const [i, file] of files.entries()) {
    const isRepeat = files
      .slice(0, i)
      .some(({ name, bytes }) => name === file.name && Buffer.compare(bytes, file.bytes) === 0);
    if (isRepeat) notes.push(`${file.name} repeats an earlier file, and was read once.`);
    else parts.push(await readPart(file, options, notes));
  }
  const stations = [...new Set(parts.flatMap(({ station }) => station?.id ?? []))];
  if (stations.length > 1)
    throw badInput(`The files are of different stations (${stations.join(', ')}). Import them apart.`);
  const station = parts.find((part) => part.station?.id)?.station;
  const inFile = station && { latitude: parseDecimal(station.lat ?? ''), longitude: parseDecimal(station.lon ?? '') };
  const given = options.position ?? (inFile && !Number.isNaN(inFile.latitude + inFile.longitude) ? inFile : null);
  const position = given && { latitude: checkLatitude(given.latitude), longitude: checkLongitude(given.longitude) };
  const title = optionalText('The title', options.title ?? station?.name);
  const content = placed(contentOf(parts, notes), title, position, options.crs);
  if (options.kind && options.kind !== content.kind)
    throw badInput(`${quote(files[0].name)} holds ${content.kind}, not ${options.kind}.`);
  if (countOf(content) === 0) throw badInput(`${quote(files[0].name)} holds no complete measurement.`);
  const format = [...new Set(parts.map((part) => part.format))].join(', ');
  return {
    ...content,
    format,
    title,
    position,
    notes: [...new Set(notes)],
  };
}
