// The spectral files and tables of the SWAN wave model.
import { badInput, quote } from '../../base/errors.ts';
import { parseDecimal } from '../../formats/numbers.ts';
import { checkSize, concat, tabulate, waterOf, wrapDegrees } from '../numbers.ts';
import { Spectrum } from '../waves/spectrum.ts';
import { textOf } from './input.ts';
import { type ReadTable, tableOfCells } from './tables.ts';
import { parseTimes } from './times.ts';

export const isSwanSpectrum = (text: string): boolean => /^\s*SWAN\s+\d/.test(text);
export const isSwanTable = (text: string): boolean => /^%.*SWAN version/m.test(text.slice(0, 2000));

const dateOf = (stamp: string): string =>
  stamp.replace(/^(\d{4})(\d\d)(\d\d)\.(\d\d)(\d\d)(\d\d)$/, '$1-$2-$3 $4:$5:$6Z');

/** Each line starts with its values; what follows them is a remark. */
class Lines {
  private readonly lines: { readonly number: number; readonly text: string }[];
  private at = 0;

  constructor(text: string) {
    this.lines = text
      .split('\n')
      .flatMap((line, i) => (/^\s*([$!]|$)/.test(line) ? [] : [{ number: i + 1, text: line.trim() }]));
  }

  get isDone(): boolean {
    return this.at >= this.lines.length;
  }

  /** The line last read. */
  get place(): string {
    return `Line ${this.lines[this.at - 1].number}`;
  }

  words(): string[] {
    if (this.isDone) throw badInput('The file ends in the middle of a spectrum.');
    return this.lines[this.at++].text.split(/\s+/);
  }

  /** Takes the next line if it starts with one of these, and tells which. */
  keyword(...keywords: string[]): string | undefined {
    const found = keywords.find((keyword) => this.lines[this.at]?.text.toUpperCase().startsWith(keyword));
    if (found) this.at++;
    return found;
  }

  need(...keywords: string[]): string {
    const found = this.keyword(...keywords);
    if (found) return found;
    const [word] = this.words();
    throw badInput(`${this.place}: expected ${keywords.join(' or ')}, found ${quote(word)}.`);
  }

  /** A long row may run over several lines. */
  numbers(count: number): Float64Array {
    const values = new Float64Array(checkSize(count));
    for (let filled = 0; filled < count; ) {
      for (const word of this.words().slice(0, count - filled)) {
        values[filled] = parseDecimal(word);
        if (Number.isNaN(values[filled++])) throw badInput(`${this.place}: ${quote(word)} is not a number.`);
      }
    }
    return values;
  }

  /** A count, then that many items. */
  list<T>(item: () => T): T[] {
    const [count] = this.numbers(1);
    if (!Number.isInteger(count) || count < 1) throw badInput(`${this.place}: ${count} is not a count.`);
    if (count > this.lines.length) throw badInput(`${this.place}: the file is too short for ${count} items.`);
    return Array.from({ length: count }, item);
  }
}

