import { Recycler } from "../wasm/arena.ts";
import { quickestFactors } from "./choice.ts";
import type { Method, Outcome, StaticFactors } from "./factorisation.ts";
import { positionsIn, ROUND_OFF, RoundingEstimate, rowProduct, seededNoise } from "./matrix.ts";
import { Finding } from "./pivots.ts";
import type { SaddlePoint } from "./saddle-point.ts";
import { unknownScales } from "./scaling.ts";
import { Role, type SparsePattern } from "./types.ts";

/** A pivot below this share of its magnitude is round-off for certain. */
const CUTOFF = 32 * ROUND_OFF;
/** Below this share it may be round-off that earlier rows have amplified. The smallest few are examined. */
const SUSPECT = 1e-4;
const SUSPECTS_EXAMINED = 4;
/** A multiplier ahead of its hub must follow it instead if its pivot is below this share, or this size when scaled. */
const WEAK = 1e-6;
/** The round-off in the rest of a pivot's column may be this many times its own. */
const NOISE_SPREAD = 1000;
/** The largest backward error that passes. */
const TOLERANCE = 1e-9;

/** The multipliers that come before one of their unknowns. */
function multipliersAhead({ pattern, roles, order, multipliers }: SaddlePoint): Set<number> {
  const { size, rowStart, columns } = pattern;
  const place = positionsIn(order, size);
  const ahead = new Set<number>();
  for (let i = 0; i < multipliers.length; i++) {
    const row = multipliers[i];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (roles[columns[k]] === Role.Free && place[columns[k]] > place[row]) ahead.add(row);
    }
  }
  return ahead;
}

/** Static pivots, with the checks that make them safe. The checks run only when the pivots have changed much. */
export class StaticMethod implements Method {
  readonly dependentRows: number[] = [];
  singularRow = -1;
  protected readonly system: SaddlePoint;
  private readonly pattern: SparsePattern;
  private readonly memory: Recycler;
  private readonly ahead: ReadonlySet<number>;
  /** Those of `ahead` that have been moved to the end of the order. */
  private delayed: readonly number[] = [];
  private factors!: StaticFactors;
  private places!: Int32Array;
  /** For each multiplier, its cutoff, and whether the factors are set to leave it out; -1 if they must be told anew. */
  private readonly cutoffs: Float64Array;
  private readonly excluded: Int8Array;
  private findings = 0;
  private readonly probe: Float64Array;

  /** `pattern` is that of the matrices which `eliminate` is given. */
  constructor(system: SaddlePoint, pattern: SparsePattern = system.pattern) {
    this.system = system;
    this.pattern = pattern;
    this.memory = new Recycler(system.arena);
    this.ahead = multipliersAhead(system);
    this.cutoffs = new Float64Array(system.multipliers.length);
    this.excluded = new Int8Array(system.multipliers.length);
    this.probe = system.arena.doubles(system.pattern.size);
    this.arrange([]);
  }

  /** Each constraint that is kept adds one negative pivot (Gould 1985). */
  get unstableDirections(): number {
    const { factors } = this;
    let count = 0;
    for (let place = 0; place < factors.order.length; place++) {
      if (factors.pivots.isLeftOut(place)) continue;
      if (factors.pivots.value(place) < 0) count++;
      if (this.system.roles[factors.order[place]] === Role.Multiplier) count--;
    }
    return Math.max(count, -1);
  }

  factor(values: Float64Array): Outcome {
    this.eliminate(values);
    const mayBeWeak = this.ahead.size > 0 && this.hasDroppedAhead();
    return mayBeWeak || this.findings & Finding.untrusted ? this.check(values) : "solved";
  }

  solve(rightHandSide: Float64Array, solution: Float64Array): void {
    this.factors.solve(rightHandSide, solution);
  }

