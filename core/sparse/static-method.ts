import type { Method, Outcome, StaticFactors } from "./factorisation.ts";
import { ROUND_OFF, RoundingEstimate, rowProduct, seededNoise } from "./matrix.ts";
import type { SaddlePoint } from "./saddle-point.ts";
import { unknownScales } from "./scaling.ts";
import { Role } from "./types.ts";

/** A pivot below this share of its magnitude is round-off for certain. */
const CUTOFF = 32 * ROUND_OFF;
/** Below this share it may be round-off that earlier rows have amplified. The smallest few are examined. */
const SUSPECT = 1e-4;
const SUSPECTS_EXAMINED = 4;
/** The factors are checked again once a pivot is this many times worse than in any factorisation that passed. */
const DRIFT = 300;
/** The largest backward error that passes. */
const TOLERANCE = 1e-9;

/** Static pivots, with the checks that make them safe. The checks run only when the pivots have changed much. */
export class StaticMethod implements Method {
  readonly dependentRows: number[] = [];
  singularRow = -1;
  protected readonly system: SaddlePoint;
  private readonly factors: StaticFactors;
  private readonly multiplierPlaces: Int32Array;
  private readonly cutoffs: Float64Array;
  /** Per pivot, the bounds within which no check is needed: on its size, its magnitude, and their ratio. */
  private readonly trusted: Float64Array;
  private readonly wasLeftOut: Uint8Array;
  private readonly probe: Float64Array;

  constructor(system: SaddlePoint, factors: StaticFactors) {
    const { order } = factors;
    this.system = system;
    this.factors = factors;
    this.multiplierPlaces = order.map((_, place) => place).filter((at) => system.roles[order[at]] === Role.Multiplier);
    this.cutoffs = new Float64Array(order.length).fill(CUTOFF);
    this.trusted = new Float64Array(3 * order.length).fill(Infinity);
    this.wasLeftOut = new Uint8Array(order.length);
    this.probe = system.arena.doubles(system.pattern.size);
    for (let place = 0; place < order.length; place++) factors.setCutoff(place, CUTOFF);
  }

  /** Each constraint that is kept adds one negative pivot (Gould 1985). */
  get unstableDirections(): number {
    const { factors } = this;
    let count = 0;
    for (let place = 0; place < factors.order.length; place++) {
      if (factors.isLeftOut(place)) continue;
      if (factors.pivot(place) < 0) count++;
      if (this.system.roles[factors.order[place]] === Role.Multiplier) count--;
    }
    return Math.max(count, -1);
  }

  factor(values: Float64Array): Outcome {
    this.eliminate(values);
    return this.isTrusted() ? "solved" : this.check(values);
  }

  solve(rightHandSide: Float64Array, solution: Float64Array): void {
    this.factors.solve(rightHandSide, solution);
  }

  remember(): Float64Array {
    const { cutoffs, trusted, wasLeftOut } = this;
    const memory = new Float64Array(5 * cutoffs.length);
    memory.set(cutoffs);
    memory.set(wasLeftOut, cutoffs.length);
    memory.set(trusted, 2 * cutoffs.length);
    return memory;
  }

  recall(memory: Float64Array | undefined): void {
    const pivots = this.cutoffs.length;
    const known = memory?.length === 5 * pivots ? memory : new Float64Array(0);
    this.cutoffs.fill(CUTOFF).set(known.subarray(0, pivots));
    this.wasLeftOut.fill(0).set(known.subarray(pivots, 2 * pivots));
    this.trusted.fill(Infinity).set(known.subarray(2 * pivots));
  }

  /** Factorises without these rows, and lists the other multiplier rows that drop out. */
  protected eliminate(values: Float64Array, without: Uint8Array = this.system.ignored): void {
    const { factors, multiplierPlaces, dependentRows } = this;
    const { order } = factors;
    for (let i = 0; i < multiplierPlaces.length; i++) {
      const place = multiplierPlaces[i];
      // Infinite for a row that is left out; a choice between the two would box the number.
      factors.setCutoff(place, this.cutoffs[place] / (1 - without[order[place]]));
    }
    factors.factor(values);
    if (dependentRows.length > 0) dependentRows.length = 0;
    for (let i = 0; i < multiplierPlaces.length; i++) {
      const row = order[multiplierPlaces[i]];
      if (factors.isLeftOut(multiplierPlaces[i]) && !this.system.ignored[row]) dependentRows.push(row);
    }
  }

  private isTrusted(): boolean {
    const { factors, trusted, wasLeftOut } = this;
    for (let place = 0; place < wasLeftOut.length; place++) {
      const magnitude = factors.magnitude(place);
      if (factors.isLeftOut(place)) {
        if (wasLeftOut[place] && magnitude < Infinity) continue;
        return false;
      }
      const size = Math.abs(factors.pivot(place));
      const at = 3 * place;
      if (!(size >= trusted[at] && -magnitude >= trusted[at + 1] && size >= trusted[at + 2] * magnitude)) return false;
    }
    return true;
  }

