import { gunzipSync } from 'node:zlib';
import { badInput, limitExceeded } from '../base/errors.ts';

/** A file's content, unpacked if it is gzipped. */
export function gunzipped(bytes: Uint8Array, maxBytes: number): Uint8Array {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: maxBytes, chunkSize: 2 ** 20 });
  } catch (error) {
    throw error instanceof RangeError
      ? limitExceeded(`The file unpacks to more than ${maxBytes / 2 ** 20} MiB.`)
      : badInput('The gzip file is damaged or cut short.');
  }
}
