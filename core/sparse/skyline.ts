import type { Allocator } from "../wasm/arena.ts";
import { type Exported, instantiate } from "../wasm/module.ts";
import type { StaticFactors } from "./factorisation.ts";
import { endOf } from "./kernel.ts";
import { positionsIn } from "./matrix.ts";
import { envelope } from "./ordering.ts";
import { pivotField, Pivots, PivotTable } from "./pivots.ts";
import { Block, CELL_BYTES, skylineModule } from "./skyline-kernels.ts";
import type { SparsePattern } from "./types.ts";

/** A running call never switches to optimised code, so a large factorisation is made in several. */
const BLOCKS_PER_CALL = 128;

const blockField = (place: number, field: number): number => (place >> 1) * (Block.bytes / 8) + field / 8;

/** Factors in a skyline: the best form for chains, trees and loops. */
export class Skyline implements StaticFactors {
  readonly order: Int32Array;
  readonly pivots: PivotTable;
  private readonly kernels: Record<string, Exported>;
  private readonly blockCount: number;
  /** For each block, the first block that it is coupled to, and how many cells come before its own. */
  private readonly firstBlock: Int32Array;
  private readonly cellStart: Int32Array;
  /** L, then U. */
  private readonly cells: Float64Array;
  private readonly blocks: Float64Array;
  private readonly work: Float64Array;
  private readonly moves: Int32Array;
  private readonly heldOffsets: Int32Array;
  /** Solves the system whose vectors are at these addresses. */
  private readonly substitute: (rightHandSide: number, solution: number) => void;

  constructor(
    arena: Allocator,
    pattern: SparsePattern,
    order: Int32Array,
    first: Int32Array = envelope(pattern, order),
  ) {
    const count = Math.ceil(order.length / 2);
    const position = positionsIn(order, pattern.size);
    this.order = order;
    this.kernels = instantiate(skylineModule(), arena);
    this.blockCount = count;
    this.firstBlock = new Int32Array(count);
    this.cellStart = new Int32Array(count + 1);
    let cellCount = 0;
    for (let block = 0; block < count; block++) {
      this.firstBlock[block] = Math.min(first[2 * block], first[Math.min(2 * block + 1, order.length - 1)]) >> 1;
      cellCount += block - this.firstBlock[block];
      this.cellStart[block + 1] = cellCount;
    }
    this.cells = arena.doubles((2 * cellCount * CELL_BYTES) / 8);
    this.blocks = arena.doubles((count * Block.bytes) / 8);
    this.pivots = new PivotTable(arena, order.length);
    this.work = arena.doubles((2 * count * CELL_BYTES) / 8);
    this.moves = this.planMoves(arena, pattern, position);
    this.heldOffsets = arena.integers(pattern.size - order.length);
    for (let row = 0, held = 0; row < pattern.size; row++) if (position[row] < 0) this.heldOffsets[held++] = 8 * row;
    this.describeBlocks();
    this.substitute = this.bindSubstitution();
  }

  factor(values: Float64Array): void {
    const { kernels, cells, blocks, moves, blockCount } = this;
    const pivots = this.pivots.records;
    kernels.clearCells(cells.byteOffset, endOf(cells));
    kernels.clearPivots(pivots.byteOffset, endOf(pivots));
    kernels.scatter(moves.byteOffset, endOf(moves), values.byteOffset);
    for (let block = 0; block < blockCount; block += BLOCKS_PER_CALL) {
      kernels.factor(
        blocks.byteOffset + block * Block.bytes,
        blocks.byteOffset + Math.min(blockCount, block + BLOCKS_PER_CALL) * Block.bytes,
        pivots.byteOffset + block * Pivots.bytes,
        cells.byteLength / 2,
        this.work.byteOffset,
      );
    }
  }

  solve(rightHandSide: Float64Array, solution: Float64Array): void {
    this.substitute(rightHandSide.byteOffset, solution.byteOffset);
  }

  nullVector(place: number, side: "left" | "right"): Float64Array {
    const { cells, blocks } = this;
    const isLeft = side === "left";
    const vector = new Float64Array(place + 1);
    vector[place] = 1;
    for (let i = place; i > 0; i--) {
      const value = vector[i];
      if (value === 0) continue;
      if (i & 1) vector[i - 1] -= value * blocks[blockField(i, isLeft ? Block.lower : Block.upper)];
      const step = isLeft ? 2 : 1;
      let at = 4 * this.cellStart[i >> 1] + (isLeft ? i & 1 : cells.length / 2 + 2 * (i & 1));
      for (let j = 2 * this.firstBlock[i >> 1]; j < (i & ~1); j += 2, at += 4) {
        vector[j] -= value * cells[at];
        vector[j + 1] -= value * cells[at + step];
      }
    }
    return vector;
  }

  private bindSubstitution(): (rightHandSide: number, solution: number) => void {
    const { forward, backward, zeroRows } = this.kernels;
    const [start, end] = [this.blocks.byteOffset, endOf(this.blocks)];
    const [held, heldEnd] = [this.heldOffsets.byteOffset, endOf(this.heldOffsets)];
    const work = this.work.byteOffset;
    const lastWork = work + (this.blockCount - 1) * CELL_BYTES;
    const toUpper = this.cells.byteLength / 2;
    return (rightHandSide, solution) => {
      forward(start, end, work, rightHandSide);
      backward(end - Block.bytes, start - Block.bytes, lastWork, solution, toUpper);
      if (held !== heldEnd) zeroRows(held, heldEnd, solution);
    };
  }

  private describeBlocks(): void {
    const { order, blocks } = this;
    const fields = new Int32Array(blocks.buffer, blocks.byteOffset, 2 * blocks.length);
    for (let block = 0; block < this.blockCount; block++) {
      const at = block * Block.bytes;
      fields[(at + Block.cells) / 4] = this.cells.byteOffset + this.cellStart[block] * CELL_BYTES;
      fields[(at + Block.length) / 4] = (block - this.firstBlock[block]) * CELL_BYTES;
      fields[(at + Block.rows) / 4] = 8 * order[2 * block];
      fields[(at + Block.rows) / 4 + 1] = 8 * order[Math.min(2 * block + 1, order.length - 1)];
    }
  }

  private planMoves(arena: Allocator, { size, rowStart, columns }: SparsePattern, position: Int32Array): Int32Array {
    const moves = arena.integers(2 * rowStart[size]);
    let count = 0;
    for (let row = 0; row < size; row++) {
      if (position[row] < 0) continue;
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        if (position[columns[k]] < 0) continue;
        moves[count++] = 8 * k;
        moves[count++] = this.addressOf(position[row], position[columns[k]]);
      }
    }
    return moves.subarray(0, count);
  }

  /** Where the kernel expects a matrix entry. It transposes the cells of U as it finishes them. */
  private addressOf(i: number, j: number): number {
    if (i >> 1 === j >> 1)
      return this.pivots.records.byteOffset + 8 * pivotField(i, i === j ? Pivots.value : Pivots.coupling);
    const late = Math.max(i, j);
    const early = Math.min(i, j);
    const cell = this.cellStart[late >> 1] + (early >> 1) - this.firstBlock[late >> 1];
    const triangle = this.cells.byteOffset + (i > j ? 0 : this.cells.byteLength / 2);
    return triangle + cell * CELL_BYTES + 16 * (early & 1) + 8 * (late & 1);
  }
}
