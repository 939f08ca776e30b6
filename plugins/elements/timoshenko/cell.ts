import {
  type BeamCell,
  interpolateReference,
  lagrange,
  mat,
  type Matrix3,
  type Node,
  type Scalar,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import type { NodeLists, Sampling, Values } from "../../sections/points.ts";
import { packed, packedAxes, vectorOf } from "../rods/kinematics.ts";
import { blend, fromAngle, fromUnit, spinOf, type Turn } from "../rods/turns.ts";
import type { TimoshenkoProps } from "./options.ts";

/** The nodes of one cell, and its shape as their polynomial draws it. */
export class LagrangeCell {
  readonly cell: BeamCell;
  readonly positions: readonly Node[];
  readonly rotations: readonly Node[];
  readonly dimension: number;

  constructor(cell: BeamCell, positions: readonly Node[], rotations: readonly Node[]) {
    this.cell = cell;
    this.positions = positions;
    this.rotations = rotations;
    this.dimension = positions[0].size;
  }

  shapes(u: number): number[] {
    return lagrange(this.positions.length - 1, u, 1);
  }

  /** The length per unit of `u`, the axes, and the derivatives of the shapes by that length. */
  geometry(u: number): { length: number; axes: Matrix3; slopes: number[] } {
    const byFraction = lagrange(this.positions.length - 1, u, 1, 1);
    const [first] = this.positions;
    const along = vec.add(
      ...this.positions.map((node, a) => vec.scale(byFraction[a], vec.sub(node.reference, first.reference))),
    );
    const [length, tangent] = [vec.norm(along), vec.unit(along)];
    const up = vec.unit(vec.reject(mat.column(this.cell.at(u).axes, 1), tangent));
    const axes = mat.fromColumns(tangent, up, vec.cross(tangent, up));
    return { length, axes, slopes: byFraction.map((slope) => slope / length) };
  }

  /** From the chord to the line on which a corrected element lies. */
  shift(correction: TimoshenkoProps["curvature_correction"]): Vector3 {
    if (correction === "none") return vec.ZERO;
    const mean = (u: number): Vector3 =>
      vec.scale(0.5, vec.add(this.cell.at(u).position, this.cell.at(1 - u).position));
    return vec.sub(mean(correction === "centroid" ? 0.25 : 0.5), mean(0));
  }

  /** Each rotation node as a field of its own. */
  nodal(): Sampled {
    const names = this.rotations.map((_, a) => `node ${a}`);
    return {
      fields: Object.fromEntries(names.map((name, a) => [name, [this.rotations[a]]])),
      shapes: Object.fromEntries(names.map((name) => [name, [1]])),
      data: {},
    };
  }

  /** What the strains at a fraction of the cell are made of, under this tag. */
  sample(tag: string, u: number): Sampled {
    const { axes, slopes, length } = this.geometry(u);
    const [slope, turn, bend] = ["slope", "turn", "bend"].map((name) => name + tag);
    const data = { [`axes${tag}`]: packedAxes(axes, this.dimension), [`length${tag}`]: [length] };
    const own = { fields: { [slope]: this.positions }, shapes: { [slope]: slopes }, data };
    const shapes = { [turn]: this.shapes(u), [bend]: slopes };
    if (this.dimension === 3) return merged(own, { ...this.nodal(), data: shapes });
    return merged(own, { fields: { [turn]: this.rotations, [bend]: this.rotations }, shapes, data: {} });
  }

  /** The displacement of the axis, and where it was drawn. */
  axis(u: number): Sampled {
    const shapes = this.shapes(u);
    const drawn = vec.from(interpolateReference(this.positions, shapes));
    const data = { drawn: packed(drawn, this.dimension), shapes };
    return { fields: { moved: this.positions }, shapes: { moved: shapes }, data };
  }
}

export interface Sampled extends Sampling {
  readonly fields: NodeLists;
}

export function merged(...parts: readonly Sampled[]): Sampled {
  const all = <K extends keyof Sampled>(key: K): Sampled[K] =>
    Object.fromEntries(parts.flatMap((part) => Object.entries(part[key]))) as Sampled[K];
  return { fields: all("fields"), shapes: all("shapes"), data: all("data") };
}

export const nodalRotations = (fields: Values): (readonly Scalar[])[] =>
  Object.keys(fields).flatMap((name) => (name.startsWith("node ") ? [fields[name]] : []));

/** The rotation at a sample and its curvature, in the world axes of the drawing. */
export function finiteRotation(fields: Values, data: Values, tag: string): { turn: Turn; bend: Vec3 } {
  if (`turn${tag}` in fields)
    return { turn: fromAngle(fields[`turn${tag}`][0]), bend: [0, 0, fields[`bend${tag}`][0]] };
  const turns = nodalRotations(fields).map(fromUnit);
  const turn = blend(turns, data[`turn${tag}`]);
  return { turn, bend: spinOf(turn, blend(turns, data[`bend${tag}`])) };
}

/** The same for small rotations, which add like vectors. */
export function smallRotation(fields: Values, data: Values, tag: string): { angle: Vec3; bend: Vec3 } {
  const vectors = nodalRotations(fields).map(vectorOf);
  const sumOf = (name: string): Vec3 =>
    name in fields ? [0, 0, fields[name][0]] : vec.add(...vectors.map((vector, a) => vec.scale(data[name][a], vector)));
  return { angle: sumOf(`turn${tag}`), bend: sumOf(`bend${tag}`) };
}
