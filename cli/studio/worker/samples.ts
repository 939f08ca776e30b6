import type { Cursor, Extent, RowVisitor, Spool } from "../../output/spool.ts";

/** 256 MB. */
const MOST_NUMBERS = 2 ** 25;

/** What a recording uses of a spool, in memory. */
class MemorySpool {
  length = 0;
  private data = new Float64Array(1024);

  append(row: Float64Array): void {
    const length = this.length + row.length;
    if (length > MOST_NUMBERS) throw new Error("the samples no longer fit in the browser; use mbs run for this model");
    if (length > this.data.length) {
      const full = this.data;
      this.data = new Float64Array(Math.min(2 * length, MOST_NUMBERS));
      this.data.set(full);
    }
    this.data.set(row, this.length);
    this.length = length;
  }

  scan(extent: Extent, visit: RowVisitor, first = 0): void {
    const cursor = this.cursor(extent, first);
    for (let row = 0; row < extent.rows; row++) visit(cursor.data, cursor.seek(row), row);
  }

  cursor({ start, width, rows }: Extent, first: number): Cursor {
    return { data: this.data.subarray(start + first, start + rows * width), seek: (row) => row * width };
  }
}

export function memorySpool(): Spool {
  const spool: Pick<Spool, "length" | "append" | "scan" | "cursor"> = new MemorySpool();
  return spool as Spool;
}
