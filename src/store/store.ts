import { connect } from './connect.ts';
import type { Connection } from './database.ts';
import { Datasets } from './datasets.ts';
import { JobTable } from './jobs.ts';
import { Editor } from './transit/editor.ts';
import { Networks } from './transit/networks.ts';
import { RealtimeFeeds } from './transit/realtime.ts';

/** Well under the second within which another process's edit must show. */
const REFRESH_MS = 250;

/** Everything that Wayline keeps, on one database. */
export class Store {
  readonly db: Connection;
  readonly networks: Networks;
  readonly editor: Editor;
  readonly datasets: Datasets;
  readonly realtime: RealtimeFeeds;
  readonly jobs: JobTable;
  private timer: NodeJS.Timeout | undefined;
  private refreshing: Promise<void> | undefined;

  private constructor(db: Connection) {
    this.db = db;
    this.networks = new Networks(db);
    this.editor = new Editor(db, this.networks);
    this.datasets = new Datasets(db);
    this.realtime = new RealtimeFeeds(this.datasets);
    this.jobs = new JobTable(db);
  }

  static async open(url: string): Promise<Store> {
    const store = new Store(await connect(url));
    await store.refresh();
    return store;
  }

  /** Notices what other processes have changed. */
  async refresh(): Promise<void> {
    await this.networks.refresh();
    await this.datasets.refresh();
    await this.realtime.refresh();
  }

  /** Keeps refreshing. While the database is away, what is cached goes on answering; `onError` hears once per outage. */
  watch(onError: (error: unknown) => void): void {
    let failing = false;
    const tick = async (): Promise<void> => {
      try {
        await this.refresh();
        failing = false;
      } catch (error) {
        if (!failing) onError(error);
        failing = true;
      }
      this.refreshing = undefined;
    };
    this.timer = setInterval(() => {
      this.refreshing ??= tick();
    }, REFRESH_MS).unref();
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.refreshing;
    await this.db.close();
  }
}
