import { Matrix, pseudoInverse } from "ml-matrix";
import type { Lattice } from "./vortex-lattice-flow.ts";

/** The rates at which the wake forgets, per mean chord flown. A gust has one more, for its sweep over the chord. */
export const MOTION_LAGS = [0.04, 0.16, 0.5, 1.5];
export const GUST_LAGS = [...MOTION_LAGS, 6];

/** Circular, per mean chord flown: from nearly steady to a wave of two chords. */
const FREQUENCIES = Array.from({ length: 12 }, (_, k) => 0.02 * 150 ** (k / 11));

/** A load is `steady` times its cause, `inertia` times the rate of that, and a share of each fading memory of it. */
export interface Transfer {
  readonly steady: number;
  readonly inertia: number;
  readonly lags: readonly number[];
}

type Phasor = readonly [number, number];

const memoryAt = (frequency: number, lag: number): Phasor => [
  frequency ** 2 / (frequency ** 2 + lag ** 2),
  (frequency * lag) / (frequency ** 2 + lag ** 2),
];

/** Gives the weights with which some functions of the frequency come closest to its argument. */
function fitter(basis: (frequency: number) => Phasor[]): (wanted: readonly Phasor[]) => number[] {
  const rows = FREQUENCIES.flatMap((frequency) => [0, 1].map((part) => basis(frequency).map((one) => one[part])));
  const inverse = pseudoInverse(new Matrix(rows));
  return (wanted) => inverse.mmul(Matrix.columnVector(wanted.flat())).to1DArray();
}

/**
 * Condenses the wake of a lattice into a few lags by least squares, and keeps the steady loads exact. The rows and
 * columns are those of the lattice's response.
 */
export function transfersOf(lattice: Lattice): Transfer[][] {
  const responses = FREQUENCIES.map((frequency) => lattice.response(frequency));
  const sweep = GUST_LAGS.at(-1)!;
  const fitMotion = fitter((frequency) => [[0, frequency], ...MOTION_LAGS.map((lag) => memoryAt(frequency, lag))]);
  // A gust that has only just arrived lifts nothing, so its lags add up to minus its steady load.
  const plusSweep = ([re, im]: Phasor, share: number, frequency: number): Phasor => {
    const [sweepRe, sweepIm] = memoryAt(frequency, sweep);
    return [re + share * sweepRe, im + share * sweepIm];
  };
  const fitGust = fitter((frequency) => MOTION_LAGS.map((lag) => plusSweep(memoryAt(frequency, lag), -1, frequency)));
  const [steadyLoads] = lattice.response(0);
  return steadyLoads.to2DArray().map((row, i) =>
    row.map((steady, j): Transfer => {
      const unsteady = responses.map(([re, im]): Phasor => [re.get(i, j) - steady, im.get(i, j)]);
      if (j < row.length - 1) {
        const [inertia, ...lags] = fitMotion(unsteady);
        return { steady, inertia, lags };
      }
      const lags = fitGust(unsteady.map((value, k) => plusSweep(value, steady, FREQUENCIES[k])));
      return { steady, inertia: 0, lags: [...lags, lags.reduce((rest, share) => rest - share, -steady)] };
    }),
  );
}
