import { describe, expect, test } from 'vitest';
import * as ocean from '../../src/ocean/index.ts';
import { mersenneTwister } from '../../src/ocean/waves/elevation.ts';
import { count, expectClose } from './fixtures.ts';

const { Spectrum, SeaStates, OceanTable } = ocean;
const G = 9.80665;
const FREQUENCIES = count(200, (i) => (i + 1) / 200);
const height = (spectrum, options) => spectrum.parameters(options).significantHeightM;

describe('parameters', () => {
  const spectrum = new Spectrum({ frequenciesHz: [0.1, 0.2, 0.4], energy: [2, 4, 1] });

  test('follow from rectangles that reach back', () => {
    // The widths are 0.1, 0.1 and 0.2, so the variances are 0.2, 0.4 and 0.2.
    const [m0, m1, m2, m4] = [0.8, 0.18, 0.05, 0.00578];
    expectClose(
      Object.values(spectrum.parameters()).map(([value]) => value),
      [
        4 * Math.sqrt(m0),
        5,
        4.5 / m0,
        m0 / m1,
        4,
        Math.sqrt(m2 / m4),
        Math.sqrt(1 - m2 ** 2 / (m0 * m4)),
        Math.sqrt((m0 * 31.25) / 4.5 ** 2 - 1),
      ],
    );
  });

  test('trapezoids can be cut at any frequency', () => {
    expectClose(spectrum.moment(0, { integration: 'TRAPEZOID' }).values, [0.8]);
    expectClose(
      spectrum.moment(0, { integration: 'TRAPEZOID', minFrequencyHz: 0.15, maxFrequencyHz: 0.3 }).values,
      [0.4],
    );
    expectClose(spectrum.parameters({ minFrequencyHz: 0.3 }).peakPeriodSeconds, [2.5]);
    expect(spectrum.moment(2).units).toBe('m^2 Hz^2');
  });

  test('a single frequency, and frequencies that do not start at 0, give a value', () => {
    const single = new Spectrum({ frequenciesHz: [0.1], energy: [2.5] });
    for (const integration of ['RECTANGLE', 'TRAPEZOID']) expectClose(height(single, { integration }), [2]);
    expectClose(single.parameters().energyPeriodSeconds, [10]);
    expectClose(single.parameters().bandwidth, [0], 6);
    expectClose(ocean.linearWaves([0.1]).wavelengthsM, [(G * 100) / (2 * Math.PI)]);
    expectClose(
      height(Spectrum.model({ shape: 'JONSWAP', frequenciesHz: [0.1], peakPeriodSeconds: 10, significantHeightM: 2 })),
      [2],
    );
    const surface = ocean.surfaceElevation(single, { timesSeconds: [0, 2.5, 5], phasesRadians: [0] });
    expectClose(surface.values(), [Math.SQRT1_2, 0, -Math.SQRT1_2]);
  });

  test('a missing density counts as 0, but a missing spectrum is missing', () => {
    const gappy = new Spectrum({ times: [0, 1], frequenciesHz: [0.1, 0.2], energy: [2.5, null, null, null] });
    expectClose(height(gappy), [2, NaN]);
    expectClose(gappy.parameters().peakPeriodSeconds, [10, NaN]);
  });

  test('unsorted frequencies and other units give the same height', () => {
    const other = new Spectrum({ frequenciesHz: [0.4, -1, 0.1, 0.2], energy: [1e4, 7, 2e4, 4e4], units: 'cm2 s' });
    expectClose(height(other), [...height(spectrum)]);
    expect(() => height(spectrum.with({ units: 'kg' }))).toThrow('no variance of the surface');
    expect(() => spectrum.with({ energy: [1] })).toThrow('energy has 1 values, but 3 frequenciesHz needs 3');
  });

  test('flux in deep water is ρg²H²Te/64π', () => {
    const {
      significantHeightM: [h],
      energyPeriodSeconds: [te],
    } = spectrum.parameters();
    for (const depthM of [undefined, 5000])
      expectClose(spectrum.energyFluxWPerM({ depthM }), [(1025 * G * G * h * h * te) / (64 * Math.PI)], 6);
  });
});

test.each([0.01, 3, 11_000])('wave numbers solve the dispersion relation in %s m', (depthM) => {
  const frequencies = [0.001, 0.1, 0.3, 5];
  const { waveNumbersPerM, groupSpeedsMps } = ocean.linearWaves(frequencies, { depthM });
  const omega = (k) => Math.sqrt(G * k * Math.tanh(k * depthM));
  expectClose(
    waveNumbersPerM.map((k) => omega(k) / (2 * Math.PI)),
    frequencies,
    12,
  );
  expectClose(
    waveNumbersPerM.map((k, i) => (omega(k * 1.00001) - omega(k * 0.99999)) / (2e-5 * k) / groupSpeedsMps[i]),
    [1, 1, 1, 1],
    6,
  );
});

