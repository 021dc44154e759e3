import type { CORSOptions } from 'graphql-yoga';
import type { Config } from './config.ts';

const LOOPBACK = /^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;

/** The origins in CORS_ORIGINS, or else any port of this machine. No cookies are used, so none are allowed. */
export function corsFor({ CORS_ORIGINS }: Config): (request: Request) => CORSOptions {
  return (request) => {
    const origin = request.headers.get('origin');
    if (
      !origin ||
      !(CORS_ORIGINS ? CORS_ORIGINS.includes('*') || CORS_ORIGINS.includes(origin) : LOOPBACK.test(origin))
    )
      return false;
    return {
      origin,
      credentials: false,
      methods: ['GET', 'POST'],
      maxAge: 3600,
      headers: { Vary: 'Origin' },
    } as CORSOptions;
  };
}
