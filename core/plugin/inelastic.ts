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

/**
 * Plastic flow at a point of a solid, from its six strains, and its plastic and accumulated strain at the last step.
 * `potential`, `energy` and `stress` are what it adds to those of the elastic material at the same strain.
 */
export type SolidFlow = (
  strain: readonly Scalar[],
  lastPlastic: readonly Scalar[],
  lastAccumulated: Scalar,
) => {
  readonly plastic: readonly Scalar[];
  readonly accumulated: Scalar;
  /** Its gradient by the strain is `stress`. */
  readonly potential: Scalar;
  readonly energy: Scalar;
  readonly stress: readonly Scalar[];
};

/** A material whose stress is not its moduli times its strain. */
export interface InelasticLaw {
  /** The type of the material, for messages. */
  readonly name: string;
  readonly axial: FibreLaw;
  /** Left out, shear and twist stay elastic. */
  readonly shear?: FibreLaw;
  /** Left out, solids refuse the material. */
  readonly solid?: SolidFlow;
  /** Whether stress is linear in the history of strain, so that the law holds for a whole cross-section too. */
  readonly isLinear: boolean;
  /** The longest time step that it can take. */
  readonly largestStep?: number;
}
