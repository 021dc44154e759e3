import { limitExceeded } from '../../base/errors.ts';
import type { JobContext } from '../jobs.ts';

/** Runs work, and after `seconds` ends it with LIMIT_EXCEEDED and `message`. */
export async function withTimeLimit<T>(
  context: JobContext,
  seconds: number,
  message: string,
  work: (context: JobContext) => Promise<T>,
): Promise<T> {
  const controller = new AbortController();
  const timer = setTimeout(() => controller.abort(limitExceeded(message)), seconds * 1000);
  try {
    return await work({ ...context, signal: AbortSignal.any([context.signal, controller.signal]) });
  } finally {
    clearTimeout(timer);
  }
}
