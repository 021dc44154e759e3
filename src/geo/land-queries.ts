// Points and arcs against the coast on one face.
import { KNOWN, type LandFace, SLACK } from './land-face.ts';
import type { Vector } from './sphere.ts';

/** The face that a direction points at: twice its axis, plus 1 on the negative side. */
export function faceOf(v: Vector): number {
  const x = Math.abs(v[0]);
  const y = Math.abs(v[1]);
  const z = Math.abs(v[2]);
  if (x >= y && x >= z) return v[0] > 0 ? 0 : 1;
  if (y >= z) return v[1] > 0 ? 2 : 3;
  return v[2] > 0 ? 4 : 5;
}

export function faceHolds(face: LandFace, point: Vector): boolean {
  const { ends, inCell, columns } = face;
  const out = face.sign * point[face.w];
  // No coast lies between a point off the grid and the border. The slack moves a point off a seam between polygons.
  const x = Math.max(0, Math.min(columns - 0.5, (point[face.u] / out - face.left) * face.scale + SLACK));
  const y = Math.max(0, Math.min(face.rows - 0.5, (point[face.v] / out - face.bottom) * face.scale + SLACK * KNOWN));
  const cell = (y | 0) * columns + (x | 0);
  let depth = face.depth[cell];
  if (face.clearance[cell] > 0) return depth > 0;
  const [x0, y0] = [(x | 0) + KNOWN, (y | 0) + KNOWN];
  for (let i = face.firstInCell[cell]; i < face.firstInCell[cell + 1]; i++)
    depth += crossing(ends, 4 * inCell[i], x0, y0, x, y);
  return depth > 0;
}

/** An edge that the part of the arc on this face crosses, near the first crossing, or -1. */
export function faceHit(face: LandFace, a: Vector, b: Vector, whole: boolean): number {
  const aw = face.sign * a[face.w];
  const au = a[face.u];
  const av = a[face.v];
  const dw = face.sign * b[face.w] - aw;
  const du = b[face.u] - au;
  const dv = b[face.v] - av;
  let from = 0;
  let to = 1;
  for (let side = 0; side < 4 && !whole; side++) {
    const turn = side & 1 ? 1 : -1;
    const inside = aw + turn * (side < 2 ? au : av) + 1e-12;
    const rate = dw + turn * (side < 2 ? du : dv);
    if (rate > 0) from = Math.max(from, -inside / rate);
    else if (rate < 0) to = Math.min(to, -inside / rate);
    else if (inside < 0) return -1;
    if (from >= to) return -1;
  }
  const { left, bottom, scale } = face;
  return walk(
    face,
    ((au + from * du) / (aw + from * dw) - left) * scale,
    ((av + from * dv) / (aw + from * dw) - bottom) * scale,
    ((au + to * du) / (aw + to * dw) - left) * scale,
    ((av + to * dv) / (aw + to * dw) - bottom) * scale,
  );
}

function walk(face: LandFace, x0: number, y0: number, x1: number, y1: number): number {
  const { ends, inCell, firstInCell, clearance, columns, rows } = face;
  const dx = x1 - x0;
  const dy = y1 - y0;
  const perX = 1 / (dx || 1e-30);
  const perY = 1 / (dy || 1e-30);
  const [west, east] = [(0.5 - x0) * perX, (columns - 0.5 - x0) * perX];
  const [south, north] = [(0.5 - y0) * perY, (rows - 0.5 - y0) * perY];
  const last = Math.min(1, Math.max(west, east), Math.max(south, north));
  const nudge = SLACK / 2 / Math.max(Math.abs(dx), Math.abs(dy));
  for (let t = Math.max(0, Math.min(west, east), Math.min(south, north)); t <= last; ) {
    const column = (x0 + t * dx) | 0;
    const row = (y0 + t * dy) | 0;
    const cell = row * columns + column;
    let free = clearance[cell] - 1;
    if (free < 0) {
      free = 0;
      for (let i = firstInCell[cell], end = firstInCell[cell + 1]; i < end; i++)
        if (crossing(ends, 4 * inCell[i], x0, y0, x1, y1) !== 0) return face.edges[inCell[i]];
    }
    // A line that runs along a cell's side is taken to be just inside it, or it would never move on.
    const exitX = ((dx >= 0 ? column + 1 + free + SLACK / 4 : column - free - SLACK / 4) - x0) * perX;
    const exitY = ((dy >= 0 ? row + 1 + free + SLACK / 4 : row - free - SLACK / 4) - y0) * perY;
    t = Math.max(t + nudge, Math.min(exitX, exitY));
  }
  return -1;
}

/** 1 if the segment crosses the edge at `at` onto land, -1 if off it, and 0 if not at all. */
function crossing(ends: Float64Array, at: number, x0: number, y0: number, x1: number, y1: number): number {
  const px = ends[at] - x0;
  const py = ends[at + 1] - y0;
  const qx = ends[at + 2] - x0;
  const qy = ends[at + 3] - y0;
  const dx = x1 - x0;
  const dy = y1 - y0;
  if (dx * py > dy * px === dx * qy > dy * qx) return 0;
  const startsLeft = px * qy > py * qx;
  if (startsLeft === (px - dx) * (qy - dy) > (py - dy) * (qx - dx)) return 0;
  return startsLeft ? -1 : 1;
}
