import { type AnalysisContext, Role, type System } from "../../../core/index.ts";
import { Gauge } from "../vectors.ts";

/** A rate is stiff if it changes by this many times its old value, within two steps. */
const STIFF_CHANGE = 10;
/** Every zero crossing looks stiff, so only this many steps in a row raise the flag. */
const STEPS_IN_A_ROW = 50;
/** An old value counts as at least this share of the largest, so that round-off is not stiff. */
const LEAST_VALUE = 1e-9;

const Slot = { Steps: 0, InARow: 1, AllAreStiff: 2 } as const;

/** Finds the coordinates whose rates jump from step to step, and leaves them out of the error (Grossi and Shabana, 2019). */
export class StiffnessDetector {
  private readonly system: System;
  private readonly memory: Float64Array;
  private readonly isStiff: Float64Array;
  /** The velocities and accelerations of the step before the last commit. */
  private readonly olderVelocities: Float64Array;
  private readonly olderAccelerations: Float64Array;
  private readonly gauge: Gauge;

  constructor(context: AnalysisContext) {
    const { state } = (this.system = context.system);
    this.memory = context.memory(Object.keys(Slot).length);
    [this.isStiff, this.olderVelocities, this.olderAccelerations] = [0, 1, 2].map(() => context.memory(state.size));
    this.gauge = new Gauge(this.system);
  }

  get isRaised(): boolean {
    return this.memory[Slot.InARow] >= STEPS_IN_A_ROW;
  }

  restart(): void {
    this.memory.fill(0);
  }

  /** Takes in the state that is about to be committed. */
  observe(): void {
    const { memory, isStiff } = this;
    const { v, a, committed, coordinates } = this.system.state;
    const { roles } = this.system.constraints;
    isStiff.fill(0);
    if (memory[Slot.Steps]++ > 0) {
      this.mark(v, committed.v, this.olderVelocities);
      this.mark(a, committed.a, this.olderAccelerations);
    }
    this.olderVelocities.set(committed.v);
    this.olderAccelerations.set(committed.a);
    let stiff = 0;
    let free = 0;
    for (let i = 0; i < coordinates; i++) {
      if (roles[i] !== Role.Free) continue;
      stiff += isStiff[i];
      free++;
    }
    memory[Slot.InARow] = stiff > 0 ? memory[Slot.InARow] + 1 : 0;
    memory[Slot.AllAreStiff] = Number(stiff === free);
  }

  /** Clears the errors of the stiff coordinates while the flag is raised, unless that would leave none. */
  mask(error: Float64Array): void {
    const { isStiff } = this;
    if (!this.isRaised || this.memory[Slot.AllAreStiff] === 1) return;
    for (let i = 0; i < isStiff.length; i++) if (isStiff[i] === 1) error[i] = 0;
  }

  private mark(now: Float64Array, last: Float64Array, older: Float64Array): void {
    const { isStiff, gauge } = this;
    const { weights } = this.system.scales;
    gauge.coordinates(now);
    for (let i = 0; i < this.system.state.coordinates; i++) {
      const least = (LEAST_VALUE * gauge.size) / weights[i];
      const fromLast = Math.abs(now[i] - last[i]) > STIFF_CHANGE * Math.max(Math.abs(last[i]), least);
      if (fromLast || Math.abs(now[i] - older[i]) > STIFF_CHANGE * Math.max(Math.abs(older[i]), least)) isStiff[i] = 1;
    }
  }
}
