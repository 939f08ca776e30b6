import type { Physics } from "../terms/physics.ts";
import { type Rayleigh, withRayleigh } from "../terms/rayleigh.ts";
import type { BuildContext } from "./context.ts";

type Pointwise = (...args: never[]) => Physics;

/** A context that changes the physics of every term and integral that is added through it. */
export function rewriting(context: BuildContext, change: (physics: Physics) => Physics): BuildContext {
  // The core knows a physics by its function, so each keeps one wrapper.
  const wrappers = new Map<Pointwise, Pointwise>();
  const wrapped = <P extends Pointwise>(physics: P): P => {
    if (!wrappers.has(physics)) wrappers.set(physics, (...args) => change(physics(...args)));
    return wrappers.get(physics) as P;
  };
  return {
    ...context,
    addTerm: (physics) => context.addTerm(change(physics)),
    addIntegral: (integral) => context.addIntegral({ ...integral, physics: wrapped(integral.physics) }),
  };
}

/** A context that adds Rayleigh damping to all that is added through it. */
export function damped(context: BuildContext, rayleigh: Rayleigh): BuildContext {
  return {
    ...rewriting(context, (physics) => withRayleigh(physics, rayleigh)),
    addInvariants: (nodes, form, retardation = 0) =>
      context.addInvariants(nodes, form, retardation + rayleigh.stiffness),
  };
}
