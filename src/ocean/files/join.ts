// Several files of one kind as one record. Where they repeat a time, the first counts.
import { badInput } from '../../base/errors.ts';
import { AltimeterRecord } from '../altimetry/record.ts';
import { CycloneTrack, pickFixes } from '../altimetry/track.ts';
import type { OceanContent, OceanValues } from '../dataset.ts';
import { concat, indexesWhere, pick, risingOrder } from '../numbers.ts';
import { OceanTable, pickRows } from '../table.ts';
import { CurrentRecord } from '../tides/currents.ts';
import { mapSpreading, take } from '../waves/grid.ts';
import { Spectrum } from '../waves/spectrum.ts';

function firstOfEach(count: number, keyOf: (row: number) => string | number): number[] {
  const seen = new Set<string | number>();
  return indexesWhere(count, (row) => seen.size < seen.add(keyOf(row)).size);
}

const blank = (length: number): Float64Array => new Float64Array(length).fill(NaN);

function joinTables(tables: OceanTable[]): OceanTable {
  if (!tables.every(({ data }) => data.dated))
    throw badInput('Only tables with dates can be joined. Import them apart.');
  const all = tables.flatMap(({ data }) => data.columns);
  const columns = firstOfEach(all.length, (i) => all[i].name).map((i) => {
    const { name, unit, texts } = all[i];
    const parts = tables.map(({ data }) => data.columns.find((column) => column.name === name));
    const odd = parts.find((part) => part && part.unit !== unit && !/^(deg|n?mi$)/.test(unit ?? ''));
    if (odd)
      throw badInput(
        `The column ${name} is in ${unit ?? 'no unit'} and in ${odd.unit ?? 'no unit'}. Import the files apart.`,
      );
    return {
      name,
      unit,
      values: concat(parts.map((part, at) => part?.values ?? blank(tables[at].count()))),
      ...(texts && { texts: parts.flatMap((part, at) => part?.texts ?? Array(tables[at].count()).fill(null)) }),
    };
  });
  const times = concat(tables.map((table) => table.times()));
  // Files of different measurements share their times, so each gap in a row is filled from its repeats.
  const firstAt = new Map<number, number>();
  for (const [row, time] of times.entries()) {
    const first = firstAt.get(time) ?? row;
    firstAt.set(time, first);
    for (const { values, texts } of columns) {
      if (Number.isNaN(values[first])) values[first] = values[row];
      if (texts) texts[first] ??= texts[row];
    }
  }
  return new OceanTable(pickRows({ times, dated: true, columns }, [...firstAt.values()]));
}

function joinCurrents(records: CurrentRecord[]): CurrentRecord {
  const times = concat(records.map((record) => record.times()));
  const bins = concat(records.map((record) => record.data.bins ?? blank(record.count())));
  const rows = firstOfEach(times.length, (i) => `${times[i]} ${bins[i]}`);
  const joined = (name: 'speedsMps' | 'directionsDegrees'): Float64Array =>
    pick(concat(records.map(({ data }) => data[name])), rows);
  return new CurrentRecord({
    times: pick(times, rows),
    speedsMps: joined('speedsMps'),
    directionsDegrees: joined('directionsDegrees'),
    bins: bins.every(Number.isNaN) ? null : pick(bins, rows),
  });
}

function joinSpectra(spectra: Spectrum[]): Spectrum {
  const layoutOf = ({ data }: Spectrum): string =>
    JSON.stringify({
      ...data,
      times: null,
      energy: null,
      attributes: null,
      spreading: Object.keys(data.spreading ?? {}),
    });
  if (!spectra.every((spectrum) => spectrum.data.times && layoutOf(spectrum) === layoutOf(spectra[0]))) {
    throw badInput('Spectra are joined along time, so they need times and the same other axes. Import them apart.');
  }
  const parts = spectra.map(({ data }) => data);
  const times = concat(parts.flatMap((part) => part.times ?? []));
  const [{ spreading }] = parts;
  const all = {
    ...parts[0],
    times,
    energy: concat(parts.map(({ energy }) => energy)),
    spreading:
      spreading && mapSpreading(spreading, (_, name) => concat(parts.flatMap((part) => part.spreading?.[name] ?? []))),
  };
  return new Spectrum(
    take(
      all,
      'times',
      risingOrder(times).filter((row, i, order) => times[row] !== times[order[i - 1]]),
    ),
  );
}

function joinTracks(tracks: CycloneTrack[]): CycloneTrack {
  const [times, latitudes, longitudes] = (['times', 'latitudes', 'longitudes'] as const).map((name) =>
    concat(tracks.map((track) => track.data[name])),
  );
  return new CycloneTrack(
    pickFixes(
      { times, latitudes, longitudes },
      firstOfEach(times.length, (i) => times[i]),
    ),
  );
}

const JOINS: { [Kind in keyof OceanValues]: (values: OceanValues[Kind][]) => OceanValues[Kind] } = {
  SPECTRA: joinSpectra,
  CURRENTS: joinCurrents,
  ALTIMETER: (records) => AltimeterRecord.join(...records),
  TRACK: joinTracks,
  TABLE: joinTables,
};

export function joinContents(contents: readonly OceanContent[]): OceanContent {
  const kinds = [...new Set(contents.map(({ kind }) => kind))];
  if (kinds.length > 1) throw badInput(`The files are of different kinds (${kinds.join(', ')}). Import them apart.`);
  if (contents.length === 1 && kinds[0] !== 'CURRENTS') return contents[0];
  return { kind: kinds[0], value: JOINS[kinds[0]](contents.map(({ value }) => value) as never) } as OceanContent;
}
