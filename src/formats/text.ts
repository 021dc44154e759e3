import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { badInput, quote } from '../base/errors.ts';

export const LEGACY_ENCODING = 'windows-1252';

export interface DecodedText {
  readonly text: string;
  /** True when nothing marked the encoding and Windows-1252 was assumed, which the user should be told. */
  readonly guessed: boolean;
}

/** The Unicode encoding that a file's first bytes mark or betray, if any. */
export function markedEncoding(bytes: Uint8Array): string | null {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8';
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if (a === 0xfe && b === 0xff) return 'utf-16be';
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return 'utf-32be';
  // UTF-16 with no mark: separators and digits put a zero in every other byte.
  const zeros = [0, 0];
  const head = bytes.subarray(0, 512);
  for (let i = 0; i < head.length; i++) if (head[i] === 0) zeros[i % 2]++;
  if (zeros[1] > head.length / 8 && zeros[0] < zeros[1] / 8) return 'utf-16le';
  if (zeros[0] > head.length / 8 && zeros[1] < zeros[0] / 8) return 'utf-16be';
  return null;
}

export function checkEncoding(encoding: string): string {
  if (iconv.encodingExists(encoding)) return encoding;
  throw badInput(`${quote(encoding)} is not a known encoding, such as utf-8 or windows-1250.`);
}

/** A file that is mostly UTF-8 has had something pasted into it, and only those bytes are Windows-1252. */
function decodeUnmarked(buffer: Buffer): string {
  const raw = buffer.toString('latin1');
  const bytesOf = (run: string): Buffer => Buffer.from(run, 'latin1');
  const runs = /[\x80-\xff]+/g;
  let balance = 0;
  for (const [run] of raw.slice(0, 2 ** 20).matchAll(runs)) balance += isUtf8(bytesOf(run)) ? 1 : -1;
  if (balance <= 0) return iconv.decode(buffer, LEGACY_ENCODING);
  return raw.replace(runs, (run) => iconv.decode(bytesOf(run), isUtf8(bytesOf(run)) ? 'utf-8' : LEGACY_ENCODING));
}

/** Decodes by the byte-order mark, else `encoding`, else UTF-8 if valid, else Windows-1252. Line ends become \n. */
export function decodeText(bytes: Uint8Array, encoding?: string | null): DecodedText {
  const known = markedEncoding(bytes) ?? (encoding ? checkEncoding(encoding) : isUtf8(bytes) ? 'utf-8' : null);
  if (known && /^utf-?8$/i.test(known) && !isUtf8(bytes)) throw badInput('The file is not valid UTF-8 throughout.');
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = known ? iconv.decode(buffer, known) : decodeUnmarked(buffer);
  if (text.startsWith('PK\x03\x04')) {
    throw badInput('The file is a zip archive or a workbook, not text. Save a workbook as CSV first.');
  }
  if (text.includes('\0')) throw badInput('The file is binary, not text.');
  // Old DOS tools end a file with Ctrl-Z.
  const body = text.endsWith('\x1a') ? text.slice(0, -1) : text;
  return {
    text: body
      .replace(/^\ufeff+/, '')
      .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length))),
    guessed: known === null,
  };
}
