import { expect, test } from "vitest";
import { emptySpool } from "./recorded.ts";

test.each([
  { width: 1, rows: 40_000, first: 0, count: 1 },
  { width: 7, rows: 9001, first: 2, count: 3 },
  { width: 1000, rows: 50, first: 997, count: 3 },
  { width: 20_000, rows: 3, first: 0, count: 20_000 },
  { width: 3, rows: 0, first: 1, count: 2 },
])("gives back $count columns of $rows rows of $width", ({ width, rows, first, count }) => {
  const spool = emptySpool();
  const cell = (row: number, column: number) => row + column / 65_536;
  spool.append(Float64Array.of(-1, -1, -1));
  for (let row = 0; row < rows; row++) spool.append(Float64Array.from({ length: width }, (_, i) => cell(row, i)));

  const seen: number[] = [];
  spool.scan({ start: 3, width, rows }, (data, at) => seen.push(...data.subarray(at, at + count)), first, count);
  expect(seen).toEqual(
    Array.from({ length: rows * count }, (_, i) => cell(Math.floor(i / count), first + (i % count))),
  );
});
