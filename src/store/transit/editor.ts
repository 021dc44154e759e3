import { checkName } from '../../base/checks.ts';
import { notFound } from '../../base/errors.ts';
import { plural } from '../../base/text.ts';
import { applyChanges, changesBetween, undoChanges } from '../../transit/edit/changes.ts';
import { Draft } from '../../transit/edit/draft.ts';
import { checkIntegrity } from '../../transit/edit/integrity.ts';
import { afterImport } from '../../transit/edit/replace.ts';
import type { NetworkData } from '../../transit/model.ts';
import type { ImportedNetwork } from '../../transit/report.ts';
import type { Connection, Transaction } from '../database.ts';
import { markUsed } from '../meta.ts';
import { appendEdit, type EditEntry, type EditNote, lastRevision, readEdit } from './edit-log.ts';
import { type Networks, Snapshot } from './networks.ts';
import { writeChanges } from './rows.ts';

/** What an edit makes of a network (null deletes it), and how the log tells it. */
export interface Outcome {
  readonly data: NetworkData | null;
  readonly summary: string;
}

export interface Committed {
  readonly network: Snapshot | null;
  /** Null when nothing changed. */
  readonly entry: EditEntry | null;
}

/** Every change to a network goes through here: one transaction writes its rows, its revision and its log entry. */
export class Editor {
  private readonly db: Connection;
  private readonly networks: Networks;
  private readonly queues = new Map<string, Promise<unknown>>();

  constructor(db: Connection, networks: Networks) {
    this.db = db;
    this.networks = networks;
  }

  /** `change` gets the network as it is under the lock, or null if there is none. Throwing changes nothing. */
  async commit(
    id: string,
    note: EditNote,
    change: (current: NetworkData | null, tx: Transaction) => Outcome | Promise<Outcome>,
  ): Promise<Committed> {
    checkName('network', id);
    // Waiting here rather than on the database's lock keeps a burst of edits from using up its connections.
    const turn = (this.queues.get(id) ?? Promise.resolve()).then(async () => {
      const committed = await this.db.write(`network ${id}`, async (tx) => {
        const current = await this.networks.current(tx, id);
        return this.store(tx, id, note, current, await change(current?.data ?? null, tx));
      });
      this.networks.adopt(id, committed.network);
      return committed;
    });
    const settled: Promise<unknown> = turn
      .catch(() => undefined)
      .then(() => this.queues.get(id) === settled && this.queues.delete(id));
    this.queues.set(id, settled);
    return turn;
  }

  /** Changes an existing network. `work` returns the summary for the log. */
  async edit(id: string, note: EditNote, work: (draft: Draft) => string): Promise<Snapshot> {
    const { network } = await this.commit(id, note, (current) => {
      if (!current) throw notFound('network', id);
      const draft = new Draft(current);
      const summary = work(draft);
      checkIntegrity(draft.data, 'BAD_INPUT');
      return { data: draft.data, summary };
    });
    return network as Snapshot;
  }

  /** `beforeWrite` may throw to call it off at the last moment. */
  import(imported: ImportedNetwork, replace: boolean, note: EditNote, beforeWrite?: () => void): Promise<Committed> {
    const { info, stops, branches } = imported.data;
    return this.commit(info.id, note, (current) => {
      beforeWrite?.();
      const contents = `${plural(stops.size, 'stop')} and ${plural(branches.size, 'branch', 'branches')}`;
      return {
        data: afterImport(current, imported, replace),
        summary: `${current ? 'Replaced the network with' : 'Imported'} ${contents}`,
      };
    });
  }

  async revert(editId: number, author: string): Promise<Committed> {
    const { networkId, summary, changes } = await this.db.read((tx) => readEdit(tx, editId));
    return this.commit(networkId, { action: 'revertEdit', author, revertsId: editId }, (current) => ({
      data: undoChanges(current, changes),
      summary: `Reverted: ${summary}`,
    }));
  }

  private async store(
    tx: Transaction,
    id: string,
    note: EditNote,
    current: Snapshot | null,
    outcome: Outcome,
  ): Promise<Committed> {
    const changes = changesBetween(current?.data ?? null, outcome.data);
    if (changes.length === 0) return { network: current, entry: null };
    const data = applyChanges(current?.data ?? null, changes);
    const revision = (current?.revision ?? (await lastRevision(tx, id))) + 1;
    await writeChanges(tx, this.db.provider, id, data, revision, changes);
    if (!current) await markUsed(tx);
    const entry = await appendEdit(tx, { ...note, networkId: id, revision, summary: outcome.summary }, changes);
    return { network: data && new Snapshot(data, revision), entry };
  }
}
