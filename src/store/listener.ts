import pg from 'pg';

const RECONNECT_MS = 1000;

/** Calls `onNotice` at each NOTIFY on a channel, reconnecting as needed, until the function that it returns is called. */
export function listenOn(url: string, channel: string, onNotice: () => void): () => Promise<void> {
  let client: pg.Client | undefined;
  let timer: NodeJS.Timeout | undefined;
  const connect = (): void => {
    const current = new pg.Client({ connectionString: url, keepAlive: true });
    client = current;
    const retry = (): void => {
      if (client !== current) return;
      client = undefined;
      current.end().catch(() => undefined);
      timer = setTimeout(connect, RECONNECT_MS);
    };
    current.on('notification', onNotice).on('error', retry).on('end', retry);
    // Whatever was missed while there was no connection is caught up with at once.
    current
      .connect()
      .then(() => current.query(`LISTEN ${channel}`))
      .then(onNotice, retry);
  };
  connect();
  return async () => {
    clearTimeout(timer);
    const last = client;
    client = undefined;
    await last?.end().catch(() => undefined);
  };
}
