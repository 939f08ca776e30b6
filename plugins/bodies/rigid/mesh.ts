import { define, field, mat, type Matrix3, type Shape, vec, type Vector3 } from "../../../core/index.ts";
import { readStl } from "./stl.ts";

/** A shape that was drawn somewhere. */
export interface DrawnShape extends Shape {
  readonly centroid: Vector3;
}

type Triangle = readonly [Vector3, Vector3, Vector3];

function trianglesOf(corners: Float64Array, origin: Vector3): Triangle[] {
  const corner = (i: number): Vector3 => vec.sub([corners[i], corners[i + 1], corners[i + 2]] as const, origin);
  return Array.from({ length: corners.length / 9 }, (_, t) => [corner(9 * t), corner(9 * t + 3), corner(9 * t + 6)]);
}

/** The edges that are not run through equally often in both directions, as all are on a closed, oriented surface. */
function countLooseEdges(triangles: readonly Triangle[], extent: number): number {
  const balance = new Map<string, number>();
  for (const triangle of triangles) {
    // The offset keeps round coordinates away from where the rounding flips.
    const names = triangle.map((corner) => corner.map((x) => Math.floor((1e7 * x) / extent + 0.382)).join());
    names.forEach((from, i) => {
      const to = names[(i + 1) % 3];
      if (from === to) return;
      const edge = from < to ? `${from} ${to}` : `${to} ${from}`;
      balance.set(edge, (balance.get(edge) ?? 0) + (from < to ? 1 : -1));
    });
  }
  return [...balance.values()].filter((count) => count !== 0).length;
}

/** Sums over the tetrahedra between the origin and each triangle. The volume is negative if they face inwards. */
function integrate(triangles: readonly Triangle[]): { volume: number; centroid: Vector3; gyration: Matrix3 } {
  let [volume, first, second] = [0, vec.ZERO, mat.scale(0, mat.IDENTITY)];
  for (const triangle of triangles) {
    const part = mat.determinant(triangle) / 6;
    const total = vec.add(...triangle);
    const squares = mat.add(...[...triangle, total].map((corner) => mat.outer(corner, corner)));
    volume += part;
    first = vec.add(first, vec.scale(part / 4, total));
    second = mat.add(second, mat.scale(part / 20, squares));
  }
  const centroid = vec.scale(1 / volume, first);
  const spread = mat.add(mat.scale(1 / volume, second), mat.scale(-1, mat.outer(centroid, centroid)));
  return { volume, centroid, gyration: mat.add(mat.scale(mat.trace(spread), mat.IDENTITY), mat.scale(-1, spread)) };
}

export const mesh = define("shape", {
  name: "mesh",
  summary:
    "The solid inside a closed STL surface, text or binary. Its centroid is put at the body's `center`; " +
    "without one, it stays where the file draws it.",
  keys: {
    file: field.file("the STL file"),
    scale: field.number("the length of one unit of the file, such as 1 mm", "m").positive().default(1),
  },
  positional: ["file", "scale"],
  create({ file, scale }, context): DrawnShape {
    const refuse = (problem: string, hint: string): never =>
      context.fail(`"${file.name}" ${problem}`, { key: "file", hint });
    const read = readStl(file.bytes) ?? refuse("is not a whole STL file", "export it again, as text or binary STL");
    const corners = read.map((x) => x * scale);
    // Integrating about a corner keeps the digits of a part that is drawn far from the origin.
    const origin: Vector3 = [corners[0], corners[1], corners[2]];
    const triangles = trianglesOf(corners, origin);
    const extent = triangles.flat().reduce((largest, corner) => Math.max(largest, vec.norm(corner)), 0);
    const loose = countLooseEdges(triangles, extent);
    if (loose > 0) {
      refuse(
        `is not a closed surface: ${loose} edges lie at a hole, or between triangles that face opposite ways`,
        "repair the mesh, or leave `shape` out and give `mass` and `inertia`",
      );
    }
    const { volume, centroid, gyration } = integrate(triangles);
    if (!(Math.abs(volume) > 1e-12 * extent ** 3)) refuse("encloses no volume", "export a solid, not a sheet");
    const outwards = triangles.flatMap((triangle) => (volume > 0 ? triangle : triangle.toReversed()));
    return {
      volume: Math.abs(volume),
      gyration,
      centroid: vec.add(origin, centroid),
      geometry: { type: "mesh", triangles: Float64Array.from(outwards.flatMap((corner) => vec.sub(corner, centroid))) },
    };
  },
});
