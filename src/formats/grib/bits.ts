import { badInput } from '../../base/errors.ts';

const cutShort = (): Error => badInput('The GRIB message is damaged or cut short.');

/** A section of a message, read by the octet numbers of the WMO tables, which count from 1. */
export class Section {
  readonly bytes: Uint8Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  from(octet: number, length = this.bytes.length - octet + 1): Uint8Array {
    if (length < 0 || octet - 1 + length > this.bytes.length) throw cutShort();
    return this.bytes.subarray(octet - 1, octet - 1 + length);
  }

  unsigned(octet: number, length = 1): number {
    return this.from(octet, length).reduce((value, byte) => value * 256 + byte, 0);
  }

  /** GRIB writes a sign bit and a magnitude, not two's complement. */
  signed(octet: number, length = 1): number {
    const value = this.unsigned(octet, length);
    const sign = 2 ** (8 * length - 1);
    return value >= sign ? sign - value : value;
  }

  isMissing(octet: number, length = 1): boolean {
    return this.from(octet, length).every((byte) => byte === 255);
  }

  float(octet: number, length: 4 | 8 = 4): number {
    const view = new DataView(this.bytes.buffer, this.from(octet, length).byteOffset, length);
    return length === 4 ? view.getFloat32(0) : view.getFloat64(0);
  }
}

export class BitReader {
  private readonly bytes: Uint8Array;
  private byte = 0;
  private used = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  read(count: number): number {
    let value = 0;
    for (let left = count; left > 0; ) {
      if (this.byte >= this.bytes.length) throw cutShort();
      const take = Math.min(left, 8 - this.used);
      value = value * (1 << take) + ((this.bytes[this.byte] >> (8 - this.used - take)) & ((1 << take) - 1));
      left -= take;
      this.used = (this.used + take) & 7;
      if (this.used === 0) this.byte++;
    }
    return value;
  }

  /** `count` numbers of `width` bits, and then the padding to a whole byte. */
  list(count: number, width: number): Float64Array {
    const values = new Float64Array(count);
    for (let i = 0; i < count; i++) values[i] = this.read(width);
    this.align();
    return values;
  }

  /** The number of zeros before the next one. */
  unary(): number {
    let zeros = 0;
    while (this.read(1) === 0) zeros++;
    return zeros;
  }

  align(): void {
    if (this.used > 0) this.read(8 - this.used);
  }
}
