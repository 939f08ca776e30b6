import {
  type BuildContext,
  interpolate,
  mat,
  type Node,
  type SolidBasis,
  type SolidCell,
  type SolidMesh,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { REFERENCE_CELLS } from "../../bodies/solid/cells.ts";
import { combination } from "../continuum/geometry.ts";
import type { CellShapes, SolidUnknowns } from "./solid-basis.ts";

/** A sum of nodal vectors, by their numbers: four for each vertex, of which the first is its position. */
type Sum = Map<number, number>;

/** The second derivatives that are made equal at the two ends of a diagonal (Zhang, Grossi and Shabana, 2020). */
const DERIVATIVES = ["01 02 12", "00 11 22"].map((pairs) => pairs.split(" ").map((pair) => pair.split("").map(Number)));
/** The conditions tie the cells of the top to each other, so their cost grows with the cube of this. */
const MOST_DIAGONALS = 16;
const NEGLIGIBLE = 1e-9;

const numbersOf = ({ corners }: SolidCell): number[] =>
  corners.flatMap((v) => [4 * v, 4 * v + 1, 4 * v + 2, 4 * v + 3]);
const drawnOf = ({ vertices }: SolidMesh, n: number): Vector3 => (n % 4 ? mat.IDENTITY[(n % 4) - 1] : vertices[n / 4]);

function addTo(sum: Sum, factor: number, other: Iterable<readonly [number, number]>): Sum {
  for (const [number, share] of other) sum.set(number, (sum.get(number) ?? 0) + factor * share);
  return sum;
}

/** A second derivative of the position at a vertex of a cell, by two undeformed coordinates. */
function curvature(mesh: SolidMesh, cell: SolidCell, shapes: CellShapes, vertex: number, [i, j]: number[]): Sum {
  const local = REFERENCE_CELLS.tetrahedron.corners[cell.corners.indexOf(vertex)];
  const numbers = numbersOf(cell);
  const drawn = numbers.map((number) => drawnOf(mesh, number));
  const { gradients } = shapes.at(local);
  const [du, dv, dw] = gradients.map((list) => combination(drawn, list));
  const steps = mat.inverse([du, dv, dw]);
  const along = (step: Vector3, lists: typeof gradients): number[] =>
    numbers.map((_, a) => vec.dot(step, vec.from(lists.map((list) => list[a]))));
  // The gradients are quadratic, so a central difference is exact.
  const size = vec.norm(steps[j]);
  const [ahead, behind] = [1, -1].map((side) =>
    along(steps[i], shapes.at(vec.add(local, vec.scale(side / size, steps[j]))).gradients),
  );
  const second = ahead.map((value, a) => ((value - behind[a]) * size) / 2);
  const ofCurvedCell = along(mat.apply(mat.transpose(steps), combination(drawn, second)), gradients);
  return new Map(numbers.map((number, a) => [number, second[a] - ofCurvedCell[a]]));
}

/** Solves each independent condition for the slope that weighs most in it, in terms of the vectors that remain. */
function eliminated(conditions: readonly Sum[]): Map<number, Sum> {
  const solved = new Map<number, Sum>();
  for (const condition of conditions) {
    const row: Sum = new Map();
    for (const [number, share] of condition) addTo(row, share, solved.get(number) ?? [[number, 1]]);
    const slopesOf = (sum: Sum): [number, number][] => [...sum].filter(([number]) => number % 4 !== 0);
    const heaviest = (sum: Sum): [number, number] =>
      slopesOf(sum).reduce((best, next) => (Math.abs(next[1]) > Math.abs(best[1]) ? next : best), [-1, 0]);
    const [pivot, weight] = heaviest(row);
    if (Math.abs(weight) <= NEGLIGIBLE * Math.abs(heaviest(condition)[1])) continue;
    row.delete(pivot);
    const solution = addTo(new Map(), -1 / weight, row);
    for (const sum of solved.values()) if (sum.has(pivot)) addTo(sum, sum.get(pivot)!, solution).delete(pivot);
    solved.set(pivot, solution);
  }
  return solved;
}

function conditionsOf(mesh: SolidMesh, shapes: readonly CellShapes[], body: BuildContext): Sum[] {
  const { topPairs = [] } = mesh;
  if (topPairs.length === 0 || topPairs.length > MOST_DIAGONALS) {
    body.fail(`curvature continuity needs a block or a fill with at most ${MOST_DIAGONALS} cells on its top`, {
      key: "element",
      hint: "leave the element's `continuity` out",
    });
  }
  return topPairs.flatMap((pair) => {
    const ends = pair[0].corners.filter((vertex) => pair[1].corners.includes(vertex)).sort((a, b) => a - b);
    return ends.flatMap((vertex, end) =>
      DERIVATIVES[end].map((axes) => {
        const [first, second] = pair.map((cell) => curvature(mesh, cell, shapes[cell.index], vertex, axes));
        return addTo(first, -1, second);
      }),
    );
  });
}

/** The unknowns of a mesh whose top is smooth across each cell's diagonal. Eliminated slopes vanish into the shapes. */
export function smoothUnknowns(mesh: SolidMesh, shapes: readonly CellShapes[], body: BuildContext): SolidUnknowns {
  const solved = eliminated(conditionsOf(mesh, shapes, body));
  const nodes = new Map<number, Node>();
  for (let n = 0; n < 4 * mesh.vertices.length; n++) {
    if (!solved.has(n)) nodes.set(n, body.node(n % 4 ? "direction" : "position", drawnOf(mesh, n)));
  }
  const nodesOf = (numbers: Iterable<number>): Node[] => [...numbers].flatMap((number) => nodes.get(number) ?? []);
  const unknowns = mesh.vertices.map((_, vertex) => {
    const [x, y, z] = mat.IDENTITY.map((axis, k) => {
      const sum = solved.get(4 * vertex + 1 + k) ?? new Map([[4 * vertex + 1 + k, 1]]);
      return vec.add(axis, interpolate(nodesOf(sum.keys()), [...sum.values()]));
    });
    return { nodes: nodesOf([0, 1, 2, 3].map((k) => 4 * vertex + k)), gradient: mat.fromColumns(x, y, z) };
  });
  const bases = mesh.cells.map((cell): SolidBasis => {
    const [own, numbers] = [shapes[cell.index], numbersOf(cell)];
    if (!numbers.some((number) => solved.has(number))) return { ...own, nodes: nodesOf(numbers) };
    const condensed = (list: readonly number[]): Sum =>
      numbers.reduce((sum, number, a) => addTo(sum, list[a], solved.get(number) ?? [[number, 1]]), new Map() as Sum);
    const at: SolidBasis["at"] = (local) => {
      const full = own.at(local);
      const [values, ...gradients] = [full.shapes, ...full.gradients].map((list) => [...condensed(list).values()]);
      return { shapes: values, gradients };
    };
    return { nodes: nodesOf(condensed(numbers).keys()), likeness: mesh.cells.length + cell.index, at };
  });
  return { unknowns, bases };
}
