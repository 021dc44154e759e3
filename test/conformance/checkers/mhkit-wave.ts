import * as ocean from '../../../src/ocean/index.ts';
import { checkerOf, given, stamp } from '../ocean-cases.ts';

const { Spectrum, SeaStates, statistics } = ocean;
const water = ({ g, rho }) => given({ gravityMps2: g, densityKgPerM3: rho });
const sea = ({ Tp, Hs }) => given({ peakPeriodSeconds: Tp, significantHeightM: Hs });
const deviation = (version) => (version === 'new' ? 'POPULATION' : 'SAMPLE');
/** MHKiT sorts the frequencies of a model first. */
const rising = (list) => list.toSorted((a, b) => a - b);
const zeros = (list) => list.map(() => 0);

async function spectrumOf({ f, S, frequency_bins, file, row }, { dataset }) {
  if (file) return (await dataset(file)).select(given({ timeIndex: row }));
  return new Spectrum({ frequenciesHz: f, energy: S, bandwidthsHz: frequency_bins });
}
const parameter = (name) => async (input, item) => (await spectrumOf(input, item)).parameters()[name][0];

function matrix({ Hm0, Te, L, J, statistic, Hm0_bins, Te_bins }, { version }) {
  const states = new SeaStates({
    significantHeightM: Hm0,
    energyPeriodSeconds: Te,
    fluxWPerM: J ?? zeros(L),
    captureLengthM: L,
  });
  return states.matrix({
    quantity: L ? 'CAPTURE_LENGTH' : 'FLUX',
    statistic: statistic.toUpperCase(),
    heightBinsM: Hm0_bins,
    periodBinsSeconds: Te_bins,
    outerBins: version === 'new' ? 'CLOSED' : 'OPEN',
    deviation: deviation(version),
  }).rows;
}

const power = ({ LM, JM, frequency }) =>
  ocean.powerMatrix({
    heightBinsM: [...LM.keys()],
    periodBinsSeconds: [...LM[0].keys()],
    captureLengthM: LM,
    fluxWPerM: JM,
    frequency,
  });
const states = ({ P, L, J }) =>
  new SeaStates({
    significantHeightM: zeros(J),
    energyPeriodSeconds: zeros(J),
    fluxWPerM: J,
    powerW: P,
    captureLengthM: L,
  });

function electrical({ voltage, current }) {
  const columnsOf = (rows, letter) =>
    rows[0].map((_, i) => ({ name: `${letter}${i}`, values: rows.map((row) => row[i]) }));
  const [volts, amperes] = [columnsOf(voltage, 'V'), columnsOf(current, 'I')];
  const channels = { voltageColumns: volts.map(({ name }) => name), currentColumns: amperes.map(({ name }) => name) };
  return [new ocean.OceanTable({ sampleRateHz: 1, columns: [...volts, ...amperes] }), channels];
}

export const handles = (name) => name.startsWith('mhkit-wave');

