import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { haversineKm, KM_PER_DEGREE, lengthKm } from '../../src/geo/distance.ts';
import { adjacencyOf } from '../../src/paths/adjacency.ts';
import { buildGraph, readLines } from '../../src/paths/graph.ts';
import DefaultFinder, { findPath, PathFinder, pathToGeoJSON } from '../../src/paths/index.ts';
import { PlainSearch } from '../../src/paths/plain-search.ts';
import { prepareGraph, searchOf, weigh } from '../../src/paths/prepared.ts';
import { PathRouter } from '../../src/paths/router.ts';
import { costBetween, stepsBetween } from '../../src/paths/search.ts';
import { snapIndexOf } from '../../src/paths/snap.ts';
import { collection, line, point, positions } from '../support/sea.ts';

const lines = (...texts) => collection(...texts.map((text) => line(positions(text))));
const planar = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const ONE_WAY = { directions: [{ property: 'oneway', values: ['yes'], direction: 'FORWARD' }] };

describe('known faults', () => {
  it('snaps an end that is not a vertex, and says how far it moved', () => {
    const found = new PathFinder(lines('0 0, 1 0, 1 1')).findSnappedPath([0.25, 0.1], [1.2, 0]);
    expect(found.from.longitude).toBeCloseTo(0.25, 9);
    expect(found.from.snapKm).toBeCloseTo(0.1 * KM_PER_DEGREE, 6);
    expect(found.to.snapKm).toBeCloseTo(0.2 * KM_PER_DEGREE, 6);
    expect(found.distanceKm).toBeCloseTo(0.75 * KM_PER_DEGREE, 6);
  });

  it('routes the open way along a line that is closed the other way', () => {
    const finder = new PathFinder(lines('0 0, 1 0'), { weight: () => ({ forward: 0, backward: 3 }) });
    expect(finder.findPath([0, 0], [1, 0])).toBeUndefined();
    expect(finder.findPath([1, 0], [0, 0]).weight).toBe(3);
  });

  it('uses the cheaper of two chains between the same junctions', () => {
    const network = lines('-1 0, 0 0', '0 0, 1 5, 2 0', '0 0, 1 1, 2 0', '2 0, 3 0');
    expect(findPath(network, [-1, 0], [3, 0], { weight: planar }).weight).toBeCloseTo(2 + 2 * Math.SQRT2, 12);
  });

  it.each([
    ['cross', ['0 0, 2 2', '0 2, 2 0'], '0 0, 1 1, 2 0'],
    ['end on each other', ['0 50, 10 50', '5 50, 5 51'], '0 50, 5 50, 5 51'],
    ['overlap', ['0 0, 2 0', '1 0, 3 0'], '0 0, 1 0, 2 0, 3 0'],
    ['cross beyond 180°', ['179 0, -178 0', '-179 -1, -179 1'], '179 0, -179 0, -179 1'],
  ])('joins lines that %s only when asked', (_, texts, expected) => {
    const path = positions(expected);
    expect(findPath(lines(...texts), path[0], path.at(-1))).toBeUndefined();
    expect(findPath(lines(...texts), path[0], path.at(-1), { joinCrossings: true }).path).toEqual(path);
  });

  it('keeps both of two opposed one-way lines, also from a point between their ends', () => {
    const network = collection(
      line(positions('0 0, 1 0'), { oneway: 'yes' }),
      line(positions('1 0, 0 0'), { oneway: 'yes' }),
    );
    const finder = new PathFinder(network, { profile: ONE_WAY });
    for (const [a, b, index] of [
      [0.2, 0.7, 0],
      [0.7, 0.2, 1],
    ]) {
      const { weight, stretches } = finder.findSnappedPath([a, 0], [b, 0]);
      expect(weight).toBeCloseTo(0.5 * KM_PER_DEGREE, 6);
      expect(stretches.map(({ feature }) => feature.index)).toEqual([index]);
    }
  });
});

