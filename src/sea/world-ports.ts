import { lazy } from '../base/collections.ts';
import type { LngLat } from '../geo/distance.ts';
import { readPackageJson } from '../geo/world-data.ts';
import type { PortList } from './port-choice.ts';
import { checkPort, PortBook } from './ports.ts';

interface SourcePort {
  readonly name: string;
  readonly country: string;
  readonly coordinates?: readonly [number, number];
}

/** The source gives these as latitude, then longitude. */
const SWAPPED = 'ARDDC CDBOA CDMAT CLJRL CLPGO CLPPD DZAAE ISESK REPDG VEGUB'.split(' ');

/**
 * The source puts these at a namesake, or at the seat of their province. Each is model-placed here, to a kilometre or
 * two, as longitude and latitude.
 */
export const MOVED: Readonly<Record<string, LngLat>> = {
  ANEUX: [-62.99, 17.48],
  ANGSB: [-63.08, 18.08],
  ANSXM: [-63.05, 18.01],
  AUGOV: [136.68, -12.2],
  BMSOU: [-64.85, 32.25],
  BRITQ: [-44.37, -2.58],
  BRPCL: [-40.06, -19.84],
  CLCAP: [-73.13, -36.73],
  CNBHY: [109.07, 21.48],
  CNSWA: [116.68, 23.35],
  CNTAP: [113.67, 22.82],
  CNYTN: [114.27, 22.57],
  CNZHA: [110.41, 21.18],
  COPBO: [-71.98, 12.25],
  CUQMA: [-81.55, 23.06],
  EGEDK: [29.81, 31.14],
  FRHON: [0.24, 49.42],
  GBBEL: [-5.9, 54.62],
  GBSOW: [-2.85, 53.29],
  GPSBH: [-62.85, 17.9],
  IDBIT: [125.19, 1.44],
  IDBUR: [104, 1.17],
  JMPKS: [-77.6, 17.86],
  JPIYM: [133.55, 33.99],
  JPKND: [131, 33.79],
  JPKNU: [136.95, 34.87],
  JPKZU: [139.9, 35.37],
  JPMAI: [135.35, 35.47],
  JPSDU: [139.98, 35.46],
  JPSKM: [134.66, 34.78],
  JPTGO: [138.7, 35.14],
  JPTHS: [137.32, 34.73],
  PAMIT: [-79.88, 9.37],
  PEGSM: [-76.29, -13.8],
  PEPCH: [-79.44, -7.7],
  PESNX: [-75.24, -15.25],
  PHMLS: [125.49, 9.01],
  QAMES: [51.6, 24.92],
  THBGP: [100.98, 13.48],
  THMAT: [101.15, 12.67],
  THPKN: [100.59, 13.6],
  TNJAR: [11.11, 33.49],
  TRMAD: [28.68, 40.96],
  TRNEM: [26.92, 38.77],
  UYCYR: [-57.85, -34.47],
  VEPSU: [-64.19, 10.46],
};

/** The ports of the `sea-ports` package that have a position, read on first use. */
export const worldPorts: () => PortList = lazy(() => {
  const source = readPackageJson<Record<string, SourcePort>>('sea-ports/lib/ports.json');
  const ports = Object.entries(source).flatMap(([code, { name, country, coordinates }]) => {
    if (!coordinates) return [];
    const [longitude, latitude] = MOVED[code] ?? (SWAPPED.includes(code) ? coordinates.toReversed() : coordinates);
    return [checkPort({ code, name, countryName: country, latitude, longitude })];
  });
  return { book: new PortBook(ports), areas: [] };
});
