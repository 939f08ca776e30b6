import { Matrix, QrDecomposition } from "ml-matrix";
import { type Node, type Physics, type Scalar, vec, type Vec3 } from "../../../core/index.ts";
import { centred, combination } from "./geometry.ts";
import type { CellTerm } from "./quadrature.ts";

export interface MassPoint {
  readonly mass: number;
  readonly shapes: readonly number[];
}

const moving = ({ position }: { position: Vec3 }): Physics => ({ masses: [{ mass: 1, position }] });

/** The masses are placed by their displacements alone, so that cells share them. This adds where they start from. */
const placed = (_: unknown, { center, weight }: { center: readonly Scalar[]; weight: Scalar }): Physics => ({
  reports: { massX: center[0], massY: center[1], massZ: center[2], potential: weight },
});

/**
 * One point for each node, with the same mass matrix, weight and centre as the many. Their shapes are the rows of a
 * square root of that matrix, reflected so that they have equal masses.
 */
function fewest(points: readonly MassPoint[], mass: number, nodes: readonly Node[]): readonly MassPoint[] {
  if (points.length <= nodes.length || points.some((point) => point.mass < 0)) return points;
  const weighted = points.map((point) => point.shapes.map((shape) => Math.sqrt(point.mass) * shape));
  const root = new QrDecomposition(new Matrix(weighted)).upperTriangularMatrix;
  const shift = root.mmul(Matrix.columnVector(nodes.map(({ kind }) => Number(kind === "position"))));
  const each = (shift.sum() < 0 ? 1 : -1) * Math.sqrt(mass / nodes.length);
  const normal = shift.sub(each);
  const reflected = root.sub(normal.mmul(normal.transpose().mmul(root)).mul(2 / normal.norm() ** 2));
  return reflected
    .div(each)
    .to2DArray()
    .map((shapes) => ({ mass: mass / nodes.length, shapes }));
}

/** The inertia and weight of cells of one shape. */
export function inertiaOf(points: readonly MassPoint[], like: readonly Node[]): CellTerm {
  const mass = points.reduce((total, point) => total + point.mass, 0);
  const means = like.map((_, a) => points.reduce((total, point) => total + point.mass * point.shapes[a], 0) / mass);
  const offset = combination(centred(like), means);
  const table = fewest(points, mass, like).map((point) => ({
    weight: point.mass,
    shapes: { position: point.shapes },
    data: {},
  }));
  return (body, nodes) => {
    body.addIntegral({ fields: { position: nodes }, points: table, physics: moving });
    const center = vec.add(nodes.find(({ kind }) => kind === "position")!.reference, offset);
    const data = { center, weight: -vec.dot(body.gravity, center) };
    body.addIntegral({ fields: {}, points: [{ weight: mass, shapes: {}, data }], physics: placed });
  };
}
