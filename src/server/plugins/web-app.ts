import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Plugin } from 'graphql-yoga';
import { LRUCache } from 'lru-cache';
import { getOrMake } from '../../base/collections.ts';

const FOLDER = new URL('../../../dist/web/', import.meta.url);
/** The only paths served besides `/`, so no request can name a file outside the folder. */
const ASSET = /^\/assets\/[\w-][\w.-]*$/;
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** Scripts, styles and data come from this server alone, and images also from the tile server. */
function contentSecurityPolicy(tileUrl: string | undefined): string {
  const tiles = /^https?:\/\/[^/]+/.exec(tileUrl ?? '')?.[0].replace(/\/\/[^.]*\{\w\}[^.]*\./, '//*.') ?? '';
  return `default-src 'self'; img-src 'self' data: blob: ${tiles}; object-src 'none'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'`;
}

/** Serves the built browser app at `/`. */
export function useWebApp(tileUrl: string | undefined): Plugin {
  const policy = contentSecurityPolicy(tileUrl);
  const zipped = new LRUCache<string, Promise<Buffer>>({ max: 100 });
  return {
    onRequest({ request, url: { pathname }, endResponse, fetchAPI }) {
      const isPage = pathname === '/';
      if ((!isPage && !ASSET.test(pathname)) || (request.method !== 'GET' && request.method !== 'HEAD')) return;
      const name = isPage ? 'index.html' : pathname.slice(1);
      const send = async (bytes: Buffer): Promise<void> => {
        const compress = !isPage && /\bgzip\b/.test(request.headers.get('accept-encoding') ?? '');
        const body = compress ? await getOrMake(zipped, name, () => promisify(gzip)(bytes)) : bytes;
        const headers = {
          'content-type': TYPES[extname(name)] ?? 'application/octet-stream',
          // An asset's name holds a hash of its content.
          'cache-control': isPage ? 'no-cache' : 'public, max-age=31536000, immutable',
          'content-security-policy': policy,
          'x-content-type-options': 'nosniff',
          vary: 'accept-encoding',
          ...(compress && { 'content-encoding': 'gzip' }),
        };
        endResponse(new fetchAPI.Response(body as Uint8Array<ArrayBuffer>, { headers }));
      };
      return readFile(new URL(name, FOLDER)).then(send, () =>
        endResponse(new fetchAPI.Response('Not found', { status: 404 })),
      );
    },
  };
}
