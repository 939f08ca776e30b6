import type { Expr, Scalar } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { mul, sum } from "../expression/scalar.ts";
import { COEFFICIENTS } from "../terms/equations.ts";
import { type FieldLeaf, isFieldLeaf } from "../terms/node.ts";
import { type InputLeaf, isColumnLeaf, isInputLeaf } from "../terms/template.ts";
import { Code, I32, V128 } from "../wasm/code.ts";
import { Emitter, loaded } from "./emitter.ts";
import { Argument, type Layout } from "./layout.ts";

/** What all kernels share: the loops over pairs and points, and the way from a template's leaves to memory. */
export class Frame {
  readonly code = new Code(Object.keys(Argument).map(() => I32));
  readonly emitter = new Emitter(this.code);
  readonly layout: Layout;
  /** The local that holds the address of the own numbers of the current point. */
  readonly own = this.code.local(I32);
  private readonly shared = this.code.local(I32);
  private readonly pointsLeft = this.code.local(I32);
  private readonly address = this.code.local(I32);
  private readonly columns: Expr[] = [];
  /** The values of the state that formulas have asked for, as loads and, once gathered, as locals. */
  private readonly gathered = new Map<string, Scalar>();

  constructor(layout: Layout) {
    this.layout = layout;
  }

  get weight(): Scalar {
    return this.column(this.layout.weightColumn);
  }

  /** Runs `body` for each pair of terms. `Target` moves on by `targetBytes` after each. */
  forEachPair(body: () => void, targetBytes = 0): void {
    const { code, layout } = this;
    code.repeat(() => {
      this.pushAddress(layout.ownAddress, 0);
      code.set(this.own).get(Argument.Shared).set(this.shared);
      body();
      code.increment(Argument.Addresses, 8 * layout.addressCount);
      code.increment(Argument.Target, targetBytes).increment(Argument.Count, -2);
      code.get(Argument.Count).i32(0).op("i32.gt_s");
    });
  }

  /** Skips `body` if both terms are inactive. Only terms of one point are tested, being the ones that come and go. */
  whenActive(body: () => void): void {
    const active = this.layout.template.parts.scalars[4];
    if (typeof active === "number" || this.layout.points > 1) return body();
    this.emitter.compute(this.bind([active]), (_, push) => push());
    this.emitter.constant(0);
    this.code.op("f64x2.ne").op("v128.any_true").when(body);
  }

  /** Runs `body` at each point, with the formulas bound to memory. What they read of the state is fetched once. */
  forEachPoint(formulas: readonly Scalar[], body: (bound: Scalar[]) => void): void {
    const { code, layout } = this;
    if (layout.points === 1) return body(this.bind(formulas));
    this.bind(formulas);
    const kept = this.emitter.keep([...this.gathered.values()]);
    [...this.gathered.keys()].forEach((key, k) => this.gathered.set(key, kept[k]));
    code.i32(layout.points).set(this.pointsLeft);
    code.repeat(() => {
      body(this.bind(formulas));
      code.increment(this.own, 16 * layout.ownCount).increment(this.shared, 16 * layout.sharedCount);
      code.increment(this.pointsLeft, -1).get(this.pointsLeft);
    });
  }

  /** Sums the formulas that `atPoint` makes over the points, and gives the locals that hold the sums. */
  sumOverPoints(formulas: readonly Scalar[], atPoint: (bound: Scalar[]) => Scalar[], count: number): number[] {
    const { code, emitter } = this;
    const sums = Array.from({ length: count }, () => code.local(V128));
    for (const local of sums) {
      emitter.constant(0);
      code.set(local);
    }
    this.forEachPoint(formulas, (bound) => {
      emitter.compute(atPoint(bound), (r, push) => {
        push();
        code.get(sums[r]).op("f64x2.add").set(sums[r]);
      });
    });
    return sums;
  }

