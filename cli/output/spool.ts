import { createHash } from "node:crypto";
import { closeSync, fsyncSync, openSync, readSync, writeSync } from "node:fs";

const BYTES = Float64Array.BYTES_PER_ELEMENT;
const BUFFER_LENGTH = 16_384;
/** Rather than read past this many unwanted numbers in each row, read the rows one by one. */
const LONGEST_SKIP = 512;
/** An expect may follow many series side by side, so each gets a small buffer. */
const CURSOR_LENGTH = 1024;

/** Rows of one length that follow each other in a spool. */
export interface Extent {
  /** How many numbers come before the first row. */
  readonly start: number;
  readonly width: number;
  readonly rows: number;
}

/** The first numbers of a spool: how many, and their SHA-256 hash. */
export interface SpoolMark {
  readonly length: number;
  readonly hash: string;
}

/** The wanted columns of a row start at `data[at]`. The array is reused. */
export type RowVisitor = (data: Float64Array, at: number, row: number) => void;

/** Finds the wanted columns of any row. They start at `data[seek(row)]`, until the next call. */
export interface Cursor {
  readonly data: Float64Array;
  seek(row: number): number;
}

/** A file of raw doubles, written and read through fixed buffers. It stays usable if it is renamed or removed. */
export class Spool {
  private readonly descriptor: number;
  private readonly buffer = new Float64Array(BUFFER_LENGTH);
  private readonly hash = createHash("sha256");
  private buffered = 0;
  private written = 0;

  constructor(path: string, flags: "wx+" | "r+" = "wx+") {
    this.descriptor = openSync(path, flags);
  }

  /** Goes on from a mark, over whatever follows it. Undefined if the numbers up to there are not as they were. */
  static reopen(path: string, { length, hash }: SpoolMark): Spool | undefined {
    const spool = new Spool(path, "r+");
    const { descriptor, buffer } = spool;
    for (; spool.written < length; spool.written = Math.min(length, spool.written + BUFFER_LENGTH)) {
      const wanted = Math.min(BUFFER_LENGTH, length - spool.written) * BYTES;
      const size = readSync(descriptor, buffer, 0, wanted, spool.written * BYTES);
      spool.hash.update(new Uint8Array(buffer.buffer, 0, size));
    }
    if (spool.hash.copy().digest("hex") === hash) return spool;
    spool.close();
    return undefined;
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

  /** Returns once all that it holds is on the disk. */
  secure(): SpoolMark {
    this.flush();
    fsyncSync(this.descriptor);
    return { length: this.written, hash: this.hash.copy().digest("hex") };
  }

  /** Visits `count` columns of each row, from the column `first`. */
  scan(extent: Extent, visit: RowVisitor, first = 0, count = extent.width): void {
    const cursor = this.cursor(extent, first, count, BUFFER_LENGTH);
    for (let row = 0; row < extent.rows; row++) visit(cursor.data, cursor.seek(row), row);
  }

  cursor({ start, width, rows }: Extent, first: number, count: number, room = CURSOR_LENGTH): Cursor {
    this.flush();
    const rowsPerRead = width - count > LONGEST_SKIP ? 1 : Math.min(rows, Math.ceil(room / width));
    const data = new Float64Array(Math.max(0, (rowsPerRead - 1) * width + count));
    let loaded = -1;
    const seek = (row: number): number => {
      const from = row - (row % rowsPerRead);
      if (from !== loaded) {
        this.read(data, (Math.min(rowsPerRead, rows - from) - 1) * width + count, start + from * width + first);
        loaded = from;
      }
      return (row - from) * width;
    };
    return { data, seek };
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private flush(): void {
    const size = this.buffered * BYTES;
    for (let done = 0; done < size;) {
      done += writeSync(this.descriptor, this.buffer, done, size - done, this.written * BYTES + done);
    }
    this.hash.update(this.buffer.subarray(0, this.buffered));
    this.written += this.buffered;
    this.buffered = 0;
  }

  private read(into: Float64Array, length: number, position: number): void {
    const size = length * BYTES;
    if (readSync(this.descriptor, into, 0, size, position * BYTES) < size) {
      throw new Error("the file of samples was cut short during the run");
    }
  }
}
