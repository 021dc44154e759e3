import { expect, test } from 'vitest';
import { number, oneOf, place, repeated } from '../../src/cli/options.ts';

test('a place is a port code or a point', () => {
  expect(['NL RTM', '-33.9, 18.4'].map(place)).toEqual(['NL RTM', { latitude: -33.9, longitude: 18.4 }]);
  for (const text of ['1,x', '1,', ',2', '51,9,4,1']) expect(() => place(text)).toThrow('LAT,LNG');
});

test('a number may have a decimal comma, and may not be blank', () => {
  expect(repeated(number)('12,5', [1])).toEqual([1, 12.5]);
  for (const text of ['', '12kn', 'Infinity']) expect(() => number(text)).toThrow('Expected a number.');
});

test('a choice is read in any case, and a wrong one lists the rest', () => {
  const read = oneOf(['WAVE_HEIGHT', 'WIND']);
  expect(['wave-height', 'WAVE_HEIGHT', 'Wind'].map(read)).toEqual(['WAVE_HEIGHT', 'WAVE_HEIGHT', 'WIND']);
  expect(() => read('constructor')).toThrow('Expected one of wave-height, wind.');
  expect(oneOf({ 'm/s': 1 })('M/S')).toBe(1);
});
