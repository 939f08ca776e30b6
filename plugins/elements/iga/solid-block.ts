import {
  type BuildContext,
  type DiscreteSolid,
  grevillePoints,
  mat,
  smoothSpace,
  type SolidBasis,
  type SolidMesh,
  vec,
  type Vector3,
  volumeBasis,
} from "../../../core/index.ts";
import { REFERENCE_CELLS } from "../../bodies/solid/cells.ts";
import { gridOrigins } from "../../bodies/solid/lattice.ts";

export type Splines = Pick<DiscreteSolid, "bases" | "collocation">;

/** The numbers of cells and their size, if the mesh is an even grid along x, y and z. */
function gridOf({ vertices, cells }: SolidMesh, body: BuildContext): { counts: number[]; pitch: Vector3 } {
  const [origin, far] = [0, 6].map((corner) => vertices[cells[0].corners[corner]]);
  const pitch = vec.sub(far, origin);
  const counts = vec.sub(vertices[cells.at(-1)!.corners[6]], origin).map((size, k) => Math.round(size / pitch[k]));
  const fits = (index: Vector3, c: number): boolean =>
    REFERENCE_CELLS.hexahedron.corners.every((corner, a) =>
      vertices[cells[c].corners[a]].every((x, k) => Math.abs((x - origin[k]) / pitch[k] - index[k] - corner[k]) < 1e-6),
    );
  if (counts[0] * counts[1] * counts[2] === cells.length && gridOrigins(counts).every(fits)) return { counts, pitch };
  return body.fail("a spline solid of a degree above 1 must be a block", {
    key: "volume",
    hint: "use ancf_brick for this volume, or iga_solid_beam for a curved bar",
  });
}

/** The smoothest splines over a block. Their parameters count cells. */
export function blockSplines(mesh: SolidMesh, degree: number, body: BuildContext): Splines {
  const { counts, pitch } = gridOf(mesh, body);
  const spaces = counts.map((count) => smoothSpace(degree, [...Array(count + 1).keys()]));
  const lines = spaces.map(grevillePoints);
  const spots = gridOrigins(lines.map(({ length }) => length)).map((index) =>
    vec.from(index.map((i, k) => lines[k][i])),
  );
  const origin = mesh.vertices[mesh.cells[0].corners[0]];
  const points = spots.map((spot) => vec.from(spot.map((x, k) => origin[k] + x * pitch[k])));
  const volume = { spaces, points, weights: points.map(() => 1) };
  const nodes = points.map((point) => body.node("position", point));
  const kinds = new Map<string, number>();
  const bases = gridOrigins(counts).map((index): SolidBasis => {
    const spans = index.map((i) => i + degree);
    const key = index.map((i, k) => [i, counts[k] - 1 - i].map((room) => Math.min(room, degree - 1))).join();
    kinds.set(key, kinds.get(key) ?? kinds.size);
    return {
      nodes: volumeBasis(volume, index, spans).indices.map((a) => nodes[a]),
      likeness: kinds.get(key)!,
      at(local) {
        const { values, gradients } = volumeBasis(volume, vec.add(index, local), spans);
        return { shapes: values, gradients: mat.IDENTITY.map((_, k) => gradients.map((gradient) => gradient[k])) };
      },
    };
  });
  const collocation = spots.map((spot) => {
    const index = vec.from(spot.map((x, k) => Math.min(Math.floor(x), counts[k] - 1)));
    return { cell: mesh.cells[index[0] + counts[0] * (index[1] + counts[1] * index[2])], local: vec.sub(spot, index) };
  });
  return { bases, collocation };
}
