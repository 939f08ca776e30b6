import {
  type BuildContext,
  mat,
  type Mat3,
  type SectionForces,
  type Site,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { siteOutput } from "../../outputs/site-output.ts";

/** The section forces, and the two tangents of the plate as they have turned. */
function sectionAt(site: Site, context: BuildContext): SectionForces & { axes: Mat3 } {
  const { sectionForces, lamina, rotation, body } = site;
  if (sectionForces && lamina && rotation) {
    return { ...sectionForces(), axes: mat.transpose(mat.product(rotation, lamina.axes)) };
  }
  const hint = body.beam ? "a beam has axial_force, shear_force and bending_moment" : "name a site of a plate";
  return context.fail(`"${body.name}" has no forces per width`, { key: "site", hint });
}

function inPlane(tensor: Mat3, [first, second]: Mat3): Vec3 {
  const onFirst = mat.apply(tensor, first);
  return [vec.dot(first, onFirst), vec.dot(second, mat.apply(tensor, second)), vec.dot(second, onFirst)];
}

export const plateOutputs = [
  siteOutput(
    "membrane_force",
    "The forces per width in a plate's own axes, [N11, N22, N12]. Tension is positive.",
    { shape: "vector", unit: "N/m" },
    (site, context) => {
      const { membrane, axes } = sectionAt(site, context);
      return inPlane(membrane, axes);
    },
  ),
  siteOutput(
    "plate_moment",
    "The moments per width in a plate's own axes, [M11, M22, M12]. A positive one stretches the top.",
    { shape: "vector", unit: "N" },
    (site, context) => {
      const { moment, axes } = sectionAt(site, context);
      return inPlane(moment, axes);
    },
  ),
  siteOutput(
    "plate_shear",
    "The forces per width along a plate's normal, on cuts that face its own axes, [Q1, Q2, 0].",
    { shape: "vector", unit: "N/m" },
    (site, context) => {
      const { shear, axes } = sectionAt(site, context);
      return [vec.dot(shear, axes[0]), vec.dot(shear, axes[1]), 0];
    },
  ),
];
