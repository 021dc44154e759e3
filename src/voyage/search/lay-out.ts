// Chooses the nodes of a graph.

import { limitExceeded } from '../../base/errors.ts';
import type { Bounds } from '../../geo/bounds.ts';
import { distanceKm, KM_PER_DEGREE, type LatLng, longitudeNear } from '../../geo/distance.ts';
import { PointIndex } from '../../geo/point-index.ts';
import { eastOf, pointAt, pointsOf } from '../../weather/field.ts';
import type { GridData } from '../../weather/model.ts';
import type { GraphOptions } from '../request.ts';
import { greatCircles, kmPerDegreeEast, moved, near } from '../world/lines.ts';
import { MAX_LATITUDE, type Waters } from '../world/waters.ts';
import { Graph, link, triangulate, within } from './graph.ts';
import { reduceNodes } from './reduce.ts';

const MAX_GRAPH_NODES = 200_000;
const MOST_MESH_NODES_BY_DEFAULT = 20_000;
const OPEN_WATER_NODES = 1800;
const SHORE_NODES = 1500;
/** How often a cell may be quartered along any shore, and round an end of the route. */
const [SHORE_SPLITS, HARBOUR_SPLITS] = [2, 7];

export interface Layout {
  readonly waters: Waters;
  /** The ends and waypoints, which become the first nodes. */
  readonly stops: readonly LatLng[];
  /** A line through the stops that the search stays within `marginKm` of. */
  readonly guide: readonly LatLng[];
  readonly marginKm: number;
  /** Points known to be joined by water in turn, such as those of a sea lane. */
  readonly lane: readonly LatLng[];
  /** How many times the usual number of nodes to spend. */
  readonly effort: number;
}

/** A box whose longitudes run on from those of the guide. */
export function areaOf({ guide, marginKm, waters }: Pick<Layout, 'guide' | 'marginKm' | 'waters'>): Bounds {
  const [lngs, lats] = [guide.map((point) => point.longitude), guide.map((point) => point.latitude)];
  let south = Math.max(-MAX_LATITUDE, Math.min(...lats) - marginKm / KM_PER_DEGREE);
  let north = Math.min(MAX_LATITUDE, Math.max(...lats) + marginKm / KM_PER_DEGREE);
  const spread = Math.min(120, marginKm / kmPerDegreeEast(Math.max(...lats.map(Math.abs))));
  let [west, east] = [Math.min(...lngs) - spread, Math.max(...lngs) + spread];
  const { needed, needsDepth, bounds } = waters.options;
  const covers = [
    ...needed.map(({ layers }) => layers.map((layer) => layer.grid)),
    needsDepth ? waters.chart.grids : [],
  ];
  for (const box of [bounds, ...covers.map((grids) => (grids.length === 1 ? grids[0].bounds : undefined))]) {
    if (!box) continue;
    [south, north] = [Math.max(south, box.south), Math.min(north, box.north)];
    const middle = (box.west + eastOf(box)) / 2;
    const shift = longitudeNear(middle, lngs[0]) - middle;
    if (eastOf(box) - box.west < 360)
      [west, east] = [Math.max(west, box.west + shift), Math.min(east, eastOf(box) + shift)];
  }
  return { west, south, east, north };
}

export function pointsOfGrid(grid: GridData, meridian: number): LatLng[] {
  const length = pointsOf(grid);
  if (length > 5 * MAX_GRAPH_NODES) throw limitExceeded('The field has too many points to search. Use a lattice.');
  return Array.from({ length }, (_, i) => near(pointAt(grid, i), meridian));
}

/** The grid whose points make a graph: a mesh if there is one, and else that of the current. */
export function ownGrid({ weather }: Waters): GridData | undefined {
  return (
    weather.layers.find((layer) => layer.gridData.kind === 'MESH') ??
    weather.of.CURRENT.layers[0] ??
    weather.layers[0]
  )?.gridData;
}

function isOpenIn({ west, south, east, north }: Bounds, waters: Waters, point: LatLng): boolean {
  const { latitude, longitude } = point;
  return latitude >= south && latitude <= north && longitude >= west && longitude <= east && !waters.refusalAt(point);
}

/** A node on the very shore gives way to the middles of its triangles. */
function meshNodes(grid: GridData, { waters, stops }: Layout, area: Bounds): LatLng[] {
  const points = pointsOfGrid(grid, stops[0].longitude);
  const isOpen = (point: LatLng): boolean => isOpenIn(area, waters, point);
  const hasRoom = points.map((point) =>
    [
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ].every(([x, y]) => isOpen(moved(point, x / 1000, y / 1000))),
  );
  const nodes = points.filter((_, i) => hasRoom[i]);
  for (let i = 0; grid.kind === 'MESH' && i < grid.triangles.length; i += 3) {
    const corners = [...grid.triangles.subarray(i, i + 3)];
    if (corners.filter((corner) => hasRoom[corner]).length > 1) continue;
    const mean = (key: keyof LatLng): number => corners.reduce((sum, corner) => sum + points[corner][key] / 3, 0);
    const middle = { latitude: mean('latitude'), longitude: mean('longitude') };
    if (isOpen(middle)) nodes.push(middle);
  }
  return nodes;
}

