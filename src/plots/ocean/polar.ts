// Polar marks on plain x and y scales: north is up, and angles run clockwise.
import type { Markish } from '@observablehq/plot';
import type { Polygon } from 'geojson';
import { RADIANS_PER_DEGREE } from '../../geo/distance.ts';
import { COLORS, type Panel, type PlotLibrary } from '../figure.ts';

/** A disc's centre and radii, in the units of the panel's scales. */
export interface Disc {
  readonly x: number;
  readonly y: number;
  readonly rx: number;
  readonly ry: number;
}

export const UNIT_DISC: Disc = { x: 0, y: 0, rx: 1, ry: 1 };

/** `share` is of the radius. */
export function polarPoint({ x, y, rx, ry }: Disc, degrees: number, share: number): [number, number] {
  return [
    x + rx * share * Math.sin(degrees * RADIANS_PER_DEGREE),
    y + ry * share * Math.cos(degrees * RADIANS_PER_DEGREE),
  ];
}

export function sector(disc: Disc, from: number, to: number, inner: number, outer: number): Polygon {
  const steps = Math.max(1, Math.ceil((to - from) / 5));
  const arc = (share: number): number[][] =>
    Array.from({ length: steps + 1 }, (_, i) => polarPoint(disc, from + ((to - from) * i) / steps, share));
  const ring = [...arc(outer), ...arc(inner).reverse()];
  return { type: 'Polygon', coordinates: [[...ring, ring[0]]] };
}

export function circle(disc: Disc, share = 1): Polygon {
  return { type: 'Polygon', coordinates: [Array.from({ length: 73 }, (_, i) => polarPoint(disc, 5 * i, share))] };
}

export interface PolarAxes {
  /** The values of the rings, and that of the rim. */
  readonly rings: readonly number[];
  readonly rim: number;
  readonly unit: string;
  /** Where the rings are labelled. */
  readonly labelDegrees: number;
  readonly withDegrees?: boolean;
  /** The names of the eight points, from north. */
  readonly compass: readonly string[];
  readonly radiusPx: number;
}

export function polarAxes(Plot: PlotLibrary, disc: Disc, axes: PolarAxes): Markish[] {
  const rings = axes.rings.filter((value) => value > 0 && value <= axes.rim);
  const { compass } = axes;
  const faint = { stroke: COLORS.grey, strokeWidth: 0.5, strokeOpacity: 0.7 };
  const spokes = compass.map((_, i) => [polarPoint(disc, 45 * i, 0), polarPoint(disc, 45 * i, 1)]);
  return [
    Plot.geo(
      [...rings.map((value) => circle(disc, value / axes.rim)), { type: 'MultiLineString', coordinates: spokes }],
      faint,
    ),
    Plot.geo(circle(disc), { stroke: COLORS.ink, strokeWidth: 0.8 }),
    Plot.text(
      compass.map((_, i) => polarPoint(disc, 45 * i, 1 + (axes.withDegrees ? 22 : 11) / axes.radiusPx)),
      {
        text: compass.map((name, i) => (axes.withDegrees ? `${name}\n${45 * i}°` : name)),
      },
    ),
    Plot.text(
      rings.map((value) => polarPoint(disc, axes.labelDegrees, value / axes.rim)),
      {
        text: rings.map((value) => `${value}${axes.unit}`),
        fill: COLORS.ink,
        stroke: '#fff',
        fontSize: 10,
      },
    ),
  ];
}

/** A panel with no axes in which x and y have one scale, `width` units across and centred on (`x`, `y`). */
export function squarePanel(widthPx: number, width: number, height: number, x = 0, y = 0): Panel {
  const bare = { axis: null, grid: false };
  return {
    height: Math.round((widthPx * height) / width),
    marginTop: 0,
    marginRight: 0,
    marginBottom: 0,
    marginLeft: 0,
    x: { ...bare, domain: [x - width / 2, x + width / 2] },
    y: { ...bare, domain: [y - height / 2, y + height / 2] },
  };
}
