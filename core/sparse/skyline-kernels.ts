/**
 * A = L D U in a skyline of 2 x 2 cells, so that every operation fills both SIMD lanes. A block is two rows.
 * A cell is two columns of two entries; the cell of U at (J, I) lies a fixed distance after that of L at (I, J).
 */
import { type Code, F64, I32, V128 } from "../wasm/code.ts";
import { compileModule } from "../wasm/module.ts";
import { clear, Kernel, TINY, type Value } from "./kernel.ts";
import { Pivots } from "./pivots.ts";

export const CELL_BYTES = 32;

/** Byte offsets in the record of a block. */
export const Block = {
  /** The reciprocals of its two pivots; zero for a row that is left out. */
  reciprocals: 0,
  /** The entries of L and of U between its two rows. */
  lower: 16,
  upper: 24,
  /** The address of its first cell, and the size of its cells together. */
  cells: 32,
  length: 36,
  /** The byte offsets of its two rows in the caller's vectors. */
  rows: 40,
  bytes: 48,
} as const;

/** Entries can decay to that size only along a row of at least this many bytes. */
const LONG_ROW = 16 * CELL_BYTES;

/** scatter(moves, end, values): each move is a byte offset in the values and an address. */
function scatter(): Code {
  const k = new Kernel(3);
  const [move, end, values] = [0, 1, 2];
  k.until(move, end, 8, () => {
    const source = k.of("i32.add", values, k.read("i32.load", move));
    k.push(k.read("i32.load", move, 4), k.read("f64.load", source)).memory("f64.store");
  });
  return k;
}

/** Subtracts from the four vectors of a cell pair the products with the finished block `other`. */
function reduceCell(k: Kernel, pair: number[], other: number, done: number, scratch: number, toUpper: number): void {
  const length = k.define(I32, k.read("i32.load", other, Block.length));
  const shared = k.define(I32, k.of("select", length, done, k.of("i32.lt_u", length, done)));
  const end = k.define(I32, k.of("i32.add", k.read("i32.load", other, Block.cells), length));
  const lower = k.define(I32, k.of("i32.sub", end, shared));
  const own = k.define(I32, k.of("i32.sub", scratch, k.of("i32.add", shared, shared)));
  const splat = (address: number, offset: number): Value => k.read("v128.load64_splat", address, offset);
  k.until(lower, end, CELL_BYTES, () => {
    const upper = k.define(I32, k.of("i32.add", lower, toUpper));
    const [l0, l1, u0, u1] = [0, 16, 32, 48].map((offset) => k.define(V128, k.read("v128.load", own, offset)));
    k.subtract(pair[0], k.products(l0, splat(upper, 0), l1, splat(upper, 8)));
    k.subtract(pair[1], k.products(l0, splat(upper, 16), l1, splat(upper, 24)));
    k.subtract(pair[2], k.products(u0, splat(lower, 0), u1, splat(lower, 16)));
    k.subtract(pair[3], k.products(u0, splat(lower, 8), u1, splat(lower, 24)));
    k.increment(own, 2 * CELL_BYTES);
  });
  k.subtract(pair[1], k.times(pair[0], splat(other, Block.upper)));
  k.subtract(pair[3], k.times(pair[2], splat(other, Block.lower)));
}

/** Factorises the 2 x 2 diagonal cell. */
function finishBlock(k: Kernel, block: number, pivots: number, [diagonal, coupling, magnitude]: number[]): void {
  const [zero, one] = [k.constant(0), k.constant(1)];
  const reciprocals = (): number => {
    const least = k.times(magnitude, k.read("v128.load", pivots, Pivots.cutoff));
    const isKept = k.of("f64x2.lt", least, k.of("f64x2.abs", diagonal));
    return k.define(V128, k.of("v128.and", k.of("f64x2.div", one, diagonal), isKept));
  };
  const first = reciprocals();
  const factors = k.define(V128, k.times(coupling, k.lanes(first, first, 0, 0)));
  const term = k.define(V128, k.lanes(zero, k.times(factors, k.lanes(coupling, coupling, 1, 0)), 0, 3));
  k.subtract(diagonal, term);
  k.push(magnitude, k.of("f64x2.abs", term)).op("f64x2.add").set(magnitude);
  k.write(block, Block.reciprocals, reciprocals());
  k.write(block, Block.lower, k.lanes(factors, factors, 1, 0));
  k.write(pivots, Pivots.value, diagonal);
  k.write(pivots, Pivots.magnitude, magnitude);
}