/** Staggered rows, whose cells are quartered where a shore runs through them. */
function latticeNodes(layout: Layout, area: Bounds, spacingKm: number | undefined): LatLng[] {
  const { waters, stops, marginKm, effort } = layout;
  const eastKm = kmPerDegreeEast((area.south + area.north) / 2);
  const guide = greatCircles(layout.guide, marginKm / 4);
  const boxKm2 = (area.east - area.west) * eastKm * (area.north - area.south) * KM_PER_DEGREE;
  const corridorKm2 = guide
    .slice(1)
    .reduce((sum, point, i) => sum + 2 * marginKm * distanceKm(guide[i], point), Math.PI * marginKm ** 2);
  const sideKm = spacingKm ?? Math.sqrt(Math.min(boxKm2, corridorKm2) / (OPEN_WATER_NODES * effort * 0.866));
  if (Math.min(boxKm2, corridorKm2) / sideKm ** 2 > MAX_GRAPH_NODES) {
    throw limitExceeded(`A spacing of ${sideKm} km gives more than ${MAX_GRAPH_NODES} nodes.`);
  }
  const index = new PointIndex(guide.map((point) => near(point, 0)));
  let [width, height] = [sideKm / eastKm, (0.866 * sideKm) / KM_PER_DEGREE];
  let cells: LatLng[] = [];
  for (let row = 0.5; area.south + row * height < area.north; row++) {
    for (let longitude = area.west + (row % 2 < 1 ? 0.25 : 0.75) * width; longitude < area.east; longitude += width) {
      const cell = { latitude: area.south + row * height, longitude };
      if (index.within(near(cell, 0), marginKm).length > 0) cells.push(cell);
    }
  }

  const nodes: LatLng[] = [];
  const corner = ({ latitude, longitude }: LatLng, x: number, y: number): LatLng => ({
    latitude: latitude + y * height,
    longitude: longitude + x * width,
  });
  const quarters = (cell: LatLng, by: number): LatLng[] => [
    corner(cell, -by, -by),
    corner(cell, by, by),
    corner(cell, -by, by),
    corner(cell, by, -by),
  ];
  const isShore = (cause: string | null): boolean => cause !== null && cause !== 'bounds' && cause !== 'data';
  for (let splits = 0, budget = SHORE_NODES * effort; cells.length > 0; splits++) {
    const harbourKm = 1.5 * height * KM_PER_DEGREE;
    const mixed = cells.filter((cell) => {
      const isOpen = !waters.refusalAt(cell);
      if (isOpen) nodes.push(cell);
      const [a, b, c, d] = quarters(cell, 0.5);
      if (isOpen) return isShore(waters.refusal(a, b)) || isShore(waters.refusal(c, d));
      return (
        [a, b, c, d].some((point) => !waters.refusalAt(point)) ||
        stops.some((stop) => distanceKm(stop, cell) < harbourKm)
      );
    });
    const splitsAll = splits < SHORE_SPLITS + Math.log2(effort) && 2 * mixed.length <= budget;
    budget = splitsAll ? budget - 2 * mixed.length : 0;
    const isHarbour = (cell: LatLng): boolean =>
      splits < HARBOUR_SPLITS && stops.some((stop) => distanceKm(stop, cell) < harbourKm * (1 + effort));
    cells = mixed.filter((cell) => splitsAll || isHarbour(cell)).flatMap((cell) => quarters(cell, 0.25));
    [width, height] = [width / 2, height / 2];
  }
  return nodes;
}

export function layOut(layout: Layout, options: GraphOptions): Graph {
  const { waters, stops, lane, effort } = layout;
  const area = areaOf(layout);
  const grid = ownGrid(waters);
  const inMesh = stops.every(({ longitude, latitude }) => waters.chart.meshes[0]?.locate(longitude, latitude));
  const fitsMesh =
    inMesh && effort === 1 && !options.spacingKm && waters.chart.meshes[0].size <= MOST_MESH_NODES_BY_DEFAULT;
  const usesMesh = grid && (options.nodes ?? (fitsMesh ? 'MESH' : 'LATTICE')) === 'MESH';
  let free = usesMesh ? meshNodes(grid, layout, area) : latticeNodes(layout, area, options.spacingKm);
  if (options.reduction && free.length > 0) {
    const all = free;
    free = reduceNodes(all, triangulate(all), waters.weather.of.CURRENT, options.reduction).map((node) => all[node]);
  }
  if (free.length > MAX_GRAPH_NODES)
    throw limitExceeded(`The graph has ${free.length} nodes; at most ${MAX_GRAPH_NODES} are searched.`);
  const guides = (waters.options.traffic?.guides ?? [])
    .map((point) => near(point, (area.west + area.east) / 2))
    .filter((point) => isOpenIn(area, waters, point));
  const nodes = [...stops, ...lane, ...free, ...guides];
  const adjacent = triangulate(nodes, kmPerDegreeEast((area.south + area.north) / 2) / KM_PER_DEGREE);
  for (let i = 1; i < lane.length; i++) link(adjacent, stops.length + i - 1, stops.length + i);
  // Of points in one place only one is triangulated, and the others join it.
  for (const [node, point] of nodes.slice(0, stops.length + lane.length).entries()) {
    const twins = node < stops.length || adjacent[node].length <= 2 ? nodes.keys() : [];
    for (const twin of twins)
      if (Math.abs(nodes[twin].latitude - point.latitude) + Math.abs(nodes[twin].longitude - point.longitude) < 1e-9)
        link(adjacent, node, twin);
  }
  const layers = options.neighbourLayers ?? 3;
  return new Graph(nodes, waters, (node) => within(adjacent, node, layers).keys());
}
