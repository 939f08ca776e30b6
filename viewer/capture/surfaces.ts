/** Turns the cells of a drawing into what a graphics card takes: outer triangles, and the edges worth a line. */
import { type CellShape, type Drawing, vec, type Vector3 } from "../../core/index.ts";
import type { Finish, Surface } from "../scene/data.ts";

const FACES: Partial<Record<CellShape, readonly string[]>> = {
  tetrahedron: ["021", "013", "123", "203"],
  hexahedron: ["0321", "4567", "0154", "1265", "2376", "3047"],
};
/** An edge is drawn where its faces meet at more than about 40 degrees. */
const CREASE = 0.77;

export interface Look {
  readonly finish: Finish;
  /** A beam may be thinner than a pixel, so all its lengthwise edges are drawn. */
  readonly isBeam: boolean;
}

interface Face {
  readonly points: readonly number[];
  readonly look: Look;
}

function outerFaces({ cells }: Drawing, looks: readonly Look[]): Face[] {
  const faces = new Map<string | number, Face>();
  cells.shapes.forEach((shape, k) => {
    const [points, look] = [cells.points.slice(cells.ends[k - 1] ?? 0, cells.ends[k]), looks[cells.bodies[k]]];
    if (!FACES[shape]) faces.set(k, { points, look });
    for (const corners of FACES[shape] ?? []) {
      const face = [...new Set(corners.split("").map((corner) => points[Number(corner)]))];
      const key = face.toSorted((a, b) => a - b).join();
      if (face.length > 2 && !faces.delete(key)) faces.set(key, { points: face, look });
    }
  });
  return [...faces.values()];
}

function normalOf(points: readonly number[], reference: Float64Array): Vector3 {
  const [first, ...rest] = points.map((point) => vec.from([...reference.subarray(3 * point, 3 * point + 3)]));
  const arms = rest.map((corner) => vec.sub(corner, first));
  const area = vec.add(...arms.slice(1).map((arm, k) => vec.cross(arms[k], arm)));
  return vec.scale(1 / (vec.norm(area) || 1), area);
}

function surfaceOf(finish: Finish, faces: readonly Face[], reference: Float64Array): Surface {
  const surface: Surface = { finish, triangles: [], edges: [], dots: [] };
  const edges = new Map<number, { ends: number[]; normal: Vector3; isDrawn: boolean }>();
  for (const { points, look } of faces) {
    if (points.length < 3) {
      surface[points.length === 1 ? "dots" : "edges"].push(...points);
      continue;
    }
    for (let k = 2; k < points.length; k++) surface.triangles.push(points[0], points[k - 1], points[k]);
    // A line across the end of a wheel shows it turn.
    if (finish === "rigid" && points.length > 4) surface.edges.push(points[0], points[points.length >> 1]);
    const normal = normalOf(points, reference);
    points.forEach((from, k) => {
      const ends = [from, points[(k + 1) % points.length]];
      const key = Math.min(...ends) * reference.length + Math.max(...ends);
      const met = edges.get(key);
      const isLengthwise = look.isBeam && points.length === 4 && k % 2 === 1;
      if (met) met.isDrawn = isLengthwise || Math.abs(vec.dot(met.normal, normal)) < CREASE;
      // On a beam, an edge with one face is mostly the seam between two elements.
      else edges.set(key, { ends, normal, isDrawn: !look.isBeam });
    });
  }
  for (const { ends, isDrawn } of edges.values()) if (isDrawn) surface.edges.push(...ends);
  return surface;
}

/** `looks` has one entry for each body of the drawing. */
export function surfacesOf(drawing: Drawing, looks: readonly Look[]): Surface[] {
  const faces = outerFaces(drawing, looks);
  return [...new Set(faces.map(({ look }) => look.finish))].map((finish) =>
    surfaceOf(
      finish,
      faces.filter(({ look }) => look.finish === finish),
      drawing.reference,
    ),
  );
}
