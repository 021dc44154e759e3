// One set of costs, carried onto the shortcuts of a hierarchy. Arc `a` of the hierarchy is the way `2 * a` when taken
// upwards and `2 * a + 1` downwards, as an edge of the graph is two steps.
import type { Hierarchy } from './hierarchy.ts';

/** Two sums of the same costs can differ by this share. */
const ROUNDING = 1e-12;
/** Ways of up to this many steps are written out. Following their parts instead would miss the cache at every step. */
const LONGEST_RUN = 48;

/** The ways that one half of a search needs, laid out as the arcs of the hierarchy are. */
export interface Half {
  readonly first: Int32Array;
  readonly heads: Int32Array;
  readonly costs: Float64Array;
  readonly ways: Int32Array;
}

/**
 * The cheapest path between each two vertices of the summit, as in transit-node routing (Bast and others, 2007). Most
 * of a search's work would lie there. There is a row for each start, counted from the summit's lowest rank.
 */
export interface Table {
  readonly costs: Float64Array;
  /** The way by which the path leaves its start, if that is the lower end, or else reaches its destination. */
  readonly ways: Int32Array;
}

export interface Metric {
  readonly up: Half;
  readonly down: Half;
  readonly table: Table;
  /** For each way, the two that it stands for, or else where its steps start in `runs`, complemented, and end. */
  readonly parts: Int32Array;
  readonly runs: Int32Array;
}

/** `stepCosts` holds the cost of each step of the graph, Infinity where it is closed. */
export function customise(hierarchy: Hierarchy, ends: Int32Array, stepCosts: Float64Array): Metric {
  const costs = new Float64Array(2 * hierarchy.heads.length).fill(Infinity);
  const parts = new Int32Array(2 * costs.length);
  addSteps(hierarchy, ends, stepCosts, costs, parts);
  for (let low = 0; low < hierarchy.rank.length; low++) offerDetours(hierarchy, low, costs, parts);
  const least = costs.slice();
  for (let low = hierarchy.rank.length - 1; low >= 0; low--) lowerByHigher(hierarchy, low, least);
  const [up, down] = [halfOf(hierarchy, costs, least, 0), halfOf(hierarchy, costs, least, 1)];
  return { up, down, table: tableOf(hierarchy, up, down), parts, runs: layOutRuns(parts, [up, down]) };
}

function addSteps(
  hierarchy: Hierarchy,
  ends: Int32Array,
  stepCosts: Float64Array,
  costs: Float64Array,
  parts: Int32Array,
): void {
  const { rank, first, heads } = hierarchy;
  for (let step = 0; step < ends.length; step++) {
    const from = rank[ends[step]];
    const to = rank[ends[step ^ 1]];
    let arc = first[Math.min(from, to)];
    while (heads[arc] !== Math.max(from, to)) arc++;
    const way = 2 * arc + Number(from > to);
    if (stepCosts[step] >= costs[way]) continue;
    costs[way] = stepCosts[step];
    parts[2 * way] = ~step;
  }
}

/** Offers the path through one rank to each arc between two of its heads. */
function offerDetours({ first, heads }: Hierarchy, low: number, costs: Float64Array, parts: Int32Array): void {
  for (let i = first[low], end = first[low + 1]; i < end - 1; i++) {
    const up = costs[2 * i];
    const down = costs[2 * i + 1];
    for (let j = i + 1, arc = first[heads[i]]; j < end; j++) {
      while (heads[arc] !== heads[j]) arc++;
      if (down + costs[2 * j] < costs[2 * arc]) {
        costs[2 * arc] = down + costs[2 * j];
        parts[4 * arc] = 2 * i + 1;
        parts[4 * arc + 1] = 2 * j;
      }
      if (costs[2 * j + 1] + up < costs[2 * arc + 1]) {
        costs[2 * arc + 1] = costs[2 * j + 1] + up;
        parts[4 * arc + 2] = 2 * j + 1;
        parts[4 * arc + 3] = 2 * i;
      }
    }
  }
}

