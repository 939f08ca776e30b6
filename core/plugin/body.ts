import type { Scalar } from "../expression/expr.ts";
import type { Mat3, Matrix3 } from "../expression/matrix.ts";
import type { Vec3, Vector3 } from "../expression/vector.ts";
import type { Physics } from "../terms/physics.ts";
import type { BuildContext } from "./context.ts";
import type { Pen } from "./drawing.ts";
import type { Material, Section, Shape } from "./kinds.ts";
import type { PlateGeometry } from "./plate.ts";
import type { SolidGeometry } from "./solid.ts";

/** Where a material point is and how it is turned, as formulas of the unknowns. All in world axes. */
export interface Pose {
  readonly position: Vec3;
  /** The rotation since the undeformed model. A particle has none, nor has a cable in space, which cannot twist. */
  readonly rotation?: Mat3;
  /** In a planar model, the angle of `rotation`, counting whole turns. A function, because counting takes a history. */
  readonly angle?: () => Scalar;
  /** On a beam, the unit normal of the cross-section. */
  readonly tangent?: Vec3;
}

/** The layer of a plate that runs through a point. */
export interface Lamina {
  /** Undeformed, as columns: two tangents at right angles, and the normal. */
  readonly axes: Matrix3;
  /** The unit vector along the fibre that was normal. */
  readonly director: Vec3;
  /** What an undeformed tangent of the mid-surface has become. */
  slopeAlong(tangent: Vector3): Vec3;
}

/** The integrals of the Cauchy stress through a plate's thickness, per current width, in world axes. */
export interface SectionForces {
  readonly membrane: Mat3;
  /** Of the stress times the height, so positive where the top is in tension. */
  readonly moment: Mat3;
  /** Its part along a tangent is the force along the normal on the cut that faces that way. */
  readonly shear: Vec3;
}

/** What an element can say of a point beyond its pose. Each part is optional. */
export interface Motion extends Pose {
  /** Of the material that passes, where that differs from the rate of the position. */
  readonly flow?: {
    /** Undeformed length per second. */
    readonly speed: Scalar;
    /** The derivative of the position by the undeformed length. */
    readonly slope: Vec3;
    /** The derivative of `slope` by the undeformed length. */
    readonly bend: Vec3;
  };
  /** Deformations of the cross-section itself, zero when undeformed, which a clamp holds. */
  readonly distortions?: readonly Scalar[];
  /** Single unknowns that a `support` may fix by name, beyond x, y, z, rx, ry and rz. Zero when undeformed. */
  readonly components?: Readonly<Record<string, Scalar>>;
  /** Each vector `name` that turns with the body, and whose changes are the components `name_x`, `name_y`, `name_z`. */
  readonly slopes?: Readonly<Record<string, Vec3>>;
  /** The force and moment that the material further along a beam applies to this cross-section. */
  readonly resultants?: () => { readonly force: Vec3; readonly moment: Vec3 };
  /** The part of that force along the tangent, where it is cheaper to find alone. */
  readonly tension?: () => Scalar;
  /** The strain along the fibre at local y and z. The stress of an inelastic material is found from it. */
  readonly fibreStrain?: (y: number, z: number) => Scalar;
  /** Why nothing may act on this point by itself, if that is so. Outputs may still read it. */
  readonly refusal?: { readonly reason: string; readonly hint: string };
  /** Whether joints hold only its position, as at the pins of a truss. */
  readonly isPinned?: boolean;
  /**
   * Hears the force that a spread load applies here, and returns the point that it works on. Left out, that is
   * `position`. A method with its own share-out of loads, or whose section forces need them, gives it.
   */
  readonly receive?: (force: Vec3) => Vec3;
  /** Hears the moment that a spread load applies here, for an element whose section forces need it. */
  readonly receiveMoment?: (moment: Vec3) => void;
  /** Hears a force on this site alone, for the same end. */
  readonly receivePoint?: (force: Vec3) => void;
  readonly lamina?: Lamina;
  /** In a solid: the derivatives of the position by the undeformed x, y and z, as columns. */
  readonly gradient?: Mat3;
  readonly sectionForces?: () => SectionForces;
  /** The Cauchy stress. */
  readonly stress?: () => Mat3;
  /** In place of `stress`, where that has a history. It adds the histories of this point to the model. */
  readonly plasticState?: (context: BuildContext) => { readonly stress: Mat3; readonly plasticStrain: Scalar };
  /** The Green strain, in the world axes of the undeformed model. */
  readonly strain?: () => Mat3;
}

/** A material point with axes. Joints, loads, contacts and outputs know bodies through sites alone. */
export interface Site extends Motion {
  readonly kind: "site";
  readonly body: Body;
  /** Its position in the undeformed model. */
  readonly reference: Vector3;
  /** On a beam: the undeformed length from its start, and the undeformed tangent, local y and local z as columns. */
  readonly station?: { readonly s: number; readonly axes: Matrix3 };
}

export interface Sample {
  readonly site: Site;
  /** The undeformed length, area or volume that it stands for. */
  readonly weight: number;
}

/** A point of an integral over a region. The integral is over its undeformed length, area or volume. */
export interface RegionPoint {
  readonly position: Vec3;
  /** On a surface: the current normal, times the current area per undeformed area. */
  readonly area?: Vec3;
  /** The undeformed volume per unit of the integral, if the region is a whole body. */
  readonly volume?: Scalar;
}

export interface RegionIntegral {
  /** The undeformed length, area or volume. */
  measure(): number;
  /** Adds a pointwise physics, which is traced only once, over all of it. */
  add(context: BuildContext, physics: (point: RegionPoint) => Physics): void;
}

export interface Region {
  readonly kind: "region";
  readonly body: Body;
  /** Quadrature points, for loads. */
  samples(): Sample[];
  /** The sites that a joint must hold to hold all of it. */
  nodes(): Site[];
  /** On a plate or solid: the undeformed directions in which it runs on from one of its `nodes`, and must be held too. */
  tangentsAt?(node: Site): Vector3[];
  /** Much faster than `samples`, for loads that need no axes. */
  readonly integral?: RegionIntegral;
}

/** What loads and contacts need of a beam. */
export interface BeamGeometry {
  readonly length: number;
  readonly closed: boolean;
  /** The undeformed length at the start of each element, and at the end of the last. */
  readonly boundaries: readonly number[];
  readonly material: Material;
  readonly section: Section;
  siteAt(s: number): Site;
}

export interface Body {
  readonly kind: "body";
  readonly name: string;
  /** One of the places that its definition lists, with the checked arguments. */
  place(name: string, args: Readonly<Record<string, unknown>>): Site | Region;
  /** The material point at this position of the undeformed model. */
  siteAt(point: Vector3): Site;
  /** The site that the bare name of a rigid body or particle stands for. */
  readonly center?: Site;
  /** The region that the bare name of a flexible body stands for. */
  readonly whole?: Region;
  /** A rigid body's shape lies about its `center`, turned by `orientation`. */
  readonly shape?: Shape;
  readonly orientation?: Matrix3;
  readonly beam?: BeamGeometry;
  /** That of its points, if some have one. */
  readonly refusal?: Motion["refusal"];
  readonly plate?: PlateGeometry;
  readonly solid?: SolidGeometry;
  readonly mass: number;
  /** The current volume, if it has one. */
  readonly volume?: () => Scalar;
  /** Called only if a drawing is wanted, and too late to add to the model. Left out, its `center` is drawn as a dot. */
  readonly draw?: (pen: Pen) => void;
}

export type Place = Site | Region | Body;
