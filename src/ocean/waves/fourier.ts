// Sums of power spectra.
import FFT from 'fft.js';
import { tabulate } from '../numbers.ts';

/** Values that a pass works on at a time, so that they stay in the nearest cache. */
const TILE = 1024;

export interface PowerSum {
  /** Adds the squared magnitudes of the Fourier transform of complex values, which it may overwrite. */
  add(re: Float64Array, im: Float64Array): void;
  /** The sum in each bin. */
  total(): Float64Array;
}

/**
 * One radix-4 pass of decimation in frequency, in place, over the blocks from `start` to `end`. `| 0` spares the
 * overflow checks on indexes.
 */
function radix4(re: Float64Array, im: Float64Array, start: number, end: number, twiddles: Float64Array): void {
  const quarter = (twiddles.length / 6) | 0;
  for (let first = 0, w = 0; first < quarter; first++, w += 6) {
    const cos1 = twiddles[w];
    const sin1 = twiddles[w + 1];
    const cos2 = twiddles[w + 2];
    const sin2 = twiddles[w + 3];
    const cos3 = twiddles[w + 4];
    const sin3 = twiddles[w + 5];
    for (let a = (start + first) | 0; a < end; a = (a + (quarter << 2)) | 0) {
      const b = (a + quarter) | 0;
      const c = (b + quarter) | 0;
      const d = (c + quarter) | 0;
      const sumRe = re[a] + re[c];
      const gapRe = re[a] - re[c];
      const sumIm = im[a] + im[c];
      const gapIm = im[a] - im[c];
      const oddRe = re[b] + re[d];
      const turnedIm = re[d] - re[b];
      const oddIm = im[b] + im[d];
      const turnedRe = im[b] - im[d];
      re[a] = sumRe + oddRe;
      im[a] = sumIm + oddIm;
      re[b] = (sumRe - oddRe) * cos2 - (sumIm - oddIm) * sin2;
      im[b] = (sumRe - oddRe) * sin2 + (sumIm - oddIm) * cos2;
      re[c] = (gapRe + turnedRe) * cos1 - (gapIm + turnedIm) * sin1;
      im[c] = (gapRe + turnedRe) * sin1 + (gapIm + turnedIm) * cos1;
      re[d] = (gapRe - turnedRe) * cos3 - (gapIm - turnedIm) * sin3;
      im[d] = (gapRe - turnedRe) * sin3 + (gapIm - turnedIm) * cos3;
    }
  }
}

/** The last pass, which has no twiddles, straight to power: of four values at a time, or of two. */
function addLast4(power: Float64Array, re: Float64Array, im: Float64Array): void {
  for (let a = 0; a < power.length; a = (a + 4) | 0) {
    const b = a | 1;
    const c = a | 2;
    const d = a | 3;
    const sumRe = re[a] + re[c];
    const gapRe = re[a] - re[c];
    const sumIm = im[a] + im[c];
    const gapIm = im[a] - im[c];
    const oddRe = re[b] + re[d];
    const turnedIm = re[d] - re[b];
    const oddIm = im[b] + im[d];
    const turnedRe = im[b] - im[d];
    power[a] += (sumRe + oddRe) ** 2 + (sumIm + oddIm) ** 2;
    power[b] += (sumRe - oddRe) ** 2 + (sumIm - oddIm) ** 2;
    power[c] += (gapRe + turnedRe) ** 2 + (gapIm + turnedIm) ** 2;
    power[d] += (gapRe - turnedRe) ** 2 + (gapIm - turnedIm) ** 2;
  }
}

function addLast2(power: Float64Array, re: Float64Array, im: Float64Array): void {
  for (let a = 0; a < power.length; a = (a + 2) | 0) {
    const b = a | 1;
    const sum = (re[a] + re[b]) ** 2 + (im[a] + im[b]) ** 2;
    const gap = (re[a] - re[b]) ** 2 + (im[a] - im[b]) ** 2;
    power[a] += sum;
    power[b] += gap;
  }
}

/** A sum does not mind the order of its bins, so they are put in order once, where a library does it for each transform. */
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
    add(re, im) {
      for (const twiddles of passes) {
        const tile = Math.max(Math.min(TILE, size), twiddles.length / 1.5) | 0;
        for (let start = 0; start < size; start += tile) radix4(re, im, start, start + tile, twiddles);
      }
      addLast(power, re, im);
    },
    total: () => power.map((_, k) => power[reversed(k)]),
  };
}

/** Writes (re + i·im) times the complex number at `at` of `factors`, which like `out` holds real, imaginary, real… */
function multiply(out: Float64Array, at: number, re: number, im: number, factors: Float64Array): void {
  out[at] = re * factors[at] - im * factors[at + 1];
  out[at + 1] = re * factors[at + 1] + im * factors[at];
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
    add(re, im) {
      work.fill(0);
      for (let i = 0; i < size; i++) multiply(work, 2 * i, re[i], im[i], chirp);
      fft.transform(spectrum, work);
      for (let at = 0; at < spectrum.length; at += 2) multiply(spectrum, at, spectrum[at], spectrum[at + 1], filter);
      fft.inverseTransform(work, spectrum);
      for (let k = 0; k < size; k++) power[k] += work[2 * k] ** 2 + work[2 * k + 1] ** 2;
    },
    total: () => power,
  };
}

export function powerSum(size: number): PowerSum {
  return (size & (size - 1)) === 0 ? powerOfTwo(size) : anySize(size);
}
