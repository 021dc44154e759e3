import { deflateSync, inflateSync } from 'node:zlib';
// This entry leaves out a native add-on that takes longer to find than it saves.
import { Encoder } from 'cbor-x/encode';
import { WaylineError } from '../base/errors.ts';

const cbor = new Encoder({ useRecords: false, mapsAsObjects: true, variableMapSize: true, copyBuffers: true });
const HEADER_BYTES = 6;

/**
 * A stored binary value: plain objects, arrays and typed arrays.
 *
 *   bytes 0-3   a tag of four ASCII letters that names the kind of value
 *   bytes 4-5   the format version, little-endian
 *   the rest    CBOR (RFC 8949, typed arrays by RFC 8746), compressed with zlib
 */
export class PackedFormat<T> {
  private readonly tag: string;
  private readonly version: number;
  private readonly level: number;

  constructor(tag: string, version: number, { compress = true } = {}) {
    this.level = Number(compress);
    this.tag = tag;
    this.version = version;
  }

  pack(value: T): Uint8Array<ArrayBuffer> {
    const body = deflateSync(cbor.encode(value), { level: this.level });
    const bytes = new Uint8Array(HEADER_BYTES + body.length);
    new TextEncoder().encodeInto(this.tag, bytes);
    new DataView(bytes.buffer).setUint16(4, this.version, true);
    bytes.set(body, HEADER_BYTES);
    return bytes;
  }

  unpack(bytes: Uint8Array): T {
    const tag = String.fromCharCode(...bytes.subarray(0, 4));
    if (tag !== this.tag) throw new Error(`Expected a packed ${this.tag} value, found ${JSON.stringify(tag)}.`);
    const version = bytes[4] | (bytes[5] << 8);
    if (version !== this.version) {
      throw new WaylineError(
        'UNAVAILABLE',
        `A stored ${tag} value has format ${version}, and this Wayline reads format ${this.version}. Upgrade Wayline.`,
      );
    }
    return cbor.decode(inflateSync(bytes.subarray(HEADER_BYTES))) as T;
  }
}
