// Traffic separation schemes, as a constraint on the course of a leg. In a lane a vessel goes with the traffic or straight
// across, and it enters a separation zone only to go straight across.
import { least } from 'd3-array';
import Flatbush from 'flatbush';
import { type LatLng, longitudeNear } from '../../geo/distance.ts';
import { directionDegrees } from '../../weather/weather.ts';
import { approach, between, near, offsetKm } from './lines.ts';
import type { TrafficArea } from './traffic-file.ts';

const [ALONG_DEGREES, ACROSS_DEGREES] = [20, 10];
/** How many lanes, nearest by their boxes, are measured to find the one that a zone belongs to. */
const NEAREST_LANES = 8;
const TOUCH = 1e-9;

type Span = readonly [from: number, to: number];

/** The fractions between which a leg lies inside some rings. */
function spansInside(rings: TrafficArea['rings'], a: LatLng, b: LatLng): Span[] {
  const [dx, dy] = [b.longitude - a.longitude, b.latitude - a.latitude];
  const side = (point: LatLng): number => dx * (point.latitude - a.latitude) - dy * (point.longitude - a.longitude);
  const crossings: number[] = [];
  for (const ring of rings) {
    for (let i = 0; i < ring.length; i++) {
      const [p, q] = [ring[i], ring[(i + 1) % ring.length]];
      if (side(p) > 0 === side(q) > 0) continue;
      const { longitude, latitude } = between(p, q, side(p) / (side(p) - side(q)));
      crossings.push(((longitude - a.longitude) * dx + (latitude - a.latitude) * dy) / (dx * dx + dy * dy));
    }
  }
  // The leg's endless line goes in and out in turn.
  crossings.sort((x, y) => x - y);
  const spans: Span[] = [];
  for (let i = 1; i < crossings.length; i += 2) {
    const [from, to] = [Math.max(0, crossings[i - 1]), Math.min(1, crossings[i])];
    if (to - from > TOUCH) spans.push([from, to]);
  }
  return spans;
}

function isCovered([from, to]: Span, by: readonly Span[]): boolean {
  let reached = from;
  for (const span of by.toSorted((x, y) => x[0] - y[0]))
    if (span[0] <= reached + TOUCH) reached = Math.max(reached, span[1]);
  return reached >= to - TOUCH;
}

export class Traffic {
  private readonly areas: readonly TrafficArea[];
  private readonly index: Flatbush;

  constructor(areas: readonly TrafficArea[]) {
    this.areas = areas;
    this.index = new Flatbush(areas.length);
    for (const { rings } of areas) {
      const [lngs, lats] = [rings[0].map((point) => point.longitude), rings[0].map((point) => point.latitude)];
      this.index.add(Math.min(...lngs), Math.min(...lats), Math.max(...lngs), Math.max(...lats));
    }
    this.index.finish();
  }

  /** Points along the middle of each lane, so that a coarse graph can follow it. */
  get guides(): LatLng[] {
    return this.areas.flatMap(({ guides }) => guides);
  }

  allows(from: LatLng, to: LatLng): boolean {
    const shift = longitudeNear(from.longitude, 0) - from.longitude;
    return [shift - 360, shift, shift + 360].every((turn) =>
      this.allowsAsWritten(
        { latitude: from.latitude, longitude: from.longitude + turn },
        { latitude: to.latitude, longitude: to.longitude + turn },
      ),
    );
  }

  private allowsAsWritten(a: LatLng, b: LatLng): boolean {
    const [west, east] = [Math.min(a.longitude, b.longitude), Math.max(a.longitude, b.longitude)];
    const [followed, opposed]: Span[][] = [[], []];
    for (const i of this.index.search(west, Math.min(a.latitude, b.latitude), east, Math.max(a.latitude, b.latitude))) {
      const { rings, flowDegrees } = this.areas[i];
      for (const span of spansInside(rings, a, b)) {
        const [entry, exit] = span.map((fraction) => between(a, b, fraction));
        const flow = flowDegrees ?? this.flowNear(between(entry, exit, 0.5));
        const off = Math.abs(longitudeNear(directionDegrees(...offsetKm(entry, exit)) - flow, 0));
        if (Math.abs(off - 90) <= ACROSS_DEGREES) continue;
        if (flowDegrees === null) return false;
        (off <= ALONG_DEGREES ? followed : opposed).push(span);
      }
    }
    // Where lanes overlap, as at a bend or a junction, following one of them is enough.
    return opposed.every((span) => isCovered(span, followed));
  }

  private flowNear(point: LatLng): number {
    const { longitude, latitude } = near(point, 0);
    const isLane = (i: number): boolean => this.areas[i].flowDegrees !== null;
    const lanes = this.index.neighbors(longitude, latitude, NEAREST_LANES, Infinity, isLane).map((i) => this.areas[i]);
    const gapKm = ({ rings: [ring] }: TrafficArea): number =>
      Math.min(...ring.map((corner, i) => approach(point, corner, ring[(i + 1) % ring.length]).km));
    return least(lanes, gapKm)?.flowDegrees ?? 0;
  }
}
