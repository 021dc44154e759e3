import type { End, Query } from './query.ts';
import { type Pattern, Timeline } from './timeline.ts';
import { type WalkList, Walks } from './walks.ts';

/**
 * Makes a forward query pass some places in order, on foot or aboard. The network is stacked in layers, one for each
 * number of places passed, and reaching the next place leads up a layer; node n of layer l is l * nodeCount + n.
 * The search itself is unchanged, so it stays exact.
 */
export function throughVias(query: Query, vias: readonly ReadonlySet<number>[]): Query {
  const { nodeCount, patterns } = query.timeline;
  const top = vias.length;
  const layers = Array.from({ length: top + 1 }, (_, layer) => layer);

  const layerAfter = (node: number, from: number): number => {
    let layer = from;
    while (layer < top && vias[layer].has(node)) layer++;
    return layer;
  };
  const enter = (node: number, layer: number): number => layerAfter(node, layer) * nodeCount + node;

  // One copy for riders who board before the place, and another for each stretch after a call at it.
  const copies = (pattern: Pattern, layer: number): Pattern[] => {
    const starts = [0];
    pattern.nodes.forEach((node, at) => {
      if (vias[layer]?.has(node)) starts.push(at + 1);
    });
    return starts.map((start) => {
      let current = layer;
      const nodes = pattern.nodes.map((node, at) => {
        if (at >= start) current = layerAfter(node, current);
        return current * nodeCount + node;
      });
      return { ...pattern, nodes, flags: start === 0 ? pattern.flags : pattern.flags.slice().fill(0, 0, start) };
    });
  };

  const lift = ({ near, ruled, changeSeconds }: WalkList, targets: (node: number) => number[]): WalkList => ({
    near: near.flatMap(({ index, km }) => targets(index).map((target) => ({ index: target, km }))),
    ruled: ruled.flatMap((walk) => targets(walk.to).map((target) => ({ ...walk, to: target }))),
    changeSeconds,
  });

  const liftEnd = (end: End, place: (node: number) => number): End => ({
    near: end.near.map(({ index, km }) => ({ index: place(index), km })),
    stops: end.stops?.map(place) ?? null,
  });

  const total = nodeCount * layers.length;
  return {
    ...query,
    timeline: new Timeline(
      total,
      layers.flatMap((layer) => patterns.flatMap((pattern) => copies(pattern, layer))),
    ),
    walks: new Walks(total, (node) =>
      lift(query.walks.list(node % nodeCount), (to) => [enter(to, Math.floor(node / nodeCount))]),
    ),
    walksBack: new Walks(total, (node) => {
      const sources = layers.filter((layer) => enter(node % nodeCount, layer) === node);
      return lift(query.walksBack.list(node % nodeCount), (from) => sources.map((layer) => layer * nodeCount + from));
    }),
    from: liftEnd(query.from, (node) => enter(node, 0)),
    to: liftEnd(query.to, (node) => top * nodeCount + node),
    directSeconds: Infinity,
  };
}
