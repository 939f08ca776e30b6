import FFT from "fft.js";
import type { Chart } from "../../viewer/report.ts";
import { Thinner } from "../../viewer/thinning.ts";
import { ABSCISSA, componentNames, type RecordedAnalysis, type Series } from "./recording.ts";

const FEWEST_SAMPLES = 16;
const MOST_BINS = 65_536;

const sinc = (x: number): number => (x === 0 ? 1 : Math.sin(Math.PI * x) / (Math.PI * x));

/**
 * The mean of each line over equal bins of time, with its samples joined by straight lines. Unlike picking samples,
 * that takes uneven steps, and damps what is too fast for the bins.
 */
function binned(
  analysis: RecordedAnalysis,
  { first, count }: Series,
  start: number,
  width: number,
  bins: number,
): Float64Array[] {
  const means = Array.from({ length: count }, () => new Float64Array(bins));
  const [times, values] = [analysis.cursor(ABSCISSA), analysis.cursor({ ...ABSCISSA, first, count })];
  const before = new Float64Array(count);
  let from = 0;
  for (let row = 0; row < analysis.rows; row++) {
    const to = (times.data[times.seek(row)] - start) / width;
    const at = values.seek(row);
    for (let bin = Math.floor(from); to > from && bin < Math.min(to, bins); bin++) {
      const left = Math.max(from, bin);
      const right = Math.min(to, bin + 1);
      const share = ((left + right) / 2 - from) / (to - from);
      for (let k = 0; k < count; k++) {
        means[k][bin] += (right - left) * (before[k] + share * (values.data[at + k] - before[k]));
      }
    }
    for (let k = 0; k < count; k++) before[k] = values.data[at + k];
    from = to;
  }
  return means;
}

/** The amplitude of each harmonic of the duration, about the mean and through a Hann window. */
function amplitudesOf(means: Float64Array): Float64Array {
  const { length } = means;
  const window = means.map((_, k) => 1 - Math.cos((2 * Math.PI * (k + 0.5)) / length));
  const mean = means.reduce((sum, value, k) => sum + value * window[k], 0) / length;
  const parts = new Float64Array(2 * length);
  new FFT(length).realTransform(
    parts,
    means.map((value, k) => (value - mean) * window[k]),
  );
  return Float64Array.from({ length: length / 2 }, (_, k) => (2 * Math.hypot(parts[2 * k], parts[2 * k + 1])) / length);
}

/** The amplitude spectrum of an output in time, from all its samples. Undefined if they are too few. */
export function spectrumOf(analysis: RecordedAnalysis, series: Series, stretches: number): Chart | undefined {
  const { rows } = analysis;
  if (rows < FEWEST_SAMPLES) return undefined;
  const times = analysis.cursor(ABSCISSA);
  const start = times.data[times.seek(0)];
  const duration = analysis.lastRow![0] - start;
  if (!(duration > 0)) return undefined;
  const bins = Math.min(MOST_BINS, 2 ** Math.ceil(Math.log2(2 * rows)));
  const lines = binned(analysis, series, start, duration / bins, bins).map(amplitudesOf);
  const points = Math.min(Math.floor((rows - 1) / 2), bins / 4);
  const thinner = new Thinner(points, series.count, stretches);
  for (let k = 1; k <= points; k++) {
    // What joining the samples and taking means have left of this harmonic.
    const gain = sinc(k / (rows - 1)) ** 2 * sinc(k / bins);
    const values = lines.map((amplitudes) => Number((amplitudes[k] / gain).toPrecision(4)));
    thinner.add(Number((k / duration).toPrecision(7)), values, 0);
  }
  const y = { name: `amplitude of ${series.name}`, unit: series.unit };
  return { x: { name: "frequency", unit: "Hz" }, y, lines: componentNames(series), columns: thinner.columns, points };
}
