import { mul, type Node, type Physics, type Scalar, vec, type Vec3 } from "../../../core/index.ts";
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

/** The inertia and weight of cells of one shape. */
export function inertiaOf(points: readonly MassPoint[], like: readonly Node[]): CellTerm {
  const mass = points.reduce((total, point) => total + point.mass, 0);
  const means = like.map((_, a) => points.reduce((total, point) => total + point.mass * point.shapes[a], 0) / mass);
  const offset = combination(centred(like), means);
  const table = points.map((point) => ({ weight: point.mass, shapes: { position: point.shapes }, data: {} }));
  return (body, nodes) => {
    body.addIntegral({ fields: { position: nodes }, points: table, physics: moving });
    const center = vec.add(nodes.find(({ kind }) => kind === "position")!.reference, offset);
    const data = { center, weight: mul(-1, vec.dot(body.gravity, center)) as number };
    body.addIntegral({ fields: {}, points: [{ weight: mass, shapes: {}, data }], physics: placed });
  };
}
