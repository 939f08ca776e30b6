import fc from "fast-check";
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { ConstraintRank } from "../../../core/sparse/rank.ts";
import { addBodies, Builder } from "./systems.ts";

/** Analyses dense rows, and numbers them from 0. */
function analyse(rows: number[][], scales = rows[0].map(() => 1)) {
  const builder = new Builder();
  const columns = builder.unknowns(scales.length);
  for (const row of rows) builder.constrain(columns, row);
  const { pattern, roles, K } = builder.build();
  const { rank, redundant, involved } = new ConstraintRank(pattern, roles).analyse(K, scales);
  const renumber = (list: readonly number[]) => list.map((row) => row - columns.length);
  return { rank, redundant: renumber(redundant), involved: renumber(involved) };
}

const denseRank = (rows: number[][]) =>
  rows.length === 0
    ? 0
    : new SingularValueDecomposition(new Matrix(rows), { autoTranspose: true }).diagonal.filter((value) => value > 1e-9)
        .length;

describe("the rank of the constraints", () => {
  it("agrees with singular values, in any units", () => {
    const row = fc.array(fc.constantFrom(0, 0, 0, 1, -1, 0.3, 2), { minLength: 5, maxLength: 5 });
    const property = fc.property(fc.array(row, { minLength: 1, maxLength: 8 }), (rows) => {
      const scales = [1e-6, 1, 1e4, 1e-2, 1e7];
      const scaled = rows.map((entries, i) => entries.map((value, j) => (value * 30 ** (i - 4)) / scales[j]));
      const { rank, redundant, involved } = analyse(scaled, scales);
      expect(rank).toBe(denseRank(rows));
      expect(denseRank(rows.filter((_, i) => !redundant.includes(i)))).toBe(rank);
      const dispensable = [...rows.keys()].filter((i) => denseRank(rows.toSpliced(i, 1)) === rank);
      expect(involved).toEqual(dispensable);
    });
    fc.assert(property, { numRuns: 200, seed: 1 });
  });

  it("drops one of two nearly parallel rows, not the row across them", () => {
    const rows = [
      [1, 0],
      [1, 1e-6],
      [0, 1],
    ];
    for (const turn of [0, 1, 2]) {
      const { rank, redundant, involved } = analyse(rows.map((_, i) => rows[(i + turn) % 3]));
      expect(rank).toBe(2);
      expect((redundant[0] + turn) % 3).not.toBe(2);
      expect(involved).toEqual([0, 1, 2]);
    }
  });

  it("takes a row of round-off for a zero row", () => {
    expect(
      analyse([
        [1, 0],
        [0, 6e-17],
      ]),
    ).toEqual({ rank: 1, redundant: [1], involved: [1] });
  });

  it("finds each of many local redundancies in a long chain", () => {
    const builder = new Builder();
    const bodies = addBodies(
      builder,
      1000,
      (i) => i - 1,
      () => [1, 1, 1, 1, 1, 1],
    );
    const extra = bodies.flatMap((body) =>
      [1, -3].map((factor) => builder.constrain(body.slice(3), [factor, 2 * factor, 0])),
    );
    const { pattern, roles, K, solver } = builder.build();
    const { rank, redundant, involved } = new ConstraintRank(pattern, roles).analyse(
      K,
      builder.roles.map(() => 1),
    );
    expect(rank).toBe(4000);
    expect(involved).toEqual(extra);
    for (const row of redundant) solver.ignored[row] = 1;
    expect(solver.factor(K)).toBe(true);
    expect(solver.dependentCount).toBe(0);
  });
});