  private extendTrust(): void {
    const { factors, trusted } = this;
    for (let place = 0; place < factors.order.length; place++) {
      this.wasLeftOut[place] = Number(factors.isLeftOut(place));
      if (factors.isLeftOut(place)) continue;
      const size = Math.abs(factors.pivot(place));
      const magnitude = factors.magnitude(place);
      trusted[3 * place] = Math.min(trusted[3 * place], size / DRIFT);
      trusted[3 * place + 1] = Math.min(trusted[3 * place + 1], -magnitude * DRIFT);
      trusted[3 * place + 2] = Math.min(trusted[3 * place + 2], size / magnitude / DRIFT);
    }
  }

  private check(values: Float64Array): Outcome {
    const { factors, system } = this;
    for (let place = 0; place < factors.order.length; place++) {
      const magnitude = factors.magnitude(place);
      const isBare = magnitude === 0 && system.roles[factors.order[place]] === Role.Free;
      if (!(magnitude < Infinity) || (isBare && system.multipliers.length > 0)) return "unreliable";
    }
    const scales = unknownScales(system, values);
    for (let place = this.vanishedPivot(scales); place >= 0; place = this.vanishedPivot(scales)) {
      this.singularRow = factors.order[place];
      if (system.roles[this.singularRow] === Role.Free) {
        return this.isNullVector(values, scales, place) ? "singular" : "unreliable";
      }
      this.cutoffs[place] = 4 * Math.max(this.cutoffs[place], this.roundingError(place) / factors.magnitude(place));
      this.eliminate(values);
    }
    if (!(this.backwardError(values, scales) <= TOLERANCE)) {
      this.cutoffs.fill(CUTOFF);
      return "unreliable";
    }
    this.extendTrust();
    return "solved";
  }

  /** The place of a pivot that is only round-off, other than a multiplier's that is already left out; or -1. */
  private vanishedPivot(scales: Float64Array): number {
    const { factors } = this;
    const share = (place: number): number => Math.abs(factors.pivot(place)) / factors.magnitude(place);
    const suspects: number[] = [];
    for (let place = 0; place < factors.order.length; place++) {
      const row = factors.order[place];
      const hasVanished = factors.isLeftOut(place) || Math.abs(factors.pivot(place)) * scales[row] ** 2 < CUTOFF;
      if (hasVanished && this.system.roles[row] === Role.Free) return place;
      if (!factors.isLeftOut(place) && share(place) < SUSPECT) suspects.push(place);
    }
    const examined = suspects.toSorted((a, b) => share(a) - share(b)).slice(0, SUSPECTS_EXAMINED);
    const vanished = examined.filter((place) => Math.abs(factors.pivot(place)) <= this.roundingError(place));
    return vanished.length > 0 ? Math.min(...vanished) : -1;
  }

  /** A pivot is wᵀ A z for its two null vectors, so they tell how much the errors of earlier rows move it. */
  private roundingError(place: number): number {
    const left = this.factors.nullVector(place, "left");
    const right = this.factors.nullVector(place, "right");
    const estimate = new RoundingEstimate();
    for (let i = 0; i <= place; i++) estimate.add(left[i] * this.factors.magnitude(i) * right[i]);
    return estimate.error;
  }

  /** Whether the motion that a vanished pivot leaves free meets no resistance from the later rows either. */
  private isNullVector(values: Float64Array, scales: Float64Array, place: number): boolean {
    const { order } = this.factors;
    const motion = new Float64Array(scales.length);
    this.factors.nullVector(place, "right").forEach((value, i) => (motion[order[i]] = value));
    let residual = 0;
    let largest = 0;
    for (const row of order) {
      residual = Math.max(residual, scales[row] * Math.abs(rowProduct(this.system.pattern, values, row, motion)));
      if (this.system.roles[row] === Role.Free) largest = Math.max(largest, Math.abs(motion[row]) / scales[row]);
    }
    return residual <= 1e-14 * largest;
  }

  /** Solves for a known solution. The dependent rows are tested too: they hold if they really are dependent. */
  private backwardError(values: Float64Array, scales: Float64Array): number {
    const { probe } = this;
    const { rowStart, columns } = this.system.pattern;
    const noise = seededNoise();
    const exact = scales.map((scale) => scale * noise());
    const rows = this.factors.order.filter((row) => !this.system.ignored[row]);
    for (const row of rows) probe[row] = rowProduct(this.system.pattern, values, row, exact);
    const given = probe.slice();
    this.solve(probe, probe);
    let worst = 0;
    for (const row of rows) {
      let size = 0;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        if (scales[columns[k]] > 0) size += Math.abs(values[k]) * scales[columns[k]];
      }
      if (size > 0)
        worst = Math.max(worst, Math.abs(given[row] - rowProduct(this.system.pattern, values, row, probe)) / size);
    }
    return worst;
  }
}
