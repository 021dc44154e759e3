import { builder } from './builder.ts';
import './jobs.ts';
import './scalars.ts';
import './transit/index.ts';

export const schema = builder.toSchema();
