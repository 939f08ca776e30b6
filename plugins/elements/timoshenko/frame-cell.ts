import {
  add,
  type BeamCell,
  type BuildContext,
  div,
  interpolate,
  mat,
  type Mat3,
  type Matrix3,
  mul,
  type Node,
  parameter,
  type Scalar,
  type Station,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { snap } from "../../common/geometry.ts";

/** The unknowns of a cross-section. `turn` is an angle in a plane, and `shear` has the strains along local y and z. */
export interface FrameNode {
  readonly position: Node;
  readonly turn: Node;
  readonly shear?: Node;
}

/** A straight element on the chord of a cell. */
export interface FrameCell {
  readonly cell: BeamCell;
  readonly ends: readonly FrameNode[];
  readonly length: number;
  /** As rows, with x along the chord. */
  readonly axes: Matrix3;
  /** The same, as few numbers: in a plane, only two of x. */
  readonly packedAxes: readonly number[];
}

/** How an element has moved, in its undeformed axes. */
export interface FrameMotion {
  readonly length: Scalar;
  /** The change of its chord. */
  readonly shift: Vec3;
  /** At each end, the axes of the cross-section as rows. */
  readonly triads: readonly Mat3[];
  /** In a plane, the angles of those. */
  readonly angles?: readonly Scalar[];
  /** At each end, the shear strains along y and z. */
  readonly shears: readonly (readonly Scalar[])[];
}

export function frameNode({ position }: Station, body: BuildContext, hasShear: boolean): FrameNode {
  return {
    position: body.node("position", position),
    turn: body.node(body.space === "planar" ? "angle" : "rotation"),
    shear: hasShear ? body.node("other", body.dimension - 1, 1) : undefined,
  };
}

export function frameCell(cell: BeamCell, ends: readonly FrameNode[]): FrameCell {
  const chord = vec.sub(ends[1].position.reference, ends[0].position.reference);
  const along = snap(vec.unit(chord));
  const up = snap(vec.unit(vec.reject(mat.column(cell.at(0.5).axes, 1), along)));
  const axes: Matrix3 = [along, up, vec.cross(along, up)];
  const packedAxes = ends[0].turn.kind === "angle" ? along.slice(0, 2) : axes.flat();
  return { cell, ends, length: vec.norm(chord), axes, packedAxes };
}

export const isPlanar = (packedAxes: readonly Scalar[]): boolean => packedAxes.length === 2;

export function unpacked(packedAxes: readonly Scalar[]): Mat3 {
  if (isPlanar(packedAxes)) return [vec.from(packedAxes), vec.perp(vec.from(packedAxes)), vec.Z];
  return mat.build((i, j) => packedAxes[3 * i + j]);
}

/** The fields of an integral that are the unknowns of each end on their own, each with a shape of 1. */
export function endFields([a, b]: readonly FrameNode[]): Record<string, readonly Node[]> {
  return { turnA: [a.turn], turnB: [b.turn], ...(a.shear && b.shear && { shearA: [a.shear], shearB: [b.shear] }) };
}

export const END_SHAPES = { turnA: [1], turnB: [1], shearA: [1], shearB: [1] };

/** From the change of the chord in world axes, and the unknowns of the ends. */
export function frameMotion(
  fields: Readonly<Record<string, readonly Scalar[] | undefined>>,
  length: Scalar,
  packedAxes: readonly Scalar[],
): FrameMotion {
  const axes = unpacked(packedAxes);
  const turns = [fields.turnA!, fields.turnB!];
  const angles = isPlanar(packedAxes) ? turns.map(([angle]) => angle) : undefined;
  const rotations =
    angles?.map((angle) => mat.rotation(vec.Z, angle)) ??
    turns.map(([w, ...axis]) => mat.fromQuaternion([w, ...mat.apply(axes, vec.from(axis))]));
  return {
    length,
    shift: mat.apply(axes, vec.from(fields.chord!)),
    triads: rotations.map((rotation) => mat.transpose(rotation)),
    angles,
    shears: [fields.shearA, fields.shearB].map((shear) => vec.from(shear ?? [])),
  };
}

export const chordOf = ({ length, shift }: FrameMotion): Vec3 => vec.add([length, 0, 0], shift);

/** The change of the chord's length, formed so that a small one keeps its digits. */
export function extensionOf(motion: FrameMotion): Scalar {
  const { length, shift } = motion;
  return div(add(mul(2, length, shift[0]), vec.dot(shift, shift)), add(length, vec.norm(chordOf(motion))));
}

/** As parameters, the numbers of all sites have one structure, and so share their kernels. */
export const parameters = (numbers: readonly number[]): Scalar[] => numbers.map(parameter);

/** In the unknowns of its own nodes, for a site. */
export function motionOf({ ends, length, packedAxes }: FrameCell): FrameMotion {
  const own = Object.entries(endFields(ends)).map(([name, [node]]) => [name, node.displacement] as const);
  const chord = interpolate([ends[0].position, ends[1].position], [-1, 1]);
  return frameMotion({ ...Object.fromEntries(own), chord }, parameter(length), parameters(packedAxes));
}

export const toWorld = ({ packedAxes }: FrameCell, local: Vec3): Vec3 =>
  mat.apply(mat.transpose(unpacked(parameters(packedAxes))), local);
