import { lazy } from '../base/collections.ts';
import { readPackageJson } from '../geo/world-data.ts';
import type { PortList } from './port-choice.ts';
import { checkPort, PortBook } from './ports.ts';

interface SourcePort {
  readonly name: string;
  readonly country: string;
  readonly coordinates?: readonly [number, number];
}

/** The source gives these as latitude, then longitude. */
const SWAPPED = ['CDBOA', 'CDMAT', 'DZAAE', 'REPDG', 'VEGUB'];

/** The ports of the `sea-ports` package that have a position, read on first use. */
export const worldPorts: () => PortList = lazy(() => {
  const source = readPackageJson<Record<string, SourcePort>>('sea-ports/lib/ports.json');
  const ports = Object.entries(source).flatMap(([code, { name, country, coordinates }]) => {
    if (!coordinates) return [];
    const [longitude, latitude] = SWAPPED.includes(code) ? coordinates.toReversed() : coordinates;
    return [checkPort({ code, name, countryName: country, latitude, longitude })];
  });
  return { book: new PortBook(ports), areas: [] };
});
