import { getOrMake } from '../../base/collections.ts';
import { quote } from '../../base/errors.ts';
import type { LngLat } from '../../geo/distance.ts';
import { packShape } from '../shape.ts';
import { type Feed, skip } from './feed.ts';

/** The packed shape for each of `ids`. Shapes that no branch takes are passed over. */
export async function readShapes(feed: Feed, ids: readonly (string | null)[]): Promise<(Uint8Array | null)[]> {
  // | sequence, longitude, latitude | ...
  const points = new Map(ids.map((id): [string | null, number[]] => [id, []]));
  await feed.read('shapes.txt', ['shape_id', 'shape_pt_lat', 'shape_pt_lon', 'shape_pt_sequence'], (row) => {
    const shape = points.get(row.required('shape_id'));
    if (!shape) return;
    const [longitude, latitude] = [row.number('shape_pt_lon'), row.number('shape_pt_lat')];
    if (Math.abs(latitude) > 90 || Math.abs(longitude) > 180)
      throw skip('A point is not on the Earth.', `${latitude}, ${longitude}`);
    shape.push(row.number('shape_pt_sequence'), longitude, latitude);
  });
  const packed = new Map<string | null, Uint8Array | null>();
  const pack = (id: string): Uint8Array | null => {
    const flat = points.get(id) ?? [];
    const starts = Array.from({ length: flat.length / 3 }, (_, i) => 3 * i).sort((a, b) => flat[a] - flat[b]);
    if (starts.length > 1) return packShape(starts.map((at): LngLat => [flat[at + 1], flat[at + 2]]));
    feed.report.note(
      'MENDED',
      'shape_id has no line in shapes.txt, so the branch goes straight from stop to stop.',
      'trips.txt',
      { line: null, detail: quote(id) },
    );
    return null;
  };
  return ids.map((id) => (id === null ? null : getOrMake(packed, id, () => pack(id))));
}
