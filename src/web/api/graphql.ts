import type { GeoJSON } from 'geojson';
import { initGraphQLTada } from 'gql.tada';
import type { introspection } from '../generated/schema.d.ts';

/** Parses an operation, and gives it the types of its variables and result from schema/schema.graphql. */
export const graphql = initGraphQLTada<{
  introspection: introspection;
  disableMasking: true;
  scalars: {
    ID: string;
    Latitude: number;
    Longitude: number;
    DateTime: string;
    Date: string;
    GeoJSON: GeoJSON;
    JSON: unknown;
    File: File;
  };
}>();

export type { ResultOf, TadaDocumentNode as Operation, VariablesOf } from 'gql.tada';
