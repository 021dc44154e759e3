import * as L from 'leaflet';
import { boxOf, textNode } from '../../map/hooks.ts';
import type { Analysis } from './analysis.ts';
import { type Dataset, KIND_COLORS } from './datasets.ts';

/** A dot for each dataset that has a place, and a box round those that cover an area. */
export function datasetsLayer(
  datasets: readonly Dataset[],
  selected: string | undefined,
  onPick: (id: string) => void,
): L.Layer {
  const layers = datasets.flatMap((dataset) => {
    if (!dataset.bounds) return [];
    const box = boxOf(dataset.bounds);
    const [color, isSelected] = [KIND_COLORS[dataset.kind], dataset.id === selected];
    const frame = L.rectangle(box, { color, weight: 1.5, dashArray: '4 4', fillOpacity: 0.06, interactive: false });
    if (isSelected && dataset.latitude === null) return [frame];
    const dot = L.circleMarker(box.getCenter(), {
      radius: isSelected ? 11 : 8,
      color: '#fff',
      weight: 2,
      fillColor: color,
      fillOpacity: 1,
    })
      .bindTooltip(textNode(dataset.title ?? dataset.id))
      .on('click', () => onPick(dataset.id));
    return dataset.latitude === null ? [frame, dot] : [dot];
  });
  return L.layerGroup(layers);
}

/** The samples of the selected dataset, joined when they are a track. */
export function placesLayer(dataset: Dataset, places: Analysis['places']): L.Layer | null {
  const west = dataset.bounds?.west;
  if (!places || west === undefined || dataset.latitude !== null) return null;
  const color = KIND_COLORS[dataset.kind];
  const points = places.map(([lat, lng]) => L.latLng(lat, lng < west ? lng + 360 : lng));
  const dots = points.map((point) =>
    L.circleMarker(point, { radius: 3.5, stroke: false, fillColor: color, fillOpacity: 0.8, interactive: false }),
  );
  return L.layerGroup(
    dataset.kind === 'TRACK' ? [L.polyline(points, { color, weight: 2, interactive: false }), ...dots] : dots,
  );
}
