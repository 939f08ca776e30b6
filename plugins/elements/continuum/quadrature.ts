import { type BuildContext, mat, type Node, type Physics, type Scalar, vec, type Vec3 } from "../../../core/index.ts";
import type { Behaviour, Response } from "./behaviour.ts";
import type { PointGeometry } from "./geometry.ts";
import { greenStrain } from "./kinematics.ts";

/** A point of a stress-free cell, with the volume that it stands for. */
export interface VolumePoint extends PointGeometry {
  readonly volume: number;
}

/** Adds to a body what was prepared for all cells of one shape. */
export type CellTerm = (body: BuildContext, nodes: readonly Node[]) => void;

export type PointPhysics = (
  fields: Record<string, Vec3>,
  data: { drawn: readonly Scalar[] },
  history: Record<string, Scalar>,
) => Physics;

const AXES = ["x", "y", "z"];

export function strainAtPoint(
  fields: Record<string, Vec3>,
  data: { drawn: readonly Scalar[] },
  isPrestrained: boolean,
): mat.Mat3 {
  const moved = Object.values(fields);
  const size = moved.length;
  const drawn = moved.map((_, i) => vec.from(data.drawn.slice(size * i, size * (i + 1))));
  return greenStrain({ drawn, moved, isPrestrained });
}

export function pointPhysics(behaviour: Behaviour, response: Response, isPrestrained: boolean): PointPhysics {
  return (fields, data) => behaviour.physics(response, strainAtPoint(fields, data, isPrestrained));
}

/** Evaluates the material at every point, each time. */
export function byQuadrature(
  points: readonly VolumePoint[],
  physics: PointPhysics,
  history?: Record<string, number>,
): CellTerm {
  const size = points[0].slopes.length;
  const axes = AXES.slice(0, size);
  const table = points.map(({ volume, slopes, drawn }) => ({
    weight: volume,
    shapes: Object.fromEntries(axes.map((axis, i) => [axis, slopes[i]])),
    data: { drawn: axes.flatMap((_, i) => mat.column(drawn, i).slice(0, size)) },
  }));
  return (body, nodes) =>
    body.addIntegral({
      fields: Object.fromEntries(axes.map((axis) => [axis, nodes])),
      points: table,
      physics,
      history,
    });
}