describe('the options of geojson-path-finder', () => {
  it('merges vertices on the grid of the tolerance, or by a key', () => {
    const network = lines('0 0, 1 0', '1.0004 0, 2 0');
    expect(findPath(network, [0, 0], [2, 0])).toBeUndefined();
    expect(findPath(network, point([0.0002, 0]), point([2, 0]), { tolerance: 0.001 }).path).toHaveLength(3);
    expect(findPath(network, [0, 0], [2, 0], { key: ([x, y]) => `${Math.round(x)} ${y}` }).path).toHaveLength(3);
  });

  it('reduces edge data along each run between junctions, and reports progress', () => {
    const network = collection(
      ...['0 0, 1 0', '1 0, 2 0', '2 0, 3 0', '2 0, 2 1'].map((text, id) => line(positions(text), { id })),
    );
    const phases = new Set();
    const finder = new DefaultFinder(network, {
      edgeDataSeed: ({ id }) => [id],
      edgeDataReducer: (a, b) => [...a, ...b],
      progress: (phase) => phases.add(phase),
    });
    expect(pathToGeoJSON(finder.findPath([0, 0], [3, 0])).properties.edgeDatas).toEqual([[0, 1], [2]]);
    expect([...phases]).toEqual(['topo:vertices', 'edgeweights']);
  });

  it('reads MultiLineStrings, keeps heights, and passes over other features', () => {
    const multi = {
      type: 'Feature',
      geometry: { type: 'MultiLineString', coordinates: [positions('0 0 7, 1 0 8'), positions('1 0 8, 2 0')] },
    };
    const finder = new PathFinder(collection({ type: 'Feature', geometry: null }, point([5, 5]), multi));
    expect(finder.findPath([0, 0], [2, 0]).path).toEqual(positions('0 0 7, 1 0 8, 2 0'));
    expect(pathToGeoJSON(finder.findPath([2, 0], [2, 0])).geometry.coordinates).toEqual(positions('2 0, 2 0'));
    expect(pathToGeoJSON(finder.findPath([0.5, 0], [2, 0]))).toBeUndefined();
  });

  it('refuses a negative cost and a broken position, and names the cause', () => {
    expect(() => new PathFinder(lines('0 0, 1 0'), { weight: () => -1 })).toThrow(/"-1".*not negative/);
    expect(() => new PathFinder(lines('0 0, 1 0', '0 0, 1 95'))).toThrow(/Feature 2: .*95.*latitude/);
  });
});

describe('snapping', () => {
  const ring = collection(line(positions('0 0, 1 0, 1 1, 0 1, 0 0'), { oneway: 'yes' }), line(positions('3 0, 3 0.1')));
  const finder = new PathFinder(ring, { profile: ONE_WAY });

  it('goes round the block to a point behind it on a one-way line', () => {
    const { distanceKm, path } = finder.findSnappedPath([0.6, 0], [0.4, 0]);
    expect(path).toHaveLength(6);
    expect(distanceKm).toBeCloseTo(lengthKm(positions('0.6 0, 1 0, 1 1, 0 1, 0 0, 0.4 0')), 6);
  });

  it('can pass over a stray piece, or refuse a distant point', () => {
    expect(finder.findSnappedPath([0, 0], [2.9, 0])).toBeUndefined();
    expect(finder.findSnappedPath([0, 0], [2.9, 0], { largestComponent: true }).to.longitude).toBeCloseTo(1, 9);
    expect(() => finder.snap([2, 0], { maxSnapKm: 100 })).toThrow(/no usable line within 100 km/);
    expect(
      finder.matrix([
        [0, 0],
        [3, 0],
      ]).weights,
    ).toEqual([
      [0, null],
      [null, 0],
    ]);
  });

  it('draws one line across 180°', () => {
    const { path } = new PathFinder(lines('179 0, 180 0', '-180 0, -179 0')).findSnappedPath([179, 0], [-179, 0]);
    expect(path).toEqual(positions('179 0, 180 0, 181 0'));
  });
});

