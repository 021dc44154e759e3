import * as L from 'leaflet';
import { createContext } from 'preact';
import { useContext, useEffect, useRef } from 'preact/hooks';

export const MapContext = createContext<L.Map | null>(null);

export function useMap(): L.Map {
  return useContext(MapContext) as L.Map;
}

/** Keeps the layer that `make` gives on the map, and makes it anew when any of `inputs` changes. */
export function useLayer(make: () => L.Layer | null | undefined, inputs: readonly unknown[]): void {
  const map = useMap();
  useEffect(() => {
    const layer = make()?.addTo(map);
    return () => void layer?.remove();
  }, [map, ...inputs]);
}

function useLatest<T>(value: T): { readonly current: T } {
  const latest = useRef(value);
  latest.current = value;
  return latest;
}

export function useMapEvent(type: 'click' | 'mousemove', handle: (event: L.LeafletMouseEvent) => void): void {
  const map = useMap();
  const latest = useLatest(handle);
  useEffect(() => {
    const listener = (event: L.LeafletMouseEvent): void => latest.current(event);
    map.on(type, listener);
    return () => void map.off(type, listener);
  }, [map, type, latest]);
}

/** Its east goes on past 180°, where it crosses. */
export function boxOf({
  west,
  south,
  east,
  north,
}: Record<'west' | 'south' | 'east' | 'north', number>): L.LatLngBounds {
  return L.latLngBounds([south, west], [north, east < west ? east + 360 : east]);
}

export function fitMap(map: L.Map, bounds: L.LatLngBounds, maxZoom = 16): void {
  const padding = Math.min(60, map.getSize().y / 8);
  if (bounds.isValid())
    map.fitBounds(bounds, {
      paddingTopLeft: [padding, 60],
      paddingBottomRight: [padding, padding],
      maxZoom,
      animate: false,
    });
}

/** A label that is shown as text. Leaflet takes a plain string as HTML, so never hand it one. */
export function textNode(text: string): HTMLElement {
  return Object.assign(document.createElement('span'), { textContent: text });
}

export interface Pin {
  readonly at: L.LatLngLiteral;
  /** A letter or two inside it. */
  readonly mark?: string;
  readonly title: string;
  readonly color: string;
  readonly size?: number;
  /** Makes it draggable. */
  readonly onMove?: (to: L.LatLng) => void;
  readonly onClick?: () => void;
}

/** A round marker. It is made anew only when it looks different or `revision` changes, so a drag is not cut short. */
export function usePin(pin: Pin | null | undefined, revision?: unknown): void {
  const latest = useLatest(pin);
  useLayer(() => {
    if (!pin) return null;
    const { at, mark = '', title, color, size = 30, onMove } = pin;
    const html = textNode(mark);
    html.style.background = color;
    const icon = L.divIcon({ html, className: 'pin', iconSize: [size, size] });
    // The panel offers all that a pin does, so pins stay out of the keyboard's way.
    return L.marker(at, {
      icon,
      title,
      draggable: Boolean(onMove),
      keyboard: false,
      autoPan: true,
      zIndexOffset: -size,
    })
      .on('dragend', ({ target }) => onMove && latest.current?.onMove?.((target as L.Marker).getLatLng().wrap()))
      .on('click', () => latest.current?.onClick?.());
  }, [pin?.at.lat, pin?.at.lng, pin?.mark, pin?.title, pin?.color, revision]);
}

/** A point as it is written in the URL. */
export function formatPoint({ lat, lng }: L.LatLngLiteral): string {
  return `${lat.toFixed(5)},${lng.toFixed(5)}`;
}

export function parsePoint(text: string | undefined): L.LatLngLiteral | null {
  const match = /^\s*(-?\d+(?:\.\d+)?)\s*,\s*(-?\d+(?:\.\d+)?)\s*$/.exec(text ?? '');
  return match && Math.abs(+match[1]) <= 90 && Math.abs(+match[2]) <= 180 ? { lat: +match[1], lng: +match[2] } : null;
}
