// The coast as seen on one face of a cube round the globe. From the centre, every great circle is a straight line there.
import type { Coast } from './land-rings.ts';
import { blend, type Vector } from './sphere.ts';

/** An edge is under 0.1° long, so one that touches the face starts within this of its centre. */
const REACH = 1.01;
const CELLS_PER_EDGE = 4;
const MOST_CELLS = 1_000_000;
/** Where in a cell its known point lies: not the middle, through which tidy polygons would pass exactly. */
export const KNOWN = 0.4871394;
/** In cells: far more than rounding, and far less than any coast shows. */
export const SLACK = 1e-7;

/** The axes that point out of a face, along it and up it. Their order keeps left on the left. */
interface Axes {
  readonly w: number;
  readonly u: number;
  readonly v: number;
  readonly sign: number;
}

interface Grid extends Axes {
  readonly left: number;
  readonly bottom: number;
  readonly scale: number;
  readonly columns: number;
  readonly rows: number;
  /** The two ends of each edge, in cells, and its number in the coast. */
  readonly ends: Float64Array;
  readonly edges: Int32Array;
  readonly firstInCell: Int32Array;
}

/** A grid over the part of a face that has coast, with a border of empty cells. */
export interface LandFace extends Grid {
  readonly inCell: Int32Array;
  /** How many polygons hold each cell's known point. */
  readonly depth: Int16Array;
  /** The number of cells, as a king moves, to the nearest one with coast. */
  readonly clearance: Uint8Array;
}

/** `depthAt` tells how many polygons hold a point. It is asked once. */
export function buildFace(face: number, coast: Coast, depthAt: (point: Vector) => number): LandFace {
  const w = face >> 1;
  const [u, v, sign] = face & 1 ? [(w + 2) % 3, (w + 1) % 3, -1] : [(w + 1) % 3, (w + 2) % 3, 1];
  const edges = select({ w, u, v, sign }, coast);
  const ends = project({ w, u, v, sign }, edges, coast.xyz);
  let [left, bottom, right, top] = ends.length > 0 ? [2, 2, -2, -2] : [0, 0, 0, 0];
  for (let i = 0; i < ends.length; i += 2) {
    left = Math.min(left, ends[i]);
    right = Math.max(right, ends[i]);
    bottom = Math.min(bottom, ends[i + 1]);
    top = Math.max(top, ends[i + 1]);
  }
  const cells = Math.min(MOST_CELLS, CELLS_PER_EDGE * edges.length + 1024);
  const longer = Math.max(right - left, top - bottom, 1e-6);
  const area = longer * Math.max(longer / 16, Math.min(right - left, top - bottom));
  const scale = Math.min(Math.sqrt(cells / area), finestScale(ends));
  const columns = Math.ceil((right - left) * scale) + 3;
  const rows = Math.ceil((top - bottom) * scale) + 3;
  left -= 1.25 / scale;
  bottom -= 1.25 / scale;
  for (let i = 0; i < ends.length; i += 2) {
    ends[i] = (ends[i] - left) * scale;
    ends[i + 1] = (ends[i + 1] - bottom) * scale;
  }
  const firstInCell = new Int32Array(columns * rows + 1);
  const grid: Grid = { w, u, v, sign, left, bottom, scale, columns, rows, ends, edges, firstInCell };
  const inCell = fillCells(grid);
  const [depth, clearance] = [measureDepth(grid, depthAt), measureClearance(grid)];
  // Written out, not spread, so that every face has one shape for the compiler.
  return { w, u, v, sign, left, bottom, scale, columns, rows, ends, edges, firstInCell, inCell, depth, clearance };
}

/** Edges that are long beside the whole figure would each be listed in most of the cells of a fine grid. */
function finestScale(ends: Float64Array): number {
  let squares = 0;
  for (let i = 0; i < ends.length; i += 4) squares += (ends[i + 2] - ends[i]) ** 2 + (ends[i + 3] - ends[i + 1]) ** 2;
  return Math.sqrt((CELLS_PER_EDGE * ends.length + 1024) / squares);
}

function select(face: Axes, { xyz, starts }: Coast): Int32Array {
  const { u, v, w, sign } = face;
  const chosen = new Int32Array(xyz.length / 3);
  let count = 0;
  for (let ring = 0; ring + 1 < starts.length; ring++) {
    for (let i = starts[ring], end = starts[ring + 1] - 1; i < end; i++) {
      const most = REACH * sign * xyz[3 * i + w];
      if (Math.abs(xyz[3 * i + u]) < most && Math.abs(xyz[3 * i + v]) < most) chosen[count++] = i;
    }
  }
  return chosen.slice(0, count);
}

