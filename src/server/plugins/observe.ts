import { randomUUID } from 'node:crypto';
import { GraphQLError } from 'graphql';
import { isAsyncIterable, maskError, type Plugin } from 'graphql-yoga';
import type { Logger } from 'pino';
import { WaylineError } from '../../base/errors.ts';
import { toGraphQLError } from '../../graphql/errors.ts';
import type { Identify } from '../admin.ts';
import { clientOf } from '../clients.ts';
import type { Metrics } from '../metrics.ts';

const PROBES = ['/health', '/ready', '/metrics'];

interface Seen {
  readonly id: string;
  readonly path: string;
  readonly start: number;
  codes?: string[];
}

/** What each masked error hides, until it is logged with its request. */
const hidden = new WeakMap<object, unknown>();

/** Expected failures reach the client with their code. Of anything else, the client is told nothing. */
export function mask(error: unknown, message: string): Error {
  const at = error instanceof GraphQLError ? error : undefined;
  const cause = at?.originalError ?? error;
  if (cause instanceof WaylineError) return toGraphQLError(cause, at);
  const masked = maskError(error, message, false);
  // An abort is only a client that has gone away.
  if (masked !== error && (cause as Error | null)?.name !== 'AbortError') hidden.set(masked, cause);
  return masked;
}

/** Gives each request an id, a line in the log and a place in the metrics. Queries, variables and headers are never logged. */
export function useObservation(log: Logger, metrics: () => Metrics, identify: Identify): Plugin {
  const seen = new WeakMap<Request, Seen>();
  return {
    onRequest({ request, url, serverContext, endResponse, fetchAPI }) {
      const given = request.headers.get('x-request-id') ?? '';
      seen.set(request, {
        id: /^[\w.:-]{1,128}$/.test(given) ? given : randomUUID(),
        path: url.pathname,
        start: performance.now(),
      });
      if (url.pathname !== '/metrics') return;
      if (clientOf(request, serverContext, 0).isLocal || identify(request)?.networkId === null) {
        const { text, contentType } = metrics();
        return text().then((body) =>
          endResponse(new fetchAPI.Response(body, { headers: { 'content-type': contentType } })),
        );
      }
      return endResponse(
        new fetchAPI.Response('From another machine, metrics need the admin token.\n', { status: 401 }),
      );
    },
    onResultProcess({ request, result }) {
      const entry = seen.get(request);
      const errors = isAsyncIterable(result) || Array.isArray(result) ? undefined : result.errors;
      if (!entry || !errors) return;
      entry.codes = [...new Set(errors.map(({ extensions }) => String(extensions?.code ?? 'BAD_REQUEST')))];
      const unexpected = errors.find((error) => hidden.has(error));
      if (unexpected)
        log.error({ requestId: entry.id, path: unexpected.path, err: hidden.get(unexpected) }, 'Unexpected error');
    },
    onResponse({ request, response }) {
      const entry = seen.get(request);
      if (!entry) return;
      const { id, path, start, codes } = entry;
      const ms = performance.now() - start;
      response.headers.set('x-request-id', id);
      const isProbe = PROBES.includes(path);
      const { requests, errors } = metrics();
      requests.observe({ route: isProbe || path === '/graphql' ? path : 'other', status: response.status }, ms / 1000);
      for (const code of codes ?? []) errors.inc({ code });
      log[isProbe ? 'debug' : 'info'](
        {
          requestId: id,
          method: request.method,
          path: path.slice(0, 200),
          status: response.status,
          ms: Math.round(ms * 10) / 10,
          codes,
        },
        'Request',
      );
    },
  };
}
