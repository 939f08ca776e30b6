/** Operations on the strips of `panels.ts`. A tile in registers is four columns of two vectors each. */
import { type Code, F64, I32, V128 } from "../wasm/code.ts";
import { compileModule } from "../wasm/module.ts";
import { clear, Kernel, TINY, type Value } from "./kernel.ts";
import { COLUMN_BYTES, Move, Run, TILE_BYTES } from "./panels.ts";

/** Entries that differ from their transposes by no more than this share of their scale differ by round-off. */
const ASYMMETRY = 16 * Number.EPSILON;
const FOUR = [0, 1, 2, 3];
const HALVES = [0, 1];

type Tile = number[][];

const loadColumn = (k: Kernel, address: number, offset = 0): number[] =>
  HALVES.map((half) => k.define(V128, k.read("v128.load", address, offset + 16 * half)));
const loadTile = (k: Kernel, address: number): Tile => FOUR.map((j) => loadColumn(k, address, j * COLUMN_BYTES));
const storeTile = (k: Kernel, address: number, tile: Value[][]): void =>
  tile.flat().forEach((vector, i) => k.write(address, 16 * i, vector));
const splat = (k: Kernel, address: number, offset: number): number =>
  k.define(V128, k.read("v128.load64_splat", address, offset));
const lane = (k: Kernel, column: number[], i: number): Value => k.lanes(column[i >> 1], column[i >> 1], i & 1, i & 1);

function subtractMultiple(k: Kernel, from: number[], column: number[], factor: number): void {
  for (const half of HALVES) k.subtract(from[half], k.times(column[half], factor));
}

/** Adds to the number at an address. */
function addAt(k: Kernel, address: Value, amount: Value): void {
  const at = k.define(I32, address);
  k.push(at, k.of("f64.add", k.read("f64.load", at), amount)).memory("f64.store");
}

/** Adds a column to the entries of a vector whose byte offsets are listed. */
function addToSlots(k: Kernel, vector: number, slots: number, column: number[]): void {
  for (const i of FOUR) {
    addAt(k, k.of("i32.add", vector, k.read("i32.load", slots, 4 * i)), () => k.get(column[i >> 1]).extractLane(i & 1));
  }
}

/** The matrix kernel: subtracts one strip times the transpose of another. Returns a local with where that one ended. */
function subtractProduct(k: Kernel, tile: Tile, start: number, end: number, other: number): number {
  const [left, right] = [k.define(I32, start), k.define(I32, other)];
  k.until(left, end, COLUMN_BYTES, () => {
    const column = loadColumn(k, left);
    for (const j of FOUR) subtractMultiple(k, tile[j], column, splat(k, right, 8 * j));
    k.increment(right, COLUMN_BYTES);
  });
  return right;
}

/** divide(strip, end, other, stride, work, reciprocals): turns a strip of A into one of L, and leaves L D in `work`. */
function divide(): Code {
  const k = new Kernel(6);
  const [strip, end, other, stride, work, reciprocals] = [0, 1, 2, 3, 4, 5];
  const done = k.define(I32, work);
  k.until(strip, end, TILE_BYTES, () => {
    const tile = loadTile(k, strip);
    const triangle = subtractProduct(k, tile, work, done, other);
    const tiny = k.constant(TINY);
    for (const j of FOUR) {
      for (let p = 0; p < j; p++) subtractMultiple(k, tile[j], tile[p], splat(k, triangle, p * COLUMN_BYTES + 8 * j));
      const reciprocal = splat(k, reciprocals, 8 * j);
      tile[j].forEach((vector, half) => {
        k.flush(vector, tiny);
        k.write(done, j * COLUMN_BYTES + 16 * half, vector);
        k.write(strip, j * COLUMN_BYTES + 16 * half, k.times(vector, reciprocal));
      });
    }
    k.advance(other, stride).increment(done, TILE_BYTES).increment(reciprocals, COLUMN_BYTES);
  });
  return k;
}

/** reduce(work, workEnd, other, tile): subtracts a product from a tile. */
function reduce(): Code {
  const k = new Kernel(4);
  const tile = loadTile(k, 3);
  subtractProduct(k, tile, 0, 1, 2);
  storeTile(k, 3, tile);
  return k;
}

/** multiply(work, workEnd, other, stride, update, end): fills `update` with the negated products with several strips. */
function multiply(): Code {
  const k = new Kernel(6);
  const [work, workEnd, other, stride, update, end] = [0, 1, 2, 3, 4, 5];
  k.until(update, end, TILE_BYTES, () => {
    const tile = FOUR.map(() => HALVES.map(() => k.constant(0)));
    subtractProduct(k, tile, work, workEnd, other);
    storeTile(k, update, tile);
    k.advance(other, stride);
  });
  return k;
}