test.each([
  ['PIERSON_MOSKOWITZ', undefined, 2],
  ['BRETSCHNEIDER', undefined, 2],
  ['JONSWAP', 'EXACT', 9],
  ['JONSWAP', 'IEC', 1],
  ['JONSWAP', 'YAMAGUCHI', 1],
  ['JONSWAP', 'GODA', 1],
])('%s %s has the height and the peak that were asked for', (shape, scaling, digits) => {
  const spectrum = Spectrum.model({ shape, scaling, peakPeriodSeconds: [8, 10], significantHeightM: 2 });
  expectClose(height(spectrum), [2, 2], digits);
  expectClose(spectrum.parameters().peakPeriodSeconds, [8, 10]);
});

describe('Welch', () => {
  const random = mersenneTwister(1);
  const samples = count(300, (i) => random() + 0.02 * i);

  function byDefinition(size, step) {
    const window = count(size, (i) => 0.5 - 0.5 * Math.cos((2 * Math.PI * i) / size));
    const segments = count(Math.floor((300 - size) / step) + 1, (i) => samples.slice(i * step, i * step + size));
    return count(Math.floor(size / 2) + 1, (k) => {
      const powers = segments.map((segment) => {
        const mean = ocean.statistics(segment).mean;
        const part = (wave) =>
          segment.reduce((sum, x, i) => sum + (x - mean) * window[i] * wave((2 * Math.PI * k * i) / size), 0);
        return part(Math.cos) ** 2 + part(Math.sin) ** 2;
      });
      return (
        ((k === 0 || 2 * k === size ? 1 : 2) * ocean.statistics(powers).mean) /
        (2 * window.reduce((sum, w) => sum + w * w, 0))
      );
    });
  }

  test.each([2, 4, 8, 16, 50, 97, 128, 256])('is the definition for segments of %i', (size) => {
    const { energy } = ocean.welch(samples, 2, { segmentLength: size, window: 'HANN', detrend: false }).data;
    expectClose(energy, byDefinition(size, size - Math.floor(size / 2)));
  });

  test.each([2048, 4096])('finds a sine under a trend and a gap with segments of %i', (segmentLength) => {
    const wave = count(20_000, (i) => Math.sin((2 * Math.PI * i) / 32) + i / 100);
    const parameters = ocean.welch([...wave, null], 4, { segmentLength }).parameters();
    expectClose(parameters.significantHeightM, [4 * Math.SQRT1_2], 3);
    expectClose(parameters.peakPeriodSeconds, [8]);
  });

  test('refuses a table with uneven times', () => {
    const table = new OceanTable({ times: [0, 1, 2, 4, 5], columns: [{ name: 'eta', values: [1, 2, 3, 4, 5] }] });
    expect(() => ocean.tableSpectrum(table)).toThrow('sample 4 comes 2 s after');
  });
});

test('surface elevation has the variance of its spectrum, and phases from MT19937', () => {
  // The generator's first two outputs for its standard seed are 3499211612 and 581869302.
  expect(mersenneTwister(5489)()).toBe(((3499211612 >>> 5) * 2 ** 26 + (581869302 >>> 6)) / 2 ** 53);
  const spectrum = Spectrum.model({ shape: 'BRETSCHNEIDER', peakPeriodSeconds: 8, significantHeightM: 2 });
  const surface = (options) => ocean.surfaceElevation(spectrum, { durationSeconds: 600, ...options }).values();
  expect(4 * ocean.statistics(surface(), 'POPULATION').std).toBeCloseTo(height(spectrum)[0], 9);
  expectClose(
    surface({ timesSeconds: [0.25, 1, 599.75] }),
    [1, 4, 2399].map((i) => surface()[i]),
  );
  expect(surface({ seed: 1 })[0]).not.toBe(surface()[0]);
  expect(() => surface({ durationSeconds: 1e9 })).toThrow('the limit is');
});

