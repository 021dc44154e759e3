import { once } from 'node:events';
import { createServer } from 'node:http';

/** An HTTP server on loopback that answers with `handle`. */
export async function mockServer(handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
