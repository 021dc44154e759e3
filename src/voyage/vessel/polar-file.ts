import { badInput, limitExceeded, quote } from '../../base/errors.ts';
import { parseDecimal } from '../../formats/numbers.ts';
import { type Row, readTable } from '../../formats/table.ts';
import { decodeText } from '../../formats/text.ts';
import { checkPolar, type PolarTable } from './spec.ts';

const MAX_POLAR_BYTES = 500_000;

const numberIn = (cell: string): number => parseDecimal(cell.replace(/\s*(°|º|deg|kn|kts?|knots)\s*$/i, ''));

function numbersIn({ line, cells }: Row, first: number): number[] {
  return cells.slice(first, cells.findLastIndex((cell) => cell.trim() !== '') + 1).map((cell) => {
    if (Number.isNaN(numberIn(cell))) throw badInput(`Line ${line} of the polar: ${quote(cell)} is not a number.`);
    return numberIn(cell);
  });
}

/** Reads a table with wind speeds in knots along the top and wind angles down the side, as `.pol` and CSV files have. */
export function readPolar(file: string | Uint8Array): PolarTable {
  if (file.length > MAX_POLAR_BYTES) throw limitExceeded(`A polar may have at most ${MAX_POLAR_BYTES} bytes.`);
  const lines = (typeof file === 'string' ? file.replace(/^\ufeff/, '') : decodeText(file).text).split(/\r\n?|\n/);
  const isSpaced =
    !lines.some((line) => /[\t;|]|\d"?,.*,\s*"?\d+\./.test(line)) && lines.some((line) => /\d +\d/.test(line));
  const kept = lines.map((line) => (/^\s*[#!]/.test(line) ? '' : isSpaced ? line.trim().replace(/ +/g, '\t') : line));
  // With spaces between the cells, an empty corner leaves no trace.
  const [first = '', second = ''] = kept.filter((line) => /\d\t\d/.test(line));
  if (isSpaced && first.split('\t').length < second.split('\t').length) kept[kept.indexOf(first)] = `\t${first}`;
  const text = kept.join('\n');
  // One number marks the header, so that a flaw in it is reported and the next row is not taken in its place.
  const table = readTable(text, (cells) => cells.slice(1).some((cell) => !Number.isNaN(numberIn(cell))));
  if (!table || table.rows.length === 0) {
    throw badInput('A polar needs a first row of wind speeds, and then a row for each wind angle.');
  }
  const winds = numbersIn(table.header, 1);
  const rows = table.rows.map((row) => {
    const [{ line }, numbers] = [row, numbersIn(row, 0)];
    if (numbers.length !== winds.length + 1) {
      throw badInput(`Line ${line} of the polar has ${numbers.length - 1} values for ${winds.length} wind speeds.`);
    }
    return numbers;
  });
  // Some files go on round the port side, which mirrors the other.
  const starboard = rows.filter(([angle]) => angle <= 180 || angle > 360).sort((a, b) => a[0] - b[0]);
  const columns = [...winds.keys()].sort((a, b) => winds[a] - winds[b]);
  const polar = {
    anglesDegrees: starboard.map(([angle]) => angle),
    windKnots: columns.map((column) => winds[column]),
    values: starboard.map((row) => columns.map((column) => row[column + 1])),
  };
  checkPolar('the polar', polar, -180);
  return polar;
}
