import { expect, test } from 'vitest';
import { PackedFormat } from '../../src/formats/packed.ts';

test('a packed value keeps typed arrays, and says when it is of another kind or version', () => {
  const value = {
    name: 'é',
    none: null,
    bytes: Uint8Array.of(1),
    numbers: Float64Array.of(0.1, -2),
    list: [Int32Array.of(-7)],
  };
  const bytes = new PackedFormat('TEST', 2).pack(value);
  expect(new PackedFormat('TEST', 2).unpack(bytes)).toEqual(value);
  expect(() => new PackedFormat('TEST', 1).unpack(bytes)).toThrow('has format 2, and this Wayline reads format 1');
  expect(() => new PackedFormat('ELSE', 2).unpack(bytes)).toThrow('Expected a packed ELSE value');
});
