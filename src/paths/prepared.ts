// What is worked out once for a graph, and once for each set of costs. All of it is plain data, so a thread can do it.
import { type ArcIndex, indexArcs } from '../geo/arc-index.ts';
import { vectorsOf } from '../geo/sphere.ts';
import { type Adjacency, adjacencyOf, type Components, componentsOf, edgeLengthsKm, type Graph } from './graph.ts';
import { contract, customise, type Hierarchy, type Metric } from './hierarchy.ts';
import { HierarchySearch, PlainSearch, type Search } from './search.ts';

export interface PreparedGraph {
  readonly graph: Graph;
  readonly edgeKm: Float64Array;
  readonly adjacency: Adjacency;
  readonly hierarchy: Hierarchy | null;
}

export interface Weighting {
  /** Infinity where a step is closed. */
  readonly stepCosts: Float64Array;
  readonly metric: Metric | null;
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

export function weigh({ graph, hierarchy }: PreparedGraph, stepCosts: Float64Array): Weighting {
  return { stepCosts, metric: hierarchy && customise(hierarchy, graph.ends, stepCosts) };
}

export function searchOf({ adjacency, hierarchy }: PreparedGraph, { stepCosts, metric }: Weighting): Search {
  return hierarchy && metric ? new HierarchySearch(hierarchy, metric) : new PlainSearch(adjacency, stepCosts);
}

export function snapIndexOf({ graph, adjacency }: PreparedGraph, { stepCosts }: Weighting): SnapIndex {
  const isOpen = (edge: number): boolean => Math.min(stepCosts[2 * edge], stepCosts[2 * edge + 1]) < Infinity;
  const edges = graph.featureOf.map((_, edge) => edge).filter(isOpen);
  const endsAt = (end: number): Int32Array => edges.map((edge) => graph.ends[2 * edge + end]);
  return {
    edges,
    arcs: indexArcs(vectorsOf(graph.degrees), endsAt(0), endsAt(1)),
    components: componentsOf(adjacency, isOpen),
  };
}