  remember(): Float64Array {
    const { cutoffs, delayed } = this;
    const { bounds } = this.factors.pivots;
    const memory = new Float64Array(cutoffs.length + bounds.length + delayed.length);
    memory.set(cutoffs);
    memory.set(bounds, cutoffs.length);
    memory.set(delayed, cutoffs.length + bounds.length);
    return memory;
  }

  recall(memory: Float64Array = new Float64Array(0)): void {
    const { cutoffs } = this;
    const end = cutoffs.length + this.factors.pivots.bounds.length;
    const delayed = [...new Set(memory.subarray(end))];
    const fits = memory.length === end + delayed.length && delayed.every((row) => this.ahead.has(row));
    if (this.delayed.length > 0 || (fits && delayed.length > 0)) this.arrange(fits ? delayed : []);
    this.resetCutoffs();
    this.factors.pivots.bounds.fill(Infinity);
    if (!fits) return;
    cutoffs.set(memory.subarray(0, cutoffs.length));
    this.factors.pivots.bounds.set(memory.subarray(cutoffs.length, end));
  }

  /** Factorises without these rows, and lists the other multiplier rows that drop out. */
  protected eliminate(values: Float64Array, without: Uint8Array = this.system.ignored): void {
    const { factors, places, excluded, dependentRows } = this;
    const { multipliers, ignored } = this.system;
    for (let i = 0; i < multipliers.length; i++) {
      const row = multipliers[i];
      if (excluded[i] === without[row]) continue;
      excluded[i] = without[row];
      // Infinite for a row that is left out; a choice between the two would box the number.
      factors.pivots.setCutoff(places[row], this.cutoffs[i] / (1 - without[row]));
    }
    factors.factor(values);
    this.findings = factors.pivots.review();
    if (dependentRows.length > 0) dependentRows.length = 0;
    for (let i = 0; i < multipliers.length && this.findings & Finding.leftOut; i++) {
      const row = multipliers[i];
      if (!ignored[row] && factors.pivots.isLeftOut(places[row])) dependentRows.push(row);
    }
  }

  /** Lays the factors out with these multipliers at the end. */
  private arrange(delayed: readonly number[]): void {
    const isDelayed = new Set(delayed);
    const order = this.system.order.slice();
    if (delayed.length > 0) order.set(order.filter((row) => !isDelayed.has(row)));
    order.set(delayed, order.length - delayed.length);
    this.delayed = delayed;
    this.memory.recycle();
    this.factors = quickestFactors(this.memory, this.pattern, order);
    this.places = positionsIn(order, this.pattern.size);
    for (let place = 0; place < order.length; place++) this.factors.pivots.setCutoff(place, CUTOFF);
    this.resetCutoffs();
  }

  private resetCutoffs(): void {
    this.cutoffs.fill(CUTOFF);
    this.excluded.fill(-1);
  }

  private isAhead(row: number): boolean {
    return this.ahead.has(row) && this.places[row] < this.factors.order.length - this.delayed.length;
  }

  private hasDroppedAhead(): boolean {
    for (let i = 0; i < this.dependentRows.length; i++) if (this.isAhead(this.dependentRows[i])) return true;
    return false;
  }

  /** The multipliers that their other unknowns cannot satisfy without the hub, as far as the pivots mean anything. */
  private weakRows(scales: Float64Array): number[] {
    const { order, pivots } = this.factors;
    const { roles, ignored } = this.system;
    const weak: number[] = [];
    for (let place = 0; place < order.length; place++) {
      const row = order[place];
      if (roles[row] === Role.Free && pivots.isLeftOut(place)) break;
      if (ignored[row] || !this.isAhead(row)) continue;
      const size = Math.min(pivots.share(place), Math.abs(pivots.value(place)) * scales[row] ** 2);
      if (pivots.isLeftOut(place) || size < WEAK) weak.push(row);
    }
    return weak;
  }

