import { Depends, type Expr, type Leaf, leafOf, type Scalar } from "../expression/expr.ts";
import { mul } from "../expression/scalar.ts";
import * as vec from "../expression/vector.ts";
import type { Vec3, Vector3 } from "../expression/vector.ts";

/**
 * How a node's unknowns move with the body: a `position` is a point and a `direction` a slope or director, both
 * stored as their change since the undeformed model; an `angle` turns about z; a `rotation` is a unit quaternion with
 * three velocities in its own axes; `other` unknowns are unchanged by a rigid motion.
 */
export type NodeKind = "position" | "direction" | "angle" | "rotation" | "other" | "multiplier";

/** A few unknowns that belong together. */
export class Node {
  readonly kind: NodeKind;
  /** The number of its velocities. */
  readonly size: number;
  readonly reference: Vector3;
  /** Where its velocities, equations and, unless it is a rotation, its coordinates start. */
  readonly index: number;
  /** For a rotation, its number among the rotations. */
  readonly rotationIndex: number;
  private direct: NodalField | undefined;

  constructor(kind: NodeKind, size: number, index: number, reference: Vector3 = vec.ZERO, rotationIndex = -1) {
    this.kind = kind;
    this.size = size;
    this.index = index;
    this.reference = reference;
    this.rotationIndex = rotationIndex;
  }

  /** Its coordinates: the change since the undeformed model, or the quaternion of a rotation, scalar part first. */
  get displacement(): readonly Scalar[] {
    return this.leaves(0);
  }

  /** The rates of its coordinates, or the angular velocity of a rotation in its own axes. */
  get velocity(): readonly Scalar[] {
    return this.leaves(1);
  }

  /** The current value of a position or direction. */
  get current(): Vec3 {
    return vec.add(this.reference, vec.from(this.displacement));
  }

  /** Its coordinates (0), velocities (1) or accelerations (2). */
  leaves(order: number): readonly Scalar[] {
    return (this.direct ??= new NodalField([this])).leaves(order);
  }
}

export interface FieldLeaf extends Leaf {
  readonly field: NodalField;
  readonly component: number;
  /** 0 for a coordinate, 1 for a velocity, 2 for an acceleration. */
  readonly order: number;
}

export const isFieldLeaf = (leaf: Leaf): leaf is FieldLeaf => "field" in leaf;

/** One node as it is, or a weighted sum of nodes of one size. Kernels differentiate by fields, not by their nodes. */
export class NodalField {
  readonly nodes: readonly Node[];
  readonly shapes: readonly number[] | undefined;
  private readonly byOrder: Expr[][] = [];

  constructor(nodes: readonly Node[], shapes?: readonly number[]) {
    this.nodes = nodes;
    this.shapes = shapes;
  }

  get kind(): NodeKind {
    return this.nodes[0].kind;
  }

  get size(): number {
    return this.nodes[0].size;
  }

  leaves(order: number): readonly Expr[] {
    if (order > 2) throw new RangeError("an acceleration has no rate");
    const length = order === 0 && this.kind === "rotation" ? 4 : this.size;
    return (this.byOrder[order] ??= Array.from({ length }, (_, component) => {
      const rate = (): Scalar => this.rateOf(order, component);
      const leaf: FieldLeaf = { name: this.kind, depends: Depends.State, rate, field: this, component, order };
      return leafOf(leaf);
    }));
  }

  /** How the coordinates change under a small motion: itself, unless they are a quaternion. */
  changeUnder(motion: readonly Scalar[]): readonly Scalar[] {
    if (this.kind !== "rotation") return motion;
    const [w, ...imaginary] = this.leaves(0);
    const [axis, turn] = [vec.from(imaginary), vec.from(motion)];
    return [mul(-0.5, vec.dot(axis, turn)), ...vec.scale(0.5, vec.add(vec.scale(w, turn), vec.cross(axis, turn)))];
  }

  private rateOf(order: number, component: number): Scalar {
    if (this.kind === "multiplier") return 0;
    const next = this.leaves(order + 1);
    return (order === 0 ? this.changeUnder(next) : next)[component];
  }
}

/** The sum of the nodes' displacements times their shapes, filled up to three components. */
export function interpolate(nodes: readonly Node[], shapes: readonly number[]): Vec3 {
  const [{ size }] = nodes;
  if (
    nodes.length !== shapes.length ||
    size > 3 ||
    nodes.some((node) => node.size !== size || node.kind === "rotation")
  ) {
    throw new RangeError("interpolate needs one shape for each node, and nodes of one size that are no rotations");
  }
  const used = nodes.filter((_, a) => shapes[a] !== 0);
  if (used.length === 0) return vec.ZERO;
  // A point on a node is the node itself, so that a support there can be eliminated.
  if (used.length === 1 && shapes.includes(1)) return vec.from(used[0].displacement);
  return vec.from(new NodalField(nodes, shapes).leaves(0));
}
