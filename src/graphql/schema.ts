import { builder } from './builder.ts';
import { limitTokensToTheirNetwork } from './network-access.ts';
import './jobs.ts';
import './scalars.ts';
import './server.ts';
import './tokens.ts';
import './transit/index.ts';
import './ocean/index.ts';
import './voyage/index.ts';
import './sea/index.ts';

export const schema = limitTokensToTheirNetwork(builder.toSchema());
