import type { Plugin } from 'graphql-yoga';

/** `/health` says that the process is alive. It asks nothing of the database, since cached networks answer without. */
export function useHealth(): Plugin {
  return {
    onRequest({ url, endResponse, fetchAPI }) {
      if (url.pathname === '/health')
        endResponse(fetchAPI.Response.json({ status: 'ok' }, { headers: { 'cache-control': 'no-store' } }));
    },
  };
}