/** Lowers the ways of one rank to the true cost between their ends, which may be by way of higher vertices. */
function lowerByHigher({ first, heads }: Hierarchy, low: number, least: Float64Array): void {
  for (let i = first[low], end = first[low + 1]; i < end - 1; i++) {
    let up = least[2 * i];
    let down = least[2 * i + 1];
    for (let j = i + 1, arc = first[heads[i]]; j < end; j++) {
      while (heads[arc] !== heads[j]) arc++;
      if (up + least[2 * arc] < least[2 * j]) least[2 * j] = up + least[2 * arc];
      if (least[2 * arc + 1] + down < least[2 * j + 1]) least[2 * j + 1] = least[2 * arc + 1] + down;
      if (least[2 * j] + least[2 * arc + 1] < up) up = least[2 * j] + least[2 * arc + 1];
      if (least[2 * arc] + least[2 * j + 1] < down) down = least[2 * arc] + least[2 * j + 1];
    }
    least[2 * i] = up;
    least[2 * i + 1] = down;
  }
}

/** Leaves out each way that something cheaper replaces, which near the top is most of them. */
function halfOf(hierarchy: Hierarchy, all: Float64Array, least: Float64Array, direction: 0 | 1): Half {
  const first = new Int32Array(hierarchy.first.length);
  const heads = new Int32Array(hierarchy.heads.length);
  const ways = new Int32Array(heads.length);
  const costs = new Float64Array(heads.length);
  let count = 0;
  for (let r = 1; r < first.length; r++) {
    for (let arc = hierarchy.first[r - 1]; arc < hierarchy.first[r]; arc++) {
      const way = 2 * arc + direction;
      if (all[way] === Infinity || all[way] > least[way] * (1 + ROUNDING)) continue;
      heads[count] = hierarchy.heads[arc];
      costs[count] = all[way];
      ways[count++] = way;
    }
    first[r] = count;
  }
  return { first, heads: heads.slice(0, count), costs: costs.slice(0, count), ways: ways.slice(0, count) };
}

/** From the top down, since a path to or from a higher vertex takes one way up from its lower end. */
function tableOf({ rank, summit }: Hierarchy, up: Half, down: Half): Table {
  const size = rank.length - summit;
  const emptyTable = (): Table => ({
    costs: new Float64Array(size * size).fill(Infinity),
    ways: new Int32Array(size * size),
  });
  // The transpose is kept as well, so that both directions read along rows.
  const [table, turned] = [emptyTable(), emptyTable()];
  for (let row = size - 1; row >= 0; row--) {
    fillRow(table, turned, up, summit, size, row);
    fillRow(turned, table, down, summit, size, row);
  }
  return table;
}

function fillRow({ costs, ways }: Table, turned: Table, half: Half, summit: number, size: number, row: number): void {
  const start = row * size;
  costs[start + row] = 0;
  for (let i = half.first[summit + row]; i < half.first[summit + row + 1]; i++) {
    const shift = (half.heads[i] - summit - row) * size;
    const cost = half.costs[i];
    const way = half.ways[i];
    for (let cell = start + row + 1, end = start + size; cell < end; cell++) {
      if (cost + costs[cell + shift] < costs[cell]) {
        costs[cell] = cost + costs[cell + shift];
        ways[cell] = way;
      }
    }
  }
  for (let column = row + 1; column < size; column++) {
    turned.costs[column * size + row] = costs[start + column];
    turned.ways[column * size + row] = ways[start + column];
  }
}

/**
 * Writes out the steps of the short ways that a search can take, highest first, and points `parts` at them. A way that
 * lies within one already written shares its steps. It starts from parts in which a lone step is its own complement.
 */
function layOutRuns(parts: Int32Array, halves: readonly Half[]): Int32Array {
  const lengths = new Uint8Array(parts.length / 2);
  for (let way = 0; way < lengths.length; way++)
    lengths[way] = parts[2 * way] < 0 ? 1 : Math.min(255, lengths[parts[2 * way]] + lengths[parts[2 * way + 1]]);
  const needed = new Uint8Array(lengths.length);
  for (const { ways } of halves) for (let i = 0; i < ways.length; i++) needed[ways[i]] = 1;
  const starts = new Int32Array(lengths.length).fill(-1);
  const runs: number[] = [];
  const write = (way: number): void => {
    starts[way] = runs.length;
    if (parts[2 * way] < 0) runs.push(~parts[2 * way]);
    else {
      write(parts[2 * way]);
      write(parts[2 * way + 1]);
    }
  };
  for (let way = lengths.length - 1; way >= 0; way--) {
    if (!needed[way]) continue;
    if (lengths[way] > LONGEST_RUN) needed[parts[2 * way]] = needed[parts[2 * way + 1]] = 1;
    else {
      if (starts[way] < 0) write(way);
      parts[2 * way] = ~starts[way];
      parts[2 * way + 1] = starts[way] + lengths[way];
    }
  }
  return new Int32Array(runs);
}
