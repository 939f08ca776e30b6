import { positionsIn } from "./matrix.ts";
import type { SparsePattern } from "./types.ts";

/** The rows and columns of a tile. */
export const TILE = 4;
/** A wider panel would fall out of the cache. */
export const WIDEST = 192;
/** A supernode takes further columns while no more than this share of it is zeros. */
const ZERO_SHARE = 0.1;

/** Neighbouring columns of L that are stored with the same rows. All are named by their place in the order. */
export interface Supernode {
  readonly first: number;
  readonly width: number;
  /** The later rows in which it has entries, sorted. */
  readonly below: Int32Array;
}

export const tilesFor = (count: number): number => Math.ceil(count / TILE);

/** The symbolic factorisation. A column has the rows of the matrix, and those of the supernodes whose first row it is. */
class Analysis {
  readonly supernodes: Supernode[] = [];
  private readonly pattern: SparsePattern;
  private readonly order: Int32Array;
  private readonly position: Int32Array;
  private readonly children = new Map<number, Int32Array[]>();
  /** The open supernode: its first column, its rows, which are marked with that column, and its count of zeros. */
  private first = 0;
  private readonly rows: number[] = [];
  private readonly mark: Int32Array;
  private zeros = 0;

  constructor(pattern: SparsePattern, order: Int32Array) {
    this.pattern = pattern;
    this.order = order;
    this.position = positionsIn(order, pattern.size);
    this.mark = new Int32Array(order.length).fill(-1);
    for (let place = 0; place < order.length; place++) {
      if (place > 0 && this.tryToJoin(place)) continue;
      if (place > 0) this.close(place);
      this.addRowsOf(place);
    }
    if (order.length > 0) this.close(order.length);
  }

  private tryToJoin(place: number): boolean {
    const { rows, first } = this;
    const width = place - first;
    if (this.mark[place] !== first || width === WIDEST) return false;
    const known = rows.length;
    this.addRowsOf(place);
    const zeros = this.zeros + (rows.length - known) * width;
    if (width < TILE || zeros <= Math.max(this.zeros, ZERO_SHARE * width * rows.length)) {
      this.zeros = zeros;
      return true;
    }
    rows.length = known;
    return false;
  }

  private addRowsOf(place: number): void {
    const { rowStart, columns } = this.pattern;
    const row = this.order[place];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) this.add(this.position[columns[k]], place);
    for (const below of this.children.get(place) ?? [])
      for (let k = 0; k < below.length; k++) this.add(below[k], place);
  }

  private add(row: number, column: number): void {
    if (row <= column || this.mark[row] === this.first) return;
    this.mark[row] = this.first;
    this.rows.push(row);
  }

  private close(end: number): void {
    const below = Int32Array.from(this.rows.filter((row) => row >= end)).toSorted();
    this.supernodes.push({ first: this.first, width: end - this.first, below });
    if (below.length > 0 && !this.children.get(below[0])?.push(below)) this.children.set(below[0], [below]);
    this.first = end;
    this.rows.length = this.zeros = 0;
  }
}

export const findSupernodes = (pattern: SparsePattern, order: Int32Array): Supernode[] =>
  new Analysis(pattern, order).supernodes;
