import type { BeamElement, BeamProps, BuildContext } from "../../../core/index.ts";
import type { Kinematics } from "../rods/kinematics.ts";
import { type ChordModel, discretiseChords } from "../timoshenko/mixed-beam.ts";

/** FE-EB(M) of Reddy, Nampally and Srinivasa (2020): the deflection and the moment are both linear in a cell. */
const MODEL: ChordModel = { hasShear: false, bendingShare: 1 / 12, varying: "moment" };

export function mixedEulerBernoulli(props: BeamProps & { kinematics: Kinematics }, context: BuildContext): BeamElement {
  const { material, section, kinematics } = props;
  const key = "mixed";
  if (context.space !== "planar") context.fail("the mixed model is planar", { key, hint: "leave out `mixed`" });
  if (material.inelastic) context.fail("the mixed model needs an elastic material", { key, hint: "leave out `mixed`" });
  if (kinematics === "finite") {
    return context.fail("the mixed model is for moderate rotations", { key, hint: "add kinematics = von_karman" });
  }
  return {
    family: "beam",
    material,
    section,
    discretise: (mesh, body) => discretiseChords(MODEL, { material, section, kinematics }, mesh, body),
  };
}
