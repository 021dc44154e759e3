// Delimited or blank-separated tables, with or without a header, through the shared table reader.
import { badInput, quote } from '../../base/errors.ts';
import { parseDecimal, parseDegrees } from '../../formats/numbers.ts';
import { headingKey, type Row, readTable, type Table } from '../../formats/table.ts';
import { checkPositive, checkSize, tabulate } from '../numbers.ts';
import type { Column, TableData } from '../table.ts';
import { countIn, isKnownUnit } from '../units.ts';
import { type ReadOptions, textOf } from './input.ts';
import { isWrittenTime, parseTimes } from './times.ts';

const TIME = /^(datetime|timestamp|isotime|time|t|seconds|elapsed|fechahora|tiempo|hora)(utc|gmt)?$/;
const DATE = /^(date|fecha)(utc|gmt)?$/;
export const LATITUDE = /^lat(itude?)?$/;
export const LONGITUDE = /^(lon|lng|long|longitude?)$/;
const MISSING = /^(|nan|na|n\/a|#n\/a|null|none|mm|-+)$/i;
const HEAD_LINES = 50;

const isValue = (cell: string): boolean =>
  !Number.isNaN(parseDecimal(cell)) || isWrittenTime(cell) || /^nan$/i.test(cell);

export const looksNumeric = (cell: string): boolean =>
  /^[(+−-]?\d[\d.,' \u00a0\u202f]*[)-]?\s*[\p{L}%/°]{0,4}$/u.test(cell);

/** "Speed (cm/s)" and "power_kW" name their units. Only brackets are dropped from the name. */
function splitHeading(heading: string): { name: string; unit: string | null } {
  const bracketed = /^(.+?)\s*[([]([^()[\]]*)[)\]]$/.exec(heading);
  if (bracketed) return { name: bracketed[1], unit: bracketed[2].trim() || null };
  const suffix = /.[_ ]([^_ ]+)$/.exec(heading)?.[1];
  // A last "A" is as often a phase as it is amperes, which need no conversion.
  return {
    name: heading,
    unit: suffix && suffix !== 'A' && !/^(min|h)$/.test(suffix) && isKnownUnit(suffix) ? suffix : null,
  };
}

/** A heading as it is matched: without case, punctuation or unit. */
export function keyOf({ name, unit }: Pick<Column, 'name' | 'unit'>): string {
  const hasSuffix = unit && [`_${unit}`, ` ${unit}`].some((suffix) => name.endsWith(suffix));
  return headingKey(hasSuffix ? name.slice(0, -unit.length) : name);
}

const isTimeHeading = (heading: string): boolean =>
  [TIME, DATE].some((name) => name.test(keyOf(splitHeading(heading))));

/** Turns blank-separated text into tab-separated. A date keeps its time, and a heading its unit. */
function tabSeparated(text: string): string {
  return text
    .replace(/^[ \t]*[#%]?[ \t]*|[ \t]+$/gm, '')
    .replace(/[ \t]+/g, ' ')
    .replace(/(?<!\w[-/.]\d{1,4}(?= \d\d?:)) (?![([]|[ap]m\b|utc\b)/gi, '\t')
    .replace(/$/gm, '\t');
}

/** With no heading for time, the header is the line above the first row of values, if that line is as wide. */
function byFirstValues(text: string, delimiter: string): Table | null {
  const lines = text.split('\n', HEAD_LINES);
  const cellsOf = (line = ''): string[] =>
    line.split(delimiter).flatMap((cell) => cell.trim().replace(/^"(.*)"$/, '$1') || []);
  // pandas leaves the heading of its index blank.
  const isIndexed = lines[0].startsWith(delimiter) && cellsOf(lines[0]).length === cellsOf(lines[1]).length - 1;
  if (isIndexed) return readTable(text, (cells) => cells[0] === '' && cells.length === cellsOf(lines[1]).length);
  const first = lines.findIndex((line) => cellsOf(line).length > 0 && cellsOf(line).every(isValue));
  if (first < 0) return null;
  const width = cellsOf(lines[first]).length;
  const above = lines.slice(0, first).findLastIndex((line) => cellsOf(line).length > 0);
  const isHeaded = cellsOf(lines[above]).length === width;
  const made =
    width > 2
      ? ['time', ...Array.from({ length: width - 1 }, (_, i) => `column${i + 2}`)]
      : ['time', 'elevation'].slice(-width);
  const skipped = isHeaded ? above : first;
  const start = lines.slice(0, skipped).reduce((sum, line) => sum + line.length + 1, 0);
  const body = `${isHeaded ? '' : `${made.join(delimiter)}${delimiter}\n`}${text.slice(start)}`;
  const table = readTable(body, (cells) => cells.filter(Boolean).length === width);
  const renumber = ({ line, cells }: Row): Row => ({ line: line + skipped - Number(!isHeaded), cells });
  return table && { ...table, header: renumber(table.header), rows: table.rows.map(renumber) };
}

/** The table under the first line that names time and has times under it, which a title that speaks of time has not. */
function headed(text: string): Table | null {
  const table = readTable(text, (cells) => cells.filter(Boolean).length > 1 && cells.some(isTimeHeading));
  if (!table || table.rows.length === 0) return table;
  const hasTime = ({ cells }: Row): boolean =>
    cells.some((cell, at) => isTimeHeading(table.header.cells[at] ?? '') && isValue(cell));
  const first = table.rows.findIndex(hasTime);
  if (first >= 0 && !table.rows.slice(0, first).some(({ cells }) => cells.some(isTimeHeading))) return table;
  if (first < 0 && table.rows.some(({ cells }) => cells.length === table.header.cells.length && cells.some(isValue)))
    return table;
  const { line } = table.header;
  return headed('\n'.repeat(line) + text.slice(text.split('\n', line).join('\n').length + 1));
}

function findTable(text: string): Table {
  const head = text.split('\n', HEAD_LINES).join('\n');
  const delimiter = [';', ','].find(
    (mark) => byFirstValues(head, mark)?.rows[0]?.cells.filter(Boolean).slice(1).length,
  );
  const table = headed(text) ?? (delimiter ? byFirstValues(text, delimiter) : null);
  if (table) return table;
  const tabbed = tabSeparated(text);
  const found = headed(tabbed) ?? byFirstValues(tabbed, '\t');
  if (found) return found;
  throw badInput(
    'The format is not known. Expected an NDBC, CO-OPS, SWAN or NetCDF file, or a table of numbers with a column headed "time".',
  );
}

function columnOf(
  heading: string,
  cells: readonly string[],
  placeOf: (row: number) => string,
  options: ReadOptions,
): Column {
  const named = splitHeading(heading);
  const letters = LATITUDE.test(keyOf(named)) ? 'NS' : LONGITUDE.test(keyOf(named)) ? 'EW' : null;
  const values = tabulate(cells.length, (row) =>
    letters ? parseDegrees(cells[row], letters) : parseDecimal(cells[row]),
  );
  const words = cells.flatMap((cell, row) => (Number.isNaN(values[row]) && !MISSING.test(cell) ? [row] : []));
  const numbers = values.filter(Number.isFinite).length;
  // Among numbers, "(5)" or "1 200" is a number written another way, and no sign that the column is text.
  if (words.length > numbers && (numbers === 0 || !words.every((row) => looksNumeric(cells[row])))) {
    return { ...named, values: values.fill(NaN), texts: cells.map((cell) => cell || null) };
  }
  if (words.length > 0)
    throw badInput(`${placeOf(words[0])}: ${quote(cells[words[0]])} under ${quote(heading)} is not a number.`);
  return { ...named, values: values.map((value) => (options.missingValues?.includes(value) ? NaN : value)) };
}

export interface ReadTable extends TableData {
  /** Whether the file gave no times, so that they count the rows at `sampleRateHz`, or else at 1. */
  readonly isUntimed: boolean;
}

/** A table from named columns of text, in the order given. Time is in seconds, or is dates and times. */
export function tableOfCells(
  headings: readonly string[],
  rows: readonly (readonly string[])[],
  placeOf: (row: number) => string,
  options: ReadOptions,
): ReadTable {
  checkSize(headings.length * rows.length);
  const cellsAt = (at: number): string[] => rows.map((cells) => cells[at] ?? '');
  const keys = headings.map((heading) => keyOf(splitHeading(heading)));
  const isDateAt = (at: number): boolean => isWrittenTime(rows[0]?.[at] ?? '');
  const timeAt = [/^(datetime|timestamp|isotime|time)/, /./].map((name) =>
    keys.findIndex((key) => TIME.test(key) && name.test(key)),
  );
  const clock = timeAt.find((at) => at >= 0) ?? -1;
  // Dates have a column of their own when the time column holds only the clock.
  const date =
    isDateAt(clock) || isValue(rows[0]?.[clock] ?? '')
      ? -1
      : keys.findIndex((key, at) => DATE.test(key) || isDateAt(at));
  const own = [date, clock].filter((at) => at >= 0);
  const stamps = rows.map((cells) =>
    own
      .map((at) => cells[at] ?? '')
      .join(' ')
      .trim(),
  );
  const dated = own.length > 0 && Number.isNaN(parseDecimal(stamps[0] ?? '0'));
  const secondsOf = (): Float64Array => {
    const { unit, values } = columnOf(headings[own[0]], stamps, placeOf, {});
    const perSecond = unit === null ? 1 : countIn('s', unit);
    const blank = values.findIndex(Number.isNaN);
    if (blank >= 0) throw badInput(`${placeOf(blank)}: the time is missing.`);
    if (!perSecond) throw badInput(`Time is in ${quote(unit)}. Use s, ms, min, h or days.`);
    return values.map((value) => value / perSecond);
  };
  const rate = checkPositive('sampleRateHz', options.sampleRateHz ?? 1);
  return {
    times: dated
      ? parseTimes(stamps, placeOf, options)
      : own.length > 0
        ? secondsOf()
        : tabulate(rows.length, (i) => i / rate),
    dated,
    isUntimed: own.length === 0,
    columns: headings.flatMap((heading, at) =>
      heading === '' || own.includes(at) ? [] : [columnOf(heading, cellsAt(at), placeOf, options)],
    ),
  };
}

/** "1,234" may well be a thousand and more, in a table that shows no other decimal comma. */
function checkNoThousands(rows: readonly Row[]): void {
  const withComma = rows.flatMap(({ line, cells }) =>
    cells.flatMap((cell) => (/^-?\d+,\d+$/.test(cell) ? [{ line, cell }] : [])),
  );
  if (withComma.length === 0 || !withComma.every(({ cell }) => /^-?[1-9]\d{0,2},\d{3}$/.test(cell))) return;
  const [{ line, cell }] = withComma;
  throw badInput(
    `Row ${line}: ${quote(cell)} may have a thousands separator or a decimal comma. Save numbers with neither.`,
  );
}

/** Reads a table as spreadsheets and programs save it, keeping the order of its rows. */
export function readOceanTable(file: Uint8Array | string, options: ReadOptions = {}): ReadTable {
  const { header, rows, delimiter } = findTable(textOf(file, options.encoding));
  if (delimiter !== ';') checkNoThousands(rows);
  const body = rows.filter(({ cells }) => !/^[#%](?!N\/A)/.test(cells[0]) && !/^-{2,}$/.test(cells.join('')));
  // Loggers put a row of units under the headings.
  const hasUnits = body.length > 1 && !body[0].cells.some(isValue) && body[0].cells.some((cell) => !MISSING.test(cell));
  const units = hasUnits ? body.shift()?.cells.map((cell) => cell.replace(/^[([](.*)[)\]]$/, '$1')) : [];
  const headings = header.cells.map(
    (cell, at) => `${cell.replace(/^[#%]\s*/, '')}${units?.[at] ? ` (${units[at]})` : ''}`,
  );
  return tableOfCells(
    headings,
    body.map(({ cells }) => cells),
    (row) => `Row ${body[row].line}`,
    options,
  );
}
