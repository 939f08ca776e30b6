import { vec, type Vector3 } from "../../core/index.ts";
import type { Verdict } from "../family.ts";
import type { Specimen } from "../specimen.ts";
import { judge, type Measure, mismatch } from "../verdict.ts";

const LIMIT = 1e-9;

export interface Inertia {
  readonly mass: number;
  readonly center: Vector3;
  /** The directions in which the body can move. */
  readonly shifts: readonly Vector3[];
  /** The principal axes about which it can turn. */
  readonly axes: readonly Vector3[];
  /** The moments about those axes, by the name of each theory that is right. With none, they are not checked. */
  readonly moments: Readonly<Record<string, readonly number[]>>;
}

/** The mass matrix in rigid motions, and the mass that gravity sees. `size` is a length of the body. */
export function checkMass(specimen: Specimen, { mass, center, shifts, axes, moments }: Inertia, size: number): Verdict {
  const entry = specimen.matrix(2);
  const product = (a: Float64Array, b: Float64Array): number =>
    a.reduce((total, left, i) => total + left * b.reduce((row, right, j) => row + entry(i, j) * right, 0), 0);
  const table = (left: Float64Array[], right: Float64Array[]): number[] =>
    left.flatMap((a) => right.map((b) => product(a, b)));
  const diagonal = (values: readonly number[]): number[] =>
    values.flatMap((value, i) => values.map((_, j) => (i === j ? value : 0)));
  const moves = shifts.map((shift) => specimen.rigidVelocities(center, shift, vec.ZERO));
  const turns = axes.map((axis) => specimen.rigidVelocities(center, vec.ZERO, axis));
  const [coupling, tensor] = [table(moves, turns), table(turns, turns)];
  const measures: Measure[] = [
    ["mass", mismatch(table(moves, moves), diagonal(shifts.map(() => mass))), LIMIT],
    ["weight", mismatch([specimen.read().number("mass")], [mass]), LIMIT],
    ["centre", Math.hypot(...coupling) / (mass * size), LIMIT],
  ];
  const [best] = Object.entries(moments)
    .map(([theory, values]) => ({ theory, error: mismatch(tensor, diagonal(values)) }))
    .sort((a, b) => a.error - b.error);
  return best ? judge([...measures, ["rotary inertia", best.error, LIMIT]], best.theory) : judge(measures);
}
