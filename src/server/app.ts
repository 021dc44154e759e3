import { createYoga, type Plugin, type YogaServerInstance } from 'graphql-yoga';
import type { Logger } from 'pino';
import { lazy } from '../base/collections.ts';
import { type Context, RequestScope, type Services } from '../graphql/context.ts';
import { schema } from '../graphql/schema.ts';
import { pollRealtime } from '../jobs/transit/realtime.ts';
import { adminToken, bearerCheck } from './admin.ts';
import { openBackend } from './backend.ts';
import type { Config } from './config.ts';
import { corsFor } from './cors.ts';
import { examples } from './examples.ts';
import { createLog } from './log.ts';
import { createMetrics, type Metrics } from './metrics.ts';
import { useBodyLimit } from './plugins/body-limit.ts';
import { useFieldOrder } from './plugins/field-order.ts';
import { useHealth } from './plugins/health.ts';
import { mask, useObservation } from './plugins/observe.ts';
import { useQueryLimits } from './plugins/query-limits.ts';
import { useRateLimit } from './plugins/rate-limit.ts';
import { useWebApp } from './plugins/web-app.ts';

/** The whole server, short of a socket. */
export interface App {
  readonly yoga: YogaServerInstance<object, Context>;
  readonly services: Services;
  /** Made on first use. */
  readonly metrics: () => Metrics;
  /** From now on `/ready` says no, and all else goes on. */
  drain(): void;
  close(): Promise<void>;
}

interface Parts extends Pick<App, 'services' | 'metrics'> {
  readonly token: string;
  readonly log: Logger;
  readonly isDraining: () => boolean;
}

function createGraphQL(config: Config, { services, metrics, token, log, isDraining }: Parts): App['yoga'] {
  const { store } = services;
  const identify = bearerCheck(token, store.tokens);
  const rateLimit = useRateLimit(config, identify, services.now);
  const plugins: Plugin[] = [
    useObservation(log, metrics, identify),
    useHealth(store, isDraining),
    useWebApp(services.mapTiles?.url),
    rateLimit,
    useBodyLimit(config, identify),
    useQueryLimits(config, rateLimit.charge),
    useFieldOrder(),
  ];
  return createYoga<object, Context>({
    schema,
    context: ({ request }) => {
      const admin = identify(request);
      return {
        ...services,
        admin: admin?.name ?? null,
        onlyNetwork: admin?.networkId ?? null,
        scope: new RequestScope(store, request),
      };
    },
    plugins,
    cors: corsFor(config),
    maskedErrors: { maskError: mask },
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
  const token = adminToken(config);
  const log = createLog(config);
  const { close, ...backend } = await openBackend(config, log, config.RUN_JOBS);
  const services: Services = {
    ...backend,
    now,
    mapTiles: config.TILE_URL === 'none' ? null : { url: config.TILE_URL, attribution: config.TILE_ATTRIBUTION },
    realtimeMaxAgeSeconds: config.REALTIME_MAX_AGE_SECONDS,
    sources: { coopsUrl: config.COOPS_URL, altimeterUrl: config.ALTIMETER_URL },
  };
  let draining = false;
  const metrics = lazy(() => createMetrics(services));
  const stopPolling = pollRealtime(backend.store, {
    feeds: config.REALTIME_FEEDS,
    everySeconds: config.REALTIME_POLL_SECONDS,
    maxAgeSeconds: config.REALTIME_MAX_AGE_SECONDS,
    now,
    onError: (network, err) => log.warn({ err, network }, 'A realtime feed cannot be used'),
  });
  return {
    yoga: createGraphQL(config, { services, metrics, token, log, isDraining: () => draining }),
    services,
    metrics,
    drain() {
      draining = true;
    },
    async close() {
      await stopPolling();
      await close();
    },
  };
}
