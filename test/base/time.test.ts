import { expect, test } from 'vitest';
import { parseDate, parseDateTime, TimeZone, weekdayOf } from '../../src/base/time.ts';

const york = TimeZone.of('America/New_York');
const reread = (text, zone = york) => zone.format(zone.instantOf(parseDateTime(text)));

test.each([
  ['2026-07-01T08:30', '2026-07-01T08:30:00-04:00'],
  ['2026-01-01T08:30:15Z', '2026-01-01T03:30:15-05:00'],
  ['2026-01-01 08:30:00+05:45', '2025-12-31T21:45:00-05:00'],
  ['2026-11-01T01:30:00', '2026-11-01T01:30:00-04:00'],
  ['2026-11-01T02:30:00', '2026-11-01T02:30:00-05:00'],
  ['2026-03-08T02:30:00', '2026-03-08T03:30:00-04:00'],
])('%s in New York is %s', (text, expected) => {
  expect(reread(text)).toBe(expected);
});

test.each(['2026-02-30T08:00', '2026-01-01', '2026-01-01T24:00', 'tomorrow'])('%s is refused', (text) => {
  expect(() => parseDateTime(text)).toThrow('is not a date and time');
});

test('a service day starts at noon minus 12 hours', () => {
  expect(york.format(york.serviceDayStart(parseDate('2026-03-08')))).toBe('2026-03-07T23:00:00-05:00');
  expect(york.format(york.serviceDayStart(parseDate('2026-11-01')))).toBe('2026-11-01T01:00:00-04:00');
});

test('zones and weekdays', () => {
  expect(TimeZone.of('europe/madrid').id).toBe('Europe/Madrid');
  expect(() => TimeZone.of('Mars/Olympus')).toThrow('is not a time zone');
  expect(weekdayOf(parseDate('2026-12-20'))).toBe(6);
});
