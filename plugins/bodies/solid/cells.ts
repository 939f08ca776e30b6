import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { gaussLegendre, type QuadratureRule, type SolidCellShape, vec, type Vector3 } from "../../../core/index.ts";

/** A cell in its local coordinates. */
export interface ReferenceCell {
  readonly corners: readonly Vector3[];
  /** For each corner, the three that it shares an edge with. In a brick they lie along the three axes in turn. */
  readonly neighbours: readonly (readonly number[])[];
  /** Counter-clockwise from outside. */
  readonly faces: readonly (readonly number[])[];
  readonly middle: Vector3;
}

const digits = (words: string): number[][] => words.split(" ").map((word) => word.split("").map(Number));
const points = (words: string): Vector3[] => digits(words).map((point) => vec.from(point));

export const REFERENCE_CELLS: Readonly<Record<SolidCellShape, ReferenceCell>> = {
  hexahedron: {
    corners: points("000 100 110 010 001 101 111 011"),
    neighbours: digits("134 025 316 207 570 461 752 643"),
    faces: digits("0473 1265 0154 3762 0321 4567"),
    middle: [0.5, 0.5, 0.5],
  },
  tetrahedron: {
    corners: points("000 100 010 001"),
    neighbours: digits("123 023 013 012"),
    faces: digits("032 013 021 123"),
    middle: [0.25, 0.25, 0.25],
  },
};

export interface LocalPoint {
  readonly local: Vector3;
  readonly weight: number;
}

/** For integrals from 0 to 1 with the weight (1 - x)^power, after Golub and Welsch (1969). */
function gaussJacobi(count: number, power: number): QuadratureRule {
  const recurrence = Matrix.zeros(count, count);
  for (let n = 0; n < count; n++) {
    const s = 2 * n + power;
    recurrence.set(n, n, -(power ** 2) / (s * (s + 2)));
    if (n === 0) continue;
    const beside = (2 * n * (n + power)) / (s * Math.sqrt(s * s - 1));
    recurrence.set(n, n - 1, beside).set(n - 1, n, beside);
  }
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(recurrence, { assumeSymmetric: true });
  return realEigenvalues.map((x, k) => ({ at: (1 + x) / 2, weight: eigenvectorMatrix.get(0, k) ** 2 / (power + 1) }));
}

const rules = new Map<string, readonly LocalPoint[]>();

/** A product of Gauss rules over a square or cube, or over the triangle or tetrahedron that it collapses to. */
function productRule(dimension: number, isSimplex: boolean, count: number): readonly LocalPoint[] {
  const key = `${dimension} ${isSimplex} ${count}`;
  if (rules.has(key)) return rules.get(key)!;
  let rule = [{ local: [] as number[], weight: 1, room: 1 }];
  for (let left = dimension - 1; left >= 0; left--) {
    const line = isSimplex && left > 0 ? gaussJacobi(count, left) : gaussLegendre(count);
    rule = rule.flatMap(({ local, weight, room }) =>
      line.map((point) => ({
        local: [...local, room * point.at],
        weight: weight * point.weight,
        room: isSimplex ? room * (1 - point.at) : 1,
      })),
    );
  }
  const made = rule.map(({ local, weight }) => ({ local: vec.from(local), weight }));
  rules.set(key, made);
  return made;
}

/** `count` points each way. Exact up to degree 2 `count` - 1: in each coordinate of a brick, in all of a tetrahedron. */
export const cellRule = (shape: SolidCellShape, count: number): readonly LocalPoint[] =>
  productRule(3, shape === "tetrahedron", count);

/** The same on a face with these corners, and the local directions of the face's own two coordinates. */
export function faceRule(
  shape: SolidCellShape,
  corners: readonly number[],
  count: number,
): { points: LocalPoint[]; du: Vector3; dv: Vector3 } {
  const [origin, first, last] = [0, 1, -1].map((k) => REFERENCE_CELLS[shape].corners[corners.at(k)!]);
  const [du, dv] = [vec.sub(first, origin), vec.sub(last, origin)];
  const onFace = productRule(2, shape === "tetrahedron", count).map(({ local: [u, v], weight }) => ({
    local: vec.add(origin, vec.scale(u, du), vec.scale(v, dv)),
    weight,
  }));
  return { points: onFace, du, dv };
}

/** A point of the cell near the given one, which is moved onto any face that it misses by round-off. */
export function clampInto(shape: SolidCellShape, local: Vector3): Vector3 {
  const clamped = vec.from(local.map((x) => (x < 1e-9 ? 0 : x > 1 - 1e-9 ? 1 : x)));
  const total = clamped[0] + clamped[1] + clamped[2];
  return shape === "tetrahedron" && total > 1 - 1e-9 ? vec.from(clamped.map((x) => x / total)) : clamped;
}

/** The corner at these local coordinates, or -1. */
export const cornerAt = (shape: SolidCellShape, local: Vector3): number =>
  REFERENCE_CELLS[shape].corners.findIndex((corner) => corner.every((x, k) => x === local[k]));
