import type { Scalar } from "../expression/expr.ts";
import type { Vec3 } from "../expression/vector.ts";
import type { Node } from "./node.ts";

/** A force, or a moment, by its power: `value` times `along`. */
export interface Force {
  readonly value: Scalar | Vec3;
  /** The velocity, or angular velocity, that it works on: usually `rate` of something. */
  readonly along: Scalar | Vec3;
}

/** A mass at a point. It gets its inertia, its weight and its share of the energies. */
export interface Mass {
  readonly mass: Scalar;
  readonly position: Vec3;
  /** Of the material, where it flows through the mesh; otherwise they are the rates of the position. */
  readonly velocity?: Vec3;
  readonly acceleration?: Vec3;
}

/** A part of a constraint row that several terms add up. */
export interface RowShare {
  /** From `context.constraintRow`. In an integral, `{ displacement }` of a field of such rows shares it among them. */
  readonly row: Pick<Node, "displacement">;
  readonly value: Scalar;
}

/**
 * What a term adds to the equations of motion; any part may be left out. The core differentiates it.
 * In an integral, each part is per unit of the points' weights.
 */
export interface Physics {
  /** The stored energy of a body. */
  readonly strainEnergy?: Scalar;
  /**
   * The strains that it is written in, for Rayleigh damping. They are needed only if the energy is not a sum of
   * products of strains, or of functions of one strain each.
   */
  readonly strains?: readonly Scalar[];
  /** Any other stored energy, such as a spring's. */
  readonly potential?: Scalar;
  readonly masses?: readonly Mass[];
  /** Kinetic energy beyond that of `masses`, such as that of rotation. It may depend on the configuration. */
  readonly kineticEnergy?: Scalar;
  /** Rayleigh's function: its gradient by the velocities is the resisting force. */
  readonly dissipation?: Scalar;
  /** Applied forces of any other kind: the general residual. Their tangent need not be symmetric. */
  readonly forces?: readonly Force[];
  readonly rows?: readonly RowShare[];
  /** The next value of each history that the term reads. */
  readonly updates?: readonly (readonly [history: Scalar, next: Scalar])[];
  /** Quantities that `report` and `context.total` can read. */
  readonly reports?: Readonly<Record<string, Scalar>>;
  /** Promises that the term adds nothing wherever this is zero, so that its work can be skipped. */
  readonly active?: Scalar;
}

export interface Term {
  /** One of its reports, for outputs and profiles. */
  report(name: string): Scalar;
}

export interface QuadraturePoint<F extends string, D extends string> {
  readonly weight: number;
  /** For each field, the value of the shape function of each of its nodes. */
  readonly shapes: Readonly<Record<F, readonly number[]>>;
  /** The numbers that the physics needs here, such as stiffness and undeformed geometry. */
  readonly data: Readonly<Record<D, number | readonly number[]>>;
}

type Traced<D> = { readonly [K in keyof D]: D[K] extends number ? Scalar : readonly Scalar[] };

/** The sum of a pointwise physics over the quadrature points of one element. */
export interface Integral<F extends string, D extends Record<string, number | readonly number[]>, H extends string> {
  /** The nodes that each field interpolates. A field is the sum of their displacements times their shapes. */
  readonly fields: Readonly<Record<F, readonly Node[]>>;
  readonly points: readonly (QuadraturePoint<F, keyof D & string> & { readonly data: D })[];
  /** The first value of each number that every point remembers from one step to the next. */
  readonly history?: Readonly<Record<H, number>>;
  /**
   * Traced once for all the elements that pass this same function, so whatever differs between them must come
   * through its arguments. Fields are filled up to three components; a field of rotations has four.
   */
  readonly physics: (fields: Record<F, Vec3>, data: Traced<D>, history: Record<H, Scalar>) => Physics;
}
