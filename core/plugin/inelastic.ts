import type { Scalar } from "../expression/expr.ts";
import type { Physics } from "../terms/physics.ts";
import type { BuildContext } from "./context.ts";

/** What a fibre does at a strain, given its history. */
export interface FibreState {
  readonly stress: Scalar;
  /** The derivative of the stress by the strain, as Newton's method should take it. */
  readonly slope: Scalar;
  /** The energy per volume that it would give back. */
  readonly energy: Scalar;
  readonly updates: NonNullable<Physics["updates"]>;
  readonly plasticStrain?: Scalar;
  /** The change of strain in this step, over that at which it starts to yield; negative if it was yielding already. */
  readonly towardsYield?: Scalar;
}

/** Makes one fibre, with its own histories. */
export type FibreLaw = (strain: Scalar, history: BuildContext["history"]) => FibreState;

/** A material whose stress is not its moduli times its strain. */
export interface InelasticLaw {
  /** The type of the material, for messages. */
  readonly name: string;
  readonly axial: FibreLaw;
  /** Left out, shear and twist stay elastic. */
  readonly shear?: FibreLaw;
  /** Whether stress is linear in the history of strain, so that the law holds for a whole cross-section too. */
  readonly isLinear: boolean;
  /** The longest time step that it can take. */
  readonly largestStep?: number;
}
