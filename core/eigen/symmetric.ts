import { Krylov } from "./krylov.ts";
import { Pencil } from "./pencil.ts";
import { type EigenContext, EigenError, type RealMode } from "./types.ts";
import { type Metric, norm, orthogonalise, scale } from "./vectors.ts";
import { FIRST_SHIFT, inverseTimesMass, searchShift, squaredFrequencyRange } from "./vibration.ts";

const SHIFT_GROWTH = 8;
/** Roots closer than this share of their distance from the shift are one repeated root. */
const REPEATED = 1e-8;
/** A root within its round-off is zero if it is below this share of the next. */
const ZERO_SHARE = 1e-5;

class SymmetricProblem {
  /** The modes found so far, lowest first. */
  private modes: RealMode[] = [];
  private readonly pencil: Pencil;
  private readonly mass: Float64Array;
  private readonly range: { least: number; greatest: number };
  private shift = 0;
  /** The negative directions that no root accounts for, as in a mixed formulation. */
  private baseline: number | undefined;

  constructor(context: EigenContext, stiffness: Float64Array, mass: Float64Array) {
    this.pencil = new Pencil(context, stiffness);
    this.mass = this.pencil.restrict(mass);
    this.range = squaredFrequencyRange(this.pencil, this.mass) ?? { least: 1, greatest: 1 };
  }

  lowest(count: number): RealMode[] {
    const operator = inverseTimesMass(this.pencil, this.mass, this.range.greatest, true);
    const krylov = new Krylov(operator);
    let isBelowUnstableRoot = this.chooseShift();
    for (;;) {
      const known = krylov.locked.length;
      const values = krylov.advance(isBelowUnstableRoot ? 1 : count - known).map(({ re }) => this.shift + 1 / re);
      if (values.length === 0) break;
      // A shift below an unstable root may be too far from the others to resolve them, so it moves on first.
      const unstable = isBelowUnstableRoot ? values.filter((value) => value < this.shift / SHIFT_GROWTH ** 2) : [];
      const kept = unstable.length > 0 ? unstable : values;
      krylov.locked.length = known + kept.length;
      kept.forEach((value, i) => this.addMode(value, krylov.locked[known + i], operator.metric));
      const highest = this.modes[count - 1]?.value ?? Infinity;
      if (highest - this.shift <= Math.abs(values[0] - this.shift) * (1 + REPEATED)) break;
      isBelowUnstableRoot = unstable.length > 0 && this.chooseShift();
    }
    this.confirmCount(count);
    return this.withExactZeros().slice(0, count);
  }

  /** The bound on round-off alone would swallow the first mode of a very fine mesh, so a zero must stand apart too. */
  private withExactZeros(): RealMode[] {
    const isClear = this.modes.map(({ value, vector }) => Math.abs(value) > this.pencil.stiffnessError(vector));
    const blur = 1e-6 * FIRST_SHIFT * this.range.least;
    const next = this.modes.find(({ value }, k) => isClear[k] && value > blur)?.value ?? 0;
    return this.modes.map(({ value, vector }, k) => {
      const isZero = Math.abs(value) <= Math.max(blur, isClear[k] ? 0 : ZERO_SHARE * next);
      return { value: isZero ? 0 : value, vector };
    });
  }

  /** One more solution fills in the massless unknowns and the reactions. */
  private addMode(value: number, shape: Float64Array, metric: Metric): void {
    const vector = this.pencil.solve(metric(shape));
    const others = this.modes.map((mode) => mode.vector);
    orthogonalise(vector, others, metric);
    this.modes.push({ value, vector: scale(vector, 1 / norm(vector, metric)) });
    this.modes = this.modes.toSorted((a, b) => a.value - b.value);
  }

  /** Factorises at the negative shift nearest zero with no unknown root below it. Returns whether it passed any. */
  private chooseShift(): boolean {
    const { pencil } = this;
    let hasPassedRoot = false;
    this.shift = searchShift(pencil, -FIRST_SHIFT * this.range.least, SHIFT_GROWTH, (shift) => {
      const below = this.rootsBelow(shift);
      if (below === undefined) return false;
      if (below <= this.modes.filter(({ value }) => value < shift).length) return pencil.isWellResolved();
      hasPassedRoot = true;
      return false;
    });
    return hasPassedRoot;
  }

  /**
   * Factorises at a shift and counts by Sylvester's law. Undefined if singular; Infinity if the solver cannot count
   * at this shift, and -1 if it cannot at any.
   */
  private rootsBelow(shift: number): number | undefined {
    const { solver } = this.pencil.context;
    if (!this.pencil.factor([-shift, this.mass])) return undefined;
    const count = solver.unstableDirections;
    if (count === 0) return 0;
    if (this.baseline === undefined) {
      this.pencil.factor([1e6 * this.range.greatest, this.mass]);
      this.baseline = solver.unstableDirections;
      this.pencil.factor([-shift, this.mass]);
    }
    if (this.baseline < 0) return count;
    return count < 0 ? Infinity : count - this.baseline;
  }

  /** Checks by inertia, in the highest clear gap, that no root was missed. */
  private confirmCount(count: number): void {
    const values = this.modes.map(({ value }) => value);
    const blur = FIRST_SHIFT * this.range.greatest;
    for (let found = Math.min(count, values.length - 1); found > 0; found--) {
      if (values[found] - values[found - 1] < blur + 1e-4 * Math.abs(values[found])) continue;
      // Only a little above the last root: beyond it, those not asked for may be missing.
      const margin = (blur + 1e-4 * Math.abs(values[found])) / 2;
      const below = this.rootsBelow(values[found - 1] + margin) ?? -1;
      if (below < 0 || below === Infinity || below === found) return;
      throw new EigenError(`found ${found} eigenvalues where the matrices have ${below}; are both symmetric?`);
    }
  }
}

/**
 * The lowest roots of K x = value M x, ascending, with xᵀ M x = 1. Both matrices are symmetric, and M is positive
 * semi-definite. A root within round-off of zero is zero. Returns fewer than `count` if there are no more finite ones.
 */
export function symmetricModes(
  context: EigenContext,
  stiffness: Float64Array,
  mass: Float64Array,
  count: number,
): RealMode[] {
  return count < 1 ? [] : new SymmetricProblem(context, stiffness, mass).lowest(count);
}
