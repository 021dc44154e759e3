import type { JobKind } from './jobs.ts';
import type { TaskRef } from './workers.ts';

/** One task of a job that is spread over processes. */
export const PART: JobKind<{ task: TaskRef<unknown, unknown>; input: unknown }, unknown> = {
  name: 'part',
  run: ({ task, input }, context) => context.workers.run(task, input, context),
};

/** Every kind that can be started as a job, for a process that knows only its name. */
export async function kindNamed(name: string): Promise<JobKind<unknown, unknown> | undefined> {
  const [{ IMPORT_GTFS }, { TRAVEL_TIME_MATRIX }, voyage, { FETCH_ALTIMETER, FETCH_CURRENTS }] = await Promise.all([
    import('./transit/imports.ts'),
    import('./transit/matrix.ts'),
    import('./voyage/jobs.ts'),
    import('./ocean/imports.ts'),
  ]);
  const kinds: JobKind<never, unknown>[] = [
    PART,
    IMPORT_GTFS,
    TRAVEL_TIME_MATRIX,
    voyage.PLAN_VOYAGE,
    voyage.BEST_DEPARTURE,
    voyage.SIMULATE_ENSEMBLE,
    FETCH_ALTIMETER,
    FETCH_CURRENTS,
  ];
  return kinds.find((kind) => kind.name === name) as JobKind<unknown, unknown> | undefined;
}
