import {
  add,
  type BuildContext,
  cos,
  type DiscCell,
  type DiscElement,
  type DiscreteDisc,
  mat,
  type Mat3,
  type Matrix3,
  type Motion,
  mul,
  neg,
  type Scalar,
  sin,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { applied, carried, complianceOf, PAIRS, tensorOf } from "../../materials/voigt.ts";

/** A material point of a disc. */
export interface DiscPoint {
  readonly cell: DiscCell;
  readonly fraction: number;
  readonly height: number;
}

export const radiusAt = ({ inner, outer }: DiscCell, fraction: number): number =>
  fraction === 1 ? outer : inner + fraction * (outer - inner);

/** The radial direction, the hoop direction and z, as columns. */
export const polarAxes = (cosine: Scalar, sine: Scalar): Mat3 => [
  [cosine, neg(sine), 0],
  [sine, cosine, 0],
  [0, 0, 1],
];

/** In the polar axes. */
export function polarDisplacement(disc: DiscreteDisc, { cell, fraction, height }: DiscPoint): Vec3 {
  const { u, w, tilt } = disc.motion(cell, fraction);
  return [add(u, mul(height, tilt)), 0, w];
}

/** In the polar axes. The shear stress is a parabola through the thickness. */
export function polarStress(disc: DiscreteDisc, thickness: number, { cell, fraction, height }: DiscPoint): Mat3 {
  const shear = mul((1.5 / thickness) * (1 - ((2 * height) / thickness) ** 2), disc.forces(cell, fraction).shear);
  return tensorOf([...disc.stresses(cell, fraction, height), 0, 0, shear, 0], 1);
}

/** How a point moves, in world axes. `axes` are the polar ones there. */
export function motionOf(
  element: DiscElement,
  disc: DiscreteDisc,
  point: DiscPoint,
  axes: Matrix3,
  context: BuildContext,
): Motion {
  const { cell, fraction, height } = point;
  const { tilt } = disc.motion(cell, fraction);
  const rotation = carried(axes, [
    [cos(tilt), 0, sin(tilt)],
    [0, 1, 0],
    [neg(sin(tilt)), 0, cos(tilt)],
  ]);
  const turned = mat.product(rotation, axes);
  const inPlane = (pair: readonly Scalar[]): Mat3 => carried(turned, tensorOf([...pair, 0, 0, 0, 0], 1));
  const voiceDoubt = (): void => {
    const doubt = disc.doubtAbout?.(cell);
    if (doubt) context.warn(doubt.message, { key: "element", hint: doubt.hint });
  };
  const stress = (): Mat3 => {
    voiceDoubt();
    return polarStress(disc, element.thickness, point);
  };
  return {
    position: vec.add(
      mat.apply(axes, [radiusAt(cell, fraction), 0, height]),
      mat.apply(axes, polarDisplacement(disc, point)),
    ),
    rotation,
    lamina: { axes, director: mat.column(rotation, 2), slopeAlong: (tangent) => mat.apply(rotation, tangent) },
    sectionForces() {
      voiceDoubt();
      const { membrane, moment, shear } = disc.forces(cell, fraction);
      return { membrane: inPlane(membrane), moment: inPlane(moment), shear: vec.scale(shear, mat.column(turned, 0)) };
    },
    stress: () => carried(axes, stress()),
    strain() {
      const layer = element.material.grading?.at(height / element.thickness) ?? element.material;
      const local = stress();
      const components = PAIRS.map(([i, j]) => local[i][j]);
      return carried(axes, tensorOf(applied(complianceOf(layer), components), 0.5));
    },
  };
}
