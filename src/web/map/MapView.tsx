import * as L from 'leaflet';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { graphql } from '../api/graphql.ts';
import { useQuery } from '../api/hooks.ts';
import { messages } from '../shell/language.ts';
import { Check } from '../ui/controls.tsx';
import { textNode } from './hooks.ts';
import { LandLayer } from './land.ts';

const text = messages({
  en: { map: 'Map', streets: 'Street map', zoomIn: 'Zoom in', zoomOut: 'Zoom out' },
  es: { map: 'Mapa', streets: 'Callejero', zoomIn: 'Acercar', zoomOut: 'Alejar' },
});

const TILES = graphql('query MapTiles { mapTiles { url attribution } }');

/** From the bottom. Leaflet's street tiles are at 200, its lines at 400 and its markers at 600. */
const PANES = { land: 150, ground: 160, backdrop: 350, labels: 450 };

function createMap(element: HTMLElement): L.Map {
  const map = L.map(element, {
    preferCanvas: true,
    zoomControl: false,
    minZoom: 0.5,
    maxZoom: 18,
    zoomSnap: 0.25,
    center: [25, 0],
    zoom: 2,
  });
  for (const [name, zIndex] of Object.entries(PANES))
    Object.assign(map.createPane(name).style, { zIndex, pointerEvents: 'none' });
  L.control.zoom({ zoomInTitle: text.zoomIn, zoomOutTitle: text.zoomOut }).addTo(map);
  L.control.scale({ imperial: false }).addTo(map);
  map.attributionControl.setPrefix(false);
  return map.addLayer(new LandLayer());
}

/** The one map that all pages draw on. Nothing is fetched from the tile server until the user asks for streets. */
export function MapView({ onReady }: { onReady: (map: L.Map) => void }): JSX.Element {
  const element = useRef<HTMLElement>(null);
  const [map, setMap] = useState<L.Map | null>(null);
  const [streets, setStreets] = useState(false);
  const tiles = useQuery(TILES, {}).data?.mapTiles;

  useEffect(() => {
    const made = createMap(element.current as HTMLElement);
    setMap(made);
    onReady(made);
    return () => void made.remove();
  }, [onReady]);

  useEffect(() => {
    if (!map || !tiles || !streets) return;
    // Leaflet takes an attribution as HTML.
    const attribution = textNode(tiles.attribution).innerHTML;
    const layer = L.tileLayer(tiles.url, { attribution, opacity: 0.85 }).addTo(map);
    return () => void layer.remove();
  }, [map, tiles, streets]);

  return (
    <div class="map-frame">
      <section ref={element} class="map" aria-label={text.map} />
      {tiles && (
        <div class="map-switch">
          <Check label={text.streets} checked={streets} onChange={setStreets} />
        </div>
      )}
    </div>
  );
}
