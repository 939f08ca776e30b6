import {
  add,
  div,
  less,
  mat,
  type Mat3,
  type Material,
  mul,
  neg,
  parameter,
  type PointFields,
  rate,
  type Scalar,
  type SectionProperties,
  select,
  type Site,
  sub,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { sectionAxes } from "../../common/kinematics.ts";

type Section = Omit<Site, "kind" | "body">;

/** A cable in space has no shortest way to turn right round, so there it is drawn as turned about its local z. */
function axesOf(site: Section): Mat3 {
  const axes = sectionAxes(site);
  if (site.rotation) return axes;
  const [along, y, z] = mat.transpose(site.station!.axes);
  const isReversed = less(vec.dot(along, axes[0]), 1e-10 - 1);
  return mat.build((i, j) => (i === 0 ? axes[0][j] : select(isReversed, [vec.neg(y), z][i - 1][j], axes[i][j])));
}

/** The symmetric tensor whose first column, in these axes, is `traction`, and that has no other part. */
function tensorOf(traction: Vec3, axes: Mat3): Mat3 {
  const half = mat.apply(mat.transpose(axes), [mul(0.5, traction[0]), traction[1], traction[2]]);
  return mat.build((i, j) => add(mul(half[i], axes[0][j]), mul(half[j], axes[0][i])));
}

/** By Hooke's law, with the sides of the beam free. */
function strainOf(
  [axial, y, z]: Vec3,
  axes: Mat3,
  { youngsModulus: E, shearModulus: G, poissonsRatio }: Material,
): Mat3 {
  const across = mul(-poissonsRatio / E, axial);
  const lengthwise = tensorOf([sub(div(axial, E), across), div(y, 2 * G), div(z, 2 * G)], axes);
  return mat.add(lengthwise, mat.scale(across, mat.IDENTITY));
}

/** The fields at a `RimPoint` of a cross-section. Stress and strain vary over it as in beam theory. */
export function fieldsOnRim(
  site: Section,
  { area, Iy, Iz }: SectionProperties,
  material: Material,
  [y, z, alongY, alongZ, ...shears]: readonly Scalar[],
): PointFields {
  const axes = axesOf(site);
  const drawn = mat.transpose(site.station!.axes);
  const arm = ([, up, across]: Mat3): Vec3 => vec.add(vec.scale(y, up), vec.scale(z, across));
  const moved = vec.sub(site.position, vec.from(site.reference.map(parameter)));
  const displacement = vec.add(moved, vec.sub(arm(axes), arm(drawn)));
  const velocity = site.flow && vec.add(rate(displacement), flowAt(site.flow, arm(axes)));
  if (!site.resultants) return { displacement, velocity, stress: site.stress?.(), strain: site.strain?.() };

  const resultants = site.resultants();
  const [force, moment] = [mat.apply(axes, resultants.force), mat.apply(axes, resultants.moment)];
  const mean = site.stress ? mat.apply(axes, mat.apply(site.stress(), axes[0])) : vec.scale(1 / area, force);
  const bending = sub(mul(z, div(moment[1], Iy)), mul(y, div(moment[2], Iz)));
  const shear = vec.dot(vec.from(shears), [force[1], force[2], moment[0]]);
  const traction: Vec3 = [add(mean[0], bending), mul(shear, alongY), mul(shear, alongZ)];
  return {
    displacement,
    velocity,
    strain: site.strain
      ? mat.add(site.strain(), strainOf(vec.sub(traction, mean), drawn, material))
      : strainOf(traction, drawn, material),
    stress: tensorOf(traction, axes),
    axial_force: force[0],
    shear_force: vec.add(resultants.force, vec.scale(neg(force[0]), axes[0])),
    bending_moment: vec.add(resultants.moment, vec.scale(neg(moment[0]), axes[0])),
    torque: moment[0],
    // Hooke's law would draw an inelastic beam wrongly, and its fibres on the rim have no history.
    ...(material.inelastic && { strain: undefined }),
    ...(material.inelastic?.isLinear === false && { stress: undefined }),
  };
}

/** The velocity of the material through the mesh, which is greater on the outside of a bend. */
function flowAt({ speed, slope, bend }: NonNullable<Site["flow"]>, arm: Vec3): Vec3 {
  return vec.scale(mul(speed, sub(1, div(vec.dot(arm, bend), vec.dot(slope, slope)))), slope);
}
