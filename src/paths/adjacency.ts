// Which vertices are joined, whatever their places.

/** The steps out of vertex `v`, and where they lead, lie from `first[v]` to before `first[v + 1]`. */
export interface Adjacency {
  readonly ends: Int32Array;
  readonly first: Int32Array;
  readonly steps: Int32Array;
  readonly heads: Int32Array;
}

export function adjacencyOf(vertexCount: number, ends: Int32Array): Adjacency {
  const first = new Int32Array(vertexCount + 1);
  for (let step = 0; step < ends.length; step++) first[ends[step]]++;
  for (let vertex = 1; vertex <= vertexCount; vertex++) first[vertex] += first[vertex - 1];
  const steps = new Int32Array(ends.length);
  const heads = new Int32Array(ends.length);
  for (let step = ends.length - 1; step >= 0; step--) {
    const at = --first[ends[step]];
    steps[at] = step;
    heads[at] = ends[step ^ 1];
  }
  return { ends, first, steps, heads };
}

/** Costs by step, put in the order in which a search reads them. */
export function inOrderOf({ steps }: Adjacency, stepCosts: Float64Array): Float64Array {
  const costs = new Float64Array(steps.length);
  for (let i = 0; i < steps.length; i++) costs[i] = stepCosts[steps[i]];
  return costs;
}

/** Whether an edge can be taken in some direction. */
export function isOpen(stepCosts: Float64Array, edge: number): boolean {
  return Math.min(stepCosts[2 * edge], stepCosts[2 * edge + 1]) < Infinity;
}

export interface Components {
  /** Each vertex's component. */
  readonly of: Int32Array;
  readonly sizes: readonly number[];
  readonly largest: number;
}

/** The parts of a graph that hang together, whatever the direction, by the edges that `usable` passes. */
export function componentsOf({ first, steps, heads }: Adjacency, usable?: (edge: number) => boolean): Components {
  const of = new Int32Array(first.length - 1).fill(-1);
  const sizes: number[] = [];
  const found = new Int32Array(of.length);
  let largest = 0;
  for (let root = 0; root < of.length; root++) {
    if (of[root] >= 0) continue;
    of[root] = sizes.length;
    found[0] = root;
    let count = 1;
    for (let at = 0; at < count; at++) {
      const vertex = found[at];
      for (let i = first[vertex]; i < first[vertex + 1]; i++) {
        if (of[heads[i]] >= 0 || usable?.(steps[i] >> 1) === false) continue;
        of[heads[i]] = sizes.length;
        found[count++] = heads[i];
      }
    }
    if (count > sizes[largest]) largest = sizes.length;
    sizes.push(count);
  }
  return { of, sizes, largest };
}
