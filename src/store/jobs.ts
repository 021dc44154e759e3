import { PackedFormat } from '../formats/packed.ts';
import type { Connection } from './database.ts';

export const JOB_STATES = ['QUEUED', 'RUNNING', 'SUCCEEDED', 'FAILED', 'CANCELLED'] as const;
export type JobState = (typeof JOB_STATES)[number];

export interface JobRecord {
  readonly id: string;
  readonly kind: string;
  readonly state: JobState;
  readonly progress: number;
  readonly message: string | null;
  readonly result: Uint8Array<ArrayBuffer> | null;
  readonly errorCode: string | null;
  readonly errorMessage: string | null;
  readonly createdAt: Date;
  readonly aliveAt: Date;
  readonly finishedAt: Date | null;
}

export const JOB_RESULT = new PackedFormat<unknown>('JOBR', 1);

/** The record of jobs, which outlives the process that ran them. */
export class JobTable {
  private readonly db: Connection;

  constructor(db: Connection) {
    this.db = db;
  }

  async save(job: JobRecord): Promise<void> {
    await this.db.write(`job ${job.id}`, (tx) =>
      tx.job.upsert({ where: { id: job.id }, create: job, update: job, select: { id: true } }),
    );
  }

  async find(id: string): Promise<JobRecord | null> {
    return (await this.db.client.job.findUnique({ where: { id } })) as JobRecord | null;
  }

  async latest(take: number): Promise<JobRecord[]> {
    return (await this.db.client.job.findMany({ orderBy: { createdAt: 'desc' }, take })) as JobRecord[];
  }

  async forgetBefore(time: Date): Promise<void> {
    await this.db.write('old jobs', (tx) => tx.job.deleteMany({ where: { aliveAt: { lt: time } } }));
  }
}
