// The adaptive entropy coder of CCSDS 121.0-B, which GRIB2 template 5.42 uses.
import { badInput } from '../../base/errors.ts';
import { BitReader } from './bits.ts';

const [SIGNED, PREPROCESSED, RESTRICTED, PADDED] = [1, 8, 16, 32];
const REST_OF_SEGMENT = 5;
const SEGMENT_BLOCKS = 64;

export interface CcsdsOptions {
  readonly bits: number;
  readonly flags: number;
  readonly blockSize: number;
  /** The blocks between two reference samples. */
  readonly interval: number;
}

/** Turns mapped differences back into samples, in place. The first is a sample already. */
function undoPrediction(values: Float64Array, most: number): void {
  for (let i = 1; i < values.length; i++) {
    const last = values[i - 1];
    const mapped = values[i];
    const room = Math.min(last, most - last);
    if (mapped > 2 * room) values[i] = room === last ? mapped : most - mapped;
    else values[i] = mapped % 2 === 1 ? last - (mapped + 1) / 2 : last + mapped / 2;
  }
}

export function decodeCcsds(bytes: Uint8Array, count: number, options: CcsdsOptions): Float64Array {
  const { bits, flags, blockSize, interval } = options;
  if (flags & SIGNED || blockSize === 0 || interval === 0 || bits > 32) {
    throw badInput('Packing template 5.42 (CCSDS) has options that cannot be read.');
  }
  const reader = new BitReader(bytes);
  const idBits = bits > 16 ? 5 : bits > 8 ? 4 : flags & RESTRICTED && bits <= 4 ? Math.ceil(bits / 2) : 3;
  const values = new Float64Array(count + blockSize);
  for (let start = 0; start < count; start += blockSize * interval) {
    const end = Math.min(count, start + blockSize * interval);
    for (let block = start; block < end; block += blockSize) {
      const id = reader.read(idBits);
      const inPairs = id === 0 && reader.read(1) === 1;
      const blockEnd = block + blockSize;
      let at = block;
      if (block === start && flags & PREPROCESSED) values[at++] = reader.read(bits);
      if (id === 2 ** idBits - 1) {
        while (at < blockEnd) values[at++] = reader.read(bits);
      } else if (id > 0) {
        for (let i = at; i < blockEnd; i++) values[i] = reader.unary() * 2 ** (id - 1);
        for (let i = at; i < blockEnd; i++) values[i] += reader.read(id - 1);
      } else if (inPairs) {
        while (at < blockEnd) {
          const code = reader.unary();
          const sum = Math.floor((Math.sqrt(8 * code + 1) - 1) / 2);
          const second = code - (sum * (sum + 1)) / 2;
          if ((at - block) % 2 === 0) values[at++] = sum - second;
          values[at++] = second;
        }
      } else {
        const code = reader.unary() + 1;
        const done = (block - start) / blockSize;
        const rest = Math.min(interval - done, SEGMENT_BLOCKS - (done % SEGMENT_BLOCKS));
        const zeroBlocks = code === REST_OF_SEGMENT ? rest : code > REST_OF_SEGMENT ? code - 1 : code;
        block += (zeroBlocks - 1) * blockSize;
      }
    }
    if (flags & PREPROCESSED) undoPrediction(values.subarray(start, end), 2 ** bits - 1);
    if (flags & PADDED) reader.align();
  }
  return values.subarray(0, count);
}
