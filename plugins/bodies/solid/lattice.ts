import { mat, type SolidCell, type SolidCellShape, type SolidMesh, vec, type Vector3 } from "../../../core/index.ts";
import { offsetBetween, snap } from "../../common/geometry.ts";
import { REFERENCE_CELLS } from "./cells.ts";

/** A brick of a structured mesh. */
export interface LatticeCell {
  /** Whole numbers that name the vertex at a corner. Along each edge, their sum changes by one. */
  name(corner: Vector3): readonly number[];
  at(local: Vector3): Vector3;
  /** Whether its upper face is a part of the top of the body. */
  readonly isTop: boolean;
}

const { corners: CORNERS, neighbours: NEIGHBOURS } = REFERENCE_CELLS.hexahedron;

/** A one-sided difference of fourth order, so that a cell's map is never called outside it. */
const STENCIL = [4, -3, 4 / 3, -1 / 4];
const STEP = 1 / 64;

/** The slope at the start of a curve from 0 to 1. */
function slopeOf(curve: (fraction: number) => Vector3): Vector3 {
  const start = curve(0);
  return vec.add(...STENCIL.map((factor, k) => vec.scale(factor / STEP, vec.sub(curve((k + 1) * STEP), start))));
}

/** The curve's own slope, lengthened until a cubic passes through its middle. That fits an arc 200 times as well. */
function curvedTangent(cell: LatticeCell, from: Vector3, to: Vector3): Vector3 {
  const curve = (fraction: number): Vector3 => cell.at(vec.add(from, vec.scale(fraction, vec.sub(to, from))));
  const chord = offsetBetween(curve(0), curve(1));
  const [forwards, backwards] = [slopeOf(curve), slopeOf((fraction) => curve(1 - fraction))];
  const bulge = vec.reject(vec.scale(1 / 8, vec.add(forwards, backwards)), vec.unit(chord));
  const wanted = vec.dot(vec.sub(curve(0.5), curve(0)), bulge);
  const isBent = vec.norm(bulge) > 1e-3 * vec.norm(chord);
  const stretch = isBent ? Math.min(Math.max(wanted / vec.dot(bulge, bulge), 0.8), 1.25) : 1;
  return snap(vec.scale(stretch, forwards), 1e3 * vec.norm(chord));
}

/** The even corners make the middle one, and each odd corner one with its neighbours. The upper two come last. */
function fiveTetrahedra(isEven: readonly boolean[]): number[][] {
  const even = [...CORNERS.keys()].filter((k) => isEven[k]);
  const outer = NEIGHBOURS.flatMap((others, k) => (isEven[k] ? [] : [[k, ...others]]));
  return [even, ...outer].map(([a, b, c, d]) => {
    const edge = (to: number): Vector3 => vec.sub(CORNERS[to], CORNERS[a]);
    return mat.determinant([edge(b), edge(c), edge(d)]) > 0 ? [a, b, c, d] : [a, c, b, d];
  });
}

/** Joins bricks at the vertices that they name alike, and cuts each into five tetrahedra if those are wanted. */
export function latticeMesh(bricks: readonly LatticeCell[], shape: SolidCellShape, isCurved: boolean): SolidMesh {
  const numbers = new Map<string, number>();
  const vertices: Vector3[] = [];
  const cells: SolidCell[] = [];
  const topPairs: SolidCell[][] = [];
  for (const brick of bricks) {
    const names = CORNERS.map((corner) => brick.name(corner));
    const own = names.map((name, k) => {
      if (!numbers.has(name.join())) numbers.set(name.join(), vertices.push(brick.at(CORNERS[k])) - 1);
      return numbers.get(name.join())!;
    });
    const isEven = names.map((name) => name.reduce((total, part) => total + part) % 2 === 0);
    for (const part of shape === "hexahedron" ? [[...CORNERS.keys()]] : fiveTetrahedra(isEven)) {
      const corners = part.map((k) => own[k]);
      const tangent = (from: number, to: number): Vector3 =>
        isCurved
          ? curvedTangent(brick, CORNERS[part[from]], CORNERS[part[to]])
          : offsetBetween(vertices[corners[from]], vertices[corners[to]]);
      cells.push({ index: cells.length, corners, tangent });
    }
    if (brick.isTop && shape === "tetrahedron") topPairs.push(cells.slice(-2));
  }
  return { shape, vertices, cells, topPairs };
}

/** The lowest corner of each cell of a grid. */
export function gridOrigins([nx, ny, nz]: readonly number[]): Vector3[] {
  return Array.from({ length: nx * ny * nz }, (_, k) => [k % nx, Math.floor(k / nx) % ny, Math.floor(k / (nx * ny))]);
}

/** The bricks of a grid. `place` takes fractions of its three sides. */
export function gridCells(counts: readonly number[], place: (fractions: Vector3) => Vector3): LatticeCell[] {
  return gridOrigins(counts).map((origin) => ({
    name: (corner) => vec.add(origin, corner),
    at: (local) => place(vec.from(local.map((x, k) => (origin[k] + x) / counts[k]))),
    isTop: origin[2] === counts[2] - 1,
  }));
}
