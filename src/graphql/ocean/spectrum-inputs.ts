import type { ArgBuilder } from '@pothos/core';
import { badInput, quote } from '../../base/errors.ts';
import { builder } from '../builder.ts';
import { enumOf, floatArgs, floatFields, GAPPY } from '../described.ts';
import type { Types } from '../paging.ts';
import { MISSING_IS_NULL, WATER } from './fields.ts';

export const AngleUnit = enumOf('AngleUnit', 'A unit of direction.', {
  DEGREES: 'The default.',
  RADIANS: '2π to the circle.',
});

export const DirectionConvention = enumOf('DirectionConvention', 'What the direction of a wave means.', {
  NAUTICAL: 'Where it comes from, clockwise from north. The default.',
  CARTESIAN: 'Where it goes, anticlockwise from east.',
});

export const FrequencyConvention = enumOf('FrequencyConvention', 'The frame that frequencies are measured in.', {
  ABSOLUTE: 'At rest. The default.',
  RELATIVE: 'Moving with the current.',
});

export const Integration = enumOf('SpectralIntegration', 'How a spectrum is integrated over frequency.', {
  RECTANGLE: 'Each band reaches back to the frequency before, as in MHKiT.',
  TRAPEZOID: 'As in oceanwaves.',
});

const JonswapScaling = enumOf('JonswapScaling', 'How a JONSWAP spectrum gets its height.', {
  EXACT: 'Rescaled so that its trapezoid integral over the given frequencies is Hs²/16. The default.',
  IEC: 'The factor 1 − 0.287 ln γ of IEC 62600-2.',
  YAMAGUCHI: "Yamaguchi's closed form.",
  GODA: "Goda's closed form.",
});

const ModelShape = enumOf('WaveModelShape', 'A model spectrum.', {
  PIERSON_MOSKOWITZ: 'With no height, the fully developed sea of that period.',
  BRETSCHNEIDER: 'As Tucker and Pitt give it.',
  JONSWAP: 'A growing sea, with a sharper peak.',
});

export const JONSWAP = {
  gamma: 'The peak enhancement: 3.3 by default, or with IEC scaling what follows from the steepness.',
  sigmaLow: 'The width of the peak below it; 0.07 by default.',
  sigmaHigh: 'The width of the peak above it; 0.09 by default.',
};
export const SCALING = { type: JonswapScaling, description: 'For JONSWAP; EXACT by default.' };
export const CRS = 'A PROJ string, WKT, or the EPSG code of WGS 84, Web Mercator or a WGS 84 UTM zone.';

export const ModelInput = builder.inputType('WaveModelInput', {
  description: 'One or more sea states of a model. Several take one place each on the time axis.',
  fields: (t) => ({
    shape: t.field({ type: ModelShape, required: true, description: 'Which model.' }),
    frequenciesHz: t.floatList({ description: 'By default, every 0.005 Hz up to 1 Hz.' }),
    peakPeriodSeconds: t.floatList({ required: true, description: 'One value, or one for each sea state.' }),
    significantHeightM: t.floatList({ description: 'One value, or one for each sea state.' }),
    scaling: t.field(SCALING),
    ...floatFields(t, JONSWAP),
  }),
});

const LocationInput = builder.inputType('WaveLocationInput', {
  description: "A place in the spectrum's coordinate system.",
  fields: (t) => ({
    x: t.float({ required: true, description: 'Easting or longitude.' }),
    y: t.float({ required: true, description: 'Northing or latitude.' }),
  }),
});

const AttributeInput = builder.inputType('WaveAttributeInput', {
  description: 'A remark that is kept with a spectrum, such as its source.',
  fields: (t) => ({
    name: t.string({ required: true, description: 'A letter, then letters, digits and underscores.' }),
    value: t.string({ required: true, description: 'Its text.' }),
  }),
});

export function attributesOf(
  given: readonly (typeof AttributeInput.$inferInput)[] | null | undefined,
): Record<string, string> {
  const odd = given?.find(({ name }) => !/^[a-z]\w{0,127}$/i.test(name));
  if (odd)
    throw badInput(`${quote(odd.name)} cannot name an attribute: use a letter, then letters, digits and underscores.`);
  return Object.fromEntries(given?.map(({ name, value }) => [name, value]) ?? []);
}

export const SpectrumInput = builder.inputType('WaveSpectrumInput', {
  description: 'Wave energy over any of time, location, frequency and direction.',
  fields: (t) => ({
    energy: t.floatList({
      required: GAPPY,
      description: `Flat, as [time][location][frequency][direction], so that direction varies fastest. ${MISSING_IS_NULL}`,
    }),
    times: t.field({ type: ['DateTime'], description: 'The time axis.' }),
    locations: t.field({ type: [LocationInput], description: 'The location axis.' }),
    frequenciesHz: t.floatList({
      description: 'The frequency axis, which is sorted. Negative frequencies are dropped.',
    }),
    directions: t.floatList({ description: 'The direction axis.' }),
    units: t.string({
      description: 'By default m², per hertz and per unit of direction as the axes are. "m" is a wave height.',
    }),
    directionUnit: t.field({ type: AngleUnit, description: 'DEGREES by default.' }),
    directionConvention: t.field({ type: DirectionConvention, description: 'NAUTICAL by default.' }),
    frequencyConvention: t.field({ type: FrequencyConvention, description: 'ABSOLUTE by default.' }),
    integration: t.field({ type: Integration, description: 'RECTANGLE by default.' }),
    bandwidthsHz: t.floatList({ description: 'The width of the rectangle at each frequency.' }),
    attributes: t.field({ type: [AttributeInput], description: 'Global attributes for its NetCDF.' }),
    crs: t.string({ description: `That of the locations, which then get latitudes and longitudes. ${CRS}` }),
  }),
});

export function momentArgs(arg: ArgBuilder<Types>) {
  return {
    integration: arg({ type: Integration, description: "By default the spectrum's own." }),
    ...floatArgs(arg, {
      minFrequencyHz: 'Leaves out lower frequencies.',
      maxFrequencyHz: 'Leaves out higher frequencies.',
    }),
  };
}

export const DEPTH = { depthM: 'The depth of the water. With none, it is deep.' };

export function fluxArgs(arg: ArgBuilder<Types>) {
  return { ...floatArgs(arg, { ...DEPTH, ...WATER }), ...momentArgs(arg) };
}
