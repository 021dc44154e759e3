import { builder } from '../builder.ts';
import { floatArgs } from '../described.ts';
import { periodArgs, WORK } from './fields.ts';
import { SpectrumType } from './refs.ts';
import { AngleUnit, CRS, JONSWAP, SCALING } from './spectrum-inputs.ts';

const ALONG = 'One value, or one for each time, or for each time and location';

builder.objectFields(SpectrumType, (t) => {
  const conversion = { type: SpectrumType, extensions: WORK };
  return {
    select: t.field({
      ...conversion,
      description: 'A part of it.',
      args: {
        ...periodArgs(t.arg),
        timeIndex: t.arg.int({ description: 'One time, counted from 0 within the period.' }),
        locationIndex: t.arg.int({ description: 'One location, counted from 0.' }),
      },
      resolve: (spectrum, args) => spectrum.call('select', args),
    }),
    meanOverTime: t.field({
      ...conversion,
      description: 'The mean of its spectra.',
      resolve: (spectrum) => spectrum.call('meanOverTime'),
    }),
    toSpectral: t.field({
      ...conversion,
      description: 'Spreads each height or variance over frequencies, in a JONSWAP shape.',
      args: {
        frequenciesHz: t.arg.floatList({ required: true, description: 'The new axis.' }),
        peakPeriodSeconds: t.arg.floatList({ description: `${ALONG}. 4 by default.` }),
        scaling: t.arg(SCALING),
        ...floatArgs(t.arg, JONSWAP),
      },
      resolve: (spectrum, args) => spectrum.call('toSpectral', args),
    }),
    toDirectional: t.field({
      ...conversion,
      description: 'Spreads the energy over directions: as it was measured, or else as cos^s.',
      args: {
        directions: t.arg.floatList({ description: 'The new axis; every 10° by default.' }),
        directionUnit: t.arg({ type: AngleUnit, description: 'DEGREES by default.' }),
        peakDirection: t.arg.floatList({
          description: `${ALONG}, or for each frequency too. By default as measured, or 0.`,
        }),
        exponent: t.arg.floatList({
          description: 'The s, given as the peak direction is. By default as measured, or 20.',
        }),
        normalize: t.arg.boolean({ description: 'True by default, which keeps the total energy.' }),
      },
      resolve: (spectrum, args) => spectrum.call('toDirectional', args),
    }),
    toOmnidirectional: t.field({
      ...conversion,
      description: 'Integrated over direction.',
      resolve: (spectrum) => spectrum.call('toOmnidirectional'),
    }),
    toAngleUnit: t.field({
      ...conversion,
      description: 'With its directions in another unit, and its density rescaled to match.',
      args: { unit: t.arg({ type: AngleUnit, required: true, description: 'The new unit.' }) },
      resolve: (spectrum, { unit }) => spectrum.call('toAngleUnit', unit),
    }),
    locate: t.field({
      ...conversion,
      description: 'With a latitude and longitude for each location.',
      args: { crs: t.arg.string({ required: true, description: CRS }) },
      resolve: (spectrum, { crs }) => spectrum.call('locate', crs),
    }),
  };
});