function project(face: Axes, edges: Int32Array, xyz: Float64Array): Float64Array {
  const { u, v, w, sign } = face;
  const ends = new Float64Array(4 * edges.length);
  for (let i = 0; i < 2 * edges.length; i++) {
    const at = 3 * (edges[i >> 1] + (i & 1));
    ends[2 * i] = xyz[at + u] / (sign * xyz[at + w]);
    ends[2 * i + 1] = xyz[at + v] / (sign * xyz[at + w]);
  }
  return ends;
}

/** Lists each edge in every cell that its box touches: one pass to count, and one to fill. */
function fillCells(face: Grid): Int32Array {
  const { ends, firstInCell, columns } = face;
  let inCell = new Int32Array(0);
  for (let pass = 0; pass < 2; pass++) {
    for (let i = 0; i < ends.length; i += 4) {
      const west = (Math.min(ends[i], ends[i + 2]) - SLACK) | 0;
      const east = (Math.max(ends[i], ends[i + 2]) + SLACK) | 0;
      const north = (Math.max(ends[i + 1], ends[i + 3]) + SLACK) | 0;
      for (let row = (Math.min(ends[i + 1], ends[i + 3]) - SLACK) | 0; row <= north; row++) {
        for (let cell = row * columns + west; cell <= row * columns + east; cell++) {
          if (pass === 0) firstInCell[cell]++;
          else inCell[--firstInCell[cell]] = i >> 2;
        }
      }
    }
    if (pass > 0) break;
    for (let cell = 1; cell < firstInCell.length; cell++) firstInCell[cell] += firstInCell[cell - 1];
    inCell = new Int32Array(firstInCell[firstInCell.length - 1]);
  }
  return inCell;
}

function measureClearance(face: Grid): Uint8Array {
  const { firstInCell, columns, rows } = face;
  const far = new Uint8Array(columns * rows).fill(1);
  // The border keeps a clearance of 1, which is safe.
  for (let row = 1; row < rows - 1; row++) {
    for (let i = row * columns + 1, end = i + columns - 2; i < end; i++) {
      const least = Math.min(far[i - 1], far[i - columns - 1], far[i - columns], far[i - columns + 1], 254);
      far[i] = firstInCell[i + 1] > firstInCell[i] ? 0 : least + 1;
    }
  }
  for (let row = rows - 2; row > 0; row--) {
    for (let i = (row + 1) * columns - 2, end = row * columns; i > end; i--) {
      const least = Math.min(far[i + 1], far[i + columns + 1], far[i + columns], far[i + columns - 1]);
      if (least + 1 < far[i]) far[i] = least + 1;
    }
  }
  return far;
}

/**
 * Sums the crossings along each row. Coast beyond the face is missing from the grid, so rows are tied together by the
 * middle column, which is on the face all the way, and only the sums within the face mean anything.
 */
function measureDepth(face: Grid, depthAt: (point: Vector) => number): Int16Array {
  const { ends, columns, rows, scale } = face;
  const depth = new Int16Array(columns * rows);
  const within = (at: number, origin: number, count: number): number =>
    Math.max(0, Math.min(count - 1, Math.round((at - origin) * scale)));
  const [middle, middleRow] = [within(0, face.left, columns), within(0, face.bottom, rows)];
  const spine = new Int32Array(rows);
  const spineX = middle + KNOWN;
  for (let i = 0; i < ends.length; i += 4) {
    const [x0, y0, x1, y1] = [ends[i], ends[i + 1], ends[i + 2], ends[i + 3]];
    for (let row = Math.ceil(Math.min(y0, y1) - KNOWN); row + KNOWN < Math.max(y0, y1); row++) {
      const x = x0 + ((row + KNOWN - y0) / (y1 - y0)) * (x1 - x0);
      depth[row * columns + Math.ceil(x - KNOWN)] += y1 > y0 ? -1 : 1;
    }
    if (x0 > spineX !== x1 > spineX)
      spine[Math.ceil(y0 + ((spineX - x0) / (x1 - x0)) * (y1 - y0) - KNOWN)] += x1 > x0 ? 1 : -1;
  }
  for (let row = 1; row < rows; row++) spine[row] += spine[row - 1];
  const known: [number, number, number] = [0, 0, 0];
  known[face.w] = face.sign;
  known[face.u] = face.left + spineX / scale;
  known[face.v] = face.bottom + (middleRow + KNOWN) / scale;
  const base = depthAt(blend(known, 1, known, 0)) - spine[middleRow];
  for (let row = 0, start = 0; row < rows; row++, start += columns) {
    for (let i = start + 1; i < start + columns; i++) depth[i] += depth[i - 1];
    const shift = base + spine[row] - depth[start + middle];
    if (shift !== 0) for (let i = start; i < start + columns; i++) depth[i] += shift;
  }
  return depth;
}
