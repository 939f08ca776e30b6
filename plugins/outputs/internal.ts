import { type BuildContext, type Mat3, type Site, vec, type Vec3 } from "../../core/index.ts";
import { sectionAxes } from "../common/kinematics.ts";
import { siteOutput } from "./site-output.ts";

/** What the material further along a beam applies to a cross-section, and the current axes of that. */
export function resultantsAt(site: Site, context: BuildContext): { force: Vec3; moment: Vec3; axes: Mat3 } {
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
];
