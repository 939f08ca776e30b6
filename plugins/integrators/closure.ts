import type { System } from "../../core/index.ts";
import { Gauge } from "./vectors.ts";

/** Misfits, as shares of the largest coordinate or speed: one that is met, and one that round-off may leave. */
const MET = 4e-15;
const ROUND_OFF = 1e-11;
/** The Jacobian is renewed once the misfit shrinks by less than this. */
const SLOW_RATE = 0.05;
const MOST_ITERATIONS = 12;

/** A way to bring a state onto the joints' conditions on positions (level 0) or velocities (level 1). */
export interface Corrector {
  /** Clears the entries of `misfits` that it does not answer for. */
  select(misfits: Float64Array, level: number): void;
  /** Takes the Jacobian of the current state. Returns false if it is singular. */
  renew(): boolean;
  /** Changes the state so as to cancel `misfits`, which it may overwrite. */
  correct(misfits: Float64Array, level: number): void;
}

/** Iterates a corrector until the conditions hold to round-off. */
export class Closure {
  /** The row that was furthest from being met. */
  trouble = -1;
  private readonly system: System;
  private readonly corrector: Corrector;
  private readonly gauge: Gauge;
  private readonly misfits: Float64Array;

  constructor(system: System, corrector: Corrector) {
    this.system = system;
    this.corrector = corrector;
    this.gauge = new Gauge(system);
    this.misfits = system.vector();
  }

  /** `hasJacobian` says that the corrector has one of a nearby state. Returns whether the iteration converged. */
  close(level: number, hasJacobian: boolean): boolean {
    const { corrector, gauge, misfits } = this;
    const { state, assembler } = this.system;
    gauge.coordinates(level === 0 ? state.q : state.v);
    const scale = level === 0 ? Math.max(1, gauge.size) : gauge.size;
    let previous = Infinity;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      assembler.conditions(level, misfits);
      corrector.select(misfits, level);
      gauge.conditions(misfits);
      const { size } = gauge;
      const isSlow = size > SLOW_RATE * previous;
      if (size <= MET * scale || (isSlow && size <= ROUND_OFF * scale)) {
        // Near a singular position the accelerations magnify even this misfit, and one more solve is cheap.
        if (size > 0 && (hasJacobian || iteration > 0)) corrector.correct(misfits, level);
        return true;
      }
      this.trouble = gauge.at;
      if (!(size < 2 * previous)) return false;
      if ((isSlow || (iteration === 0 && !hasJacobian)) && !corrector.renew()) return false;
      corrector.correct(misfits, level);
      previous = size;
    }
    return false;
  }
}
