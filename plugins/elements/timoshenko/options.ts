import { type BeamCell, type BeamProps, type BuildContext, field, sectionAt, vec } from "../../../core/index.ts";
import { BEND_Y, BEND_Z, inverse6, type Matrix6, matrix6, SHEAR_Y, SHEAR_Z } from "../../sections/matrices.ts";
import { KINEMATICS } from "../rods/kinematics.ts";

export const TIMOSHENKO_KEYS = {
  order: field
    .integer("the degree of its polynomials, which have one node more: 2, or 1 with an option that is for order 1")
    .within({ min: 1, max: 5 })
    .optional(),
  kinematics: KINEMATICS,
  integration: field
    .word("as many points as the order; one more for bending and twist; or one more for all, which locks", [
      "reduced",
      "selective",
      "full",
    ])
    .default("reduced"),
  shear: field
    .word(
      "as it is; softened by the bending that order 1 misses; sampled at the reduced points; " +
        "capped in a very thin element; or all but prevented",
      ["plain", "rbf", "assumed_strain", "scaled", "penalty"],
    )
    .default("plain"),
  allman: field.boolean("for order 1: bows the axis by the difference of its end rotations").default(false),
  curvature_correction: field
    .either(
      "for order 1: shifts each straight element towards the arc that it stands for; true is centroid",
      field.boolean("true is centroid"),
      field.word("how far", ["none", "centroid", "arch_height"]),
    )
    .default(false),
  strain: field
    .word("for finite kinematics: the measure of stretch and bending", ["reissner", "green"])
    .default("reissner"),
};

type GivenProps = BeamProps<typeof TIMOSHENKO_KEYS>;

export type TimoshenkoProps = GivenProps & {
  readonly order: number;
  readonly curvature_correction: Exclude<GivenProps["curvature_correction"], boolean>;
};

/** An option that is for order 1 chooses that order. */
export function withDefaults(given: GivenProps): TimoshenkoProps {
  const { shear, allman, curvature_correction: asked } = given;
  const correction = asked === true ? "centroid" : asked || "none";
  const order = given.order ?? (shear === "rbf" || allman || correction !== "none" ? 1 : 2);
  return { ...given, order, curvature_correction: correction };
}

/** The length over the thickness beyond which `scaled` caps the shear stiffness. */
const LARGEST_ASPECT = 625;
/** `penalty` adds this multiple of G A. */
const PENALTY = 2000;

export function checkOptions(props: TimoshenkoProps, context: BuildContext): void {
  const { order, kinematics, integration, shear, allman, curvature_correction: correction, strain } = props;
  const forTwoNodes = { shear: shear === "rbf", allman, curvature_correction: correction !== "none" };
  for (const [key, isChosen] of Object.entries(forTwoNodes)) {
    if (!isChosen || order === 1) continue;
    context.fail(`this mends the element of order 1, and order ${order} has no need of it`, {
      key,
      hint: `write order = 1, or leave \`${key}\` out`,
    });
  }
  if (strain === "green" && kinematics !== "finite") {
    context.fail(`${kinematics} kinematics have a strain of their own`, { key: "strain", hint: "leave `strain` out" });
  }
  if (shear === "penalty") {
    context.warn("the penalty all but prevents shear, so a thick beam is too stiff and a thin one loses digits", {
      key: "shear",
      hint: "use shear = plain, or euler_bernoulli for a beam without shear",
    });
  }
  if (correction === "arch_height") {
    context.warn("the height of the arch shifts an element too far, so a coarse mesh is too soft", {
      key: "curvature_correction",
      hint: "use centroid",
    });
  }
  if (integration !== "full") return;
  const detail = { key: "integration", hint: "use integration = reduced" };
  if (shear === "rbf" || allman) context.fail("`rbf` and `allman` need the shear at the middle alone", detail);
  const locks = shear === "assumed_strain" ? "in stretch where it is curved or bends far" : "in shear";
  const effect = order === 1 ? "is far too stiff" : "converges late, with section forces that swing";
  context.warn(`with full integration a slender beam locks ${locks}, and ${effect}`, detail);
}

/** The stiffness of a section under a treatment of shear (Wisniewski, 2010, chapter 13). */
export function treatedStiffness(props: TimoshenkoProps, stiffness: Matrix6, cell: BeamCell, u: number): Matrix6 {
  if (props.shear === "plain" || props.shear === "assumed_strain") return stiffness;
  const chord = vec.norm(vec.sub(cell.at(1).position, cell.at(0).position));
  const { height, width, shearFactor, shearFactorZ = shearFactor } = sectionAt(props.section, cell, u);
  const compliance = inverse6(stiffness);
  const treated = (k: number, bend: number, thickness: number, factor: number): number => {
    const own = compliance[k][k];
    if (props.shear === "rbf") return own + (chord ** 2 / 12) * compliance[bend][bend];
    if (props.shear === "scaled") return own * Math.max(1, (chord / (thickness * LARGEST_ASPECT)) ** 2);
    return own - (1 - 1 / (1 + PENALTY / factor)) / stiffness[k][k];
  };
  const diagonal = {
    [SHEAR_Y]: treated(SHEAR_Y, BEND_Z, height, shearFactor),
    [SHEAR_Z]: treated(SHEAR_Z, BEND_Y, width, shearFactorZ),
  };
  return inverse6(matrix6((i, j) => (i === j && i in diagonal ? diagonal[i] : compliance[i][j])));
}
