import { Zip, ZipDeflate } from 'fflate';
import type { Cell } from '../../formats/table.ts';

const FLUSH_CHARS = 2 ** 20;

export type Rows = Iterable<readonly Cell[]>;

/** A feed is read by programs, which would show an apostrophe put before a formula, so text is written as it is. */
function csvLine(cells: readonly Cell[]): string {
  return `${cells.map((cell) => (typeof cell === 'string' && /[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : (cell ?? ''))).join(',')}\n`;
}

/** A zip with a `.txt` file for each table that has rows. */
export function zipOf(files: Record<string, [header: string, rows: Rows]>): Uint8Array {
  const parts: Uint8Array[] = [];
  const zip = new Zip((error, part) => {
    if (error) throw error;
    parts.push(part);
  });
  for (const [name, [header, rows]] of Object.entries(files)) {
    let entry: ZipDeflate | undefined;
    let text = `${header}\n`;
    for (const row of rows) {
      if (!entry) {
        entry = new ZipDeflate(`${name}.txt`, { level: 3 });
        zip.add(entry);
      }
      text += csvLine(row);
      if (text.length < FLUSH_CHARS) continue;
      entry.push(Buffer.from(text));
      text = '';
    }
    entry?.push(Buffer.from(text), true);
  }
  zip.end();
  return Buffer.concat(parts);
}