/** Reads 1-D or 2-D spectra. Energy density, in joules, is turned into variance density. */
export function readSwanSpectrum(file: Uint8Array | string): Spectrum {
  const lines = new Lines(textOf(file));
  lines.need('SWAN');
  const isTimed = lines.keyword('TIME');
  if (isTimed && lines.numbers(1)[0] !== 1) throw badInput(`${lines.place}: only time coding option 1 is read.`);
  const isSpherical = lines.need('LOCATIONS', 'LONLAT') === 'LONLAT';
  const locations = lines.list(() => lines.numbers(2)).map(([x, y]) => ({ x, y }));
  const frequencyConvention = lines.need('AFREQ', 'RFREQ') === 'AFREQ' ? 'ABSOLUTE' : 'RELATIVE';
  const frequenciesHz = lines.list(() => lines.numbers(1)[0]);
  const angles = lines.keyword('NDIR', 'CDIR');
  const directions = angles ? lines.list(() => lines.numbers(1)[0]) : null;
  lines.need('QUANT');
  const quantities = lines.list(() => ({
    name: lines.words()[0],
    units: lines.words()[0],
    missing: lines.numbers(1)[0],
  }));
  if (!/^(Va|En)Dens/i.test(quantities[0].name))
    throw badInput(`The file holds ${quote(quantities[0].name)}, not VaDens or EnDens.`);
  const width = directions?.length ?? quantities.length;
  const size = frequenciesHz.length * width;
  const readBlock = (): Float64Array => {
    const keyword = lines.need(directions ? 'FACTOR' : 'LOCATION', 'ZERO', 'NODATA');
    if (keyword === 'ZERO' || keyword === 'NODATA' || lines.keyword('NODATA')) {
      return tabulate(size, (i) => (keyword === 'ZERO' && (directions || i % width === 0) ? 0 : NaN));
    }
    const [factor] = directions ? lines.numbers(1) : [1];
    const values = concat(frequenciesHz.map(() => lines.numbers(width)));
    return values.map((value, i) => (value === quantities[directions ? 0 : i % width].missing ? NaN : value * factor));
  };
  const [times, blocks]: [number[], Float64Array[]] = [[], []];
  do {
    if (isTimed) times.push(parseTimes([dateOf(lines.words()[0])], () => lines.place, {})[0]);
    checkSize((blocks.length + locations.length) * size);
    for (const _ of locations) blocks.push(readBlock());
  } while (isTimed && !lines.isDone);
  const all = concat(blocks);
  const quantity = (at: number): Float64Array => (directions ? all : all.filter((_, i) => i % width === at));
  const [direction, spread] = [/^[NC]DIR/, /^DSPR/].map((name) => quantities.findIndex((own) => name.test(own.name)));
  const { g, rho } = waterOf();
  const isJoules = /^J/.test(quantities[0].units);
  const spectrum = new Spectrum({
    times: isTimed ? times : null,
    locations,
    frequenciesHz,
    directions: directions?.map((degrees) => (degrees < -360 ? wrapDegrees(degrees) : degrees)),
    energy: isJoules ? quantity(0).map((joules) => joules / (rho * g)) : quantity(0),
    units: isJoules ? quantities[0].units.replace('J/', '') : quantities[0].units,
    frequencyConvention,
    directionConvention: (angles ?? quantities[direction]?.name)?.startsWith('C') ? 'CARTESIAN' : 'NAUTICAL',
    integration: 'TRAPEZOID',
    spreading:
      direction > 0
        ? { meanDegrees: quantity(direction), ...(spread > 0 && { spreadDegrees: quantity(spread) }) }
        : null,
  });
  return isSpherical ? spectrum.locate('EPSG:4326') : spectrum;
}

/** Reads a table written with HEADER, whose last two comment lines hold the names and the units. */
export function readSwanTable(file: Uint8Array | string): ReadTable {
  const lines = textOf(file).split('\n');
  const unitsAt = lines.findIndex((line) => /^%\s*\[/.test(line));
  if (unitsAt < 1) throw badInput('The SWAN table has no line of units.');
  const units = Array.from(lines[unitsAt].matchAll(/\[(.*?)\]/g), (match) => match[1].trim());
  const names = lines[unitsAt - 1].slice(1).trim().split(/\s+/);
  const rows = lines.flatMap((line, i) =>
    /^\s*(%|$)/.test(line) ? [] : [{ line: i + 1, cells: line.trim().split(/\s+/).map(dateOf) }],
  );
  const odd = rows.find(({ cells }) => cells.length !== names.length);
  if (odd) throw badInput(`Line ${odd.line}: ${odd.cells.length} values, where ${names.length} were expected.`);
  const headings = names.map((name, i) => (units[i] ? `${name} (${units[i]})` : name));
  const table = tableOfCells(
    headings,
    rows.map(({ cells }) => cells),
    (row) => `Line ${rows[row].line}`,
    {},
  );
  // SWAN marks a dry point with -9, -99 or -999, by quantity; positions and vectors can really be negative.
  const columns = table.columns.map((column) => ({
    ...column,
    values: /^[XY]p$/.test(column.name)
      ? column.values
      : column.values.map((value) => ([-9, -99, -999].includes(value) ? NaN : value)),
  }));
  return { ...table, columns };
}
