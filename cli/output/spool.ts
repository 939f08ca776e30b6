import { closeSync, openSync, readSync, rmSync, writeSync } from "node:fs";

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const BUFFER_LENGTH = 16_384;
/** Rather than read past this many unwanted numbers in each row, read the rows one by one. */
const LONGEST_SKIP = 512;

/** Rows of one length that follow each other in a spool. */
export interface Extent {
  /** How many numbers come before the first row. */
  readonly start: number;
  readonly width: number;
  readonly rows: number;
}

/** The wanted columns of a row start at `data[at]`. The array is reused. */
export type RowVisitor = (data: Float64Array, at: number, row: number) => void;

/** A scratch file of raw doubles, written and read through fixed buffers. */
export class Spool {
  private readonly path: string;
  private readonly descriptor: number;
  private readonly buffer = new Float64Array(BUFFER_LENGTH);
  private buffered = 0;
  private written = 0;

  constructor(path: string) {
    this.path = path;
    this.descriptor = openSync(path, "wx+");
  }

  /** How many numbers it holds. */
  get length(): number {
    return this.written + this.buffered;
  }

  append(row: Float64Array): void {
    for (let i = 0; i < row.length; i++) {
      if (this.buffered === BUFFER_LENGTH) this.flush();
      this.buffer[this.buffered++] = row[i];
    }
  }

  /** Visits `count` columns of each row, from the column `first`. */
  scan({ start, width, rows }: Extent, visit: RowVisitor, first = 0, count = width): void {
    this.flush();
    const rowsPerRead = width - count > LONGEST_SKIP ? 1 : Math.min(rows, Math.ceil(BUFFER_LENGTH / width));
    const data = new Float64Array(rowsPerRead * width);
    for (let row = 0; row < rows; row += rowsPerRead) {
      const block = Math.min(rowsPerRead, rows - row);
      this.read(data, (block - 1) * width + count, start + row * width + first);
      for (let i = 0; i < block; i++) visit(data, i * width, row + i);
    }
  }

  /** Closes and removes the file. */
  discard(): void {
    closeSync(this.descriptor);
    rmSync(this.path, { force: true });
  }

  private flush(): void {
    const size = this.buffered * BYTES;
    for (let done = 0; done < size;) {
      done += writeSync(this.descriptor, this.buffer, done, size - done, this.written * BYTES + done);
    }
    this.written += this.buffered;
    this.buffered = 0;
  }

  private read(into: Float64Array, length: number, position: number): void {
    const size = length * BYTES;
    if (readSync(this.descriptor, into, 0, size, position * BYTES) < size) {
      throw new Error(`${this.path} was cut short during the run`);
    }
  }
}
