import { checkText } from '../base/checks.ts';
import { badInput, limitExceeded, quote, within } from '../base/errors.ts';
import { parseBoolean, parseDecimal } from '../formats/numbers.ts';
import { type ArcIndex, indexPoints } from '../geo/arc-index.ts';
import { vectorsOf } from '../geo/sphere.ts';
import type { Graph, LineFeature } from '../paths/graph.ts';
import { type PreparedGraph, prepareGraph, type Weighting, weigh } from '../paths/prepared.ts';
import { passageKey } from './passages.ts';

export const LANE_TOLERANCE_DEGREES = 1e-6;
const MAX_LABELS = 1000;

/** A network of sea lanes, as plain data. */
export interface Lanes {
  readonly isWorld: boolean;
  readonly prepared: PreparedGraph;
  readonly xyz: Float64Array;
  /** The costs with nothing closed. */
  readonly open: Weighting;
  /** The passages of the edges that have any, in the edge's own direction. */
  readonly passages: ReadonlyMap<number, readonly string[]>;
  readonly labels: readonly string[];
  /** The vertices at which a route may start. */
  readonly vertices: ArcIndex;
}

interface LaneRule {
  readonly passage: string | null;
  readonly weight: number | null;
  readonly oneWay: boolean;
}

const isBlank = (value: unknown): boolean => value === null || value === undefined || String(value).trim() === '';

function ruleOf({ index, properties: { passage, weight, oneway } }: LineFeature, firstIndex = 0): LaneRule {
  return within(`Feature ${index - firstIndex + 1}`, () => {
    const cost = typeof weight === 'string' ? parseDecimal(weight) : weight;
    if (!isBlank(weight) && !(typeof cost === 'number' && cost >= 0 && cost < Infinity))
      throw badInput(`weight must be a number, 0 or more, not ${quote(weight)}.`);
    if (typeof passage === 'object' && passage !== null)
      throw badInput(`passage must be a name, not ${quote(passage)}.`);
    return {
      passage: isBlank(passage) ? null : checkText('passage', passageKey(passage), 100),
      weight: isBlank(weight) ? null : (cost as number),
      oneWay: parseBoolean(String(oneway)) === true,
    };
  });
}

/** For one file of several, whose first feature has the given index, so that an error names its place in that file. */
export function checkLanes(features: readonly LineFeature[], firstIndex: number): void {
  for (const feature of features) ruleOf(feature, firstIndex);
}

/** The passages of the edges that have any. */
function passagesOf({ featureOf, degrees, ends }: Graph, rules: readonly LaneRule[]): Map<number, string[]> {
  const passages = new Map<number, string[]>();
  for (const [edge, feature] of featureOf.entries()) {
    const { passage } = rules[feature];
    // Lines along 180° only sew the two sides of a map together, whatever they are called.
    if (passage !== null && [0, 1].some((end) => Math.abs(degrees[2 * ends[2 * edge + end]]) !== 180))
      passages.set(edge, [passage]);
  }
  return passages;
}

function labelsIn(passages: ReadonlyMap<number, readonly string[]>): string[] {
  const labels = [...new Set([...passages.values()].flat())].sort();
  if (labels.length > MAX_LABELS) throw limitExceeded(`The lanes name more than ${MAX_LABELS} passages.`);
  return labels;
}

/** The names by which a user's lines can be closed. */
export function labelsOf(graph: Graph): string[] {
  return labelsIn(
    passagesOf(
      graph,
      graph.features.map((feature) => ruleOf(feature)),
    ),
  );
}

/** Lanes from a user's lines, with their `passage`, `weight` and `oneway`. */
export function lanesOf(graph: Graph): Lanes {
  const { featureOf, degrees, ends } = graph;
  const rules = graph.features.map((feature) => ruleOf(feature));
  const prepared = prepareGraph(graph);
  const featureKm = new Float64Array(rules.length);
  for (const [edge, km] of prepared.edgeKm.entries()) featureKm[featureOf[edge]] += km;
  const stepCosts = new Float64Array(ends.length);
  for (const [edge, km] of prepared.edgeKm.entries()) {
    const { weight, oneWay } = rules[featureOf[edge]];
    stepCosts[2 * edge] = weight === null ? km : (weight * km) / (featureKm[featureOf[edge]] || 1);
    stepCosts[2 * edge + 1] = oneWay ? Infinity : stepCosts[2 * edge];
  }
  const passages = passagesOf(graph, rules);
  const labels = labelsIn(passages);
  const xyz = vectorsOf(degrees);
  const vertices = indexPoints(xyz, Int32Array.from(new Set(ends)));
  return { isWorld: false, prepared, xyz, open: weigh(prepared, stepCosts), passages, labels, vertices };
}
