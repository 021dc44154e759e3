// Sums of power spectra. Complex values are laid out as real, imaginary, real…
import FFT from 'fft.js';
import { tabulate } from '../numbers.ts';

/** Numbers that a pass works on at a time, so that they stay in the nearest cache. */
const TILE = 1024;

export interface PowerSum {
  /** Adds the squared magnitudes of the Fourier transform of `values`, which it overwrites. */
  add(values: Float64Array): void;
  /** The sum in each bin. */
  total(): Float64Array;
}

/**
 * One radix-4 pass of decimation in frequency, in place, over the blocks from `start` to `end`. `| 0` spares the
 * overflow checks on indexes, which are a third of the time.
 */
function radix4(x: Float64Array, start: number, end: number, twiddles: Float64Array): void {
  const quarter = (twiddles.length / 3) | 0;
  for (let first = 0, w = 0; first < quarter; first += 2, w += 6) {
    const cos1 = twiddles[w];
    const sin1 = twiddles[w + 1];
    const cos2 = twiddles[w + 2];
    const sin2 = twiddles[w + 3];
    const cos3 = twiddles[w + 4];
    const sin3 = twiddles[w + 5];
    for (let a = (start + first) | 0; a < end; a = (a + 4 * quarter) | 0) {
      const b = (a + quarter) | 0;
      const c = (b + quarter) | 0;
      const d = (c + quarter) | 0;
      const sumRe = x[a] + x[c];
      const gapRe = x[a] - x[c];
      const sumIm = x[(a + 1) | 0] + x[(c + 1) | 0];
      const gapIm = x[(a + 1) | 0] - x[(c + 1) | 0];
      const oddRe = x[b] + x[d];
      const turnedIm = x[d] - x[b];
      const oddIm = x[(b + 1) | 0] + x[(d + 1) | 0];
      const turnedRe = x[(b + 1) | 0] - x[(d + 1) | 0];
      x[a] = sumRe + oddRe;
      x[(a + 1) | 0] = sumIm + oddIm;
      rotate(x, b, sumRe - oddRe, sumIm - oddIm, cos2, sin2);
      rotate(x, c, gapRe + turnedRe, gapIm + turnedIm, cos1, sin1);
      rotate(x, d, gapRe - turnedRe, gapIm - turnedIm, cos3, sin3);
    }
  }
}

function rotate(out: Float64Array, at: number, re: number, im: number, cos: number, sin: number): void {
  out[at] = re * cos - im * sin;
  out[(at + 1) | 0] = re * sin + im * cos;
}

/** The last pass, which has no twiddles, straight to power: of four values at a time, or of two. */
function addLast4(power: Float64Array, x: Float64Array): void {
  for (let k = 0, a = 0; k < power.length; k += 4, a += 8) {
    const sumRe = x[a] + x[a + 4];
    const sumIm = x[a + 1] + x[a + 5];
    const gapRe = x[a] - x[a + 4];
    const gapIm = x[a + 1] - x[a + 5];
    const oddRe = x[a + 2] + x[a + 6];
    const oddIm = x[a + 3] + x[a + 7];
    const turnedRe = x[a + 3] - x[a + 7];
    const turnedIm = x[a + 6] - x[a + 2];
    power[k] += squared(sumRe + oddRe, sumIm + oddIm);
    power[k + 1] += squared(sumRe - oddRe, sumIm - oddIm);
    power[k + 2] += squared(gapRe + turnedRe, gapIm + turnedIm);
    power[k + 3] += squared(gapRe - turnedRe, gapIm - turnedIm);
  }
}

function addLast2(power: Float64Array, x: Float64Array): void {
  for (let k = 0, a = 0; k < power.length; k += 2, a += 4) {
    power[k] += squared(x[a] + x[a + 2], x[a + 1] + x[a + 3]);
    power[k + 1] += squared(x[a] - x[a + 2], x[a + 1] - x[a + 3]);
  }
}

function squared(re: number, im: number): number {
  return re * re + im * im;
}

/** A sum does not mind the order of its bins, so they are put in order once and not for each transform, as a library would. */
function powerOfTwo(size: number): PowerSum {
  const passes: Float64Array[] = [];
  let block = size;
  for (; block > 4; block /= 4) {
    const step = (-2 * Math.PI) / block;
    passes.push(
      tabulate(1.5 * block, (i) => (i % 2 ? Math.sin : Math.cos)(step * Math.floor(i / 6) * (1 + ((i % 6) >> 1)))),
    );
  }
  const addLast = block === 4 ? addLast4 : addLast2;
  const power = new Float64Array(size);
  const reversed = (k: number): number => {
    let bits = 0;
    for (let bit = 1; bit < size; bit *= 2) bits = 2 * bits + Number((k & bit) > 0);
    return bits;
  };
  return {
    add(values) {
      for (const twiddles of passes) {
        const tile = Math.max(Math.min(TILE, values.length), (4 * twiddles.length) / 3) | 0;
        for (let start = 0; start < values.length; start += tile) radix4(values, start, start + tile, twiddles);
      }
      addLast(power, values);
    },
    total: () => power.map((_, k) => power[reversed(k)]),
  };
}

function multiply(out: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  for (let i = 0; i < b.length; i += 2) rotate(out, i, a[i], a[i + 1], b[i], b[i + 1]);
  return out;
}

/** Bluestein's algorithm: a transform of any size, as a convolution with a chirp. */
function anySize(size: number): PowerSum {
  const padded = 2 ** Math.ceil(Math.log2(2 * size));
  const fft = new FFT(padded);
  const chirp = new Float64Array(2 * size);
  const [work, spectrum, filter] = [0, 0, 0].map(() => new Float64Array(2 * padded));
  for (let i = 0; i < size; i++) {
    const angle = (Math.PI * ((i * i) % (2 * size))) / size;
    chirp.set([Math.cos(angle), -Math.sin(angle)], 2 * i);
    for (const at of [i, (padded - i) % padded]) work.set([Math.cos(angle), Math.sin(angle)], 2 * at);
  }
  fft.transform(filter, work);
  const power = new Float64Array(size);
  return {
    add(values) {
      fft.transform(spectrum, multiply(work.fill(0), values, chirp));
      fft.inverseTransform(work, multiply(spectrum, spectrum, filter));
      for (let k = 0; k < size; k++) power[k] += squared(work[2 * k], work[2 * k + 1]);
    },
    total: () => power,
  };
}

export function powerSum(size: number): PowerSum {
  return (size & (size - 1)) === 0 ? powerOfTwo(size) : anySize(size);
}
