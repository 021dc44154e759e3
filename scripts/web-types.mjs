// Writes the types from which the browser app's queries get theirs.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { minifyIntrospection, outputIntrospectionFile } from '@gql.tada/internal';
import { buildSchema, introspectionFromSchema } from 'graphql';

const introspection = introspectionFromSchema(buildSchema(readFileSync('schema/schema.graphql', 'utf8')));
mkdirSync('src/web/generated', { recursive: true });
writeFileSync(
  'src/web/generated/schema.d.ts',
  outputIntrospectionFile(minifyIntrospection(introspection), { fileType: '.d.ts', shouldPreprocess: true }),
);