describe('conversions', () => {
  const heights = new Spectrum({ times: [0, 3600], energy: [1, 3], units: 'm' });
  const spectral = heights.toSpectral({ frequenciesHz: FREQUENCIES, peakPeriodSeconds: [5, 10] });

  test('a different peak direction at each time is applied to its own time', () => {
    const directional = spectral.toDirectional({ peakDirection: [350, 90], exponent: [2, 20] });
    expectClose(directional.peakDirection(), [350, 90]);
    expectClose(directional.parameters().peakPeriodSeconds, [5, 10]);
    const { degrees, exponents } = directional.directionalSpread();
    expectClose([degrees[40], degrees[240]], [31.5, 12.4], 1);
    expect([exponents[40], exponents[240]]).toEqual([5, 20]);
    expect(() => spectral.toDirectional({ peakDirection: [1, 2, 3] })).toThrow('Give one, or 2');
  });

  test('with locations too, a value for each time covers all of its locations', () => {
    const locations = [0, 1].map((x) => ({ x, y: 0 }));
    const grid = new Spectrum({ times: [0, 1], locations, energy: [1, 1, 1, 1] });
    expectClose(grid.toDirectional({ peakDirection: [10, 200] }).peakDirection(), [10, 10, 200, 200]);
    expect([...grid.along('locations')].map((one) => one.shape())).toEqual([
      [2, 1],
      [2, 1],
    ]);
  });

  test('every form keeps the height', () => {
    const directional = spectral.toDirectional();
    const radians = directional.toAngleUnit('RADIANS');
    const closed = spectral.toDirectional({ directions: count(37, (i) => 10 * i) });
    const sector = spectral.toDirectional({ directions: [330, 350, 10, 30] });
    const directionFirst = heights.toDirectional().toSpectral({ frequenciesHz: FREQUENCIES });
    for (const form of [
      heights,
      spectral,
      directional,
      radians,
      radians.toOmnidirectional(),
      closed,
      sector,
      directionFirst,
    ]) {
      expectClose(height(form), [1, 3]);
    }
    expectClose(closed.data.energy.slice(37 * 40, 37 * 40 + 36), [...directional.data.energy.slice(36 * 40, 36 * 41)]);
    expect([directional, radians].map(({ data }) => data.units)).toEqual(['m^2 Hz^-1 deg^-1', 'm^2 Hz^-1 rad^-1']);
    expect(directional.toDirectional()).toBe(directional);
  });

  test('locations get a latitude and a longitude', () => {
    const place = new Spectrum({ locations: [{ x: 500_000, y: 0 }], energy: [1] });
    expect(place.locate('epsg:32631').data.locations[0]).toMatchObject({
      latitude: expect.closeTo(0, 9),
      longitude: expect.closeTo(3, 9),
    });
    expect(() => place.locate('EPSG:1')).toThrow('is not known');
  });
});

test.each([
  ['(m2/Hz)/degr', 'm^2 Hz^-1 deg^-1'],
  ['km * mm / (m s-1)^2', 'm^-2 s^2 km mm'],
  ['(m^0.5)^0.5 + NAP', 'm^0.25 + NAP'],
  ['m²/Hz/m**2', 's'],
  ['m^n * s', 'm^n*s'],
])('the units %s simplify to %s', (units, simple) => expect(ocean.simplifyUnits(units)).toBe(simple));

test.each(['m/(s', 'm)', 'm^', 'm//s'])('the units %s are refused', (units) => {
  expect(() => ocean.simplifyUnits(units)).toThrow('cannot be read');
});

describe('a wave energy converter', () => {
  const states = new SeaStates({
    significantHeightM: [1, 1.2, 1.5, 9, null],
    energyPeriodSeconds: [8, 8, 8, 8, 8],
    fluxWPerM: [100, 300, 500, 1000, 1],
    powerW: [200, 1200, 500, 1000, null],
  });
  const bins = { heightBinsM: [1, 2], periodBinsSeconds: [8, 9] };
  const rows = (options) => states.matrix({ ...bins, ...options }).rows.flatMap((row) => [...row]);

  test('bins hold their lower edge, and the outer ones are open or closed', () => {
    expectClose(rows({ quantity: 'CAPTURE_LENGTH' }), [3, NaN, 1, NaN]);
    expectClose(rows({ quantity: 'CAPTURE_LENGTH', statistic: 'STD' }), [Math.SQRT2, NaN, 0, NaN]);
    expectClose(rows({ statistic: 'FREQUENCY', outerBins: 'CLOSED' }), [0.5, 0, 0.25, 0]);
  });

  test('annual energy comes from the series or from the matrices', () => {
    expect(states.annualEnergyWh()).toBeCloseTo(8766 * 725, 6);
    expect(states.powerMatrix(bins).annualEnergyWh).toBeCloseTo(8766 * (0.5 * 3 * 200 + 0.5 * 750), 6);
    const one = { heightBinsM: [1], periodBinsSeconds: [8], captureLengthM: [[1]], fluxWPerM: [[1]] };
    expect(() => ocean.powerMatrix({ ...one, frequency: [[0.5]] })).toThrow('must sum to 1');
  });

  test('electrical power is voltage times current, in SI', () => {
    const columns = [
      { name: 'V', unit: 'kV', values: [0.1] },
      { name: 'I', values: [-2] },
    ];
    const channels = { voltageColumns: ['V', 'V', 'V'], currentColumns: ['I', 'I', 'I'] };
    const table = new OceanTable({ sampleRateHz: 1, columns });
    expectClose(ocean.dcPower(table, channels).values('gross'), [-600]);
    const options = { ...channels, powerFactor: 0.5, lineToLine: true, absolute: true };
    expectClose(ocean.threePhasePower(table, options).values(), [300 * Math.sqrt(3)]);
  });
});
