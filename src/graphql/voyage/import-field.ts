import { checkFieldFilesSize, checkNotSample, IMPORT_FIELD } from '../../jobs/voyage/jobs.ts';
import { FIELD } from '../../store/voyage/kinds.ts';
import { type FieldOptions, ROLES } from '../../weather/model.ts';
import { builder } from '../builder.ts';
import { floatFields } from '../described.ts';
import { bytesOf } from '../files.ts';
import { plain } from '../given.ts';
import { inRequest } from '../in-request.ts';
import { EXPECTED_VERSION } from '../stored.ts';
import { FieldType } from './fields.ts';

const VariablesInput = builder.inputType('WeatherVariablesInput', {
  description: 'NetCDF variable names or GRIB codes, for what is not recognised or is chosen wrongly.',
  fields: (t) =>
    Object.fromEntries(
      [...ROLES, 'longitude', 'latitude', 'time'].map((role) => [
        role,
        t.string({ description: `The variable that gives ${role}.` }),
      ]),
    ),
});

const OptionsInput = builder.inputType('WeatherFieldOptions', {
  description: 'How to read the files of a field.',
  fields: (t) => ({
    variables: t.field({ type: VariablesInput, description: 'Variables named by hand.' }),
    projection: t.string({
      description: 'For x and y coordinates: a PROJ string, WKT, or a UTM code such as EPSG:32611.',
    }),
    gridRelative: t.boolean({
      description: "Whether vector components follow the grid's axes. By default the file says.",
    }),
    repeat: t.boolean({ description: 'Repeat the field for ever, with the span of its times as the period.' }),
    ...floatFields(t, {
      repeatHours: 'Repeat it with this period, such as 12.42 for a tide.',
      levelDepthM: 'Of several levels in the water, read the one nearest to this depth. 0 by default.',
    }),
  }),
});

builder.mutationFields((t) => ({
  importField: t.field({
    type: FieldType,
    description: 'Stores NetCDF or GRIB files as one field, whole or not at all.',
    args: {
      id: t.arg.id({ required: true, description: 'The id to store it under.' }),
      files: t.arg({
        type: ['File'],
        required: true,
        description: 'They may differ in time, quantity or area, and be gzipped.',
      }),
      replace: t.arg.boolean({ defaultValue: false, description: 'Needed when that id is in use.' }),
      options: t.arg({ type: OptionsInput, description: 'For files that do not explain themselves.' }),
    },
    resolve: async (_, { id, files, replace, options }, context) => {
      checkFieldFilesSize(files.reduce((sum, file) => sum + file.size, 0));
      const read = await Promise.all(files.map(async (file) => ({ name: file.name, bytes: await bytesOf(file) })));
      return IMPORT_FIELD.run(
        { id, replace: replace ?? false, files: read, options: plain<FieldOptions>(options ?? {}) },
        inRequest(context),
      );
    },
  }),
  deleteField: t.id({
    description: 'Deletes a field.',
    args: { id: t.arg.id({ required: true, description: 'Its id.' }), expectedVersion: t.arg.int(EXPECTED_VERSION) },
    resolve: async (_, { id, expectedVersion }, { store }) => {
      checkNotSample(id);
      await store.datasets.remove(FIELD, id, expectedVersion);
      return id;
    },
  }),
}));
