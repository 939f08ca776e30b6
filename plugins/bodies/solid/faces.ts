import {
  type FacePoint,
  interpolateReference,
  mat,
  type Physics,
  type RegionIntegral,
  type Scalar,
  type SolidBasis,
  type SolidCell,
  type SolidFace,
  type SolidGeometry,
  type SolidMesh,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { SAME_DIRECTION, snap } from "../../common/geometry.ts";
import { nameOf, verticesOf } from "../gmsh/groups.ts";
import { faceRule, REFERENCE_CELLS } from "./cells.ts";

type Name = keyof FacePoint["shapes"];
type Table = ReturnType<SolidGeometry["pointsOn"]>;

/** All faces by name: once if on the outside, twice if between cells. */
export function facesOf({ shape, cells }: SolidMesh): Map<string, SolidFace[]> {
  const faces = new Map<string, SolidFace[]>();
  for (const cell of cells) {
    for (const corners of REFERENCE_CELLS[shape].faces) {
      const name = nameOf(verticesOf({ cell, corners }));
      faces.set(name, [...(faces.get(name) ?? []), { cell, corners }]);
    }
  }
  return faces;
}

export function pointsOn({ shape }: SolidMesh, basis: SolidBasis, face: SolidFace, count: number): Table {
  const { points, du, dv } = faceRule(shape, face.corners, count);
  const bases = points.map(({ local }) => basis.at(local));
  const lists = bases.map(({ shapes, gradients }) => {
    const along = (step: Vector3): number[] =>
      shapes.map((_, a) => step[0] * gradients[0][a] + step[1] * gradients[1][a] + step[2] * gradients[2][a]);
    return [shapes, along(du), along(dv)];
  });
  const length = vec.norm(face.cell.tangent(face.corners[0], face.corners[1]));
  const used = [...basis.nodes.keys()].filter((a) => {
    const least = 1e-12 * (basis.nodes[a].kind === "position" ? 1 : length);
    return lists.some((all) => all.some((list) => Math.abs(list[a]) > least));
  });
  const nodes = used.map((a) => basis.nodes[a]);
  const measured = points.map(({ local, weight }, p): FacePoint => {
    const shapes = lists[p].map((list) => used.map((a) => list[a]));
    const drawn = shapes.map((list) => vec.from(interpolateReference(nodes, list)));
    return {
      local,
      weight: weight * vec.norm(vec.cross(drawn[1], drawn[2])),
      shapes: { value: shapes[0], du: shapes[1], dv: shapes[2] },
      drawn: { value: drawn[0], du: drawn[1], dv: drawn[2] },
    };
  });
  return { nodes, points: measured };
}

export function faceIntegral(tables: () => Table[]): RegionIntegral {
  let total: number | undefined;
  return {
    measure: () =>
      (total ??= tables()
        .flatMap(({ points }) => points)
        .reduce((sum, { weight }) => sum + weight, 0)),
    add(context, pointwise) {
      const physics = (
        fields: Record<Name, Vec3>,
        data: Record<Name, readonly Scalar[]> & { perArea: Scalar },
      ): Physics => {
        const now = (name: Name): Vec3 => vec.add(vec.from(data[name]), fields[name]);
        return pointwise({ position: now("value"), area: vec.scale(data.perArea, vec.cross(now("du"), now("dv"))) });
      };
      for (const { nodes, points } of tables()) {
        const rows = points.map(({ weight, shapes, drawn }) => ({
          weight,
          shapes,
          data: { ...drawn, perArea: 1 / vec.norm(vec.cross(drawn.du, drawn.dv)) },
        }));
        context.addIntegral({ fields: { value: nodes, du: nodes, dv: nodes }, points: rows, physics });
      }
    },
  };
}

const outside = (vector: Vector3, basis: readonly Vector3[]): Vector3 =>
  basis.reduce((rest, other) => vec.reject(rest, other), vector);

/** An orthonormal basis of some directions. It takes world axes where it can, since single unknowns are eliminated. */
function spanOf(directions: readonly Vector3[]): Vector3[] {
  const extended = (basis: Vector3[], direction: Vector3): Vector3[] => {
    const rest = outside(vec.unit(direction), basis);
    return vec.norm(rest) > SAME_DIRECTION ? [...basis, snap(vec.unit(rest))] : basis;
  };
  const span = directions.reduce(extended, []);
  const axes = mat.IDENTITY.filter((axis) => vec.norm(outside(axis, span)) < SAME_DIRECTION);
  return span.reduce(extended, axes).slice(0, span.length);
}

/** For each vertex of some points, edges, faces or cells, orthonormal directions that span their edges there. */
export function spansOf(
  { shape }: SolidMesh,
  parts: readonly { readonly cell: SolidCell; readonly corners: readonly number[] }[],
): Map<number, Vector3[]> {
  const tangents = new Map<number, Vector3[]>();
  for (const { cell, corners } of parts) {
    for (const from of corners) {
      const ends = REFERENCE_CELLS[shape].neighbours[from].filter((to) => corners.includes(to));
      const vertex = cell.corners[from];
      tangents.set(vertex, [...(tangents.get(vertex) ?? []), ...ends.map((to) => cell.tangent(from, to))]);
    }
  }
  return new Map([...tangents].map(([vertex, directions]) => [vertex, spanOf(directions)]));
}
