import { padeTerms } from "./absorbing-matrices.ts";

/** A free beam with EI and the mass per length both 1, between two absorbing ends. */
export interface SchrodingerProblem {
  /** At evenly spaced points, both ends among them. */
  readonly deflection: ArrayLike<number>;
  /** The function whose second derivative is minus the initial velocity. Left out, the beam starts from rest. */
  readonly imaginary?: ArrayLike<number>;
  readonly spacing: number;
  readonly step: number;
  readonly terms: number;
  readonly wavenumber: number;
}

type Complex = readonly [re: number, im: number];

const plus = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
const product = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const scaled = (factor: number, [re, im]: Complex): Complex => [factor * re, factor * im];
const reciprocal = ([re, im]: Complex): Complex => scaled(1 / (re * re + im * im), [re, -im]);

/**
 * The beam as psi_xx + i psi_t = 0, whose real part is the deflection (Zheng and Pang, 2024), by central differences and
 * the rule of Crank and Nicolson. Each step solves for the mean of the old and new values, with rows times spacing².
 */
export class SchrodingerBeam {
  readonly deflection: Float64Array;
  readonly imaginary: Float64Array;
  private readonly ratio: number;
  private readonly pivots: readonly [re: Float64Array, im: Float64Array];
  private readonly means: readonly [re: Float64Array, im: Float64Array];
  /** The mean of an inner unknown is `keep` times its old value plus `take` times the mean at the end. */
  private readonly terms: readonly { keep: Complex; take: Complex; force: Complex }[];
  private readonly inner: Complex[][];

  constructor({ deflection, imaginary, spacing, step, terms, wavenumber }: SchrodingerProblem) {
    const size = deflection.length;
    if (size < 3 || (imaginary ?? deflection).length !== size || !(spacing > 0 && step > 0 && wavenumber > 0)) {
      throw new RangeError("give three points or more in each list, and a positive spacing, step and wavenumber");
    }
    const { order, kappa, gamma } = padeTerms(terms, wavenumber);
    const zeros = (): Float64Array => new Float64Array(size);
    this.deflection = Float64Array.from(deflection);
    this.imaginary = imaginary ? Float64Array.from(imaginary) : zeros();
    this.ratio = (2 * spacing ** 2) / step;
    this.terms = kappa.map((k, j) => {
      const share = reciprocal([(2 * gamma[j]) / step, -k]);
      return { keep: scaled((2 * gamma[j]) / step, share), take: product([0, -k], share), force: [0, spacing * k] };
    });
    this.inner = [0, 1].map(() => kappa.map((): Complex => [0, 0]));
    this.means = [zeros(), zeros()];
    this.pivots = [zeros(), zeros()];
    const own: Complex = [1, -this.ratio / 2 - spacing * order * wavenumber];
    const end = this.terms.reduce((total, { force, take }) => plus(total, product(force, take)), own);
    let pivot: Complex = [0, 0];
    for (let i = 0; i < size; i++) {
      pivot = reciprocal(plus(i === 0 || i === size - 1 ? end : [2, -this.ratio], scaled(-1, pivot)));
      [this.pivots[0][i], this.pivots[1][i]] = pivot;
    }
  }

  advance(steps: number): void {
    const [re, im] = this.means;
    for (let k = 0; k < steps; k++) {
      this.loadRows();
      this.solve();
      [0, re.length - 1].forEach((i, side) => {
        this.inner[side] = this.terms.map(({ keep, take }, j) => {
          const old = this.inner[side][j];
          return plus(scaled(2, plus(product(keep, old), product(take, [re[i], im[i]]))), scaled(-1, old));
        });
      });
    }
  }

  private loadRows(): void {
    const { deflection, imaginary, ratio } = this;
    const [re, im] = this.means;
    for (let i = 0; i < re.length; i++) {
      re[i] = ratio * imaginary[i];
      im[i] = -ratio * deflection[i];
    }
    [0, re.length - 1].forEach((i, side) => {
      [re[i], im[i]] = this.terms.reduce(
        (total, { force, keep }, j) => plus(total, scaled(-1, product(force, product(keep, this.inner[side][j])))),
        scaled(0.5, [re[i], im[i]]),
      );
    });
  }

  /** Thomas's elimination. Every entry beside the diagonal is -1. */
  private solve(): void {
    const { deflection, imaginary } = this;
    const [[re, im], [pivotRe, pivotIm]] = [this.means, this.pivots];
    for (let i = 0, x = 0, y = 0; i < re.length; i++) {
      const a = re[i] + x;
      const b = im[i] + y;
      re[i] = x = a * pivotRe[i] - b * pivotIm[i];
      im[i] = y = a * pivotIm[i] + b * pivotRe[i];
    }
    for (let i = re.length - 1, x = 0, y = 0; i >= 0; i--) {
      re[i] += x * pivotRe[i] - y * pivotIm[i];
      y = im[i] += x * pivotIm[i] + y * pivotRe[i];
      x = re[i];
      deflection[i] = 2 * x - deflection[i];
      imaginary[i] = 2 * y - imaginary[i];
    }
  }
}
