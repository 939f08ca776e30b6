import { vec, type Vector3 } from "../../../core/index.ts";
import { gridOrigins, type LatticeCell } from "./lattice.ts";

/** An axis of a grid, and its lower (0) or upper (1) end. */
type Side = readonly [axis: number, end: number];

const both = (axis: number): Side[] => [
  [axis, 0],
  [axis, 1],
];

/**
 * A grid with one more layer of cells on some sides, so that no cell has two faces on a smooth wall. `place` takes
 * grid coordinates, and how far the point lies from the grid (0) to the wall (1).
 */
function layered(
  counts: readonly number[],
  sides: readonly Side[],
  place: (index: Vector3, layer: number) => Vector3,
): LatticeCell[] {
  return gridOrigins(counts).flatMap((origin) => {
    const cellOf = (locate: (local: Vector3) => [Vector3, number], isTop: boolean): LatticeCell => ({
      name: (corner) => locate(corner).flat(),
      at: (local) => place(...locate(local)),
      isTop: isTop && origin[2] === counts[2] - 1,
    });
    const outer = sides
      .filter(([axis, end]) => origin[axis] === end * (counts[axis] - 1))
      .map(([axis, end]) =>
        cellOf(
          (local) => [vec.add(origin, vec.from(local.with(axis, end))), end ? local[axis] : 1 - local[axis]],
          axis !== 2,
        ),
      );
    return [cellOf((local) => [vec.add(origin, local), 0], true), ...outer];
  });
}

/** Takes the cube from -1 to 1 smoothly to the unit ball, and so each of its middle planes to a disc. */
function rounded(point: Vector3): Vector3 {
  const factorOf = (a: number, b: number): number => Math.sqrt(1 - (a * a + b * b) / 2 + (a * a * b * b) / 3);
  return vec.from(point.map((x, k) => x * factorOf(point[(k + 1) % 3], point[(k + 2) % 3])));
}

/** The grid is shrunk to leave room for the layer, and only partly rounded, so that its corners keep an angle. */
function inBall(point: Vector3, layer: number, across: number): Vector3 {
  const wall = rounded(point);
  const inner = vec.add(vec.scale(0.6, wall), vec.scale(0.28, point));
  const size = Math.min((across + 0.5) / (across + 2.5), 0.88);
  return vec.add(vec.scale((1 - layer) * size, inner), vec.scale(layer, wall));
}

/** Those between the two layers. With fewer than two, a cell of the wall would span a right angle. */
const innerCells = (across: number): number => Math.max(across - 2, 2);

const centred = (index: number, count: number): number => (2 * index) / count - 1;

/** A cylinder about z. `heightAt` takes a point of its plan, and the fraction of the way up. */
export function uprightCells(
  [nx, ny, nz]: readonly number[],
  radius: number,
  heightAt: (x: number, y: number, fraction: number) => number,
): LatticeCell[] {
  const [mx, my] = [nx, ny].map(innerCells);
  return layered([mx, my, nz], [...both(0), ...both(1)], ([i, j, k], layer) => {
    const [x, y] = vec.scale(radius, inBall([centred(i, mx), centred(j, my), 0], layer, Math.min(mx, my)));
    return [x, y, heightAt(x, y, k / nz)];
  });
}

/** A cylinder about x, with half an ellipsoid beyond each end of its `length` unless `bulge` is 0. */
export interface Vessel {
  readonly radius: number;
  readonly length: number;
  readonly bulge: number;
}

/** The angle about the axis from the floor to the free surface. */
const wettedAngle = ({ radius }: Vessel, depth: number): number => Math.acos(1 - depth / radius);

export function lyingVolume(vessel: Vessel, depth: number): number {
  const { radius, length, bulge } = vessel;
  const angle = wettedAngle(vessel, depth);
  const ends = Math.PI * bulge * depth ** 2 * (1 - depth / (3 * radius));
  return length * radius ** 2 * (angle - Math.sin(2 * angle) / 2) + ends;
}

/** Takes the lower half of the unit ball to the part below a level, by scaling the angle from its lowest point. */
function belowLevel([x, y, z]: Vector3, angleRatio: number): Vector3 {
  const angle = Math.acos(Math.min(-z, 1));
  const widening = angle === 0 ? angleRatio : Math.sin(angleRatio * angle) / Math.sin(angle);
  return [widening * x, widening * y, -Math.cos(angleRatio * angle)];
}

/** The cells of the grid along the axis: in each end, and in the straight part. */
function alongAxis({ length, bulge }: Vessel, count: number): [end: number, straight: number] {
  if (bulge === 0) return [0, count];
  const inner = innerCells(count);
  if (length === 0) return [inner / 2, 0];
  const end = Math.max(Math.round((count * bulge) / (length + 2 * bulge)) - 1, 1);
  return [end, Math.max(inner - 2 * end, 1)];
}

export function lyingCells([nx, ny, nz]: readonly number[], vessel: Vessel, depth: number): LatticeCell[] {
  const { radius, length, bulge } = vessel;
  const angleRatio = wettedAngle(vessel, depth) / (Math.PI / 2);
  const [end, straight] = alongAxis(vessel, nx);
  const [my, mz] = [innerCells(ny), Math.max(nz - 1, 1)];
  const sides: Side[] = [...(bulge > 0 ? both(0) : []), ...both(1), [2, 0]];
  return layered([2 * end + straight, my, mz], sides, ([i, j, k], layer) => {
    const passed = Math.min(Math.max(i - end, 0), straight);
    const inCube: Vector3 = [end === 0 ? 0 : (i - end - passed) / end, centred(j, my), k / mz - 1];
    const [x, y, z] = belowLevel(inBall(inCube, layer, Math.min(my, 2 * mz)), angleRatio);
    return [bulge * x + (straight === 0 ? 0 : length * (passed / straight - 0.5)), radius * y, radius * z];
  });
}