/** spread(run, update, column, end, shift): adds an update to the later panels, and returns the next run. */
function spread(): Code {
  const k = new Kernel(5, [I32]);
  const [run, update, column, end, shift] = [0, 1, 2, 3, 4];
  k.repeat(() => {
    const rows = FOUR.map((i) => k.define(I32, k.of("i32.add", k.read("i32.load", run, 4 * i), shift)));
    const runEnd = k.define(I32, k.read("i32.load", run, Run.end));
    const eachColumn = (add: (offset: number) => void): void =>
      k.until(column, runEnd, 4, () => {
        add(k.define(I32, k.read("i32.load", column)));
        k.increment(update, COLUMN_BYTES);
      });
    // Rows that lie side by side are added as vectors, which leaves nothing for the second loop.
    k.push(k.of("i32.sub", rows[3], rows[0]))
      .i32(24)
      .op("i32.eq");
    k.when(() =>
      eachColumn((offset) => {
        const target = k.define(I32, k.of("i32.add", rows[0], offset));
        for (const at of [0, 16]) {
          k.write(target, at, k.of("f64x2.add", k.read("v128.load", target, at), k.read("v128.load", update, at)));
        }
      }),
    );
    eachColumn((offset) => {
      for (const i of FOUR) addAt(k, k.of("i32.add", rows[i], offset), k.read("f64.load", update, 8 * i));
    });
    k.increment(run, Run.bytes).push(k.of("i32.ne", column, end));
  });
  return k.get(run);
}

/** measure(work, end, other, slots, magnitudes): adds up the sizes of the terms that a strip gives its own pivots. */
function measure(): Code {
  const k = new Kernel(5);
  const [work, end, other, slots, magnitudes] = [0, 1, 2, 3, 4];
  const sums = HALVES.map(() => k.constant(0));
  k.until(work, end, COLUMN_BYTES, () => {
    const [left, right] = [loadColumn(k, work), loadColumn(k, other)];
    sums.forEach((sum, i) => k.push(k.of("f64x2.add", sum, k.of("f64x2.abs", k.times(left[i], right[i])))).set(sum));
    k.increment(other, COLUMN_BYTES);
  });
  addToSlots(k, magnitudes, slots, sums);
  return k;
}

const entryOf = (k: Kernel, move: number, base: number, field: number): number =>
  k.define(F64, k.read("f64.load", k.of("i32.add", base, k.read("i32.load", move, field))));

/** scatterMeans(move, end, values, scales, ownScale): one column of (A + Aᵀ) / 2. Returns 1 if it is not symmetric. */
function scatterMeans(): Code {
  const k = new Kernel(5, [I32]);
  const [move, end, values, scales, ownScale] = [0, 1, 2, 3, 4];
  const scale = k.define(F64, k.read("f64.load", ownScale));
  const differs = k.define(I32, () => k.i32(0));
  k.until(move, end, Move.bytes, () => {
    const [lower, upper] = [Move.lower, Move.upper].map((field) => entryOf(k, move, values, field));
    const size = k.of("f64.add", k.of("f64.abs", lower), k.of("f64.mul", scale, entryOf(k, move, scales, Move.slot)));
    k.push(k.of("f64.abs", k.of("f64.sub", lower, upper)), size).f64(ASYMMETRY);
    k.op("f64.mul").op("f64.gt").get(differs).op("i32.or").set(differs);
    k.push(k.read("i32.load", move, Move.address), k.of("f64.add", lower, upper));
    k.f64(0.5).op("f64.mul").memory("f64.store");
  });
  return k.get(differs);
}

/** scatterBoth(move, end, values, toUpper) */
function scatterBoth(): Code {
  const k = new Kernel(4);
  const [move, end, values, toUpper] = [0, 1, 2, 3];
  k.until(move, end, Move.bytes, () => {
    const address = k.define(I32, k.read("i32.load", move, Move.address));
    k.push(address, entryOf(k, move, values, Move.lower)).memory("f64.store");
    k.push(k.of("i32.add", address, toUpper), entryOf(k, move, values, Move.upper)).memory("f64.store");
  });
  return k;
}

