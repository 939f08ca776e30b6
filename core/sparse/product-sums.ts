import type { Arena } from "../wasm/arena.ts";
import { type Code, I32, V128 } from "../wasm/code.ts";
import { compileModule, type Exported, instantiate } from "../wasm/module.ts";
import { Kernel } from "./kernel.ts";

/** subtract(next, end): each sum is a target address and where its terms end, followed by two addresses for each term. */
function subtract(): Code {
  const k = new Kernel(2);
  const [next, end] = [0, 1];
  const zero = k.constant(0);
  k.until(next, end, 0, () => {
    const [target, termsEnd] = [0, 4].map((offset) => k.define(I32, k.read("i32.load", next, offset)));
    const sum = k.define(V128, k.read("v128.load64_zero", target));
    k.increment(next, 8).until(next, termsEnd, 8, () => {
      const [a, b] = [0, 4].map((at) => k.define(V128, k.read("v128.load64_zero", k.read("i32.load", next, at))));
      const [noA, noB] = [a, b].map((factor) => k.of("f64x2.eq", factor, zero));
      k.subtract(sum, k.of("v128.andnot", k.of("v128.andnot", k.times(a, b), noA), noB));
    });
    k.push(target, sum).extractLane(0).memory("f64.store");
  });
  return k;
}

/** copy(source, end, target) */
function copy(): Code {
  const k = new Kernel(3);
  k.until(0, 1, 8, () => k.push(2, k.read("f64.load", 0)).memory("f64.store").increment(2, 8));
  return k;
}

let compiled: WebAssembly.Module | undefined;

const kernelsIn = (arena: Arena): Record<string, Exported> =>
  instantiate((compiled ??= compileModule({ subtract: subtract(), copy: copy() })), arena);

/** Copies between arrays of an arena, which is slow in JavaScript because the memory is shared. */
export function copier(arena: Arena): (source: Float64Array, target: Float64Array) => void {
  const kernel = kernelsIn(arena).copy;
  return (source, target) => void kernel(source.byteOffset, source.byteOffset + target.byteLength, target.byteOffset);
}

/** A fixed list of steps `target[i] -= Σ left[j] right[k]` on arrays of an arena. Zero times anything counts as zero. */
export class ProductSums {
  private readonly kernel: Exported;
  private readonly steps: Int32Array;
  private readonly addresses: readonly number[];
  private length = 0;
  private openSum = 0;

  /** `capacity` is the count of sums and terms together. */
  constructor(arena: Arena, capacity: number, arrays: [target: Float64Array, left: Float64Array, right: Float64Array]) {
    this.kernel = kernelsIn(arena).subtract;
    this.steps = arena.integers(2 * capacity);
    this.addresses = arrays.map((array) => array.byteOffset);
  }

  startSum(i: number): void {
    this.openSum = this.length;
    this.append(this.addresses[0] + 8 * i, 0);
  }

  addTerm(j: number, k: number): void {
    this.append(this.addresses[1] + 8 * j, this.addresses[2] + 8 * k);
  }

  run(): void {
    this.kernel(this.steps.byteOffset, this.steps.byteOffset + 4 * this.length);
  }

  private append(first: number, second: number): void {
    const { steps } = this;
    steps[this.length++] = first;
    steps[this.length++] = second;
    steps[this.openSum + 1] = steps.byteOffset + 4 * this.length;
  }
}
