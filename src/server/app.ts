import { GraphQLError } from 'graphql';
import { createYoga, maskError, type Plugin, type YogaServerInstance } from 'graphql-yoga';
import { type Logger, pino } from 'pino';
import { WaylineError } from '../base/errors.ts';
import { type Context, RequestScope, type Services } from '../graphql/context.ts';
import { toGraphQLError } from '../graphql/errors.ts';
import { schema } from '../graphql/schema.ts';
import { Jobs } from '../jobs/jobs.ts';
import { pollRealtime } from '../jobs/transit/realtime.ts';
import { Workers } from '../jobs/workers.ts';
import { Store } from '../store/store.ts';
import { adminToken, bearerCheck } from './admin.ts';
import type { Config } from './config.ts';
import { corsFor } from './cors.ts';
import { examples } from './examples.ts';
import { useBodyLimit } from './plugins/body-limit.ts';
import { useHealth } from './plugins/health.ts';
import { useQueryLimits } from './plugins/query-limits.ts';
import { useWebApp } from './plugins/web-app.ts';

/** The whole server, short of a socket. */
export interface App {
  readonly yoga: YogaServerInstance<object, Context>;
  readonly services: Services;
  close(): Promise<void>;
}

/** Expected failures reach the client with their code. Anything else is logged, and the client is told nothing of it. */
function masking(log: Logger): (error: unknown, message: string) => Error {
  return (error, message) => {
    const at = error instanceof GraphQLError ? error : undefined;
    const cause = at?.originalError ?? error;
    if (cause instanceof WaylineError) return toGraphQLError(cause, at);
    const masked = maskError(error, message, false);
    if (masked !== error) log.error({ err: cause, path: at?.path }, 'Unexpected error');
    return masked;
  };
}

function createGraphQL(config: Config, services: Services, log: Logger): App['yoga'] {
  const identify = bearerCheck(adminToken(config));
  const plugins: Plugin[] = [
    useHealth(),
    useWebApp(services.mapTiles?.url),
    useBodyLimit(config, identify),
    useQueryLimits(config),
  ];
  return createYoga<object, Context>({
    schema,
    context: ({ request }) => ({
      ...services,
      admin: identify(request),
      scope: new RequestScope(services.store, request),
    }),
    plugins,
    cors: corsFor(config),
    maskedErrors: { maskError: masking(log) },
    logging: false,
    landingPage: false,
    healthCheckEndpoint: '/health/live',
    maxRequestBodySize: false,
    graphiql: () => ({ title: 'Wayline', defaultTabs: examples().map((query) => ({ query })) }),
    // The page carries its own scripts, which are several megabytes, so they are loaded on first use.
    renderGraphiQL: async (options) => (await import('@graphql-yoga/render-graphiql')).renderGraphiQL(options),
  });
}

/** `now` gives seconds since 1970. */
export async function createApp(config: Config, now = (): number => Date.now() / 1000): Promise<App> {
  const log = pino({ level: config.LOG_LEVEL }, process.stderr);
  const store = await Store.open(config.DATABASE_URL);
  store.watch((err) => log.error({ err }, 'The database is not answering; cached networks still do'));
  const workers = new Workers();
  const jobs = new Jobs(store, workers, (err) => log.error({ err }, 'Unexpected error in a job'));
  const services: Services = {
    store,
    workers,
    jobs,
    now,
    mapTiles: config.TILE_URL === 'none' ? null : { url: config.TILE_URL, attribution: config.TILE_ATTRIBUTION },
    realtimeMaxAgeSeconds: config.REALTIME_MAX_AGE_SECONDS,
    sources: { coopsUrl: config.COOPS_URL, altimeterUrl: config.ALTIMETER_URL },
  };
  const yoga = createGraphQL(config, services, log);
  const stopPolling = pollRealtime(store, {
    feeds: config.REALTIME_FEEDS,
    everySeconds: config.REALTIME_POLL_SECONDS,
    maxAgeSeconds: config.REALTIME_MAX_AGE_SECONDS,
    now,
    onError: (network, err) => log.warn({ err, network }, 'A realtime feed cannot be used'),
  });
  return {
    yoga,
    services,
    async close() {
      await stopPolling();
      await jobs.close();
      await workers.close();
      await store.close();
    },
  };
}