/** Subtracts a strip times the entries of a vector from `start` to `end`. It leaves `strip` after those columns. */
function subtractKnown(k: Kernel, sum: number[], strip: number, start: number, end: number): void {
  const known = k.define(I32, start);
  k.until(known, end, COLUMN_BYTES, () => {
    const part = HALVES.map(() => k.constant(0));
    for (const j of FOUR) subtractMultiple(k, part, loadColumn(k, strip, j * COLUMN_BYTES), splat(k, known, 8 * j));
    sum.forEach((vector, half) => k.push(k.of("f64x2.add", vector, part[half])).set(vector));
    k.increment(strip, TILE_BYTES);
  });
}

/** forward(strip, stride, own, ownEnd, slots, slotsEnd, vector): one panel's part of L⁻¹ b. `slots` are those below. */
function forward(): Code {
  const k = new Kernel(7);
  const [strip, stride, own, ownEnd, slots, slotsEnd, vector] = [0, 1, 2, 3, 4, 5, 6];
  const tiny = k.constant(TINY);
  const next = k.define(I32, own);
  k.until(next, ownEnd, COLUMN_BYTES, () => {
    const y = loadColumn(k, next);
    const tile = k.define(I32, strip);
    subtractKnown(k, y, tile, own, next);
    for (const j of [0, 1, 2])
      subtractMultiple(k, y, loadColumn(k, tile, j * COLUMN_BYTES), k.define(V128, lane(k, y, j)));
    for (const half of y) k.flush(half, tiny);
    storeTile(k, next, [y]);
    k.advance(strip, stride);
  });
  k.until(slots, slotsEnd, 16, () => {
    const sum = HALVES.map(() => k.constant(0));
    subtractKnown(k, sum, strip, own, ownEnd);
    addToSlots(k, vector, slots, sum);
  });
  return k;
}

/** Subtracts the transpose of a strip times `x` from the entries of a vector from `start` to `end`. */
function subtractTransposed(k: Kernel, x: number[], strip: number, start: number, end: number): void {
  const target = k.define(I32, start);
  k.until(target, end, 16, () => {
    const [a, b] = HALVES.map((j) => {
      const column = loadColumn(k, strip, j * COLUMN_BYTES);
      return k.define(V128, k.products(column[0], x[0], column[1], x[1]));
    });
    const sums = k.of("f64x2.add", k.lanes(a, b, 0, 2), k.lanes(a, b, 1, 3));
    k.write(target, 0, k.of("f64x2.sub", k.read("v128.load", target), sums));
    k.increment(strip, 2 * COLUMN_BYTES);
  });
}

/** backward(strip, stride, own, ownEnd, slots, slotsEnd, vector): the transpose of `forward`, from the first strip below. */
function backward(): Code {
  const k = new Kernel(7);
  const [strip, stride, own, ownEnd, slots, slotsEnd, vector] = [0, 1, 2, 3, 4, 5, 6];
  const tiny = k.constant(TINY);
  const below = k.define(I32, strip);
  const address = (i: number): Value => k.of("i32.add", vector, k.read("i32.load", slots, 4 * i));
  k.until(slots, slotsEnd, 16, () => {
    const x = [0, 2].map((i) =>
      k.define(V128, () => k.push(address(i + 1), k.read("v128.load64_zero", address(i))).loadLane(1)),
    );
    subtractTransposed(k, x, below, own, ownEnd);
  });
  k.repeat(() => {
    k.increment(ownEnd, -COLUMN_BYTES)
      .push(k.of("i32.sub", strip, stride))
      .set(strip);
    const tile = k.define(I32, () =>
      k
        .push(k.of("i32.sub", ownEnd, own))
        .i32(4)
        .op("i32.mul")
        .get(strip)
        .op("i32.add"),
    );
    const x = loadColumn(k, ownEnd);
    const columns = loadTile(k, tile);
    for (const i of [3, 2, 1]) {
      const row = [0, 2].map((j) =>
        k.define(V128, k.lanes(columns[j][i >> 1], columns[j + 1][i >> 1], i & 1, 2 + (i & 1))),
      );
      subtractMultiple(k, x, row, k.define(V128, lane(k, x, i)));
    }
    for (const half of x) k.flush(half, tiny);
    storeTile(k, ownEnd, [x]);
    subtractTransposed(k, x, k.define(I32, strip), own, ownEnd);
    k.push(k.of("i32.ne", own, ownEnd));
  });
  return k;
}

let compiled: WebAssembly.Module | undefined;

export function supernodalModule(): WebAssembly.Module {
  compiled ??= compileModule({
    clear: clear(COLUMN_BYTES),
    scatterMeans: scatterMeans(),
    scatterBoth: scatterBoth(),
    divide: divide(),
    reduce: reduce(),
    multiply: multiply(),
    spread: spread(),
    measure: measure(),
    forward: forward(),
    backward: backward(),
  });
  return compiled;
}
