import {
  abs,
  acos,
  add,
  type BuildContext,
  cos,
  div,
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
  type Vec3,
} from "../../core/index.ts";
import { isZero, offsetBetween } from "../shared/geometry.ts";
import { sectionAxes } from "../shared/kinematics.ts";
import { siteOutput } from "./site-output.ts";

/** What the material further along a beam applies to a cross-section, and the current axes of that. */
function resultantsAt(site: Site, context: BuildContext): { force: Vec3; moment: Vec3; axes: Mat3 } {
  if (site.resultants && site.station) return { ...site.resultants(), axes: sectionAxes(site) };
  const { name, beam } = site.body;
  if (beam)
    return context.fail(`the element of "${name}" reports no internal forces`, {
      key: "site",
      hint: "use another element",
    });
  return context.fail(`"${name}" is not a beam, so it has no cross-section to carry this`, {
    key: "site",
    hint: "name a site of a beam, or use reaction(joint)",
  });
}

function axialStress(site: Site, context: BuildContext): Scalar {
  const { force, moment, axes } = resultantsAt(site, context);
  const { s, axes: undeformed } = site.station!;
  const beam = site.body.beam!;
  const { area, Iy, Iz, J, height, width } = beam.section.at(s);
  const mean = div(vec.dot(force, axes[0]), area);
  const slope: Vec3 = [0, div(vec.dot(moment, axes[2]), -Iz), div(vec.dot(moment, axes[1]), Iy)];
  const offset = offsetBetween(beam.siteAt(s).reference, site.reference);
  if (!isZero(offset)) return add(mean, vec.dot(slope, mat.apply(mat.transpose(undeformed), offset)));
  // Only a circle or ring has the polar moment as its torsion constant. Any other section is taken to its corners.
  const isRound = height === width && J === Iy + Iz;
  const bending = isRound
    ? mul(height / 2, vec.norm(slope))
    : add(mul(height / 2, abs(slope[1])), mul(width / 2, abs(slope[2])));
  return add(mean, select(less(mean, mul(-1e-9, bending)), neg(bending), bending));
}

/** The largest root of the characteristic cubic, in its trigonometric form. */
function largestPrincipal(stress: Mat3): Scalar {
  const mean = div(mat.trace(stress), 3);
  const deviator = mat.add(stress, mat.scale(neg(mean), mat.IDENTITY));
  const radius = sqrt(div(mat.contract(deviator, deviator), 6));
  const cosine = max(-1, min(1, div(mat.determinant(deviator), mul(2, radius, radius, radius))));
  return add(mean, select(less(0, radius), mul(2, radius, cos(div(acos(cosine), 3))), 0));
}

export const internalOutputs = [
  siteOutput(
    "axial_force",
    "The force along a beam, positive in tension.",
    { shape: "number", unit: "N" },
    (site, context) => {
      const { force, axes } = resultantsAt(site, context);
      return vec.dot(force, axes[0]);
    },
  ),
  siteOutput(
    "shear_force",
    "The force across a beam that the material further along applies to a cross-section. " +
      "In a plane it is the component along local y, to the left of the beam.",
    { shape: "axial", unit: "N" },
    (site, context) => {
      const { force, axes } = resultantsAt(site, context);
      return context.space === "planar" ? [0, 0, vec.dot(force, axes[1])] : vec.reject(force, axes[0]);
    },
  ),
  siteOutput(
    "bending_moment",
    "The moment across a beam that the material further along applies to a cross-section. " +
      "In a plane it is EI times the change of curvature, positive where the beam bends to its left.",
    { shape: "axial", unit: "N*m" },
    (site, context) => {
      const { moment, axes } = resultantsAt(site, context);
      return vec.reject(moment, axes[0]);
    },
  ),
  siteOutput(
    "stress",
    "On a beam, the axial stress from tension and bending: at a point off the axis its own, and of a cross-section " +
      "that of the most stressed fibre. On other bodies, the largest principal stress. Tension is positive.",
    { shape: "number", unit: "Pa" },
    (site, context) => {
      if (site.resultants) return axialStress(site, context);
      if (site.stress) return largestPrincipal(site.stress());
      return context.fail(`"${site.body.name}" has no stress`, { key: "site", hint: "name a site of a flexible body" });
    },
  ),
];
