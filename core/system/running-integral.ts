import type { Tape } from "../expression/tape.ts";

const TOLERANCE = 1e-11;
/** In m or rad. Where the integrand starts from zero, its round-off is far above any share of its own size. */
const NEGLIGIBLE = 1e-15;
const NARROWEST_PANEL = 1e-13;

/** The integral of a function of time, carried on from its value at the last commit. */
export class RunningIntegral {
  readonly value: Float64Array;
  private readonly integrand: Tape;
  private readonly memory: Float64Array;
  private readonly samples = new Float64Array(5);

  /** `memory` is the clock's: the integrand reads the time from its first entry, and its second is the last commit. */
  constructor(integrand: Tape, memory: Float64Array, value: Float64Array) {
    this.integrand = integrand;
    this.memory = memory;
    this.value = value;
  }

  /** Adaptive Boole's rule. Unlike Gauss's it samples the ends of a panel, so no kink can hide near them. */
  advance(clock: { readonly time: number }, committedAt: number): void {
    const { memory, samples: f } = this;
    const span = clock.time - memory[1];
    let total = memory[committedAt];
    let done = 0;
    let share = 1;
    while (span !== 0 && done < 1) {
      share = Math.min(share, 1 - done);
      let largest = 0;
      for (let k = 0; k < 5; k++) {
        memory[0] = memory[1] + span * (done + (share * k) / 4);
        f[k] = this.integrand.run()[0];
        largest = Math.max(largest, Math.abs(f[k]));
      }
      const error = Math.abs(f[0] - 4 * f[1] + 6 * f[2] - 4 * f[3] + f[4]) * share;
      const allowed = TOLERANCE * largest + (TOLERANCE * Math.abs(total) + NEGLIGIBLE) / Math.abs(span);
      if (error > allowed && share > NARROWEST_PANEL) share /= 2;
      else {
        total += (span * share * (7 * (f[0] + f[4]) + 32 * (f[1] + f[3]) + 12 * f[2])) / 90;
        done += share;
        share *= 2;
      }
    }
    this.value[0] = total;
  }
}
