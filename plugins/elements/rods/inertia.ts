import {
  add,
  type BeamCell,
  type BeamMesh,
  gaussLegendre,
  mat,
  mul,
  rate,
  type Scalar,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import type { SectionLaw } from "../../sections/law.ts";
import { type Kinematics, packed, swingOf } from "./kinematics.ts";
import { fromUnit, spinOf } from "./turns.ts";

/** The angular velocity of a node in its own axes, which were those of the world when it was drawn. */
export function spinOfNode(rotation: readonly Scalar[]): Vec3 {
  if (rotation.length < 4) return [0, 0, rate(rotation[0])];
  return spinOf(fromUnit(rotation), fromUnit(rate(rotation)));
}

/** Whether the mass lies off the axis anywhere. If not, its offset is left out of the formulas. */
export const isEccentric = (law: SectionLaw, { cells }: BeamMesh): boolean =>
  cells.some((cell) => gaussLegendre(2).some(({ at }) => vec.norm(law.matricesAt(cell, at).massCenter) > 0));

/** The mass of a cross-section, its centre and its inertia about that, as data in the world axes of the drawing. */
export function inertiaData(
  law: SectionLaw,
  cell: BeamCell,
  u: number,
  dimension: number,
  eccentric: boolean,
): Record<"mass" | "massCenter" | "inertia", number[]> {
  const { mass, massCenter, inertia } = law.matricesAt(cell, u);
  const { axes } = cell.at(u);
  return {
    mass: [mass],
    massCenter: eccentric ? packed(mat.apply(axes, massCenter), dimension) : [],
    inertia: dimension === 2 ? [inertia[2][2]] : mat.product(axes, mat.product(inertia, mat.transpose(axes))).flat(),
  };
}

/** From the axis to the centre of mass, as the nodes of a cell carry it. */
export function carriedOffset(
  kinematics: Kinematics,
  rotations: readonly (readonly Scalar[])[],
  shapes: readonly Scalar[],
  drawn: readonly Scalar[],
): Vec3 {
  if (drawn.length === 0) return vec.ZERO;
  const offset = vec.from(drawn);
  return vec.add(
    offset,
    ...rotations.map((rotation, a) => vec.scale(shapes[a], swingOf(kinematics, rotation, offset))),
  );
}

export function rotaryEnergy(inertia: readonly Scalar[], spin: Vec3): Scalar {
  if (inertia.length === 1) return mul(0.5, inertia[0], spin[2], spin[2]);
  return mul(0.5, add(...inertia.map((entry, n) => mul(entry, spin[Math.floor(n / 3)], spin[n % 3]))));
}
