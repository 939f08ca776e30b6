import type { Allocator } from "../wasm/arena.ts";
import { type Code, I32, V128 } from "../wasm/code.ts";
import { compileModule, type Exported, instantiate } from "../wasm/module.ts";
import { endOf, Kernel, type Value } from "./kernel.ts";

/** Byte offsets in the record of two pivots. Each field has a lane for each. */
export const Pivots = {
  /** The diagonal of the matrix on entry, the pivot on return. */
  value: 0,
  /** The matrix entries between the two rows. */
  coupling: 16,
  /** The sum of the sizes of the terms that made the pivot. */
  magnitude: 32,
  /** The row is left out unless its pivot exceeds this share of the magnitude. */
  cutoff: 48,
  bytes: 64,
} as const;

/** The same for the bounds within which pivots need no check: on their size, their negated magnitude, and the ratio. */
const Bounds = { size: 0, magnitude: 16, share: 32, /** Infinite unless it was left out. */ kept: 48 } as const;

/** The factors are checked again once a pivot is this many times worse than in any factorisation that passed. */
const DRIFT = 300;

/** The bits of what `review` finds. */
export const Finding = { untrusted: 1, leftOut: 2 } as const;

export const pivotField = (place: number, field: number): number =>
  (place >> 1) * (Pivots.bytes / 8) + field / 8 + (place & 1);

/** review(record, end, toBounds) */
function review(): Code {
  const k = new Kernel(3, [I32]);
  const [record, end, toBounds] = [0, 1, 2];
  const [zero, infinity] = [k.constant(0), k.constant(Infinity)];
  const [allTrusted, allKept] = [0, 1].map(() => k.define(V128, k.of("f64x2.eq", zero, zero)));
  const both = (a: Value, b: Value): Value => k.of("v128.and", a, b);
  k.until(record, end, Pivots.bytes, () => {
    const bounds = k.define(I32, k.of("i32.add", record, toBounds));
    const bound = (field: number): Value => k.read("v128.load", bounds, field);
    const size = k.define(V128, k.of("f64x2.abs", k.read("v128.load", record, Pivots.value)));
    const magnitude = k.define(V128, k.read("v128.load", record, Pivots.magnitude));
    const least = k.times(magnitude, k.read("v128.load", record, Pivots.cutoff));
    const isKept = k.define(V128, k.of("f64x2.lt", least, size));
    const isWithin = [
      k.of("f64x2.le", bound(Bounds.size), size),
      k.of("f64x2.le", bound(Bounds.magnitude), k.of("f64x2.neg", magnitude)),
      k.of("f64x2.le", k.times(bound(Bounds.share), magnitude), size),
    ].reduce(both);
    const isStillOut = both(k.of("f64x2.eq", bound(Bounds.kept), zero), k.of("f64x2.lt", magnitude, infinity));
    k.push(both(allTrusted, k.of("v128.bitselect", isWithin, isStillOut, isKept))).set(allTrusted);
    k.push(both(allKept, isKept)).set(allKept);
  });
  const fails = (mask: number): Value => k.of("v128.any_true", k.of("f64x2.eq", mask, zero));
  k.push(fails(allKept)).i32(Finding.leftOut).op("i32.mul").push(fails(allTrusted)).op("i32.or");
  return k;
}

let compiled: WebAssembly.Module | undefined;

/** The pivots of the last factorisation, by their place in the order, and the range in which they have been safe. */
export class PivotTable {
  readonly records: Float64Array;
  readonly bounds: Float64Array;
  private readonly count: number;
  private readonly kernel: Exported;

  constructor(memory: Allocator, count: number) {
    this.count = count;
    this.records = memory.doubles((Math.ceil(count / 2) * Pivots.bytes) / 8);
    this.bounds = memory.doubles(this.records.length).fill(Infinity);
    this.kernel = instantiate((compiled ??= compileModule({ review: review() })), memory).review;
  }

  value(place: number): number {
    return this.records[pivotField(place, Pivots.value)];
  }

  magnitude(place: number): number {
    return this.records[pivotField(place, Pivots.magnitude)];
  }

  /** What cancellation has left of the terms that made the pivot. */
  share(place: number): number {
    return Math.abs(this.value(place)) / this.magnitude(place);
  }

  isLeftOut(place: number): boolean {
    return !(this.magnitude(place) * this.records[pivotField(place, Pivots.cutoff)] < Math.abs(this.value(place)));
  }

  /** Later factorisations leave the row out unless its pivot exceeds this share of its magnitude. */
  setCutoff(place: number, share: number): void {
    this.records[pivotField(place, Pivots.cutoff)] = share;
  }

  /** Whether any pivot is outside its safe range, and whether any is left out, as bits of `Finding`. */
  review(): number {
    const { records, bounds, count } = this;
    if (count & 1) {
      // The spare lane takes a pivot that always passes.
      records[pivotField(count, Pivots.value)] = records[pivotField(count, Pivots.magnitude)] = 1;
      bounds[pivotField(count, Bounds.size)] = bounds[pivotField(count, Bounds.share)] = 0;
      bounds[pivotField(count, Bounds.magnitude)] = -1;
    }
    return this.kernel(records.byteOffset, endOf(records), bounds.byteOffset - records.byteOffset);
  }

  /** Widens the safe range around the present pivots. */
  trust(): void {
    const { bounds } = this;
    const lower = (at: number, value: number): number => (bounds[at] = Math.min(bounds[at], value));
    for (let place = 0; place < this.count; place++) {
      bounds[pivotField(place, Bounds.kept)] = this.isLeftOut(place) ? 0 : Infinity;
      if (this.isLeftOut(place)) continue;
      lower(pivotField(place, Bounds.size), Math.abs(this.value(place)) / DRIFT);
      lower(pivotField(place, Bounds.magnitude), -this.magnitude(place) * DRIFT);
      lower(pivotField(place, Bounds.share), this.share(place) / DRIFT);
    }
  }
}
