import {
  type BeamProps,
  type BuildContext,
  gaussLegendre,
  type Material,
  mul,
  neg,
  type QuadratureRule,
  type Scalar,
  sub,
  sum,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import type { BeamForm } from "./beam-form.ts";
import {
  type LineEnergy,
  linearStrain,
  lineForm,
  sectionStrains,
  SHEARS,
  type Strain,
  WHOLE_CELL,
} from "./beam-line.ts";
import { shapeOfSection } from "./beam-sites.ts";

export const SHEAR_FORMS = ["hu_washizu", "hellinger_reissner", "plain"] as const;
type ShearForm = (typeof SHEAR_FORMS)[number];

const greenStrain = (slope: Vec3): Scalar => mul(0.5, sub(vec.dot(slope, slope), 1));

/** Schwab and Meijaard (2010), equation (48). Five points are exact. */
const stretch = (material: Material): LineEnergy => ({
  rule: gaussLegendre(5),
  blends: (cell, u) => cell.slopes(u),
  strains([slope, ...directors]) {
    const axial = greenStrain(slope);
    const skew = directors.length === 2 ? vec.dot(directors[0], directors[1]) : 0;
    return [{ value: axial, stiffness: "EA" }, ...sectionStrains(material, axial, directors.map(greenStrain), skew)];
  },
});

const bending: LineEnergy = {
  rule: gaussLegendre(3),
  blends: (cell, u) => [cell.axis(u, 2), ...cell.directors(u)],
  strains: ([bend, ...directors]) =>
    directors.map((director, k): Strain => {
      const curvature = vec.dot(director, bend);
      return k === 0 ? { value: curvature, stiffness: "EIz" } : { value: neg(curvature), stiffness: "EIy" };
    }),
};

const twist: LineEnergy = {
  rule: WHOLE_CELL,
  blends: (cell, u) => [...cell.directors(u), ...cell.directors(u, 1)],
  strains: ([y, z, dy, dz]) => [{ value: mul(0.5, sub(vec.dot(z, dy), vec.dot(y, dz))), stiffness: "GJ" }],
};

const ENDS: QuadratureRule = [0, 1].map((at) => ({ at, weight: 0.5 }));

/** The straight line through the shear strains at the ends, or the one that fits them best along the cell. */
function shear(form: ShearForm, k: number): LineEnergy {
  const blends: LineEnergy["blends"] = (cell, u) => [cell.axis(u, 1), cell.directors(u)[k]];
  if (form === "plain") {
    return { rule: gaussLegendre(4), blends, strains: ([x, y]) => [{ value: vec.dot(x, y), stiffness: SHEARS[k] }] };
  }
  const samples = form === "hu_washizu" ? ENDS : gaussLegendre(3);
  return {
    rule: WHOLE_CELL,
    blends: (cell) => samples.flatMap(({ at }) => blends(cell, at)),
    strains(vectors) {
      const values = samples.map((_, i) => vec.dot(vectors[2 * i], vectors[2 * i + 1]));
      const fitted = (u: number): Scalar =>
        sum(samples.map(({ at, weight }, i) => mul(weight * (1 + 12 * (at - 0.5) * (u - 0.5)), values[i])));
      const [start, end] = form === "hu_washizu" ? values : [0, 1].map(fitted);
      return linearStrain(SHEARS[k], start, end);
    },
  };
}

const FAULTS: Record<ShearForm, string> = {
  hu_washizu: "",
  hellinger_reissner: "; with this shear form a coarse mesh is also too stiff where the moment varies",
  plain: "; with this shear form it also locks where the moment changes sign within an element",
};

/**
 * The axis alone resists bending, and only shear ties the sections to it. So a site turns with the axis, and a clamp
 * holds the shear as well: on the sections alone, a clamp or a moment would yield ever more as the mesh is refined.
 */
export function elasticLineForm(props: BeamProps, form: ShearForm, context: BuildContext): BeamForm {
  context.warn(
    "the elastic line has no shear deformation once it is refined, and is too stiff where slender elements bend far" +
      FAULTS[form],
    { key: "energy", hint: "write energy = split" },
  );
  const acrossPlane = context.space === "spatial" ? [twist, shear(form, 1)] : [];
  return {
    ...lineForm([stretch(props.material), bending, shear(form, 0), ...acrossPlane], props, context),
    normal: (cell, u, read) => read(cell.axis(u, 1)),
    held: (slopes) => [...shapeOfSection(slopes), ...slopes.slice(1).map((director) => vec.dot(slopes[0], director))],
  };
}
