// Preferred ports: which ports the cargo of an area goes through, and in what shares.
import type { MultiPolygon } from 'geojson';
import { checkNumber, checkText } from '../base/checks.ts';
import { getOrMake } from '../base/collections.ts';
import { badInput, limitExceeded, quote, within } from '../base/errors.ts';
import { type LatLng, longitudeNear } from '../geo/distance.ts';
import { polygonsOf } from '../geo/geojson.ts';
import { type Ring, ringHolds, signedArea, unwrapRing } from '../geo/land-rings.ts';
import { arcKm, nearestOnArc, toVector, vectorOf } from '../geo/sphere.ts';
import { checkPort, type Port, type PortBook, portCode } from './ports.ts';
import type { Maybe } from './request.ts';

export const MAX_AREAS = 1000;
export const MAX_AREA_PORTS = 100;
export const MAX_AREA_POSITIONS = 100_000;

export interface AreaPort {
  readonly code: string;
  readonly share: number;
  /** For a port that is not in the list. */
  readonly position: LatLng | null;
}

export interface PortArea {
  readonly name: string;
  readonly geometry: MultiPolygon;
  readonly ports: readonly AreaPort[];
}

export interface PortAreaInput {
  readonly name: string;
  /** A GeoJSON Polygon or MultiPolygon, bare or in a feature. */
  readonly geometry: unknown;
  /** A bare code has a share of 1. */
  readonly ports: readonly (
    | string
    | { readonly code: string; readonly share?: Maybe<number>; readonly position?: Maybe<LatLng> }
  )[];
}

export interface PreferredPort {
  readonly port: Port;
  /** Its part of the area's shares. They are scaled to add up to 1 when they add up to more. */
  readonly share: number;
  /** The area that chose it. Null for a port that was chosen as the nearest. */
  readonly area: string | null;
}

export function checkArea({ name, geometry, ports }: PortAreaInput): PortArea {
  const own = checkText("The area's name", String(name ?? ''));
  return within(`Area ${quote(own)}`, () => {
    const coordinates = polygonsOf(geometry).map((rings) => rings.map((ring) => ring.map(([x, y]) => [x, y])));
    if (coordinates.length === 0) throw badInput('It has no polygon.');
    if (!Array.isArray(ports) || ports.length === 0) throw badInput('It has no ports.');
    if (ports.length > MAX_AREA_PORTS) throw limitExceeded(`It has more than ${MAX_AREA_PORTS} ports.`);
    const checked = (ports as PortAreaInput['ports']).map((port): AreaPort => {
      const { code, share, position } = typeof port === 'string' ? { code: port, share: 1, position: null } : port;
      const place = position && checkPort({ ...position, code });
      return {
        code: portCode(code),
        share: checkNumber('share', share ?? 1, 0, 1e12),
        position: place ? { latitude: place.latitude, longitude: place.longitude } : null,
      };
    });
    return { name: own, geometry: { type: 'MultiPolygon', coordinates }, ports: checked };
  });
}

/** Fails when there are too many, or one names a port that is nowhere. */
export function checkAreas(areas: readonly PortArea[], book: PortBook): readonly PortArea[] {
  if (areas.length > MAX_AREAS) throw limitExceeded(`There are more than ${MAX_AREAS} areas.`);
  if (areas.reduce((sum, { geometry }) => sum + geometry.coordinates.flat(2).length, 0) > MAX_AREA_POSITIONS)
    throw limitExceeded(`The areas have more than ${MAX_AREA_POSITIONS} positions in all.`);
  for (const area of areas) within(`Area ${quote(area.name)}`, () => area.ports.map((port) => portOf(port, book)));
  return areas;
}

/** The areas that a request gives, or else the list's own. */
export function areasOr(
  given: Maybe<readonly PortAreaInput[]>,
  own: readonly PortArea[],
  book: PortBook,
): readonly PortArea[] {
  return given ? checkAreas(given.map(checkArea), book) : own;
}

function portOf({ code, position }: AreaPort, book: PortBook): Port {
  return position ? checkPort({ ...book.find(code), ...position, code }) : book.get(code);
}

const RINGS = new WeakMap<PortArea, Ring[][]>();

function ringsOf(area: PortArea): Ring[][] {
  return getOrMake(RINGS, area, () =>
    area.geometry.coordinates.map((rings) => rings.map((ring, i) => unwrapRing(ring, i > 0))),
  );
}

function holds(area: PortArea, { latitude, longitude }: LatLng): boolean {
  return ringsOf(area).some((rings) => rings.every((ring) => ringHolds(ring, latitude, longitude) !== ring.isHole));
}

function sizeOf(area: PortArea): number {
  return ringsOf(area)
    .flat()
    .reduce((sum, ring) => sum + (ring.isHole ? -1 : 1) * Math.abs(signedArea(ring)), 0);
}

function kmTo(area: PortArea, point: LatLng): number {
  const from = vectorOf(point);
  let least = Infinity;
  for (const { degrees } of ringsOf(area).flat()) {
    for (let i = 2; i < degrees.length; i += 2) {
      const [x, y, dx, dy] = [
        degrees[i - 2],
        degrees[i - 1],
        degrees[i] - degrees[i - 2],
        degrees[i + 1] - degrees[i - 1],
      ];
      // An edge is straight in degrees, so only a short piece of it, abreast of the point, is a great circle.
      const squeeze = Math.cos((point.latitude * Math.PI) / 180) ** 2;
      const east = longitudeNear(point.longitude, x + dx / 2) - x;
      const abreast = (east * dx * squeeze + (point.latitude - y) * dy) / (dx * dx * squeeze + dy * dy) || 0;
      const reach = dx === 0 ? 1 : 0.5 / Math.abs(dx);
      const [a, b] = [-reach, reach].map((offset) => {
        const along = Math.max(0, Math.min(1, Math.max(0, Math.min(1, abreast)) + offset));
        return toVector(y + along * dy, x + along * dx);
      });
      least = Math.min(least, arcKm(from, nearestOnArc(from, a, b)));
    }
  }
  return least;
}

/** The ports of the smallest area that holds a point, largest share first. Unless `strict`, the nearest area will do. */
export function preferredPortsAt(
  point: LatLng,
  areas: readonly PortArea[],
  book: PortBook,
  strict: boolean,
): PreferredPort[] {
  const usable = areas.filter(({ ports }) => ports.some(({ share }) => share > 0));
  const round = usable.filter((area) => holds(area, point));
  const ranked =
    round.length > 0 || strict
      ? round.map((area) => ({ area, km: 0 }))
      : usable.map((area) => ({ area, km: kmTo(area, point) }));
  const area = ranked
    .sort((a, b) => (Math.abs(a.km - b.km) > 1e-6 ? a.km - b.km : sizeOf(a.area) - sizeOf(b.area)))
    .at(0)?.area;
  if (!area) return [];
  const total = Math.max(
    1,
    area.ports.reduce((sum, { share }) => sum + share, 0),
  );
  return area.ports
    .filter(({ share }) => share > 0)
    .sort((a, b) => b.share - a.share)
    .map((port) => ({ port: portOf(port, book), share: port.share / total, area: area.name }));
}
