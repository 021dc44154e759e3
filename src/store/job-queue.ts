import type PgBoss from 'pg-boss';
import { postgresSchema } from './database.ts';

/** Parts have a queue of their own, so that jobs which wait for their parts cannot take every place. */
export const QUEUES = ['jobs', 'parts'] as const;
export type QueueName = (typeof QUEUES)[number];

/**
 * Hands each job's id to one of the processes on a Postgres, through pg-boss. A message is only a call to look at the
 * job's record, so it does no harm when one is repeated, and one that is lost is sent again.
 */
export class JobQueue {
  private readonly url: string;
  private readonly onError: (error: unknown) => void;
  private starting: Promise<PgBoss> | undefined;

  constructor(url: string, onError: (error: unknown) => void) {
    this.url = url;
    this.onError = onError;
  }

  async send(queue: QueueName, id: string): Promise<void> {
    await (await this.boss()).send(queue, { id }, { singletonKey: id });
  }

  async take(queue: QueueName): Promise<string | undefined> {
    const boss = await this.boss();
    const [message] = await boss.fetch<{ id: string }>(queue);
    if (message) await boss.deleteJob(queue, message.id);
    return message?.data.id;
  }

  async close(): Promise<void> {
    await (await this.starting?.catch(() => undefined))?.stop({ graceful: false });
  }

  private boss(): Promise<PgBoss> {
    this.starting ??= this.start().catch((error: unknown) => {
      this.starting = undefined;
      throw error;
    });
    return this.starting;
  }

  private async start(): Promise<PgBoss> {
    const { default: Boss } = await import('pg-boss');
    const schema = `${(postgresSchema(this.url) ?? 'wayline')
      .toLowerCase()
      .replace(/\W|^\d/g, '_')
      .slice(0, 44)}_queue`;
    const boss = new Boss({ connectionString: this.url, schema, max: 2, schedule: false }).on('error', this.onError);
    try {
      await boss.start();
      // "short" keeps one waiting message for each job.
      for (const name of QUEUES)
        if (!(await boss.getQueue(name))) await boss.createQueue(name, { name, policy: 'short' });
      return boss;
    } catch (error) {
      await boss.stop({ graceful: false }).catch(() => undefined);
      throw error;
    }
  }
}
