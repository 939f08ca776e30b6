import { RoundingEstimate } from "../sparse/matrix.ts";
import { Role } from "../sparse/types.ts";
import { Krylov } from "./krylov.ts";
import { Pencil, positiveRange } from "./pencil.ts";
import { eigenspace, separatedEigenpairs } from "./projected.ts";
import type { ComplexMode, EigenContext } from "./types.ts";
import {
  addScaled,
  combine,
  dot,
  euclidean,
  modulus,
  norm,
  orthogonalise,
  scale,
  weighted,
  withUnitPeak,
} from "./vectors.ts";
import { FIRST_SHIFT, inverseTimesMass, searchShift, squaredFrequencyRange } from "./vibration.ts";

const SHIFT_GROWTH = 3;
/** The shift as a share of the lowest frequency: far enough from the zero roots that they do not swamp the others. */
const SHIFT_SHARE = 0.0937;
/** An estimated frequency below this many first shifts belongs to a rigid motion. */
const RIGID = 10;

/** Works on the state [x, s x], each entry weighted by the root of its inertia so that the units cancel. */
class QuadraticProblem {
  private readonly pencil: Pencil;
  private readonly damping: Float64Array;
  private readonly mass: Float64Array;
  private readonly shift: number;
  /** A frequency amid the wanted ones, which balances displacements against velocities. */
  private readonly frequency: number;
  private readonly weights: Float64Array;
  private readonly velocityWeights: Float64Array;
  private readonly inverseWeights: Float64Array;

  constructor(pencil: Pencil, damping: Float64Array, mass: Float64Array, count: number) {
    this.pencil = pencil;
    this.damping = pencil.restrict(damping);
    this.mass = pencil.restrict(mass);
    const masses = pencil.columnSizes(this.mass);
    const dampers = pencil.columnSizes(this.damping);
    const { lowest, highest } = this.estimateFrequencies(masses, dampers, count);
    this.shift = this.factorFrom(SHIFT_SHARE * lowest);
    this.frequency = Math.sqrt(lowest * highest);
    this.weights = masses.map((inertia, i) => Math.sqrt(inertia * this.frequency ** 2 + dampers[i] * this.frequency));
    this.velocityWeights = masses.map(Math.sqrt);
    this.inverseWeights = Float64Array.from([...this.weights, ...this.velocityWeights], (w) => (w > 0 ? 1 / w : 0));
  }

  least(count: number): ComplexMode[] {
    const krylov = new Krylov({
      size: this.inverseWeights.length,
      apply: (state) => this.apply(state),
      metric: euclidean,
      isSymmetric: false,
      floor: 1e-10 / this.frequency,
      relativeFloor: 1e-13,
    });
    const shapes: Float64Array[] = [];
    let modes: ComplexMode[] = [];
    for (;;) {
      const [largest] = krylov.advance(count - modes.length);
      if (!largest) break;
      for (const state of krylov.locked.slice(shapes.length))
        shapes.push(this.respond(weighted(this.inverseWeights, state)));
      modes = this.collect(krylov.reducedMatrix(), shapes);
      // No root that remains is nearer to the shift than the first of this run.
      if (modes.length >= count && (modulus(modes[count - 1].value) + this.shift) * modulus(largest) <= 1 + 1e-8) break;
    }
    return modes.slice(0, count);
  }

  private factorFrom(first: number): number {
    const { pencil, damping, mass } = this;
    const accept = (shift: number): boolean =>
      pencil.factor([shift, damping], [shift ** 2, mass]) && pencil.isWellResolved();
    return searchShift(pencil, first, SHIFT_GROWTH, accept);
  }

  /** The rough range of the wanted roots other than zero, from the undamped problem where there is mass. */
  private estimateFrequencies(
    masses: Float64Array,
    dampers: Float64Array,
    count: number,
  ): { lowest: number; highest: number } {
    const { pencil, mass } = this;
    const squared = squaredFrequencyRange(pencil, mass);
    if (!squared) {
      const springs = pencil.columnSizes(pencil.stiffness);
      const rates = positiveRange(
        dampers.map((damper, i) => (masses[i] > 0 ? damper / masses[i] : springs[i] / damper)),
      );
      return { lowest: 1e-3 * (rates?.least ?? 1), highest: rates?.greatest ?? 1 };
    }
    const shift = this.factorFrom(Math.sqrt(FIRST_SHIFT * squared.least));
    const krylov = new Krylov(inverseTimesMass(pencil, mass, squared.greatest, false));
    const elastic: number[] = [];
    while (elastic.length === 0 || krylov.locked.length < count) {
      const found = krylov.advance(count - krylov.locked.length, 1e-4).map((value) => modulus(value) ** -0.5);
      if (found.length === 0) break;
      elastic.push(...found.filter((frequency) => frequency > RIGID * shift));
    }
    if (elastic.length === 0) elastic.push(Math.sqrt(squared.least));
    return { lowest: Math.min(...elastic), highest: Math.max(...elastic) };
  }

