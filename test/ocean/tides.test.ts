import { describe, expect, test } from 'vitest';
import * as ocean from '../../src/ocean/index.ts';
import { ADCP, at, coopsReply, count, expectClose, read, tideRows } from './fixtures.ts';

const { CurrentRecord, OceanTable, Rotor, TurbineTest } = ocean;

describe('principal directions', () => {
  const around = (centre) => [-30, -9, 0, 0, 0, 0, 8, 25].map((offset) => (centre + offset + 360) % 360);

  test.each([1, 2, 7, 10])('are found at any bearing with bins of %i°', (width) => {
    for (let flood = 0; flood < 360; flood += 17) {
      const found = ocean.principalDirections([...around(flood), ...around(flood + 176), null], width);
      for (const wanted of [flood, flood + 176]) {
        expect(
          Math.min(...found.map((degrees) => Math.abs(((degrees - wanted + 900) % 360) - 180))),
        ).toBeLessThanOrEqual(width);
      }
      expect(found.every((degrees) => degrees >= 0 && degrees < 360)).toBe(true);
    }
  });

  test('a river has one, and a direction past 360 is refused', () => {
    expectClose(ocean.principalDirections([100, 100]), [100, NaN]);
    expect(() => ocean.principalDirections([10, 361])).toThrow('directionsDegrees[1] must be a number from 0 to 360');
  });
});

test('ties share their exceedance', () => {
  expectClose(ocean.exceedancePercent([2, 1, null, 2, 3]), [50, 80, NaN, 50, 20]);
});

describe('a current record', () => {
  const record = new CurrentRecord({ speedsMps: [0.1, 0.3, 0.5, 1, null], directionsDegrees: [360, 104, 106, 286, 5] });
  const phases = { floodDegrees: 10, ebbDegrees: 200 };

  test('each sample goes to the nearer of flood and ebb', () => {
    expect(record.isEbb(phases)).toEqual([false, false, true, false]);
    const { speedsMps, flood, ebb } = record.phaseProbability({ ...phases, speedWidthMps: 0.5 });
    expectClose([...speedsMps, ...flood, ...ebb], [0.325, 0.775, 2 / 3, 1, 1 / 3, 0]);
  });

  test('the joint probability totals 100% when widths do not divide their span', () => {
    const { percent, speedEdgesMps } = record.jointProbability({ directionWidthDegrees: 70, speedWidthMps: 0.3 });
    expect(percent.flatMap((row) => [...row]).reduce((a, b) => a + b)).toBe(100);
    expectClose(speedEdgesMps, [0, 0.25, 0.5, 0.75, 1]);
    expectClose(percent[5], [25, 0, 0, 0]);
  });

  test('an empty one has empty results', () => {
    const empty = new CurrentRecord({ times: [], speedsMps: [], directionsDegrees: [] });
    expectClose(empty.principalDirections(), [NaN, NaN]);
    expect([empty.phaseExceedance().flood.length, empty.phaseProbability().ebb.length, empty.slackWindows()]).toEqual([
      0,
      0,
      [],
    ]);
  });
});

describe('slack water', () => {
  const windows = (minutes, speedsMps, directionsDegrees, options) =>
    new CurrentRecord({ times: minutes.map((minute) => 60 * minute), speedsMps, directionsDegrees }).slackWindows(
      options,
    );

  test('is found at each turn of a tide', async () => {
    const found = (await read(coopsReply(tideRows()))).value.slackWindows({ thresholdMps: 0.5 });
    expectClose(
      found.map(({ slackest }) => (slackest - at('2017-12-01T00:00')) / 3600),
      count(8, (i) => 3 + 6 * i),
      3,
    );
    expectClose(
      found.map(({ start, end }) => (end - start) / 3600),
      count(8, () => 2),
      3,
    );
    expect(found[0]).toMatchObject({ beforeDegrees: 170, afterDegrees: 350, reverses: true });
  });

  test('is found between two fast samples, but not when the stream swings round at speed', () => {
    const [{ start, slackest, end }] = windows([0, 40], [1, 1], [0, 180]);
    expectClose([start, slackest, end], [900, 1200, 1500], 6);
    expect(windows([0, 40], [1, 1], [0, 90])).toEqual([]);
    expect(windows([0, 10, 20], [1, 0.1, 1], [0, 0, 0])[0].reverses).toBe(false);
  });

  test('is not assumed across a gap', () => {
    const found = windows([0, 10, 20, 600, 610, 620], [1, 0.1, 0.1, 0.1, 0.1, 1], [0, 0, 0, 180, 180, 180]);
    expect(found).toMatchObject([
      { end: 1200, afterDegrees: NaN, reverses: null },
      { start: 36_000, beforeDegrees: NaN, afterDegrees: 180 },
    ]);
  });
});

test('a rotor has one shape', () => {
  expect(new Rotor({ diametersM: [3, 4] }).equivalentDiameterM).toBe(5);
  expect(new Rotor({ heightM: 1, widthM: Math.PI }).equivalentDiameterM).toBeCloseTo(2, 12);
  expect(() => new Rotor({ diameterM: 1, widthM: 2 })).toThrow('one of');
  expectClose(ocean.tipSpeedRatio([1, 1], [Math.PI, 0], 5), [5, NaN]);
  expectClose(ocean.powerCoefficient([4100], 2, 2), [0.5]);
});

describe('a turbine test', () => {
  const filled = (values) => [...values].filter((value) => !Number.isNaN(value));

  test('counts flow in both directions', async () => {
    const turbine = new TurbineTest((await read(ADCP)).value, { hubHeightM: 5.4, windowSeconds: 60 });
    // This rotor reaches past the cells, and is no whole number of them high.
    const curve = turbine.powerCurve({ diameterM: 6.5 });
    expect([curve.blocks[5], curve.blocks[10], curve.upperEdgesMps.at(-1)]).toEqual([2, 2, 1.1]);
    expectClose(filled(curve.powerWeightedSpeedMps), [0.55, 1.05]);
    expectClose(filled(turbine.efficiency(4 * Math.PI).efficiency), [0.4, 0.4]);
    const profiles = turbine.velocityProfiles({ waterDepthM: 20 });
    expectClose(profiles.heightsM, [0, 3.4, 4.4, 5.4, 6.4, 20]);
    expectClose([...profiles.speedsMps[0], ...profiles.speedsMps[3]], [NaN, 0, 0, NaN, 0.55, 1.05]);
  });

  test('weights the cubes of speed by area and over time, with power from another clock', () => {
    const adcp = new OceanTable({
      sampleRateHz: 1,
      columns: [
        { name: '1', values: [1, 1] },
        { name: '2', values: [1, 3] },
      ],
    });
    const power = new OceanTable({ times: [-1, 3], columns: [{ name: 'P', unit: 'kW', values: [0, 4] }] });
    const curve = new TurbineTest(adcp, { hubHeightM: 1.5, windowSeconds: 2 }, power).powerCurve({
      heightM: 2,
      widthM: 1,
    });
    expectClose([...filled(curve.powerWeightedSpeedMps), ...filled(curve.meanPowerW)], [Math.cbrt(7.5), 1500]);
  });
});
