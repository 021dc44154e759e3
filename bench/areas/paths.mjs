// Shortest paths on the roads of Gothenburg, beside ngraph.path's NBA* and geojson-path-finder.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { haversineKm } from '../../dist/geo/distance.js';
import { adjacencyOf, componentsOf } from '../../dist/paths/adjacency.js';
import { buildGraph, edgeLengthsKm, positionOf, readLines } from '../../dist/paths/graph.js';
import { PathFinder } from '../../dist/paths/index.js';
import { figure, median, seeded, show, showTimes, timeEach } from '../measure.mjs';

export const peers = true;
const PAIRS = 200;
const TURN = 40;
/** geojson-path-finder is too slow to be asked them all. */
const SLOW_PAIRS = 40;

function built(make) {
  const start = performance.now();
  return [make(), performance.now() - start];
}

export async function run({ data }) {
  const require = createRequire(import.meta.url);
  const network = JSON.parse(readFileSync(join(data, 'networks/large-network.json'), 'utf8'));
  const [ours, oursMs] = built(() => new PathFinder(network));
  const [theirs, theirsMs] = built(() => new (require('geojson-path-finder').default)(network));
  show('build: Wayline', `${figure(oursMs)} ms`);
  show('build: geojson-path-finder', `${figure(theirsMs)} ms, ${figure(theirsMs / oursMs)} times as long`);

  // ngraph has no reader of GeoJSON, so it is given the same vertices and edges.
  const graph = buildGraph(readLines(network));
  const count = graph.degrees.length / 2;
  const ngraph = require('ngraph.graph');
  const nodes = (ngraph.default ?? ngraph)();
  for (let vertex = 0; vertex < count; vertex++) nodes.addNode(vertex, positionOf(graph, vertex));
  for (const [edge, km] of edgeLengthsKm(graph).entries())
    nodes.addLink(graph.ends[2 * edge], graph.ends[2 * edge + 1], km);
  const km = (a, b) => haversineKm(a.data[1], a.data[0], b.data[1], b.data[0]);
  const nba = require('ngraph.path').nba(nodes, { distance: (_, __, link) => link.data, heuristic: km });

  const { of, largest } = componentsOf(adjacencyOf(count, graph.ends));
  const connected = [...of.keys()].filter((vertex) => of[vertex] === largest);
  const random = seeded(5);
  const pairsOf = (length) =>
    Array.from({ length }, () => [0, 1].map(() => connected[Math.floor(random() * connected.length)]));
  const point = (vertex) => ({
    type: 'Feature',
    properties: {},
    geometry: { type: 'Point', coordinates: positionOf(graph, vertex) },
  });
  const contenders = [
    ['Wayline', ([a, b]) => ours.findPath(point(a), point(b)), 1000, PAIRS],
    ['Wayline, snapping to edges, with features', ([a, b]) => ours.findSnappedPath(point(a), point(b)), 1000, PAIRS],
    ['ngraph.path NBA*', ([a, b]) => nba.find(a, b), 20, PAIRS],
    ['geojson-path-finder', ([a, b]) => theirs.findPath(point(a), point(b)), 5, SLOW_PAIRS],
  ];
  const pairs = pairsOf(PAIRS);
  for (const [, find, warmUps] of contenders) pairsOf(warmUps).forEach(find);
  // In turns, so that a change in the machine's speed falls on all alike.
  const times = contenders.map(() => []);
  for (let start = 0; start < PAIRS; start += TURN)
    for (const [i, [, find, , asked]] of contenders.entries())
      times[i].push(...(await timeEach(pairs.slice(start, Math.min(asked, start + TURN)), find)));
  for (const [i, [name]] of contenders.entries()) showTimes(`query: ${name}`, times[i]);
  const medians = times.map(median);
  show('NBA* over Wayline, by medians', `${figure(medians[2] / medians[0])} times`);
  const agreeing = pairs.slice(0, SLOW_PAIRS).filter((pair) => {
    const path = contenders[2][1](pair);
    const length = path.slice(1).reduce((sum, node, i) => sum + km(path[i], node), 0);
    return Math.abs(length - contenders[0][1](pair).weight) < 1e-9;
  });
  show('same length as NBA*', `${agreeing.length} of ${SLOW_PAIRS}`);
  const places = pairsOf(100).map(([vertex]) => point(vertex));
  show('matrix, 100 by 100', `${figure(built(() => ours.matrix(places))[1])} ms`);
}
