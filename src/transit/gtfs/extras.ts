// The two files that Wayline's exports add, so that they import with the same answers. Other readers ignore them.
import { parseDateTime, TimeZone } from '../../base/time.ts';
import { parseBoolean } from '../../formats/numbers.ts';
import type { ClosureRecord, NetworkInfo, Patch, Tables } from '../model.ts';
import { makeClosure, makeInfo } from '../records.ts';
import { addOnce, type Feed, skip } from './feed.ts';

export async function readNetworkExtras(feed: Feed): Promise<Patch<NetworkInfo>> {
  let stated: Patch<NetworkInfo> = {};
  await feed.read('wayline_network.txt', ['walk_kmh'], (row) => {
    const fields = {
      name: row.text('name'),
      description: row.text('description'),
      walkKmh: row.number('walk_kmh'),
      busKmh: row.number('bus_kmh'),
      busWaitH: row.number('bus_wait_h'),
      maxWalkKm: row.number('max_walk_km'),
      chainWalks: parseBoolean(row.required('chain_walks')),
      transferSlackSeconds: row.number('transfer_slack_seconds'),
      maxTransfers: row.text('max_transfers') === null ? null : row.number('max_transfers'),
    };
    makeInfo({ ...fields, id: 'check' });
    stated = fields;
  });
  return stated;
}

export async function readClosures(
  feed: Feed,
  { stops, branches }: Pick<Tables, 'stops' | 'branches'>,
): Promise<Map<string, ClosureRecord>> {
  const closures = new Map<string, ClosureRecord>();
  const instant = (text: string | null): number | null =>
    text === null ? null : TimeZone.UTC.instantOf(parseDateTime(text));
  await feed.read('wayline_closures.txt', ['closure_id', 'starts_at'], (row) => {
    const [localId, stopId, branchId] = [row.required('closure_id'), row.text('stop_id'), row.text('branch_id')];
    if (!stops.has(stopId ?? '') && !branches.has(branchId ?? ''))
      throw skip('What it closes is not in the feed.', localId);
    const period = { startsAt: instant(row.required('starts_at')), endsAt: instant(row.text('ends_at')) };
    addOnce(
      closures,
      'closure_id',
      localId,
      makeClosure({ localId, stopId, branchId, ...period, reason: row.text('reason') }),
    );
  });
  return closures;
}