/** factor(block, end, pivots, toUpper, work): `work` holds the current block's cells of L D and D U. */
function factor(): Code {
  const k = new Kernel(5);
  const [block, end, pivots, toUpper, work] = [0, 1, 2, 3, 4];
  const tiny = k.constant(TINY);
  k.until(block, end, Block.bytes, () => {
    const diagonal = k.define(V128, k.read("v128.load", pivots, Pivots.value));
    const coupling = k.define(V128, k.read("v128.load", pivots, Pivots.coupling));
    const magnitude = k.define(V128, k.of("f64x2.abs", diagonal));
    const length = k.define(I32, k.read("i32.load", block, Block.length));
    const lower = k.define(I32, k.read("i32.load", block, Block.cells));
    // A block's record is one and a half cells long.
    const half = k.of("i32.shr_u", length, () => k.i32(1));
    const other = k.define(I32, k.of("i32.sub", block, k.of("i32.add", length, half)));
    const done = k.define(I32, () => k.i32(0));
    const scratch = k.define(I32, work);
    k.until(other, block, Block.bytes, () => {
      const upper = k.define(I32, k.of("i32.add", lower, toUpper));
      const pair = [lower, upper].flatMap((cell) => [0, 16].map((at) => k.define(V128, k.read("v128.load", cell, at))));
      reduceCell(k, pair, other, done, scratch, toUpper);
      k.get(done).i32(LONG_ROW).op("i32.gt_u");
      k.when(() => pair.forEach((vector) => k.flush(vector, tiny)));
      pair.forEach((vector, i) => k.write(scratch, 16 * i, vector));
      const [l0, l1, u0, u1] = pair.map((vector, i) =>
        k.define(V128, k.times(vector, k.read("v128.load64_splat", other, Block.reciprocals + 8 * (i % 2)))),
      );
      [l0, l1].forEach((column, i) => k.write(lower, 16 * i, column));
      [0, 1].forEach((i) => k.write(upper, 16 * i, k.lanes(u0, u1, i, 2 + i)));
      const terms = [k.times(l0, pair[2]), k.times(l1, pair[3])].map((term) => k.define(V128, term));
      k.subtract(diagonal, k.of("f64x2.add", ...terms));
      k.push(magnitude, k.of("f64x2.add", ...terms.map((term) => k.of("f64x2.abs", term))));
      k.op("f64x2.add").set(magnitude);
      k.subtract(coupling, k.products(l0, k.lanes(pair[2], pair[2], 1, 0), l1, k.lanes(pair[3], pair[3], 1, 0)));
      k.increment(lower, CELL_BYTES)
        .increment(done, CELL_BYTES)
        .increment(scratch, 2 * CELL_BYTES);
    });
    finishBlock(k, block, pivots, [diagonal, coupling, magnitude]);
    k.increment(pivots, Pivots.bytes);
  });
  return k;
}

const cellBefore = (k: Kernel, address: number): Value => k.of("i32.sub", address, () => k.i32(CELL_BYTES));

const cellTimes = (k: Kernel, cell: number, ...[first, second]: Value[]): Value =>
  k.products(k.read("v128.load", cell), first, k.read("v128.load", cell, 16), second);

/**
 * forward(block, end, work, rightHandSide): leaves y = L⁻¹ b and D⁻¹ y side by side in `work`.
 * Each block waits for its neighbour, so both substitutions pass that one's result in a register.
 */
