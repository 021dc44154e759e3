// What is worked out once for a graph, and once for each set of costs. All of it is plain data, so a thread can do it.
import { type ArcIndex, indexArcs } from '../geo/arc-index.ts';
import { countTo } from '../geo/order.ts';
import { vectorsOf } from '../geo/sphere.ts';
import { type Adjacency, adjacencyOf, type Components, componentsOf, isOpen } from './adjacency.ts';
import { edgeLengthsKm, type Graph } from './graph.ts';
import { contract, type Hierarchy } from './hierarchy.ts';
import { HierarchySearch } from './hierarchy-search.ts';
import { boundTo, chooseLandmarks, type Landmarks } from './landmarks.ts';
import { customise, type Metric } from './metric.ts';
import { PlainSearch } from './plain-search.ts';
import type { Search } from './search.ts';

/** Of equal paths, which a grid is full of, this makes a search follow one to its end. It is within rounding. */
const TIE_BREAK = 1 + 1e-11;

export interface PreparedGraph {
  readonly graph: Graph;
  readonly edgeKm: Float64Array;
  readonly adjacency: Adjacency;
  readonly hierarchy: Hierarchy | null;
}

export interface Weighting {
  /** Infinity where a step is closed. */
  readonly stepCosts: Float64Array;
  /** Landmarks stand in where the graph is too tangled for a hierarchy. */
  readonly speedUp: Metric | Landmarks;
}

/** The edges that a point may be moved to: those open in some direction. */
export interface SnapIndex {
  readonly edges: Int32Array;
  readonly arcs: ArcIndex;
  readonly components: Components;
}

export function prepareGraph(graph: Graph): PreparedGraph {
  const adjacency = adjacencyOf(graph.degrees.length / 2, graph.ends);
  return { graph, edgeKm: edgeLengthsKm(graph), adjacency, hierarchy: contract(adjacency, graph.degrees) };
}

export function weigh({ graph, adjacency, hierarchy }: PreparedGraph, stepCosts: Float64Array): Weighting {
  const speedUp = hierarchy
    ? customise(hierarchy, graph.ends, stepCosts)
    : chooseLandmarks(adjacency, graph.degrees, stepCosts);
  return { stepCosts, speedUp };
}

export function searchOf({ adjacency, hierarchy }: PreparedGraph, { stepCosts, speedUp }: Weighting): Search {
  if ('table' in speedUp) return new HierarchySearch(hierarchy as Hierarchy, speedUp);
  const search = new PlainSearch(adjacency, stepCosts);
  return {
    start(seeds, end) {
      const bound = end && boundTo(speedUp, end);
      search.start(seeds, { estimate: bound && ((vertex) => TIE_BREAK * bound(vertex)) });
    },
    costTo: (seeds) => search.costTo(seeds),
    trace: () => search.trace(),
  };
}

export function snapIndexOf({ graph, adjacency }: PreparedGraph, { stepCosts }: Weighting): SnapIndex {
  const isUsable = (edge: number): boolean => isOpen(stepCosts, edge);
  const edges = countTo(graph.featureOf.length).filter(isUsable);
  const endsAt = (end: number): Int32Array => edges.map((edge) => graph.ends[2 * edge + end]);
  return {
    edges,
    arcs: indexArcs(vectorsOf(graph.degrees), endsAt(0), endsAt(1)),
    components: componentsOf(adjacency, isUsable),
  };
}
