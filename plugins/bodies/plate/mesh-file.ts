import {
  type BuildContext,
  define,
  type PlateCell,
  type PlateVertex,
  type Surface,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { formatPoint, snap } from "../../common/geometry.ts";
import { type GmshCell, MESH_FILE_KEYS, meshFileOf, refuseDivisions } from "../gmsh/mesh-file.ts";
import { CORNERS } from "./topology.ts";

/** A cell whose normal is further than this from the mean of those at its corner lies at a fold. */
const SMOOTH = Math.cos((25 * Math.PI) / 180);

/** Bilinear, and for a cell of second order with a parabola on each side. */
function pointIn({ points }: GmshCell, u: number, v: number): ReturnType<PlateCell["at"]> {
  const [a, b, c, d] = points;
  const bulge = (side: number): Vector3 =>
    points.length === 4
      ? vec.ZERO
      : vec.scale(2, vec.add(...[side, (side + 1) % 4].map((end) => vec.sub(points[4 + side], points[end]))));
  const [alongU, alongV] = [u * (1 - u), v * (1 - v)];
  const terms: [Vector3, value: number, byU: number, byV: number][] = [
    [vec.sub(b, a), u, 1, 0],
    [vec.sub(d, a), v, 0, 1],
    [vec.sub(vec.sub(c, d), vec.sub(b, a)), u * v, v, u],
    [bulge(0), alongU * (1 - v), (1 - 2 * u) * (1 - v), -alongU],
    [bulge(1), alongV * u, alongV, (1 - 2 * v) * u],
    [bulge(2), alongU * v, (1 - 2 * u) * v, alongU],
    [bulge(3), alongV * (1 - u), -alongV, (1 - 2 * v) * (1 - u)],
  ];
  const sum = (k: 1 | 2 | 3): Vector3 => vec.add(...terms.map((term) => vec.scale(term[k], term[0])));
  return { position: vec.add(a, sum(1)), du: sum(2), dv: sum(3) };
}

function vertexAt(position: Vector3, about: readonly [GmshCell, number][], context: BuildContext): PlateVertex {
  const normals = about.map(([cell, corner]) => {
    const { du, dv } = pointIn(cell, ...(CORNERS[corner] as readonly [number, number]));
    const middle = pointIn(cell, 0.5, 0.5);
    if (!(vec.dot(vec.cross(vec.unit(du), vec.unit(dv)), vec.unit(vec.cross(middle.du, middle.dv))) > 1e-3)) {
      const hint = "mesh it so that every quadrilateral is convex";
      context.fail(`${cell.label} is flat or turned inside out at ${formatPoint(position, 3)}`, { key: "file", hint });
    }
    return vec.unit(vec.cross(du, dv));
  });
  const normal = snap(vec.unit(vec.add(...normals)));
  const odd = normals.findIndex((own) => !(vec.dot(own, normal) > SMOOTH));
  if (odd >= 0) {
    context.fail(`${about[odd][0].label} meets the next at a fold, or upside down, at ${formatPoint(position, 3)}`, {
      key: "file",
      hint: "give all surfaces one orientation, mesh a bend finer, and make each side of a fold its own plate",
    });
  }
  const first = snap(vec.unit(vec.reject(Math.abs(normal[0]) < 0.9 ? vec.X : vec.Y, normal)));
  return { position, normal, directions: [first, snap(vec.cross(normal, first))] };
}

export const surfaceMesh = define("surface", {
  name: "mesh",
  summary: "The quadrilaterals of a smooth surface in a Gmsh file: version 2.2 or 4.1, of first or second order.",
  keys: MESH_FILE_KEYS,
  positional: ["file", "scale"],
  create(props, context): Surface {
    const read = meshFileOf(props, 2, context);
    const about = read.vertices.map((): [GmshCell, number][] => []);
    const cells = read.cells.map((cell, index): PlateCell => {
      if (cell.shape !== "quadrilateral") {
        const hint = "add Mesh.RecombineAll = 1 and Mesh.SubdivisionAlgorithm = 1 to its .geo file";
        context.fail(`${cell.label} is a ${cell.shape}, but a plate needs a quadrilateral`, { key: "file", hint });
      }
      const [a, b, c, d] = cell.corners;
      cell.corners.forEach((vertex, corner) => about[vertex].push([cell, corner]));
      return { index, corners: [a, b, c, d], at: (u, v) => pointIn(cell, u, v) };
    });
    const vertices = read.vertices.map((position, k) => vertexAt(position, about[k], context));
    return {
      mesh(divisions, body) {
        refuseDivisions(divisions, body);
        return { vertices, cells, groups: read.groups };
      },
    };
  },
});
