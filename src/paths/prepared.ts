import { type Adjacency, adjacencyOf } from './adjacency.ts';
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
