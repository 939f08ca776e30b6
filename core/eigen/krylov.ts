import { seededNoise } from "../sparse/matrix.ts";
import { eigenspace } from "./projected.ts";
import { BREAKDOWN, type Converged, convergedPairs } from "./ritz.ts";
import { type Complex, EigenError } from "./types.ts";
import { combine, type Metric, norm, orthogonalise, padded, scale } from "./vectors.ts";

/** A shifted and inverted eigenproblem, whose largest eigenvalues are wanted. Infinite roots have become zeros. */
export interface Operator {
  readonly size: number;
  readonly apply: (x: Float64Array) => Float64Array;
  readonly metric: Metric;
  /** Whether it is self-adjoint in that metric. */
  readonly isSymmetric: boolean;
  /** A gain below this, or below this share of the largest gain seen, is the round-off of a zero. */
  readonly floor: number;
  readonly relativeFloor: number;
}

/** Applications that rid a start vector of infinite roots. Constraints give those Jordan chains of up to three. */
const PURIFICATIONS = 4;
/** The relative residual that a run aims for, and the one that suffices at its end inside a tight cluster. */
const TOLERANCE = 1e-11;
const CLUSTER_TOLERANCE = 1e-8;
const LONGEST_RUN = 640;
const KNOWN_RUN = 20;

/**
 * Arnoldi's method with explicit restarts and locking (Saad 2011), which is Lanczos's for a symmetric operator.
 * Every run starts from a fresh vector, orthogonal to the locked ones, and so finds further copies of repeated roots.
 */
export class Krylov {
  /** An orthonormal basis of the invariant subspace found so far. */
  readonly locked: Float64Array[] = [];
  private readonly operator: Operator;
  private readonly noise = seededNoise();
  private readonly reduced: Float64Array[] = [];
  private largestGain = 0;
  private runGain = 0;

  constructor(operator: Operator) {
    this.operator = operator;
  }

  /**
   * Locks the largest eigenvalues that remain, about `wanted` of them and at least one, and returns them largest
   * first. So none that remains exceeds the first. Returns nothing if only zeros remain.
   */
  advance(wanted: number, tolerance = TOLERANCE): Complex[] {
    const start = this.startVector();
    if (!start) return [];
    const basis = [start];
    const { blocks, values } = this.run(basis, Math.max(1, wanted), tolerance);
    for (const block of blocks) this.lock(block.map((y) => combine(basis, y)));
    return values;
  }

  /**
   * Locks every copy of an eigenvalue that is known exactly, if it is among the largest. Round-off would split a
   * defective one and spoil its neighbours; taken one null vector at a time, it stays whole (Kublanovskaya 1966).
   */
  lockKnown(value: number): void {
    for (let start = this.startVector(); start; start = this.startVector()) {
      const basis = [start];
      const hessenberg: Float64Array[] = [];
      while (hessenberg.length < KNOWN_RUN && this.extend(basis, hessenberg));
      const columns = hessenberg.map((column) => padded(column, hessenberg.length + 1));
      const allowed = TOLERANCE * Math.abs(value) + BREAKDOWN * Math.max(...columns.map((column) => norm(column)));
      const [vector] = eigenspace(columns, value, allowed);
      if (!vector) return;
      this.lock([combine(basis, vector)]);
    }
  }

  /** The operator in the locked basis, by columns. */
  reducedMatrix(): Float64Array[] {
    return this.reduced.map((column) => padded(column, this.locked.length));
  }

  /** One step of Arnoldi's method. Returns false if the basis already spans an invariant subspace. */
  private extend(basis: Float64Array[], hessenberg: Float64Array[]): boolean {
    const { apply, metric, size } = this.operator;
    const next = apply(basis[basis.length - 1]);
    const parts = orthogonalise(next, this.locked.concat(basis), metric).subarray(this.locked.length);
    const remainder = norm(next, metric);
    this.runGain = Math.max(basis.length > 1 ? this.runGain : 0, norm(parts));
    const isSpent = remainder <= BREAKDOWN * this.runGain || this.locked.length + basis.length >= size;
    hessenberg.push(Float64Array.of(...parts, isSpent ? 0 : remainder));
    if (!isSpent) basis.push(scale(next, 1 / remainder));
    return !isSpent;
  }

  private run(basis: Float64Array[], wanted: number, tolerance: number): Converged {
    const { isSymmetric } = this.operator;
    const hessenberg: Float64Array[] = [];
    const patience = Math.min(LONGEST_RUN, 3 * wanted + 60);
    for (let steps = 1, nextLook = Math.min(wanted + 6, 20); steps <= LONGEST_RUN; steps++) {
      const isSpent = !this.extend(basis, hessenberg);
      if (isSpent || steps === nextLook || steps === LONGEST_RUN) {
        const allowed =
          steps > 2 * patience || steps === LONGEST_RUN ? Math.max(tolerance, CLUSTER_TOLERANCE) : tolerance;
        const found = convergedPairs(hessenberg, isSymmetric, allowed);
        if (found.isComplete || found.blocks.length >= (isSpent || steps >= patience ? 1 : wanted)) return found;
        if (isSpent) break;
        nextLook = Math.ceil(1.3 * steps);
      }
    }
    throw new EigenError("the eigenvalues did not converge, because too many lie close together; ask for fewer");
  }

  private startVector(): Float64Array | undefined {
    const { apply, metric, size, floor, relativeFloor } = this.operator;
    let x: Float64Array = new Float64Array(size).map(this.noise);
    for (let step = 0; step <= PURIFICATIONS; step++) {
      if (step > 0) x = apply(x);
      if (step > 0) this.largestGain = Math.max(this.largestGain, norm(x, metric));
      orthogonalise(x, this.locked, metric);
      const gain = norm(x, metric);
      // Of a vector inside the locked subspace only round-off is left, which a further pass removes too.
      orthogonalise(x, this.locked, metric);
      const least = step === 0 ? 0 : Math.max(floor, relativeFloor * this.largestGain);
      if (gain <= least || norm(x, metric) < gain / 2) return undefined;
      scale(x, 1 / gain);
    }
    return x;
  }

  private lock(block: Float64Array[]): void {
    const { apply, metric, isSymmetric } = this.operator;
    this.locked.push(...block);
    if (!isSymmetric) for (const x of block) this.reduced.push(orthogonalise(apply(x), this.locked, metric));
  }
}