  private delayWeakRows(values: Float64Array): void {
    const scales = unknownScales(this.system, values);
    for (let weak = this.weakRows(scales); weak.length > 0; weak = this.weakRows(scales)) {
      this.arrange([...this.delayed.filter((row) => !this.system.ignored[row]), ...weak]);
      this.eliminate(values);
    }
  }

  private check(values: Float64Array): Outcome {
    if (this.ahead.size > 0) this.delayWeakRows(values);
    const { factors, system } = this;
    for (let place = 0; place < factors.order.length; place++) {
      const magnitude = factors.pivots.magnitude(place);
      const isBare = magnitude === 0 && system.roles[factors.order[place]] === Role.Free;
      if (!(magnitude < Infinity) || (isBare && system.multipliers.length > 0)) return "unreliable";
    }
    const scales = unknownScales(system, values);
    for (let place = this.vanishedPivot(scales); place >= 0; place = this.vanishedPivot(scales)) {
      this.singularRow = factors.order[place];
      if (system.roles[this.singularRow] === Role.Free) {
        return this.isNullVector(values, scales, place) ? "singular" : "unreliable";
      }
      const at = system.multipliers.indexOf(this.singularRow);
      this.cutoffs[at] = 4 * Math.max(this.cutoffs[at], this.roundingError(place) / factors.pivots.magnitude(place));
      this.excluded[at] = -1;
      this.eliminate(values);
    }
    if (!(this.backwardError(values, scales) <= TOLERANCE)) {
      this.resetCutoffs();
      return "unreliable";
    }
    factors.pivots.trust();
    return "solved";
  }

  /** The place of a pivot that is only round-off, other than a multiplier's that is already left out; or -1. */
  private vanishedPivot(scales: Float64Array): number {
    const { factors } = this;
    const suspects: number[] = [];
    for (let place = 0; place < factors.order.length; place++) {
      const row = factors.order[place];
      const hasVanished =
        factors.pivots.isLeftOut(place) || Math.abs(factors.pivots.value(place)) * scales[row] ** 2 < CUTOFF;
      if (hasVanished && this.system.roles[row] === Role.Free) return place;
      if (!factors.pivots.isLeftOut(place) && factors.pivots.share(place) < SUSPECT) suspects.push(place);
    }
    const examined = suspects
      .toSorted((a, b) => factors.pivots.share(a) - factors.pivots.share(b))
      .slice(0, SUSPECTS_EXAMINED);
    const vanished = examined.filter((place) => Math.abs(factors.pivots.value(place)) <= this.roundingError(place));
    return vanished.length > 0 ? Math.min(...vanished) : -1;
  }

  /** A pivot is wᵀ A z for its two null vectors, so they tell how much the errors of earlier rows move it. */
  private roundingError(place: number): number {
    const left = this.factors.nullVector(place, "left");
    const right = this.factors.nullVector(place, "right");
    const estimate = new RoundingEstimate();
    for (let i = 0; i <= place; i++) estimate.add(left[i] * this.factors.pivots.magnitude(i) * right[i]);
    return estimate.error;
  }

  /** Whether the motion that a vanished pivot leaves free meets no resistance from the later rows either. */
  private isNullVector(values: Float64Array, scales: Float64Array, place: number): boolean {
    const { order } = this.factors;
    const { pattern, roles, free } = this.system;
    const motion = new Float64Array(scales.length);
    this.factors.nullVector(place, "right").forEach((value, i) => (motion[order[i]] = value));
    const largest = free.reduce((most, row) => Math.max(most, Math.abs(motion[row]) / scales[row] || 0), 0);
    // The forces on free rows are sums like the pivot, and in a mesh their round-off grows with its own.
    const noise = NOISE_SPREAD * this.roundingError(place) * scales[order[place]];
    return order.every((row) => {
      const force = scales[row] * Math.abs(rowProduct(pattern, values, row, motion));
      return force <= Math.max(1e-14 * largest, roles[row] === Role.Free ? noise : 0);
    });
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
