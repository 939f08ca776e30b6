import {
  mat,
  type Pen,
  type PointFields,
  type Site,
  type SolidCell,
  type SolidCellShape,
  type SolidGeometry,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { REFERENCE_CELLS } from "./cells.ts";
import { gridOrigins } from "./lattice.ts";
import { drawnAt } from "./locator.ts";

/** A solid is drawn with about this many pieces, and at least one for each cell. */
const PIECES = 2000;
const MOST_CUTS = 3;
/** Of all cells that differ in shape. Each such point is traced on its own. */
const MOST_SPOTS = 300;

const ORDERS = ["012", "120", "201", "021", "102", "210"].map((word) => word.split("").map(Number));

/** The pieces of a cell, by their corners in whole steps. A tetrahedron's are those of Freudenthal (1942). */
function piecesOf(shape: SolidCellShape, cuts: number): Vector3[][] {
  const origins = gridOrigins([cuts, cuts, cuts]);
  if (shape === "hexahedron") {
    return origins.map((origin) => REFERENCE_CELLS[shape].corners.map((corner) => vec.add(origin, corner)));
  }
  const paths = origins.flatMap((origin) =>
    ORDERS.map((order, o) =>
      (o < 3 ? [0, 1, 2, 3] : [1, 0, 2, 3]).map((steps) => {
        const [i, j, k] = vec.add(origin, ...order.slice(0, steps).map((axis) => mat.IDENTITY[axis]));
        return [i - j, j - k, k] as const;
      }),
    ),
  );
  return paths.filter((path) => path.flat().every((steps) => steps >= 0));
}

/** Names a point by the whole shares of the vertices in it, which are the same in all cells that have it. */
function nameOf(shape: SolidCellShape, { corners }: SolidCell, [i, j, k]: Vector3, cuts: number): string {
  const shares =
    shape === "tetrahedron"
      ? [cuts - i - j - k, i, j, k]
      : REFERENCE_CELLS[shape].corners.map(([a, b, c]) => (a ? i : cuts - i) * (b ? j : cuts - j) * (c ? k : cuts - k));
  return shares
    .flatMap((share, corner) => (share === 0 ? [] : [`${corners[corner]}:${share}`]))
    .sort()
    .join();
}

const fieldsOf = (site: Site): PointFields => ({
  displacement: vec.sub(site.position, site.reference),
  strain: site.strain?.(),
  stress: site.stress?.(),
});

/** The slopes at a vertex give its strain, so all vertices share one formula however the cells differ. */
function drawByVertices(pen: Pen, solid: SolidGeometry): void {
  const points = solid.vertices.map((vertex) => pen.point(vertex));
  const described = new Set<number>();
  for (const cell of solid.cells) {
    pen.cell(
      solid.shape,
      cell.corners.map((vertex) => points[vertex]),
    );
    cell.corners.forEach((vertex, corner) => {
      if (described.has(vertex)) return;
      described.add(vertex);
      const nodes = solid.collocation ? [] : solid.unknowns[vertex].nodes;
      const fields = (): PointFields[] => [fieldsOf(solid.siteAt(cell, REFERENCE_CELLS[solid.shape].corners[corner]))];
      const like = nodes.length === 4 ? { key: "vertex", nodes, axes: mat.IDENTITY } : undefined;
      pen.describe([points[vertex]], fields, like);
    });
  }
}

/** Cuts a coarse mesh finer, so that its cubic shapes show. Where cells meet, their fields are averaged. */
export function drawSolid(pen: Pen, solid: SolidGeometry): void {
  const { shape, cells, bases } = solid;
  const kinds = new Set(bases.map(({ likeness }) => likeness)).size;
  const affordable = Math.cbrt(((shape === "tetrahedron" ? 3 : 1) * MOST_SPOTS) / kinds) - 1;
  const cuts = Math.floor(Math.min(Math.cbrt((PIECES * pen.detail) / cells.length), MOST_CUTS, affordable));
  if (cuts <= 1) return drawByVertices(pen, solid);
  const pieces = piecesOf(shape, cuts);
  const grid = [...new Map(pieces.flat().map((steps) => [steps.join(), steps])).values()];
  const localOf = (steps: Vector3): Vector3 => vec.from(steps.map((step) => step / cuts));
  const known = new Map<string, number>();
  for (const cell of cells) {
    const basis = bases[cell.index];
    const pointAt = (steps: Vector3): number => {
      const name = nameOf(shape, cell, steps, cuts);
      if (!known.has(name)) known.set(name, pen.point(drawnAt(basis, localOf(steps)).position));
      return known.get(name)!;
    };
    for (const piece of pieces) pen.cell(shape, piece.map(pointAt));
    const like = { key: String(basis.likeness), nodes: basis.nodes, axes: mat.IDENTITY };
    pen.describe(grid.map(pointAt), () => grid.map((steps) => fieldsOf(solid.siteAt(cell, localOf(steps)))), like);
  }
}
