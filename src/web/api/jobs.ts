import { ApiError, request } from './client.ts';
import { graphql } from './graphql.ts';

const POLL_MS = 250;
const JOB = graphql('query JobState($id: ID!) { job(id: $id) { state progress message error { code message } } }');
const CANCEL = graphql('mutation CancelJob($id: ID!) { cancelJob(id: $id) { state } }');

/** Waits for a job. True when it has succeeded and false when it was cancelled; a failure is thrown. */
export async function followJob(
  id: string,
  onProgress: (fraction: number, message: string | null) => void,
): Promise<boolean> {
  for (;;) {
    const { job } = await request(JOB, { id });
    if (!job || job.error) throw new ApiError(job?.error?.code ?? 'NOT_FOUND', job?.error?.message ?? id);
    if (job.state === 'SUCCEEDED' || job.state === 'CANCELLED') return job.state === 'SUCCEEDED';
    onProgress(job.progress, job.message);
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

export function cancelJob(id: string): Promise<unknown> {
  return request(CANCEL, { id });
}
