import { Matrix, solve } from "ml-matrix";

/** The two derivatives of the deflection that vanish at an end. */
export const END_CONDITIONS = { pinned: [0, 2], clamped: [0, 1], free: [2, 3] } as const;

export type EndCondition = keyof typeof END_CONDITIONS;

/** EI w'''' - preload w'' + mass w_tt = load, from x = 0 to `length`. */
export interface TaylorProblem {
  readonly degree: number;
  readonly length: number;
  readonly EI: number;
  readonly mass: number;
  readonly preload: number;
  readonly ends: readonly EndCondition[];
  /** The coefficient of x^p t^q. */
  load(p: number, q: number): number;
  /** The one point at which the deflection and velocity at the start are given. */
  readonly start: { readonly x: number; readonly deflection: number; readonly velocity: number };
}

type Row = readonly [entries: readonly (readonly [p: number, q: number, value: number])[], right: number];

/** The factor that the derivative of this order puts before a power. */
export const falling = (power: number, order: number): number =>
  order === 0 ? 1 : power * falling(power - 1, order - 1);

/**
 * The coefficient of x^p t^q, at [p][q], by the matrix of Bahsi, Tatar and Cevik (2025). Two rows of the equation of
 * motion give way to the initial values, which amounts to a hidden load: the result is no vibration.
 */
export function taylorMatrixSolution(problem: TaylorProblem): number[][] {
  const { degree, length, EI, mass, preload, ends, start } = problem;
  const powers = Array.from({ length: degree + 1 }, (_, k) => k);
  // The unknowns are those of x over the length, so that the entries of a row are alike in size.
  const pointRow = (u: number, order: number, q: number, right: number): Row => [
    powers.slice(order).map((p) => [p, q, falling(p, order) * u ** (p - order)]),
    right,
  ];
  const stiffness = EI / length ** 4;
  const motionRow = (p: number, q: number): Row => [
    [
      [p + 4, q, falling(p + 4, 4)],
      [p + 2, q, (-preload * falling(p + 2, 2)) / (stiffness * length ** 2)],
      [p, q + 2, (mass * falling(q + 2, 2)) / stiffness],
    ],
    (problem.load(p, q) * length ** p) / stiffness,
  ];
  const rowsOf = (q: number): Row[] => [
    q < 2 ? pointRow(start.x / length, 0, q, q === 0 ? start.deflection : start.velocity) : motionRow(0, q),
    ...powers.slice(1, -4).map((p) => motionRow(p, q)),
    ...ends.flatMap((end, u) => END_CONDITIONS[end].map((order) => pointRow(u, order, q, 0))),
  ];
  // Each power of t needs only the next but one, so the matrix is solved block by block, and small terms keep their digits.
  const byTime: number[][] = [];
  for (const q of powers.toReversed()) {
    const [matrix, right] = [Matrix.zeros(powers.length, powers.length), Matrix.zeros(powers.length, 1)];
    rowsOf(q).forEach(([entries, given], row) => {
      let known = 0;
      for (const [p, power, value] of entries) {
        if (power === q) matrix.set(row, p, value);
        else known += value * (byTime[power]?.[p] ?? 0);
      }
      right.set(row, 0, given - known);
    });
    byTime[q] = solve(matrix, right).getColumn(0);
  }
  return powers.map((p) => powers.map((q) => byTime[q][p] / length ** p));
}
