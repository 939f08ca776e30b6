import { expect, test } from "vitest";
import { Pivoting, type SparseRow } from "../../../plugins/integrators/tlismni/pivoting.ts";

/** The entries that the rows hold when they are eliminated, for a chain of links with a position and an angle each. */
function entriesOfChain(links, isClosed) {
  const rows = new Map<number, SparseRow>();
  for (let joint = 0; joint < links + Number(isClosed); joint++) {
    const row: SparseRow = new Map();
    if (joint > 0) row.set(2 * joint - 2, -1).set(2 * joint - 1, 0.5 / links);
    if (joint < links) row.set(2 * joint, 1).set(2 * joint + 1, 0.5 / links);
    rows.set(joint, row);
  }
  const pivoting = new Pivoting(rows);
  pivoting.eliminate([...rows.keys()]);
  expect(pivoting.pivots).toHaveLength(rows.size);
  return [...rows.values()].reduce((sum, row) => sum + row.size, 0);
}

test("an open chain is eliminated without fill", () => {
  expect(entriesOfChain(4096, false)).toBeLessThan(3 * 4096);
});

test("a closed chain fills by n log n at most", () => {
  expect(entriesOfChain(4096, true)).toBeLessThan(2 * 4096 * Math.log2(4096));
});

test("a row that depends on others gets no pivot", () => {
  const entries = [
    [1, 2, 0],
    [0, 1, 1],
    [1, 3, 1],
  ];
  const pivoting = new Pivoting(new Map(entries.map((row, k) => [k, new Map(row.entries())])));
  pivoting.eliminate([0, 1, 2]);
  expect(pivoting.pivots).toHaveLength(2);
});