function forward(): Code {
  const k = new Kernel(4);
  const [block, end, work, vector] = [0, 1, 2, 3];
  const [zero, tiny] = [k.constant(0), k.constant(TINY)];
  const previous = k.constant(0);
  const address = (lane: number): Value => k.of("i32.add", vector, k.read("i32.load", block, Block.rows + 4 * lane));
  k.until(block, end, Block.bytes, () => {
    const reciprocals = k.define(V128, k.read("v128.load", block, Block.reciprocals));
    const given = (): Code => k.push(address(1), k.read("v128.load64_zero", address(0))).loadLane(1);
    const y = k.define(V128, k.of("v128.and", given, k.of("f64x2.ne", reciprocals, zero)));
    const cell = k.define(I32, k.read("i32.load", block, Block.cells));
    const length = k.define(I32, k.read("i32.load", block, Block.length));
    k.get(length).when(() => {
      const known = k.define(I32, k.of("i32.sub", work, length));
      k.until(known, k.define(I32, cellBefore(k, work)), CELL_BYTES, () => {
        k.subtract(y, cellTimes(k, cell, ...[0, 8].map((offset) => k.read("v128.load64_splat", known, offset))));
        k.increment(cell, CELL_BYTES);
      });
      k.subtract(y, cellTimes(k, cell, k.lanes(previous, previous, 0, 0), k.lanes(previous, previous, 1, 1)));
    });
    k.subtract(y, k.times(k.lanes(zero, y, 0, 2), k.read("v128.load64_splat", block, Block.lower)));
    k.flushRarely(y, tiny, zero);
    k.get(y).set(previous);
    k.write(work, 0, y);
    k.write(work, 16, k.times(y, reciprocals));
    k.increment(work, CELL_BYTES);
  });
  return k;
}

/** backward(lastBlock, end, lastWork, solution, toUpper): the same blocks in reverse. */
function backward(): Code {
  const k = new Kernel(5);
  const [block, end, work, vector, toUpper] = [0, 1, 2, 3, 4];
  const [zero, tiny] = [k.constant(0), k.constant(TINY)];
  const carried = k.constant(0);
  k.until(block, end, -Block.bytes, () => {
    const x = k.define(V128, k.of("f64x2.sub", k.read("v128.load", work, 16), carried));
    k.subtract(x, k.times(k.lanes(x, zero, 1, 2), k.read("v128.load64_splat", block, Block.upper)));
    k.flushRarely(x, tiny, zero);
    // The second lane goes first: in a block with one row, it is padding with the same address.
    for (const lane of [1, 0]) {
      k.push(k.of("i32.add", vector, k.read("i32.load", block, Block.rows + 4 * lane)), x);
      k.extractLane(lane).memory("f64.store");
    }
    const [x0, x1] = [0, 1].map((lane) => k.define(V128, k.lanes(x, x, lane, lane)));
    const cell = k.define(I32, k.of("i32.add", k.read("i32.load", block, Block.cells), toUpper));
    const length = k.define(I32, k.read("i32.load", block, Block.length));
    const target = k.define(I32, k.of("i32.sub", work, length));
    k.increment(work, -CELL_BYTES).get(zero).set(carried);
    k.get(length).when(() => {
      k.until(target, work, CELL_BYTES, () => {
        k.write(target, 16, k.of("f64x2.sub", k.read("v128.load", target, 16), cellTimes(k, cell, x0, x1)));
        k.increment(cell, CELL_BYTES);
      });
      k.push(cellTimes(k, cell, x0, x1)).set(carried);
    });
  });
  return k;
}

/** zeroRows(offsets, end, vector) */
function zeroRows(): Code {
  const k = new Kernel(3);
  const zero = k.define(F64, () => k.f64(0));
  k.until(0, 1, 4, () => k.push(k.of("i32.add", 2, k.read("i32.load", 0)), zero).memory("f64.store"));
  return k;
}

let compiled: WebAssembly.Module | undefined;

export function skylineModule(): WebAssembly.Module {
  compiled ??= compileModule({
    clearCells: clear(CELL_BYTES),
    clearPivots: clear(Pivots.bytes),
    scatter: scatter(),
    factor: factor(),
    forward: forward(),
    backward: backward(),
    zeroRows: zeroRows(),
  });
  return compiled;
}
