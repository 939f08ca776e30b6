import type { AnalysisContext, System } from "../../core/index.ts";
import type { Equilibrium } from "./equilibrium.ts";
import { findUnbalanced } from "./linearisation.ts";
import { settle } from "./settling.ts";

/** The change of the load factor over which a prescribed rotation is still linear, and a force is above round-off. */
const NUDGE = 1e-4;

/** Stops the model, and commits its balance under what does not rise with the load factor, such as a wound spring. */
export function findStartingBalance(equilibrium: Equilibrium, context: AnalysisContext): void {
  const { system } = context;
  system.state.v.fill(0);
  system.state.a.fill(0);
  system.state.commit();
  if (!equilibrium.solve()) {
    system.state.rollBack();
    if (findUnbalanced(system) >= 0 && !settle(equilibrium, context)) {
      context.fail("no balance was found before the loads rise", "check the supports", equilibrium.newton.trouble);
    }
  }
  system.commit();
}

/** Writes the errors of the equations, the conditions and the held coordinates, as `System.cancel` takes them. */
export function writeErrors(system: System, into: Float64Array): void {
  system.assembler.residual(into);
  system.constraints.heldErrors(0, into);
}

/** Writes the derivative of those errors by the load factor, and leaves that at `factor`. */
export function writeLoadSlope(
  system: System,
  setLoads: (factor: number) => void,
  factor: number,
  into: Float64Array,
): void {
  setLoads(factor - NUDGE);
  writeErrors(system, into);
  const behind = into.slice();
  setLoads(factor + NUDGE);
  writeErrors(system, into);
  for (let i = 0; i < into.length; i++) into[i] = (into[i] - behind[i]) / (2 * NUDGE);
  setLoads(factor);
}

/** The largest part of a motion, in model sizes or radians. */
export function reachOf({ state, scales }: System, motion: Float64Array): number {
  let reach = 0;
  for (let i = 0; i < state.coordinates; i++) reach = Math.max(reach, Math.abs(motion[i]) * scales.weights[i]);
  return reach;
}
