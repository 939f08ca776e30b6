import type { AnalysisContext, System } from "../../core/index.ts";
import { Equilibrium } from "./equilibrium.ts";
import { reachOf, writeErrors, writeLoadSlope } from "./load-path.ts";

/** A point of the path, or a direction along it: the system's unknowns, and then the load factor. */
export type PathVector = Float64Array;

const MAX_ITERATIONS = 12;
/** The error that may remain, as a share of the step. */
const TOLERANCE = 1e-8;
/** Corrections that no longer shrink are round-off below this share of the step, or of the model's size. */
const NOISE = 1e-4;
const ROUND_OFF = 1e-13;
/** Beside the mean diagonal: enough to keep an idle motion still, and too little to slow any other. */
const IDLE_STIFFNESS = 1e-11;

/** Steps along a path of balance, with corrections across its tangent (Riks 1979). */
export class ArcLength {
  readonly equilibrium: Equilibrium;
  /** The motion that counts as much as a unit of the load factor. */
  loadScale = 1;
  /** Of the state that the last step reached. */
  loadFactor = 0;
  readonly tangent: PathVector;
  /** The length of all the corrections of that step, as a share of its own. */
  deviation = 0;
  private readonly system: System;
  private readonly errors: Float64Array;
  private readonly change: Float64Array;
  private readonly perLoad: Float64Array;
  private readonly setLoads = (factor: number): void => this.system.setLoadFactor(factor);

  constructor(context: AnalysisContext) {
    const { system } = context;
    this.system = system;
    this.equilibrium = new Equilibrium(context);
    [this.errors, this.change, this.perLoad] = [system.vector(), system.vector(), system.vector()];
    this.tangent = new Float64Array(system.state.size + 1);
  }

  /** The mean product of two motions in the model's scales, plus that of their load factors if they have them. */
  dot(a: PathVector, b: PathVector): number {
    const { coordinates, size } = this.system.state;
    const { weights } = this.system.scales;
    let sum = 0;
    for (let i = 0; i < coordinates; i++) sum += a[i] * b[i] * weights[i] ** 2;
    return sum / Math.max(1, coordinates) + this.loadScale ** 2 * (a[size] ?? 0) * (b[size] ?? 0);
  }

  normalise(direction: PathVector, sense = 1): void {
    const factor = sense / Math.sqrt(this.dot(direction, direction));
    for (let i = 0; i < direction.length; i++) direction[i] *= factor;
  }

  /** Sets `tangent` to the change per unit of the load factor at the current state. Returns false if there is none. */
  findTangent(): boolean {
    const { system, errors, perLoad, tangent } = this;
    if (!this.equilibrium.factor()) {
      system.addToDiagonal(IDLE_STIFFNESS * system.meanDiagonal() || 1);
      if (!system.factor()) return false;
    }
    writeLoadSlope(system, this.setLoads, this.loadFactor, errors);
    system.cancel(errors, perLoad);
    tangent.set(perLoad);
    tangent[perLoad.length] = 1;
    return perLoad.every(Number.isFinite);
  }

  /** Goes from the committed state, at a load factor, a length along a unit direction. Returns whether it converged. */
  step(from: number, direction: PathVector, length: number): boolean {
    const { system, errors, change, perLoad, tangent } = this;
    const { size } = system.state;
    system.state.rollBack();
    system.beginIterations();
    this.loadFactor = from;
    this.deviation = 0;
    change.forEach((_, i) => (change[i] = length * direction[i]));
    this.move(length * direction[size]);
    for (let iteration = 0, previous = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      system.counts.iterations++;
      if (!this.findTangent()) return false;
      writeErrors(system, errors);
      system.cancel(errors, change);
      const slope = this.dot(direction, tangent);
      const rise = -this.dot(direction, change) / slope;
      for (let i = 0; i < size; i++) change[i] += rise * perLoad[i];
      const correction = Math.sqrt(this.dot(change, change) + (this.loadScale * rise) ** 2);
      if (!(reachOf(system, change) < 1)) return false;
      this.deviation += correction / length;
      this.move(rise);
      const hasStalled = correction > previous / 2 && correction <= Math.max(NOISE * length, ROUND_OFF);
      if (correction <= TOLERANCE * length || hasStalled) {
        this.normalise(tangent, Math.sign(slope));
        return system.redundancy.confirm();
      }
      previous = correction;
    }
    return false;
  }

  private move(rise: number): void {
    this.system.state.move(this.change);
    this.setLoads((this.loadFactor += rise));
  }
}
