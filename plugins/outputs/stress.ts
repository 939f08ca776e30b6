import {
  acos,
  add,
  type BuildContext,
  cos,
  define,
  type Definition,
  div,
  field,
  less,
  mat,
  type Mat3,
  max,
  min,
  mul,
  neg,
  type Scalar,
  select,
  type Site,
  sqrt,
  vec,
} from "../../core/index.ts";
import { rightCauchyGreen } from "../materials/response.ts";
import { siteOf } from "../common/places.ts";
import { BeamStress } from "./beam-stress.ts";
import { siteOutput } from "./site-output.ts";

type Measure = "stress" | "strain";

const COMPONENTS = ["xx", "yy", "zz", "yz", "xz", "xy", "zy", "zx", "yx"] as const;

const deviatorOf = (tensor: Mat3): Mat3 => mat.add(tensor, mat.scale(neg(div(mat.trace(tensor), 3)), mat.IDENTITY));

/** The largest root of the characteristic cubic, in its trigonometric form. */
function largestPrincipal(tensor: Mat3): Scalar {
  const deviator = deviatorOf(tensor);
  const radius = sqrt(div(mat.contract(deviator, deviator), 6));
  const cosine = max(-1, min(1, div(mat.determinant(deviator), mul(2, radius, radius, radius))));
  return add(div(mat.trace(tensor), 3), select(less(0, radius), mul(2, radius, cos(div(acos(cosine), 3))), 0));
}

export function vonMisesOf(stress: Mat3): Scalar {
  const deviator = deviatorOf(stress);
  return sqrt(mul(1.5, mat.contract(deviator, deviator)));
}

const isSection = (site: Site): boolean => Boolean(site.resultants && site.station);

function tensorAt(measure: Measure, site: Site, context: BuildContext): Mat3 {
  if (isSection(site)) return new BeamStress(site, context)[measure]();
  if (measure === "stress" && site.plasticState) return site.plasticState(context).stress;
  const hint = "name a site of a flexible body";
  return site[measure]?.() ?? context.fail(`"${site.body.name}" has no ${measure}`, { key: "site", hint });
}

function tensorOutput(measure: Measure, unit: string, summary: string): Definition<"output"> {
  return define("output", {
    name: measure,
    summary,
    keys: {
      site: field.place("where it is measured"),
      component: field
        .either(
          "xx, xy and so on in world axes, or a direction for the normal part along it",
          field.word("the component", COMPONENTS),
          field.direction("the direction"),
        )
        .optional(),
    },
    positional: ["site", "component"],
    result: { shape: "number", unit },
    create({ site: place, component }, context) {
      const site = siteOf(place, context, "site");
      if (component === undefined && isSection(site)) {
        return new BeamStress(site, context)[measure === "stress" ? "axial" : "axialStrain"]();
      }
      const tensor = tensorAt(measure, site, context);
      if (component === undefined) return largestPrincipal(tensor);
      if (typeof component !== "string") return vec.dot(component, mat.apply(tensor, component));
      return tensor["xyz".indexOf(component[0])]["xyz".indexOf(component[1])];
    },
  });
}

export const stressOutputs = [
  tensorOutput(
    "stress",
    "Pa",
    "A component of the Cauchy stress, positive in tension. With none named: on a beam the axial stress, at a point " +
      "off the axis its own and of a cross-section that of the most stressed fibre; elsewhere the largest principal stress.",
  ),
  tensorOutput(
    "strain",
    "",
    "A component of the Green strain, along fibres as they lay in the undeformed model; xy is half the shear angle. " +
      "With none named: on a beam the axial strain where `stress` is taken; elsewhere the largest principal strain.",
  ),
  siteOutput(
    "von_mises",
    "The von Mises stress. On a beam, that of the axial stress and the largest shear from torsion.",
    { shape: "number", unit: "Pa" },
    (site, context) =>
      isSection(site) ? new BeamStress(site, context).equivalent(3) : vonMisesOf(tensorAt("stress", site, context)),
  ),
  siteOutput(
    "tresca",
    "The Tresca stress: the largest principal stress less the smallest. On a beam, where `von_mises` is taken.",
    { shape: "number", unit: "Pa" },
    (site, context) => {
      if (isSection(site)) return new BeamStress(site, context).equivalent(4);
      const stress = tensorAt("stress", site, context);
      return add(largestPrincipal(stress), largestPrincipal(mat.scale(-1, stress)));
    },
  ),
  siteOutput(
    "plastic_strain",
    "The plastic strain along a bar or beam, positive in tension, where `stress` is taken. In a solid, the accumulated equivalent one.",
    { shape: "number", unit: "" },
    (site, context) => {
      if (isSection(site)) return new BeamStress(site, context).plasticStrain();
      const hint = "name a site of a body whose material is elastic_plastic";
      return (
        site.plasticState?.(context).plasticStrain ??
        context.fail(`"${site.body.name}" cannot yield`, { key: "site", hint })
      );
    },
  ),
  siteOutput(
    "volume_ratio",
    "The current volume of the material at a site over its stress-free volume: the J of a continuum.",
    { shape: "number", unit: "" },
    (site, context) => sqrt(mat.determinant(rightCauchyGreen(tensorAt("strain", site, context)))),
  ),
];
