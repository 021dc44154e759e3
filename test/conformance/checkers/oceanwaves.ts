import * as ocean from '../../../src/ocean/index.ts';
import { checkerOf, given, nest } from '../ocean-cases.ts';

const { Spectrum, simplifyUnits } = ocean;
const angleUnit = (units) => (units?.startsWith('rad') ? 'RADIANS' : 'DEGREES');
const flat = (value) => (value == null ? undefined : [value].flat(Infinity));
const band = ({ f_min, f_max }) => given({ minFrequencyHz: f_min, maxFrequencyHz: f_max });
const shapeOf = ({ gamma, sigma_low, sigma_high, method = 'yamaguchi', normalize = true }) =>
  given({ gamma, sigmaLow: sigma_low, sigmaHigh: sigma_high, scaling: normalize ? 'EXACT' : method.toUpperCase() });

/** `without` names the input that is an argument of the call and no axis. */
function spectrumOf(all, without = '') {
  const { time, location, frequency, direction, direction_units, energy, energy_units } = {
    ...all,
    [without]: undefined,
  };
  return new Spectrum({
    times: time,
    locations: location?.map(([x, y]) => ({ x, y })),
    frequenciesHz: frequency,
    directions: direction,
    directionUnit: angleUnit(direction_units),
    energy: flat(energy) ?? (direction ?? location).map(() => 0),
    units: energy_units,
    integration: 'TRAPEZOID',
  });
}

const outer = ({ data }) => [data.times, data.locations].flatMap((axis) => axis?.length ?? []);

/** A parameter, with the units that follow from the moments that it is made of. */
const parameter = (name, unitsOf) => (input) => {
  const spectrum = spectrumOf(input);
  const units = simplifyUnits(unitsOf(...[0, 1, 2].map((order) => `(${spectrum.moment(order).units})`)));
  return { value: nest(spectrum.parameters(band(input))[name], outer(spectrum)), units };
};
const peakPeriod = parameter('peakPeriodSeconds', (m0, m1) => `${m0}/${m1}`);

const described = (spectrum) => ({
  energy: nest(spectrum.data.energy, spectrum.shape()),
  units: spectrum.data.units,
  Hm0: nest(spectrum.parameters().significantHeightM, outer(spectrum)),
});

export const handles = (name) => name.startsWith('oceanwaves');

export const check = checkerOf({
  'spectral.jonswap'(input) {
    const options = {
      shape: 'JONSWAP',
      frequenciesHz: input.f,
      significantHeightM: input.Hm0,
      peakPeriodSeconds: input.Tp,
    };
    const { energy } = Spectrum.model({ ...options, ...shapeOf(input) }).data;
    if (!Array.isArray(input.Hm0) && !Array.isArray(input.Tp)) return energy;
    return input.f.map((_, i) => energy.filter((_, at) => at % input.f.length === i));
  },
  'spectral.directional_spreading': ({ theta, theta_peak, s, units, normalize }) =>
    ocean.cosineSpreading(
      theta,
      given({ peakDirection: theta_peak, exponent: s, directionUnit: angleUnit(units), normalize }),
    ),
  'OceanWaves.Hm0': parameter('significantHeightM', (m0) => `${m0}^0.5`),
  'OceanWaves.Tm01': parameter('meanPeriodSeconds', (m0, m1) => `${m0}/${m1}`),
  'OceanWaves.Tm02': parameter('zeroCrossingPeriodSeconds', (m0, _, m2) => `(${m0}/${m2})^0.5`),
  'OceanWaves.Tp': peakPeriod,
  'OceanWaves.peak_period': peakPeriod,
  'OceanWaves.moment'(input) {
    const spectrum = spectrumOf(input);
    const { values, units } = spectrum.moment(input.n, band(input));
    return { value: nest(values, outer(spectrum)), units };
  },
  'OceanWaves.as_spectral': (input) =>
    described(
      spectrumOf(input, 'frequency').toSpectral({
        frequenciesHz: input.frequency,
        peakPeriodSeconds: flat(input.Tp),
        ...shapeOf(input),
      }),
    ),
  'OceanWaves.as_directional': (input) =>
    described(
      spectrumOf(input, 'direction').toDirectional({
        directions: input.direction,
        directionUnit: angleUnit(input.direction_units),
        peakDirection: flat(input.theta_peak),
        exponent: flat(input.s),
        normalize: input.normalize,
      }),
    ),
  'OceanWaves.as_omnidirectional': (input) => described(spectrumOf(input).toOmnidirectional()),
  'OceanWaves.peak_direction'(input) {
    const spectrum = spectrumOf(input);
    const value = nest(spectrum.peakDirection({ perFrequency: true }), spectrum.shape().slice(0, -1));
    return { value, units: spectrum.data.directionUnit.slice(0, 3).toLowerCase() };
  },
  'OceanWaves.directional_spreading'(input) {
    const spectrum = spectrumOf(input);
    return { value: nest(spectrum.directionalSpread().exponents, spectrum.shape().slice(0, -1)) };
  },
  'OceanWaves.as_radians': (input) => ({ direction: spectrumOf(input).toAngleUnit('RADIANS').data.directions }),
  'OceanWaves.as_degrees': (input) => ({ direction: spectrumOf(input).toAngleUnit('DEGREES').data.directions }),
  'OceanWaves.convert_coordinates'(input) {
    const { locations } = spectrumOf(input).locate(input.proj4 ?? input.crs).data;
    return { lat: locations.map(({ latitude }) => latitude), lon: locations.map(({ longitude }) => longitude) };
  },
  async 'OceanWaves.from_swan, as_omnidirectional, Hm0, Tm01, Tm02, Tp'({ file }, { dataset, expected }) {
    const spectrum = await dataset(file);
    const all = spectrum.parameters();
    const shaped = (values) => (Array.isArray(expected.Hm0?.[0]) ? nest(values, outer(spectrum)) : values);
    return {
      shape: spectrum.shape(),
      units: spectrum.data.units,
      sumEnergy: ocean.statistics(spectrum.data.energy).sum,
      Hm0: shaped(all.significantHeightM),
      Tm01: shaped(all.meanPeriodSeconds),
      Tm02: shaped(all.zeroCrossingPeriodSeconds),
      Tp: shaped(all.peakPeriodSeconds),
    };
  },
  'units.simplify': ({ units }) => simplifyUnits(units),
  'units.parse': ({ units }) => ocean.parseUnits(units).sort(([a], [b]) => (a < b ? -1 : 1)),
  'units.format': ({ parts, order }) => ocean.formatUnits(parts, order),
});
