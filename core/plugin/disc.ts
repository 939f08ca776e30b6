import type { Scalar } from "../expression/expr.ts";
import type { BuildContext } from "./context.ts";
import type { Material } from "./kinds.ts";

/** The ring of an axisymmetric plate between two radii. */
export interface DiscCell {
  /** Its place among the cells, from the inside. */
  readonly index: number;
  readonly inner: number;
  readonly outer: number;
}

/** How a fibre of a disc has moved. At a height z above the mid-surface it has gone outwards by `u` + z `tilt`. */
export interface DiscMotion {
  readonly u: Scalar;
  /** Along z. */
  readonly w: Scalar;
  readonly tilt: Scalar;
}

/** Per width, on a cut that faces outwards and then on one that faces along the hoop. */
export interface DiscForces {
  readonly membrane: readonly [radial: Scalar, hoop: Scalar];
  /** Positive where the top is in tension. */
  readonly moment: readonly [radial: Scalar, hoop: Scalar];
  /** Along z. */
  readonly shear: Scalar;
}

/** A circle that stands for a part of the surface in a load. */
export interface DiscLoadPoint {
  readonly fraction: number;
  readonly area: number;
  /** The displacement along z that its load works on. */
  readonly bearing: Scalar;
  /** Hears each force along z that is applied to it. */
  receive(force: Scalar): void;
}

export interface DiscreteDisc {
  motion(cell: DiscCell, fraction: number): DiscMotion;
  forces(cell: DiscCell, fraction: number): DiscForces;
  /** The radial and the hoop stress at a height above the mid-surface. */
  stresses(cell: DiscCell, fraction: number, height: number): readonly [radial: Scalar, hoop: Scalar];
  /** Why the forces and stresses of a cell cannot be trusted, if they cannot. */
  doubtAbout?(cell: DiscCell): { readonly message: string; readonly hint: string } | undefined;
  loadPoints(cell: DiscCell): readonly DiscLoadPoint[];
}

export interface DiscElement {
  readonly family: "disc";
  readonly material: Material;
  readonly thickness: number;
  /** Adds the unknowns and terms of whole rings to the body. */
  discretise(cells: readonly DiscCell[], body: BuildContext): DiscreteDisc;
}
