import { GraphQLError } from 'graphql';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import type { Identify } from '../admin.ts';
import { clientOf, subscriberOf } from '../clients.ts';
import type { Config } from '../config.ts';

const DEFAULT_PER_MINUTE = 1200;
const MAX_CLIENTS = 100_000;
/** A query counts as one more request for each this much of its cost. */
const COST_PER_REQUEST = 10_000;

interface Bucket {
  tokens: number;
  at: number;
}

export interface RateLimit extends Plugin {
  /** Counts a query's cost, once that is known, against the client's later requests. */
  charge(request: Request, cost: number): void;
}

/** A token bucket for each client, holding a minute's requests. Admins are exempt, and by default so is this machine. */
export function useRateLimit(
  { RATE_LIMIT_PER_MINUTE, TRUSTED_PROXIES }: Config,
  identify: Identify,
  now: () => number,
): RateLimit {
  const perMinute = RATE_LIMIT_PER_MINUTE ?? DEFAULT_PER_MINUTE;
  const buckets = new LRUCache<string, Bucket>({ max: MAX_CLIENTS });
  const payers = new WeakMap<Request, Bucket>();
  return {
    onRequestParse({ request, serverContext }) {
      const client = clientOf(request, serverContext, TRUSTED_PROXIES);
      if (perMinute === 0 || (client.isLocal && RATE_LIMIT_PER_MINUTE === undefined) || identify(request)) return;
      const at = now();
      const bucket = buckets.get(subscriberOf(client)) ?? { tokens: perMinute, at };
      Object.assign(bucket, {
        tokens: Math.min(perMinute, bucket.tokens + (Math.max(0, at - bucket.at) * perMinute) / 60),
        at,
      });
      buckets.set(subscriberOf(client), bucket);
      if (bucket.tokens < 1) {
        const seconds = Math.ceil(((1 - bucket.tokens) * 60) / perMinute);
        throw new GraphQLError(`Too many requests: the limit is ${perMinute} a minute. Try again in ${seconds} s.`, {
          extensions: {
            code: 'LIMIT_EXCEEDED',
            retryAfterSeconds: seconds,
            http: { status: 429, headers: { 'retry-after': String(seconds) } },
          },
        });
      }
      bucket.tokens--;
      payers.set(request, bucket);
    },
    charge(request, cost) {
      const bucket = payers.get(request);
      if (bucket) bucket.tokens -= Math.floor(cost / COST_PER_REQUEST);
    },
  };
}
