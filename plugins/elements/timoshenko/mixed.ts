import { defineBeam, field } from "../../../core/index.ts";
import { CHORD_CLAIMS, type ChordModel, discretiseChords } from "./mixed-beam.ts";
import { SMALL_KINEMATICS } from "./mixed-chord.ts";

const LINEAR_MOMENT = { hasShear: true, bendingShare: 1 / 12, varying: "moment" } as const;

/** The first three are those of Bertóti (2020), and the last is FE-TB(M) of Reddy, Nampally and Srinivasa (2020). */
const MODELS = {
  dual: { ...LINEAR_MOMENT, aboutNeutralAxis: true, varying: "all", loadShare: (): number => 0.5 },
  primal: { hasShear: true, bendingShare: 0, varying: "none" },
  primal_dual: { ...LINEAR_MOMENT, aboutNeutralAxis: true },
  moment: LINEAR_MOMENT,
} satisfies Record<string, ChordModel>;

export const mixedTimoshenko = defineBeam({
  name: "mixed_timoshenko",
  summary: "A planar two-node beam with shear, for moderate rotations, with section forces among its unknowns.",
  source: "Bertóti (2020); Reddy, Nampally and Srinivasa (2020)",
  spaces: ["planar"],
  conformance: CHORD_CLAIMS,
  keys: {
    fields: field
      .word(
        "the unknown section forces: all linear, all constant, constant with a linear moment, or that moment alone",
        ["dual", "primal", "primal_dual", "moment"],
      )
      .default("dual"),
    kinematics: SMALL_KINEMATICS,
  },
  discretise: (mesh, body, props) => discretiseChords(MODELS[props.fields], props, mesh, body),
});
