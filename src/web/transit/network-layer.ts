import * as L from 'leaflet';
import { useEffect, useMemo } from 'preact/hooks';
import { CanvasLayer } from '../map/canvas-layer.ts';
import { useLayer, useMap, useMapEvent } from '../map/hooks.ts';
import { LAND_COLOR } from '../map/land.ts';
import { type Drawing, latLngOf, type Stop } from './network.ts';

export const DEFAULT_COLOR = '#3d6a8a';
/** With more than this in view, stops would hide the lines, and could not be told apart to click. */
const MOST_STOPS_SHOWN = 900;
const MOST_STOPS_NAMED = 150;
const HIT_PIXELS = 11;
/** The world outline is up to a kilometre out, so the ground round each street is drawn as land too. */
const GROUND_METRES = 450;
const METRES_PER_PIXEL_AT_ZOOM_0 = 156_543;

interface Placed {
  readonly stop: Stop;
  readonly point: L.Point;
}

function inView(map: L.Map, stops: readonly Stop[]): Placed[] {
  const view = map.getBounds();
  const seen = stops.filter(({ latitude, longitude }) => view.contains([latitude, longitude]));
  return seen.length > MOST_STOPS_SHOWN
    ? []
    : seen.map((stop) => ({ stop, point: map.latLngToContainerPoint(latLngOf(stop)) }));
}

function paintStops(context: CanvasRenderingContext2D, placed: readonly Placed[], screen: L.Bounds): void {
  const radius = placed.length > MOST_STOPS_NAMED ? 2.5 : 3.5;
  for (const { point } of placed) {
    context.moveTo(point.x + radius, point.y);
    context.arc(point.x, point.y, radius, 0, 2 * Math.PI);
  }
  Object.assign(context, { fillStyle: '#fff', strokeStyle: '#44555e', lineWidth: 1.25 });
  context.fill();
  context.stroke();
  if (placed.length > MOST_STOPS_NAMED) return;

  Object.assign(context, {
    font: `11px ${getComputedStyle(document.body).fontFamily}`,
    fillStyle: '#33434b',
    strokeStyle: LAND_COLOR,
    lineWidth: 3,
    lineJoin: 'round',
  });
  const taken = placed.map(({ point }) => L.bounds(point.subtract([3, 3]), point.add([3, 3])));
  for (const { stop, point } of placed) {
    const { width } = context.measureText(stop.name);
    const box = [7, -7 - width]
      .map((x) => L.bounds(point.add([x - 1, -7]), point.add([x + width + 1, 7])))
      .find((side) => screen.contains(side) && !taken.some((other) => other.overlaps(side)));
    if (!box) continue;
    taken.push(box);
    context.strokeText(stop.name, box.getTopLeft().x + 1, point.y + 4);
    context.fillText(stop.name, box.getTopLeft().x + 1, point.y + 4);
  }
}

function groundLayer({ branches }: Drawing): L.Layer {
  const streets = branches
    .filter(({ mode }) => mode === 'BUS' || mode === 'TRAM' || mode === 'TROLLEYBUS')
    .map(({ path }) => path);
  const renderer = L.canvas({ pane: 'ground', padding: 0.3 });
  const ground = L.polyline(streets, { renderer, color: LAND_COLOR, interactive: false, smoothFactor: 6 });
  const resize = (map: L.Map): void => {
    const metresPerPixel =
      (METRES_PER_PIXEL_AT_ZOOM_0 * Math.cos((map.getCenter().lat * Math.PI) / 180)) / 2 ** map.getZoom();
    ground.setStyle({ weight: GROUND_METRES / metresPerPixel });
  };
  return L.layerGroup([renderer, ground, new CanvasLayer('ground', (_, map) => resize(map))]);
}

interface Options {
  /** Platforms one by one, as an editor needs, and not their stations. */
  readonly platforms: boolean;
  /** Lines step back while something is drawn over them. */
  readonly faint: boolean;
  readonly onClick: (at: L.LatLng, stop: Stop | undefined) => void;
  readonly onHover?: (stop: Stop | undefined) => void;
}

/** Draws a network, and tells which stop is under the pointer. */
export function useNetworkLayer(drawing: Drawing | null, { platforms, faint, onClick, onHover }: Options): void {
  const map = useMap();
  const shown = useMemo(() => ({ placed: [] as Placed[] }), []);

  useLayer(() => drawing && groundLayer(drawing), [drawing]);
  useLayer(() => {
    const byColor = new Map<string, L.LatLngTuple[][]>();
    for (const { line, path } of drawing?.branches ?? []) {
      const color = line?.color ?? DEFAULT_COLOR;
      byColor.set(color, [...(byColor.get(color) ?? []), path]);
    }
    const style = {
      renderer: L.canvas({ pane: 'backdrop', padding: 0.3 }),
      weight: (drawing?.branches.length ?? 0) > 50 ? 1.75 : 3,
      opacity: faint ? 0.33 : 0.8,
      interactive: false,
    };
    return L.layerGroup([
      style.renderer,
      ...[...byColor].map(([color, paths]) => L.polyline(paths, { ...style, color })),
    ]);
  }, [drawing, faint]);
  useLayer(() => {
    const stops = [...(drawing?.stops.values() ?? [])].filter(({ kind, station }) =>
      platforms ? kind === 'STOP' : station === null,
    );
    return new CanvasLayer('labels', (context) => {
      shown.placed = inView(map, stops);
      paintStops(context, shown.placed, L.bounds([0, 0], map.getSize()));
    });
  }, [drawing, platforms]);

  const stopAt = ({ containerPoint }: L.LeafletMouseEvent): Stop | undefined =>
    shown.placed
      .map(({ stop, point }) => ({ stop, pixels: point.distanceTo(containerPoint) }))
      .filter(({ pixels }) => pixels <= HIT_PIXELS)
      .sort((a, b) => a.pixels - b.pixels)[0]?.stop;
  useMapEvent('click', (event) => onClick(event.latlng.wrap(), stopAt(event)));
  useMapEvent('mousemove', (event) => {
    if (event.originalEvent.buttons !== 0) return;
    const stop = stopAt(event);
    map.getContainer().classList.toggle('pointing', stop !== undefined);
    onHover?.(stop);
  });
  useEffect(() => () => map.getContainer().classList.remove('pointing'), [map]);
}
