import { along, define, field, gaussLegendre, mat, mul, type Scalar, sub, sum, vec } from "../../../core/index.ts";
import { resultantsAt } from "../../outputs/internal.ts";
import { complianceIn, sectionMatrices, times6 } from "../../sections/matrices.ts";

const RULE = gaussLegendre(6);

export const energyError = define("output", {
  name: "energy_error",
  summary: "The squared energy norm of the error in a beam's section forces: twice the strain energy of that error.",
  source: "Mukherjee and Prathap (2002)",
  keys: {
    beam: field.place("the beam"),
    axial_force: field.number("the exact one", "N").varying("s", "t").default(0),
    shear_force: field.axial("the exact one, as its output gives it", "N").varying("s", "t").optional(),
    bending_moment: field
      .axial("the exact one; in space with the torque, in world axes", "N*m")
      .varying("s", "t")
      .optional(),
  },
  positional: ["beam", "axial_force", "shear_force", "bending_moment"],
  result: { shape: "number", unit: "J" },
  create(
    { beam: place, axial_force: tension, shear_force: shear = vec.ZERO, bending_moment: bending = vec.ZERO },
    context,
  ) {
    const beam = place.kind === "body" ? place.beam : undefined;
    if (!beam) return context.fail("this needs a whole beam", { key: "beam", hint: "give the name of a beam alone" });
    const densityAt = (s: number): Scalar => {
      const { force, moment, axes } = resultantsAt(beam.siteAt(s), context);
      const [, ...across] = context.space === "planar" ? [0, shear[2], 0] : mat.apply(axes, shear);
      const exact = [tension, ...across, ...mat.apply(axes, bending)];
      const error = [...mat.apply(axes, force), ...mat.apply(axes, moment)].map((found, k) =>
        sub(found, along(exact[k], s)),
      );
      const compliance = complianceIn(context.dimension, sectionMatrices(beam.material, beam.section, s).stiffness);
      return sum(times6(compliance, error).map((strain, k) => mul(strain, error[k])));
    };
    return sum(
      beam.boundaries.slice(1).flatMap((end, i) => {
        const length = end - beam.boundaries[i];
        return RULE.map(({ at, weight }) => mul(weight * length, densityAt(end - (1 - at) * length)));
      }),
    );
  },
});
