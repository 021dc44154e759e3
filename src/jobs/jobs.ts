import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { limitExceeded, notFound, WaylineError } from '../base/errors.ts';
import type { OnProgress } from '../base/progress.ts';
import { JOB_RESULT, type JobRecord } from '../store/jobs.ts';
import type { Store } from '../store/store.ts';
import type { Workers } from './workers.ts';

export const MAX_OPEN_JOBS = 32;
const HEARTBEAT_MS = 2000;
/** A job whose heartbeat is this old belonged to a process that died. */
const DEAD_MS = 30_000;
const KEEP_MS = 7 * 86_400_000;
const FOLLOW_MS = 100;

export interface JobContext {
  readonly store: Store;
  readonly workers: Workers;
  readonly signal: AbortSignal;
  readonly onProgress: OnProgress;
}

/** A kind of long work. Input and result are plain data; the command line calls `run` directly. */
export interface JobKind<Input, Result> {
  readonly name: string;
  run(input: Input, context: JobContext): Promise<Result>;
}

/** A job's result, if it is of this kind and has succeeded. */
export function resultOf<Result>(job: JobRecord, kind: JobKind<never, Result>): Result | null {
  return job.kind === kind.name && job.result ? (JOB_RESULT.unpack(job.result) as Result) : null;
}

export function isFinished({ state }: JobRecord): boolean {
  return state !== 'QUEUED' && state !== 'RUNNING';
}

const CUT_SHORT = {
  state: 'FAILED',
  errorCode: 'UNAVAILABLE',
  errorMessage: 'The server stopped before the job finished.',
} as const;

interface OpenJob {
  record: JobRecord;
  readonly controller: AbortController;
  done: Promise<void>;
}

/** Runs jobs in this process, and keeps their record in the store. */
export class Jobs {
  private readonly store: Store;
  private readonly workers: Workers;
  private readonly onError: (error: unknown) => void;
  private readonly open = new Map<string, OpenJob>();
  private closing = false;

  constructor(store: Store, workers: Workers, onError: (error: unknown) => void) {
    this.store = store;
    this.workers = workers;
    this.onError = onError;
  }

  /** `cleanUp` runs when the job ends, however it does. */
  async start<Input, Result>(
    kind: JobKind<Input, Result>,
    input: Input,
    cleanUp?: () => Promise<void>,
  ): Promise<JobRecord> {
    const now = new Date();
    const blank = { progress: 0, message: null, result: null, errorCode: null, errorMessage: null, finishedAt: null };
    const record: JobRecord = {
      id: randomUUID(),
      kind: kind.name,
      state: 'QUEUED',
      createdAt: now,
      aliveAt: now,
      ...blank,
    };
    const job: OpenJob = { record, controller: new AbortController(), done: Promise.resolve() };
    try {
      if (this.open.size >= MAX_OPEN_JOBS)
        throw limitExceeded(`${MAX_OPEN_JOBS} jobs are open already. Wait for one, or cancel it.`);
      this.open.set(record.id, job);
      await this.store.jobs.forgetBefore(new Date(now.getTime() - KEEP_MS));
      await this.store.jobs.save(record);
    } catch (error) {
      this.open.delete(record.id);
      await cleanUp?.();
      throw error;
    }
    job.done = this.run(job, (context) => kind.run(input, context).finally(cleanUp));
    return record;
  }

  async find(id: string): Promise<JobRecord | null> {
    if (!/^[\da-f-]{36}$/.test(id)) return null;
    const record = this.open.get(id)?.record ?? (await this.store.jobs.find(id));
    return record && this.current(record);
  }

  async latest(count: number): Promise<JobRecord[]> {
    return (await this.store.jobs.latest(count)).map((record) => this.current(record));
  }

  /** Resolves when the job has ended. One that is past the point of no return still succeeds. */
  async cancel(id: string): Promise<JobRecord> {
    const job = this.open.get(id);
    job?.controller.abort();
    await job?.done;
    const record = await this.find(id);
    if (!record) throw notFound('job', id);
    if (!isFinished(record))
      throw new WaylineError('CONFLICT', 'Another server process is running that job. Cancel it there.');
    return record;
  }

  /** The job now and after each change, until it ends. */
  async *follow(id: string): AsyncGenerator<JobRecord> {
    for (let last = ''; !this.closing; await sleep(FOLLOW_MS)) {
      const record = await this.find(id);
      if (!record) throw notFound('job', id);
      const now = `${record.state} ${record.progress} ${record.message}`;
      if (now !== last) yield record;
      if (isFinished(record)) return;
      last = now;
    }
  }

  async close(): Promise<void> {
    this.closing = true;
    for (const job of this.open.values()) job.controller.abort();
    await Promise.all([...this.open.values()].map((job) => job.done));
  }

  private current(record: JobRecord): JobRecord {
    const dead = !isFinished(record) && Date.now() - record.aliveAt.getTime() > DEAD_MS;
    return (
      this.open.get(record.id)?.record ?? (dead ? { ...record, ...CUT_SHORT, finishedAt: record.aliveAt } : record)
    );
  }

  private async run(job: OpenJob, work: (context: JobContext) => Promise<unknown>): Promise<void> {
    const { store, workers } = this;
    const { signal } = job.controller;
    const update = (fields: Partial<JobRecord>): void => {
      job.record = { ...job.record, ...fields };
    };
    let saved = Promise.resolve();
    const save = (): void => {
      saved = saved.then(() => store.jobs.save({ ...job.record, aliveAt: new Date() })).catch(this.onError);
    };
    const heartbeat = setInterval(save, HEARTBEAT_MS);
    try {
      const onProgress: OnProgress = (progress, message) =>
        isFinished(job.record) || update({ state: 'RUNNING', progress, message });
      const result = await work({ store, workers, signal, onProgress });
      update({ state: 'SUCCEEDED', progress: 1, message: null, result: JOB_RESULT.pack(result) });
    } catch (error) {
      update(this.failure(error, signal));
    }
    clearInterval(heartbeat);
    update({ finishedAt: new Date() });
    save();
    await saved;
    this.open.delete(job.record.id);
  }

  private failure(error: unknown, signal: AbortSignal): Partial<JobRecord> {
    if (signal.aborted) return this.closing ? CUT_SHORT : { state: 'CANCELLED' };
    if (error instanceof WaylineError) return { state: 'FAILED', errorCode: error.code, errorMessage: error.message };
    this.onError(error);
    return { state: 'FAILED', errorCode: 'INTERNAL_SERVER_ERROR', errorMessage: 'Unexpected error.' };
  }
}