  /** The displacements of the image of a state that is not weighted. */
  private respond(state: Float64Array): Float64Array {
    const { pencil } = this;
    const velocity = state.slice(this.weights.length);
    addScaled(velocity, this.shift, state.subarray(0, velocity.length));
    const forces = pencil.times(this.mass, velocity);
    addScaled(forces, 1, pencil.times(this.damping, state));
    return scale(pencil.solve(forces), -1);
  }

  /** Has the eigenvalues 1 / (s - shift). */
  private apply(weightedState: Float64Array): Float64Array {
    const state = weighted(this.inverseWeights, weightedState);
    const x = this.respond(state);
    const velocity = state.subarray(0, x.length);
    addScaled(velocity, this.shift, x);
    const image = new Float64Array(state.length);
    image.set(weighted(this.weights, x));
    image.set(weighted(this.velocityWeights, velocity), x.length);
    return image;
  }

  /** Undoes the shift, least root first. */
  private collect(reduced: readonly Float64Array[], shapes: readonly Float64Array[]): ComplexMode[] {
    const modes: ComplexMode[] = [];
    const zeros: number[] = [];
    for (const { value: inverse, vector } of separatedEigenpairs(reduced)) {
      const squared = modulus(inverse) ** 2;
      const value = { re: this.shift + inverse.re / squared, im: inverse.im / squared };
      const [re, im] = [combine(shapes, vector.re), scale(combine(shapes, vector.im), -1)];
      if (this.isZero(modulus(value), [re, im])) zeros.push(modulus(value));
      else modes.push({ value, vector: withUnitPeak({ re, im }, this.weights) });
    }
    const rigid = zeros.length > 0 ? this.rigidModes(reduced, shapes, Math.max(...zeros)) : [];
    return rigid.concat(modes.toSorted((a, b) => modulus(a.value) - modulus(b.value)));
  }

  /** A rigid motion is a double root with a single shape, which round-off splits by `blur`. Each is listed once. */
  private rigidModes(reduced: readonly Float64Array[], shapes: readonly Float64Array[], blur: number): ComplexMode[] {
    const { shift, weights } = this;
    const metric = (x: Float64Array): Float64Array => weighted(weights, weighted(weights, x));
    const motions: Float64Array[] = [];
    for (const vector of eigenspace(reduced, -1 / shift, (1e-9 + (2 * blur) / shift) / shift)) {
      const motion = combine(shapes, vector);
      const size = norm(motion, metric);
      orthogonalise(motion, motions, metric);
      if (norm(motion, metric) > 1e-4 * size) motions.push(scale(motion, 1 / norm(motion, metric)));
    }
    return motions.map((re) => ({
      value: { re: 0, im: 0 },
      vector: withUnitPeak({ re, im: new Float64Array(re.length) }, weights),
    }));
  }

  /** Whether round-off, in the stiffness or in the iteration, can explain a root of this size and shape. */
  private isZero(size: number, parts: readonly Float64Array[]): boolean {
    const { pencil, shift, frequency } = this;
    const { pattern, roles } = pencil.context;
    if (size > RIGID * shift) return false;
    const [inertia, resistance] = [this.mass, this.damping].map((values) =>
      Math.abs(parts.reduce((sum, part) => sum + dot(part, pencil.times(values, part)), 0)),
    );
    const x = parts[0].map((re, row) => (roles[row] === Role.Free ? Math.hypot(re, parts[1][row]) : 0));
    const estimate = new RoundingEstimate();
    for (let row = 0; row < pattern.size; row++) {
      for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
        estimate.add(x[row] * pencil.stiffness[k] * x[pattern.columns[k]]);
      }
    }
    const noise = estimate.error + 1e-12 * frequency * (frequency * inertia + resistance);
    return size * (size * inertia + resistance) <= noise;
  }
}

/**
 * The roots of (s² M + s C + K) x = 0 that are least in size; no matrix need be symmetric. Of a conjugate pair the
 * one with a positive imaginary part is listed, and each vector peaks at 1. Returns fewer than `count` if there are
 * no more finite ones.
 */
export function quadraticModes(
  context: EigenContext,
  stiffness: Float64Array,
  damping: Float64Array,
  mass: Float64Array,
  count: number,
): ComplexMode[] {
  return count < 1 ? [] : new QuadraticProblem(new Pencil(context, stiffness), damping, mass, count).least(count);
}
