import { connect } from './connect.ts';
import { type Connection, rethrowOutage } from './database.ts';
import { Datasets } from './datasets.ts';
import { JobTable } from './jobs.ts';
import { Tokens } from './tokens.ts';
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
  readonly tokens: Tokens;
  /** Whether the last refresh while watching failed. */
  failing = false;
  private stopListening: (() => Promise<void>) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private refreshing: Promise<void> | undefined;

  private constructor(db: Connection) {
    this.db = db;
    this.networks = new Networks(db);
    this.editor = new Editor(db, this.networks);
    this.datasets = new Datasets(db);
    this.realtime = new RealtimeFeeds(this.datasets);
    this.tokens = new Tokens(db);
    this.jobs = new JobTable(db);
  }

  static async open(url: string): Promise<Store> {
    const store = new Store(await connect(url));
    await store.refresh();
    return store;
  }

  /** Notices what other processes have changed. */
  async refresh(): Promise<void> {
    for (const cache of [this.networks, this.datasets, this.realtime, this.tokens])
      await cache.refresh().catch(rethrowOutage);
  }

  async ping(): Promise<void> {
    await this.db.client.$queryRaw`SELECT 1`;
  }

  /**
   * Refreshes when the database says to, and on a timer in case it cannot. While it is away, what is cached goes on
   * answering; `onError` hears once for each outage.
   */
  watch(onError: (error: unknown) => void): void {
    let again = false;
    const run = async (): Promise<void> => {
      do {
        again = false;
        const error = await this.refresh().then(
          () => null,
          (cause: unknown) => ({ cause }),
        );
        if (error && !this.failing) onError(error.cause);
        this.failing = error !== null;
      } while (again);
      this.refreshing = undefined;
    };
    const tick = (): void => {
      this.refreshing ??= run();
    };
    // A notice that comes during a refresh may be of a write that the refresh has missed.
    this.stopListening = this.db.listen?.(() => {
      again = true;
      tick();
    });
    this.timer = setInterval(tick, this.stopListening ? 2 * REFRESH_MS : REFRESH_MS).unref();
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.stopListening?.();
    await this.refreshing;
    await this.db.close();
  }
}
