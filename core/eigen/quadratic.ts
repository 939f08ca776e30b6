import { rowsWithRole } from "../sparse/matrix.ts";
import { Role } from "../sparse/types.ts";
import { estimateFrequencies, factorFrom } from "./frequency-range.ts";
import { Krylov } from "./krylov.ts";
import { Pencil, positiveRange } from "./pencil.ts";
import { eigenpairs, eigenspace, separatedEigenpairs } from "./projected.ts";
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

/** The shift as a share of the lowest frequency: far enough from the zero roots that they do not swamp the others. */
const SHIFT_SHARE = 0.0937;
/** Only a root below this many shifts can belong to a rigid motion. */
const RIGID = 10;
/** A shape that breaks the conditions on speeds by less than this share of its size meets them. */
const LEAST_SLIP = 1e-5;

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
    const { lowest, highest } = estimateFrequencies(pencil, this.damping, this.mass, count);
    this.shift = factorFrom(pencil, this.damping, this.mass, SHIFT_SHARE * lowest);
    this.frequency = Math.sqrt(lowest * highest);
    this.weights = masses.map((inertia, i) => Math.sqrt(inertia * this.frequency ** 2 + dampers[i] * this.frequency));
    this.weighConditionsOnSpeeds();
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
    krylov.lockKnown(-1 / this.shift);
    for (;;) {
      const [largest] = krylov.advance(count - modes.length);
      for (const state of krylov.locked.slice(shapes.length))
        shapes.push(this.respond(weighted(this.inverseWeights, state)));
      modes = this.collect(krylov.reducedMatrix(), shapes);
      if (!largest) break;
      // No root that remains is nearer to the shift than the first of this run.
      if (modes.length >= count && (modulus(modes[count - 1].value) + this.shift) * modulus(largest) <= 1 + 1e-8) break;
    }
    return modes.slice(0, count);
  }

  /** A coordinate without mass or damping is still part of the state if a condition holds its speed. */
  private weighConditionsOnSpeeds(): void {
    const { weights, damping } = this;
    const { pattern, roles } = this.pencil.context;
    const least = positiveRange(weights)?.least ?? 1;
    for (const row of rowsWithRole(roles, Role.Multiplier)) {
      for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
        if (damping[k] !== 0) weights[pattern.columns[k]] ||= least;
      }
    }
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
    return this.withoutSlipping(motions).map((re) => ({
      value: { re: 0, im: 0 },
      vector: withUnitPeak({ re, im: new Float64Array(re.length) }, weights),
    }));
  }

  /**
   * The mixes of some neutral shapes that the conditions on speeds allow as motions. The others, such as a rolling
   * wheel set down elsewhere, are places that it can reach and not ways in which it can move.
   */
  private withoutSlipping(shapes: readonly Float64Array[]): Float64Array[] {
    const { pencil, damping, inverseWeights } = this;
    const sizes = pencil.times(damping.map(Math.abs), inverseWeights);
    const rows = sizes.map((size, row) => (pencil.context.roles[row] === Role.Multiplier && size > 0 ? 1 / size : 0));
    const slips = shapes.map((shape) => weighted(rows, pencil.times(damping, shape)));
    const products = slips.map((slip) => Float64Array.from(slips, (other) => dot(slip, other)));
    const allowed = eigenpairs(products, true).filter(({ value }) => value.re <= LEAST_SLIP ** 2);
    return allowed.map(({ vector }) => combine(shapes, vector.re));
  }

  /** Whether round-off, in the stiffness or in the iteration, can explain a root of this size and shape. */
  private isZero(size: number, parts: readonly Float64Array[]): boolean {
    const { pencil, shift, frequency } = this;
    if (size > RIGID * shift) return false;
    const [inertia, resistance] = [this.mass, this.damping].map((values) =>
      Math.abs(parts.reduce((sum, part) => sum + dot(part, pencil.times(values, part)), 0)),
    );
    const shape = parts[0].map((re, row) => Math.hypot(re, parts[1][row]));
    const noise = pencil.stiffnessError(shape) + 1e-12 * frequency * (frequency * inertia + resistance);
    return size * (size * inertia + resistance) <= noise;
  }
}

/**
 * The roots of (s² M + s C + K) x = 0 that are least in size; no matrix need be symmetric. Of a conjugate pair the
 * one with a positive imaginary part is listed, and each vector peaks at 1. Returns fewer than `count` if there are
 * no more finite ones. A constraint row that has entries in C is a condition on speeds.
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
