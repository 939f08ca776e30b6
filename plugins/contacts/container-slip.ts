import {
  type BuildContext,
  mat,
  neg,
  parameter,
  type Scalar,
  type SolidGeometry,
  sub,
  sum,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import type { ContainedFace } from "./container-faces.ts";
import type { Tank, Wall } from "./container-walls.ts";

/** What a wall applies to the liquid, in the tank's axes and about its centre. */
export interface WallReaction {
  readonly push: Scalar;
  readonly moment: Vec3;
}

const lifted = (vector: Vector3): Vec3 => vec.from(vector.map(parameter));

/** Holds each vertex on a flat wall, and its two slopes along the wall. The faces between them then stay on it too. */
export function holdOnWall(
  wall: Wall,
  faces: readonly ContainedFace[],
  { unknowns, liquid }: SolidGeometry,
  tank: Tank,
  context: BuildContext,
): WallReaction {
  const normal = wall.normal!;
  const tangents = vec.normalsOf(normal).map((tangent) => mat.apply(tank.drawnAxes, tangent));
  const wet = faces.filter(({ wetted }) => wetted === wall);
  const vertices = new Set(wet.flatMap(({ face: { cell, corners } }) => corners.map((corner) => cell.corners[corner])));
  const startOf = (node: (typeof unknowns)[number]["nodes"][number]): Vector3 =>
    vec.add(node.reference, liquid!.displacementOf(node));
  const shares = [...vertices].map((vertex) => {
    const { nodes, gradient } = unknowns[vertex];
    const point = tank.locate(lifted(tank.armOf(nodes[0].reference)), vec.from(nodes[0].displacement));
    const held = [
      point,
      ...tangents.map((tangent) => mat.apply(mat.transpose(tank.axes), mat.apply(gradient, tangent))),
    ];
    const sunk = mat.add(
      mat.IDENTITY,
      ...nodes.slice(1).map((node) => mat.outer(liquid!.displacementOf(node), node.reference)),
    );
    const starts = [tank.armOf(startOf(nodes[0])), ...tangents.map((tangent) => mat.apply(sunk, tangent))];
    const [length, ...angles] = held.map((vector, k) =>
      sub(vec.dot(vector, normal), parameter(vec.dot(tank.drawnDirection(starts[k]), normal))),
    );
    const multipliers = context.constrain({ lengths: [length], angles });
    const moments = held.map((vector, k) => vec.scale(neg(multipliers[k]), vec.cross(vector, normal)));
    return { push: multipliers[0], moment: vec.add(...moments) };
  });
  return {
    push: sum(shares.map(({ push }) => push)),
    moment: vec.add(vec.ZERO, ...shares.map(({ moment }) => moment)),
  };
}