export const check = checkerOf({
  read_NDBC_file({ file }, { bytes, expected }) {
    const { times, columns, frequenciesHz } = ocean.readNdbc(bytes(file));
    const each = columns.map(({ values }) => statistics(values));
    const index = expected.row?.index ?? 0;
    return {
      rows: times.length,
      columns: frequenciesHz ?? columns.map(({ name }) => name),
      units: columns.some(({ unit }) => unit)
        ? Object.fromEntries(columns.map(({ name, unit }) => [name, unit]))
        : null,
      firstTime: stamp(times[0]),
      lastTime: stamp(times.at(-1)),
      validCount: each.map(({ count }) => count),
      sum: each.map(({ sum }) => sum),
      row: { index, time: stamp(times[index]), values: columns.map(({ values, texts }) => (texts ?? values)[index]) },
    };
  },
  async elevation_spectrum({ file, column, sample_rate, nnft, window, detrend, noverlap }, { dataset }) {
    const { values } = (await dataset(file)).data.columns[column - 1];
    const options = given({ segmentLength: nnft, window: window?.toUpperCase(), detrend, overlap: noverlap });
    const spectrum = ocean.welch(values, sample_rate, options);
    return {
      df: spectrum.data.frequenciesHz[1],
      S: spectrum.data.energy,
      Hm0: spectrum.parameters().significantHeightM[0],
    };
  },
  pierson_moskowitz_spectrum: (input) => ocean.piersonMoskowitz(rising(input.f), sea(input)),
  bretschneider_spectrum: (input) => ocean.bretschneider(rising(input.f), sea(input)),
  jonswap_spectrum: (input, { version }) =>
    ocean.jonswap(rising(input.f), {
      ...sea(input),
      ...given({ gamma: input.gamma }),
      scaling: version === 'new' ? 'IEC' : 'EXACT',
    }),
  frequency_moment: async (input, item) => (await spectrumOf(input, item)).moment(input.N).values[0],
  significant_wave_height: parameter('significantHeightM'),
  average_zero_crossing_period: parameter('zeroCrossingPeriodSeconds'),
  average_crest_period: parameter('crestPeriodSeconds'),
  average_wave_period: parameter('meanPeriodSeconds'),
  peak_period: parameter('peakPeriodSeconds'),
  energy_period: parameter('energyPeriodSeconds'),
  spectral_bandwidth: parameter('bandwidth'),
  spectral_width: parameter('width'),
  energy_flux: async (input, item) =>
    (await spectrumOf(input, item)).energyFluxWPerM({ ...water(input), depthM: input.deep ? undefined : input.h })[0],
  async 'significant_wave_height, energy_period, energy_flux'(input, item) {
    const spectrum = await spectrumOf(input, item);
    const { significantHeightM, energyPeriodSeconds } = spectrum.parameters();
    const [heights, flux] = [statistics(significantHeightM), statistics(spectrum.energyFluxWPerM({ depthM: input.h }))];
    return {
      rows: heights.count,
      meanHm0: heights.mean,
      maxHm0: heights.max,
      timeOfMaxHm0: stamp(spectrum.data.times[significantHeightM.indexOf(heights.max)]),
      meanTe: statistics(energyPeriodSeconds).mean,
      meanJ: flux.mean,
      maxJ: flux.max,
    };
  },
  wave_number: (input) => ocean.linearWaves(input.f, { ...water(input), depthM: input.h }).waveNumbersPerM,
  wave_celerity: ({ f, k, h }) => f.map((frequency, i) => ocean.groupSpeedMps(frequency, k[i], h)),
  // A seed is used where there is one, so that the generator is checked too.
  surface_elevation: async ({ time_index, seed, phases, ...input }, item) =>
    ocean
      .surfaceElevation(await spectrumOf(input, item), {
        timesSeconds: time_index,
        ...(seed == null ? { phasesRadians: phases } : { seed }),
      })
      .values(),
  capture_length: (input) => states(input).values('CAPTURE_LENGTH'),
  statistics({ X }, { version }) {
    const all = statistics(X, deviation(version));
    return { ...all, '25%': all.p25, '50%': all.median, '75%': all.p75 };
  },
  capture_length_matrix: matrix,
  wave_energy_flux_matrix: matrix,
  power_matrix: (input) => power(input).rows,
  mean_annual_energy_production_matrix: (input) => power(input).annualEnergyWh,
  mean_annual_energy_production_timeseries: (input) => states(input).annualEnergyWh(),
  dc_power(input) {
    const table = ocean.dcPower(...electrical(input));
    const channels = table.data.columns.slice(0, -1);
    return {
      channels: input.voltage.map((_, row) => channels.map(({ values }) => values[row])),
      Gross: table.values('gross'),
    };
  },
  ac_power_three_phase(input, { version }) {
    const [table, channels] = electrical(input);
    const options = { powerFactor: input.power_factor, lineToLine: input.line_to_line, absolute: version === 'new' };
    return ocean.threePhasePower(table, { ...channels, ...options }).values();
  },
});
