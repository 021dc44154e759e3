import { tokenFile } from '../server/admin.ts';
import { createApp } from '../server/app.ts';
import { type Config, readConfig } from '../server/config.ts';
import { listen } from '../server/listen.ts';
import { describeDatabase } from '../store/connect.ts';
import { SAMPLE_ID, seedSample } from '../store/sample.ts';

const SAMPLE_QUERY =
  '{ findRoute(from: {lat: 41.3809, lng: 2.1228}, to: {lat: 41.4036, lng: 2.1744}) { durationSeconds legs { instruction } } }';

function welcome(url: string, config: Config, hasSample: boolean): string {
  const query = hasSample ? SAMPLE_QUERY : '{ networks { id name } }';
  return `Wayline is running on ${describeDatabase(config.DATABASE_URL)}

  Map                   ${url}/
  GraphQL and GraphiQL  ${url}/graphql
  Health                ${url}/health
  Admin token           ${config.ADMIN_TOKEN ? 'the value of ADMIN_TOKEN' : `cat ${tokenFile(config)}`}

Try ${hasSample ? 'a route across the sample city' : 'this'}:

  curl ${url}/graphql -H 'content-type: application/json' -d '${JSON.stringify({ query })}'
`;
}

export async function serve(): Promise<void> {
  const config = readConfig(process.env);
  const app = await createApp(config);
  try {
    const { store } = app.services;
    await seedSample(store);
    const server = await listen(app, config);
    const stopped = new Promise((stop) => process.once('SIGINT', stop).once('SIGTERM', stop));
    console.log(welcome(server.url, config, store.networks.head(SAMPLE_ID) !== undefined));
    await stopped;
    await server.close();
  } finally {
    await app.close();
  }
}
