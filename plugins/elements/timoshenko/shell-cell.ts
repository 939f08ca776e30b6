import { gaussLegendre, mat, type Matrix3, type Node, vec, type Vector3 } from "../../../core/index.ts";
import { CORNERS, partsAlong } from "../../bodies/plate/topology.ts";

/** The natural coordinates xi and eta, each from -1 to 1. */
export type Natural = readonly [xi: number, eta: number];

export const GAUSS = gaussLegendre(2).map(({ at }) => 2 * at - 1);
export const GAUSS_POINTS: readonly Natural[] = GAUSS.flatMap((eta) => GAUSS.map((xi): Natural => [xi, eta]));

const SIGNS = CORNERS.map(([u, v]) => [2 * u - 1, 2 * v - 1]);

/** A bilinear field is the sum of these parts, times 1, xi, eta and xi eta. Each is a mix of the four corners. */
export const PARTS = {
  mean: SIGNS.map(() => 1 / 4),
  xi: SIGNS.map(([a]) => a / 4),
  eta: SIGNS.map(([, b]) => b / 4),
  twist: SIGNS.map(([a, b]) => (a * b) / 4),
};

export function bilinear(u: number, v: number): Record<"value" | "du" | "dv", number[]> {
  const share = (corner: number, fraction: number): number => (corner === 1 ? fraction : 1 - fraction);
  return {
    value: CORNERS.map(([i, j]) => share(i, u) * share(j, v)),
    du: CORNERS.map(([i, j]) => (2 * i - 1) * share(j, v)),
    dv: CORNERS.map(([i, j]) => share(i, u) * (2 * j - 1)),
  };
}

export const weighted = (shapes: readonly number[], vectors: readonly Vector3[]): Vector3 =>
  vec.add(...vectors.map((vector, k) => vec.scale(shapes[k], vector)));

export interface ShellVertex {
  readonly position: Node;
  readonly rotation: Node;
  /** Undeformed, as rows: two tangents and the normal. */
  readonly axes: Matrix3;
}

/** The shape of a cell in its own axes, which is all that its stiffness depends on. */
export interface Outline {
  /** The derivatives of the position by xi and by eta in its middle. The first lies along axis 1. */
  readonly sides: readonly [Vector3, Vector3];
  /** How far it is from a parallelogram: the mixed derivative, as parts of those two. */
  readonly taper: readonly [number, number];
  readonly area: number;
}

/** The undeformed geometry of a four-node cell. */
export class ShellCell implements Outline {
  readonly vertices: readonly ShellVertex[];
  readonly nodes: readonly Node[];
  readonly directors: readonly Node[];
  /** The parts of the position by xi, by eta and by both. */
  readonly parts: Matrix3;
  /** In its middle, as rows. */
  readonly axes: Matrix3;
  readonly sides: readonly [Vector3, Vector3];
  readonly taper: readonly [number, number];
  readonly area: number;
  readonly shapes = bilinear;

  constructor(vertices: readonly ShellVertex[]) {
    this.vertices = vertices;
    this.nodes = vertices.map(({ position }) => position);
    this.directors = vertices.map(({ rotation }) => rotation);
    const arms = this.nodes.map(({ reference }) => vec.sub(reference, this.nodes[0].reference));
    const [a, b, twist] = [PARTS.xi, PARTS.eta, PARTS.twist].map((shapes) => weighted(shapes, arms));
    const [first, normal] = [vec.unit(a), vec.unit(vec.cross(a, b))];
    this.parts = [a, b, twist];
    this.axes = [first, vec.cross(normal, first), normal];
    this.sides = [mat.apply(this.axes, a), mat.apply(this.axes, b)];
    this.taper = partsAlong(twist, a, b);
    this.area = 4 * vec.norm(vec.cross(a, b));
  }
}

/** The area that a Gauss point stands for. */
export const areaAt = ({ area, taper }: Outline, [xi, eta]: Natural): number =>
  (area / 4) * (1 + taper[1] * xi + taper[0] * eta);

/** Row i has the derivatives of xi and eta by the length along axis i. */
export const ratesOf = ({ sides: [a, b] }: Outline): number[][] => [
  [1 / a[0], 0],
  [-b[0] / (a[0] * b[1]), 1 / b[1]],
];
