import { Code, I32, type Instruction, V128, type ValueType } from "../wasm/code.ts";

/** Smaller values are flushed to zero, so that no product of two is subnormal, which is slow. */
export const TINY = 1e-140;

export const endOf = (array: Float64Array | Int32Array): number => array.byteOffset + array.byteLength;

/** Leaves one value on the stack. A number stands for that local. */
export type Value = number | (() => unknown);

/** Code written as nested expressions. */
export class Kernel extends Code {
  constructor(parameterCount: number, results: readonly ValueType[] = []) {
    super(Array<ValueType>(parameterCount).fill(I32), results);
  }

  push(...values: Value[]): this {
    for (const value of values) {
      if (typeof value === "number") this.get(value);
      else value();
    }
    return this;
  }

  of(name: Instruction, ...operands: Value[]): Value {
    return () => this.push(...operands).op(name);
  }

  define(type: ValueType, value: Value): number {
    const local = this.local(type);
    this.push(value).set(local);
    return local;
  }

  read(name: Parameters<Code["memory"]>[0], address: Value, offset = 0): Value {
    return () => this.push(address).memory(name, offset);
  }

  write(address: Value, offset: number, vector: Value): void {
    this.push(address, vector).memory("v128.store", offset);
  }

  constant(value: number): number {
    return this.define(V128, () => this.f64(value).op("f64x2.splat"));
  }

  lanes(a: Value, b: Value, low: number, high: number): Value {
    return () => this.push(a, b).shuffle(low, high);
  }

  times(a: Value, b: Value): Value {
    return this.of("f64x2.mul", a, b);
  }

  /** a b + c d */
  products(a: Value, b: Value, c: Value, d: Value): Value {
    return this.of("f64x2.add", this.times(a, b), this.times(c, d));
  }

  subtract(local: number, amount: Value): void {
    this.push(local, amount).op("f64x2.sub").set(local);
  }

  advance(pointer: number, step: Value): this {
    return this.push(pointer, step).op("i32.add").set(pointer);
  }

  isBelow(vector: number, limit: number): Value {
    return this.of("f64x2.lt", this.of("f64x2.abs", vector), limit);
  }

  flush(vector: number, tiny: number): void {
    this.push(vector, this.isBelow(vector, tiny)).op("v128.andnot").set(vector);
  }

  /** Flushes behind a branch, which keeps the test out of the chain from one row to the next. */
  flushRarely(vector: number, tiny: number, zero: number): void {
    this.push(this.isBelow(vector, tiny), this.of("f64x2.ne", vector, zero)).op("v128.and");
    this.op("v128.any_true").when(() => this.flush(vector, tiny));
  }

  /** Runs `body` and advances `pointer`, until that equals `end`. */
  until(pointer: number, end: number, step: number, body: () => void): void {
    const isUnfinished = this.of("i32.ne", pointer, end);
    this.push(isUnfinished).when(() =>
      this.repeat(() => {
        body();
        this.increment(pointer, step).push(isUnfinished);
      }),
    );
  }
}

/** clear(start, end): zeroes 32 bytes at each step. */
export function clear(step: number): Code {
  const k = new Kernel(2);
  const zero = k.constant(0);
  k.until(0, 1, step, () => [0, 16].forEach((offset) => k.write(0, offset, zero)));
  return k;
}
