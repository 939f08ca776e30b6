import { Matrix, solve } from "ml-matrix";
import { mat, vec, type Vector3 } from "../../../core/index.ts";

export interface FitPoint {
  readonly position: Vector3;
  readonly volume: number;
  readonly shapes: readonly number[];
}

/** The four affine functions that are each 1 at one of four points and 0 at the others. */
export function affineBasis([origin, ...others]: readonly Vector3[]): (position: Vector3) => number[] {
  const [a, b, c] = others.map((point) => vec.sub(point, origin));
  const inverse = mat.inverse(mat.fromColumns(a, b, c));
  return (position) => {
    const shares = mat.apply(inverse, vec.sub(position, origin));
    return [1 - shares[0] - shares[1] - shares[2], ...shares];
  };
}

/** Four points about the middle of a cell, as far apart as it is large. */
export function spanningPoints(corners: readonly Vector3[]): Vector3[] {
  const middle = vec.scale(1 / corners.length, vec.add(...corners));
  const reach = (k: number): number => Math.max(...corners.map((corner) => Math.abs(corner[k] - middle[k])));
  const signs = [1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1];
  return [0, 3, 6, 9].map((first) => vec.from(middle.map((value, k) => value + signs[first + k] * reach(k))));
}

/** At each point, the shape functions less their affine fit of least squares. No rigid motion shows in these. */
export function warpShapes(points: readonly FitPoint[], basis: (position: Vector3) => number[]): number[][] {
  const affine = new Matrix(points.map(({ position }) => basis(position)));
  const shapes = new Matrix(points.map((point) => [...point.shapes]));
  const weighted = affine.transpose().mulRowVector(points.map(({ volume }) => volume));
  const fit = solve(weighted.mmul(affine), weighted.mmul(shapes));
  return shapes.sub(affine.mmul(fit)).to2DArray();
}
