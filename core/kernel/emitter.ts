import { Depends, type Expr, type Leaf, leafOf, type Op, type Primitive, type Scalar } from "../expression/expr.ts";
import { type Code, type Instruction, V128 } from "../wasm/code.ts";
import type { Import } from "../wasm/module.ts";
import { schedule } from "./schedule.ts";

const DIRECT: Partial<Record<Op, Instruction>> = {
  add: "f64x2.add",
  sub: "f64x2.sub",
  mul: "f64x2.mul",
  div: "f64x2.div",
  neg: "f64x2.neg",
  sqrt: "f64x2.sqrt",
  abs: "f64x2.abs",
  floor: "f64x2.floor",
};

const COMPARISONS: Partial<Record<Op, Instruction>> = { less: "f64x2.lt", lessOrEqual: "f64x2.le", equal: "f64x2.eq" };

interface LoadedLeaf extends Leaf {
  readonly load: () => void;
  readonly local?: number;
}

/** A value in a kernel, which `load` puts on the stack. */
export function loaded(load: () => void, local?: number): Expr {
  const leaf: LoadedLeaf = { name: "loaded", depends: Depends.State, load, local };
  return leafOf(leaf);
}

/** Writes formulas as f64x2 instructions, each lane being one term. Their leaves must come from `loaded` or `held`. */
export class Emitter {
  readonly code: Code;
  readonly imports: Import[] = [];
  private readonly primitives: Primitive[] = [];
  private readonly freeLocals: number[] = [];

  constructor(code: Code) {
    this.code = code;
  }

  /** The value of a local, as a formula. */
  held(local: number): Expr {
    return loaded(() => this.code.get(local), local);
  }

  constant(value: number): void {
    this.code.f64(value).op("f64x2.splat");
  }

  /** Computes the roots in order. `consume` gets each as soon as it is known, as a function that pushes it. */
  compute(roots: readonly Scalar[], consume: (root: number, push: () => void) => void): void {
    const { steps, results } = schedule(roots);
    const locals: (number | undefined)[] = [];
    const push = (s: number): void => {
      const { source } = steps[s];
      if (typeof source === "number") this.constant(source);
      else if (locals[s] === undefined) (source.leaf as LoadedLeaf).load();
      else this.code.get(locals[s]);
    };
    const release = (s: number): void => {
      if (--steps[s].uses === 0 && locals[s] !== undefined) this.freeLocals.push(locals[s]);
    };
    let next = 0;
    results.forEach((result, root) => {
      for (; next <= result; next++) {
        const { source, args, uses } = steps[next];
        if (uses === 0 || typeof source === "number") continue;
        const leaf = source.leaf as LoadedLeaf | undefined;
        if (leaf && (uses === 1 || leaf.local !== undefined)) continue;
        if (leaf) leaf.load();
        else this.operate(source, (k) => push(args[k]));
        args.forEach(release);
        this.code.set((locals[next] = this.freeLocals.pop() ?? this.code.local(V128)));
      }
      consume(root, () => push(result));
      release(result);
    });
  }

  /** Computes the roots now, and gives formulas that read the results. Plain numbers stay as they are. */
  keep(roots: readonly Scalar[]): Scalar[] {
    const kept = [...roots];
    this.compute(roots, (r, push) => {
      if (typeof roots[r] === "number") return;
      const local = this.code.local(V128);
      push();
      this.code.set(local);
      kept[r] = this.held(local);
    });
    return kept;
  }

  private operate({ op, args, primitive }: Expr, push: (arg: number) => void): void {
    const { code } = this;
    if (primitive) return this.callByLane(primitive, args.length, push);
    if (op === "select") {
      [1, 2, 0].forEach(push);
      this.constant(0);
      return void code.op("f64x2.ne").op("v128.bitselect");
    }
    args.forEach((_, k) => push(k));
    const comparison = COMPARISONS[op];
    code.op(comparison ?? DIRECT[op]!);
    if (!comparison) return;
    this.constant(1);
    code.op("v128.and");
  }

  private callByLane(primitive: Primitive, arity: number, push: (arg: number) => void): void {
    if (!this.primitives.includes(primitive)) {
      this.primitives.push(primitive);
      this.imports.push({ arity, evaluate: primitive.evaluate });
    }
    for (const lane of [0, 1]) {
      for (let k = 0; k < arity; k++) {
        push(k);
        this.code.extractLane(lane);
      }
      this.code.call(this.primitives.indexOf(primitive));
      if (lane === 0) this.code.op("f64x2.splat");
      else this.code.replaceLane(1);
    }
  }
}
