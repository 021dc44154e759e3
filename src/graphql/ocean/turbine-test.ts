import type { Efficiency, PowerCurve, TurbineTest, VelocityProfiles } from '../../ocean/tides/turbine-test.ts';
import { builder } from '../builder.ts';
import { enumOf, floatArgs, floatFields, floatGrids, floatLists } from '../described.ts';
import { WATER, WORK } from './fields.ts';
import type { Remote } from './remote.ts';

export const RotorInput = builder.inputType('RotorInput', {
  description: 'One of: a diameter, several diameters, or a height with a width.',
  fields: (t) => ({
    ...floatFields(t, { diameterM: 'Of a rotor or a duct.', heightM: 'Of a rectangle.', widthM: 'Of a rectangle.' }),
    diametersM: t.floatList({ description: 'Of several rotors side by side.' }),
  }),
});

const BINS = {
  upperEdgesMps: 'The bins of hub speed, from 0. Each holds its upper edge.',
  blocks: 'How many averaging windows fall in each.',
  hubSpeedMps: 'Their mean speed at the hub.',
};

const PowerCurveType = builder.objectRef<PowerCurve>('TidalPowerCurve').implement({
  description: 'Power by hub speed. An empty bin is null.',
  fields: (t) =>
    floatLists(t, {
      ...BINS,
      powerWeightedSpeedMps: 'The cube root of the mean cube of the speed over the rotor.',
      meanPowerW: "The mean of the windows' power.",
      stdPowerW: 'Its standard deviation.',
      minPowerW: 'The least.',
      maxPowerW: 'The greatest.',
    }),
});

const EfficiencyType = builder.objectRef<Efficiency>('TidalEfficiency').implement({
  description: 'Efficiency by hub speed. An empty bin is null.',
  fields: (t) => floatLists(t, { ...BINS, efficiency: 'Mean power over ½ρAU³, as a fraction.' }),
});

const ProfilesType = builder.objectRef<VelocityProfiles>('VelocityProfiles').implement({
  description: 'Speed by height, for each bin of hub speed.',
  fields: (t) => ({
    ...floatLists(t, { ...BINS, heightsM: 'From the seabed, at 0, up.' }),
    ...floatGrids(t, { speedsMps: 'A row for each height, and in it a value for each bin.' }),
  }),
});

const ProfileStatistic = enumOf('ProfileStatistic', 'What is taken of the velocity in each window.', {
  MEAN: 'The mean speed.',
  RMS: 'The root mean square.',
  STD: 'The standard deviation.',
});

export const TurbineTestType = builder.objectRef<Remote<TurbineTest>>('TurbineTest').implement({
  description: 'The performance of a tidal turbine in a measured inflow, after IEC 62600-200.',
  fields: (t) => ({
    powerCurve: t.field({
      type: PowerCurveType,
      description: 'Its power curve.',
      extensions: WORK,
      args: {
        rotor: t.arg({ type: RotorInput, required: true, description: 'What it sweeps.' }),
        ...floatArgs(t.arg, {
          cellSizeM: 'The height of the strips that the rotor is cut into; by default the spacing of the cells.',
          binWidthMps: '0.1 by default.',
        }),
      },
      resolve: (test, args, context) => test.call('powerCurve', args.rotor, args).get(context),
    }),
    efficiency: t.field({
      type: EfficiencyType,
      description: 'Its efficiency.',
      extensions: WORK,
      args: {
        captureAreaM2: t.arg.float({ required: true, description: 'The area that it sweeps.' }),
        ...floatArgs(t.arg, { densityKgPerM3: WATER.densityKgPerM3, binWidthMps: '0.1 by default.' }),
        densityColumn: t.arg.string({ description: 'A column of the table that holds the density.' }),
      },
      resolve: (test, args, context) => test.call('efficiency', args.captureAreaM2, args).get(context),
    }),
    velocityProfiles: t.field({
      type: ProfilesType,
      description: 'The profiles of the inflow. They need no power.',
      extensions: WORK,
      args: {
        statistic: t.arg({ type: ProfileStatistic, description: 'MEAN by default.' }),
        ...floatArgs(t.arg, {
          waterDepthM: 'Takes the top cell to stand for the surface, at this height.',
          binWidthMps: '0.5 by default.',
        }),
      },
      resolve: (test, args, context) => test.call('velocityProfiles', args).get(context),
    }),
  }),
});