describe('exactness', () => {
  const at = (i, side) => [(i % side) * 0.01 + ((i * 7) % 5) * 0.001, Math.floor(i / side) * 0.01];

  it('agrees with Floyd and Warshall on any directed graph', () => {
    const edge = fc
      .tuple(fc.nat(11), fc.nat(11), fc.nat(6), fc.nat(6))
      .filter(([a, b, forward, backward]) => a !== b && forward + backward > 0);
    fc.assert(
      fc.property(fc.array(edge, { minLength: 1, maxLength: 40 }), (edges) => {
        const best = Array.from({ length: 12 }, (_, a) =>
          Array.from({ length: 12 }, (_, b) => (a === b ? 0 : Infinity)),
        );
        for (const [a, b, forward, backward] of edges) {
          best[a][b] = Math.min(best[a][b], forward || Infinity);
          best[b][a] = Math.min(best[b][a], backward || Infinity);
        }
        const direct = structuredClone(best);
        for (const k of best.keys())
          for (const row of best) for (const b of row.keys()) row[b] = Math.min(row[b], row[k] + best[k][b]);
        const network = collection(
          ...edges.map(([a, b, forward, backward]) =>
            line(
              [
                [a, 0],
                [b, 0],
              ],
              { forward, backward },
            ),
          ),
        );
        const finder = new PathFinder(network, { weight: (_, __, properties) => properties });
        const used = new Set(edges.flatMap((edge) => edge.slice(0, 2)));
        for (const a of used) {
          for (const b of used) {
            const { weight = Infinity, path } = finder.findPath([a, 0], [b, 0]) ?? {};
            const walked = path?.slice(1).reduce((sum, [to], i) => sum + direct[path[i][0]][to], 0) ?? Infinity;
            if (weight !== best[a][b] || walked !== weight)
              throw new Error(`${a} to ${b}: ${weight}, ${walked}, not ${best[a][b]}`);
          }
        }
      }),
      { numRuns: 150 },
    );
  });

  it('agrees with plain search under any costs, by a hierarchy and by landmarks', () => {
    const side = 24;
    const rows = Array.from({ length: side }, (_, i) => Array.from({ length: side }, (_, j) => [i, j]));
    const graph = buildGraph(
      readLines([...rows, ...rows.map((row) => row.map(([i, j]) => [j, i]))].map((row) => line(row))),
    );
    const prepared = prepareGraph(graph);
    // 0 is a free step and 5 a closed one.
    const anyCosts = fc.array(fc.nat(5), { minLength: graph.ends.length, maxLength: graph.ends.length });
    const pairs = fc.array(fc.tuple(fc.nat(side * side - 1), fc.nat(side * side - 1)), {
      minLength: 40,
      maxLength: 40,
    });
    fc.assert(
      fc.property(anyCosts, pairs, (numbers, asked) => {
        const costs = Float64Array.from(numbers, (cost) => (cost === 5 ? Infinity : cost));
        const plain = new PlainSearch(prepared.adjacency, costs);
        for (const own of [prepared, { ...prepared, hierarchy: null }]) {
          const search = searchOf(own, weigh(own, costs));
          for (const [a, b] of asked) {
            const steps = stepsBetween(search, a, b);
            expect(steps?.reduce((sum, step) => sum + costs[step], 0) ?? Infinity).toBe(costBetween(plain, a, b));
            if (steps)
              expect([a, ...steps.map((step) => graph.ends[step ^ 1])]).toEqual([
                ...steps.map((step) => graph.ends[step]),
                b,
              ]);
          }
        }
      }),
      { numRuns: 15, endOnFailure: true },
    );
  });

  it('follows a line too long to be written out as one run', () => {
    const long = Array.from({ length: 3000 }, (_, i) => [i / 100, i % 2]);
    const finder = new PathFinder(line(long));
    expect(finder.findPath(long[2990], long[7]).path).toEqual(long.slice(7, 2991).reverse());
  });

  it('agrees with plain search on a town large enough to be dissected, and so do snapped paths and the matrix', () => {
    const side = 30;
    const streets = [...Array(side * side).keys()].flatMap((i) =>
      [i % side < side - 1 && i + 1, i + side < side * side && i + side]
        .filter((j) => j && (i * 31 + j * 17) % 11 > 0)
        .map((j) => line([at(i, side), at(j, side)], { oneway: (i * j) % 7 === 1 ? 'yes' : 'no' })),
    );
    const graph = buildGraph(readLines(collection(...streets)));
    const position = (vertex) => [graph.degrees[2 * vertex], graph.degrees[2 * vertex + 1]];
    const costs = Float64Array.from(graph.ends, (vertex, step) =>
      step % 2 && streets[step >> 1].properties.oneway === 'yes'
        ? Infinity
        : haversineKm(...position(vertex).reverse(), ...position(graph.ends[step ^ 1]).reverse()),
    );
    const plain = new PlainSearch(adjacencyOf(graph.degrees.length / 2, graph.ends), costs);
    const finder = new PathFinder(collection(...streets), { profile: ONE_WAY });
    // What a graph too tangled for a hierarchy gets.
    const prepared = { ...prepareGraph(graph), hierarchy: null };
    const weighting = weigh(prepared, costs);
    const fallback = new PathRouter(prepared, weighting, snapIndexOf(prepared, weighting), graph.features);
    const [here, there] = [
      { latitude: 0.013, longitude: 0.021 },
      { latitude: 0.254, longitude: 0.187 },
    ];
    expect(fallback.route(here, there).weight).toBeCloseTo(finder.findSnappedPath(here, there).weight, 9);
    const vertices = Array.from({ length: 15 }, (_, i) => (i * 277) % 880);
    const { weights } = finder.matrix(vertices.map(position));
    for (const [row, a] of vertices.entries()) {
      plain.start([{ vertex: a, cost: 0 }]);
      for (const [column, b] of vertices.entries()) {
        const expected = plain.costTo([{ vertex: b, cost: 0 }]);
        expect(finder.findPath(position(a), position(b)).weight).toBeCloseTo(expected, 9);
        expect(lengthKm(finder.findSnappedPath(position(a), position(b)).path)).toBeCloseTo(expected, 9);
        expect(weights[row][column]).toBeCloseTo(expected, 9);
      }
    }
  });
});
