import assert from 'node:assert/strict';
import { parseDate } from '../../../src/base/time.ts';
import * as ocean from '../../../src/ocean/index.ts';
import { checkerOf, given, stamp } from '../ocean-cases.ts';

const { CurrentRecord, Rotor, statistics } = ocean;
const MAX_DAYS = 31;

function readings({ file, text }, { bytes }) {
  const reply = ocean.readCoops(text ?? bytes(file));
  return { ...reply, ...Object.fromEntries(reply.columns.map(({ name, values }) => [name, values])) };
}

/** With no times, so that the rows keep the file's order. */
function recordOf(input, item) {
  if (!input.file)
    return new CurrentRecord({ directionsDegrees: input.directions, speedsMps: input.directions.map(() => 1) });
  const { s, d } = readings(input, item);
  const [from, to] = input.rows ?? [];
  const turn = input.addDegreesMod360;
  return new CurrentRecord({
    speedsMps: s.slice(from, to).map((speed) => speed / 100),
    directionsDegrees: d.slice(from, to).map((degrees) => (turn ? (degrees + turn) % 360 : degrees)),
  });
}

const phases = ({ flood, ebb, bin_size }) => given({ floodDegrees: flood, ebbDegrees: ebb, speedWidthMps: bin_size });
const areas = (shape) => {
  const rotor = new Rotor(shape);
  return { equivalent_diameter: rotor.equivalentDiameterM, projected_capture_area: rotor.captureAreaM2 };
};
const testOf = async (input, { dataset }) =>
  new ocean.TurbineTest(
    await dataset(input.file),
    given({
      hubHeightM: input.hub_height,
      windowSeconds: input.window_avg_time,
      sampleRateHz: input.sampling_frequency,
    }),
  );

export const handles = (name) => name.startsWith('mhkit-tidal');

export const check = checkerOf({
  read_noaa_json(input, item) {
    const { metadata, times, s, d, b } = readings(input, item);
    const index = item.expected.row?.index ?? 0;
    return {
      metadata,
      rows: times.length,
      firstTime: stamp(times[0]),
      lastTime: stamp(times.at(-1)),
      sumS: statistics(s).sum,
      sumD: statistics(d).sum,
      row: { index, time: stamp(times[index]), s: s[index], d: d[index], b: b[index] },
    };
  },
  'request_noaa_data: parsing a reply'(input, item) {
    const reply = readings(input, item);
    return { ...reply, rows: reply.times.length, time: Array.from(reply.times, stamp) };
  },
  // Any split that covers the range within the limit is right, so the pieces are checked and not the reference's dates.
  'request_noaa_data: splitting the range'({ start_date, end_date }, { expected }) {
    const [first, last] = [start_date, end_date].map((date) => parseDate(date.replace(/(....)(..)(..)/, '$1-$2-$3')));
    let next = first;
    for (const { firstDay: from, lastDay: to } of ocean.splitCoopsRequest({
      station: 's08010',
      firstDay: first,
      lastDay: last,
    })) {
      assert.ok(from === next && to >= from && to - from < MAX_DAYS, `the piece from day ${from} to ${to} is wrong`);
      next = to + 1;
    }
    assert.equal(next, last + 1);
    return expected;
  },
  principal_flow_directions: (input, item) => recordOf(input, item).principalDirections(input.width_dir),
  Froude_number: ({ v, h, g }) => ocean.froudeNumber(v, h, given({ gravityMps2: g })),
  exceedance_probability(input, item) {
    const percent = input.values ? ocean.exceedancePercent(input.values) : recordOf(input, item).exceedancePercent();
    return input.at?.map((row) => percent[row]) ?? percent;
  },
  circular: ({ diameter }) => areas({ diameterM: diameter }),
  ducted: ({ duct_diameter }) => areas({ diameterM: duct_diameter }),
  rectangular: ({ h, w }) => areas({ heightM: h, widthM: w }),
  multiple_circular: ({ diameters }) => areas({ diametersM: diameters }),
  tip_speed_ratio: (input) => ocean.tipSpeedRatio(input.rotor_speed, input.inflow_speed, input.rotor_diameter),
  power_coefficient: (input) =>
    ocean.powerCoefficient(input.power, input.inflow_speed, input.capture_area, { densityKgPerM3: input.rho }),
  async power_curve(input, item) {
    const shape =
      input.turbine_profile === 'rectangular'
        ? { heightM: input.height, widthM: input.width }
        : { diameterM: input.diameter };
    const curve = (await testOf(input, item)).powerCurve(shape, { cellSizeM: input.doppler_cell_size });
    return {
      binUpperEdge: curve.upperEdgesMps,
      U_avg: curve.hubSpeedMps,
      U_avg_power_weighted: curve.powerWeightedSpeedMps,
      P_avg: curve.meanPowerW,
      P_std: curve.stdPowerW,
      P_max: curve.maxPowerW,
      P_min: curve.minPowerW,
    };
  },
  async velocity_profiles(input, item) {
    const profiles = (await testOf(input, item)).velocityProfiles({
      statistic: input.function.toUpperCase(),
      waterDepthM: input.water_depth,
    });
    return { binUpperEdge: profiles.upperEdgesMps, range: profiles.heightsM, values: profiles.speedsMps };
  },
  async device_efficiency(input, item) {
    const result = (await testOf(input, item)).efficiency(input.capture_area, { densityKgPerM3: input.water_density });
    return { binUpperEdge: result.upperEdgesMps, U_avg: result.hubSpeedMps, Efficiency: result.efficiency };
  },
  'plot_rose, plot_joint_probability_distribution: histogram'(input, item) {
    const joint = recordOf(input, item).jointProbability({
      directionWidthDegrees: input.width_dir,
      speedWidthMps: input.width_vel,
    });
    return { directionEdges: joint.directionEdgesDegrees, speedEdges: joint.speedEdgesMps, percent: joint.percent };
  },
  plot_current_timeseries(input, item) {
    const velocities = recordOf(input, item).velocityAlongMps(input.principal_direction);
    return { ...statistics(velocities), first20: velocities.slice(0, 20) };
  },
  'tidal phase split'(input, item) {
    const isEbb = recordOf(input, item).isEbb(phases(input));
    return { isEbb, ebb: isEbb.filter(Boolean).length, flood: isEbb.filter((ebbing) => !ebbing).length };
  },
  tidal_phase_probability(input, item) {
    const curves = recordOf(input, item).phaseProbability(phases(input));
    return { ...curves, binCentre: curves.speedsMps };
  },
  tidal_phase_exceedance(input, item) {
    const curves = recordOf(input, item).phaseExceedance(phases(input));
    return { ...curves, speed: curves.speedsMps };
  },
});