  /** A number of the current point; with a local, the one that lies that many bytes further on. */
  column(column: number, offsetLocal?: number): Expr {
    const load = (): void => {
      this.code.get(this.layout.shared[column] ? this.shared : this.own);
      if (offsetLocal !== undefined) this.code.get(offsetLocal).op("i32.add");
      this.code.memory("v128.load", 16 * this.layout.placeOfColumn[column]);
    };
    return offsetLocal === undefined ? (this.columns[column] ??= loaded(load)) : loaded(load);
  }

  /** One of the tangent's coefficients. */
  coefficient(index: number): Expr {
    return loaded(() => this.code.get(Argument.Scratch).memory("v128.load64_splat", 8 * index));
  }

  /** Adds what `push` pushes to the two numbers that lie `offset` bytes after the address in a local. */
  addAt(pointer: number, offset: number, push: () => void): void {
    this.code.get(pointer).get(pointer).memory("v128.load", offset);
    push();
    this.code.op("f64x2.add").memory("v128.store", offset);
  }

  /** Runs `body` for the first term of the pair, and for the second unless the batch has ended. */
  forEachLane(body: (lane: number) => void): void {
    body(0);
    this.code.get(Argument.Count).i32(1).op("i32.gt_s");
    this.code.when(() => body(1));
  }

  /** Pushes an address of the current pair. */
  pushAddress(entry: number, lane: number): void {
    this.code.get(Argument.Addresses).memory("i32.load", 8 * entry + 4 * lane);
  }

  /** Takes an address, and adds one lane of a vector to the double that lies `offset` bytes after it. */
  addLaneTo(vector: number, lane: number, offset: number): void {
    this.code.tee(this.address).get(this.address).memory("f64.load", offset);
    this.code.get(vector).extractLane(lane).op("f64.add").memory("f64.store", offset);
  }

  /** The values must have been kept, so that none is computed from a history that is already rewritten. */
  storeHistories(histories: readonly Expr[], values: readonly Scalar[]): void {
    const { code, layout } = this;
    this.emitter.compute(values, (k, push) => {
      const leaf = histories[k].leaf!;
      if (isColumnLeaf(leaf)) {
        code.get(this.own);
        push();
        return void code.memory("v128.store", 16 * layout.placeOfColumn[leaf.column]);
      }
      this.forEachLane((lane) => {
        this.pushAddress(layout.firstInputAddress + (leaf as InputLeaf).input, lane);
        push();
        code.extractLane(lane).memory("f64.store");
      });
    });
  }

  private bind(formulas: readonly Scalar[]): Scalar[] {
    return new Graph(formulas).map((node) => {
      const { leaf } = node;
      if (!leaf) return undefined;
      if (isColumnLeaf(leaf)) return this.column(leaf.column);
      if (isInputLeaf(leaf)) return this.gather(this.layout.firstInputAddress + leaf.input, 0, leaf.offset);
      if (isFieldLeaf(leaf)) return this.interpolate(leaf);
      return this.coefficient(COEFFICIENTS.indexOf(node));
    });
  }

  private interpolate({ field, order, component }: FieldLeaf): Scalar {
    const { template, firstAddress } = this.layout;
    const { group, shapes } = template.fields.find(({ standIn }) => standIn === field)!;
    const first = firstAddress[group];
    if (shapes < 0) return this.gather(field.kind === "rotation" && order === 0 ? first + 1 : first, order, component);
    const { count } = template.groups[group];
    return sum(
      Array.from({ length: count }, (_, a) => mul(this.column(shapes + a), this.gather(first + a, order, component))),
    );
  }

  /** A coordinate (0), velocity (1) or acceleration (2) of the node at an address entry. */
  gather(entry: number, order: number, component: number): Scalar {
    const key = `${entry} ${order} ${component}`;
    const { code } = this;
    const pushAddress = (lane: number): void => {
      this.pushAddress(entry, lane);
      for (let k = 0; k < order; k++) code.get(Argument.Stride).op("i32.add");
    };
    const load = (): void => {
      [1, 0].forEach(pushAddress);
      code.memory("v128.load64_zero", 8 * component).loadLane(1, 8 * component);
    };
    if (!this.gathered.has(key)) this.gathered.set(key, loaded(load));
    return this.gathered.get(key)!;
  }
}
