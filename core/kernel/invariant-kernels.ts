import type { Scalar } from "../expression/expr.ts";
import { add, mul, sub, sum } from "../expression/scalar.ts";
import { invariantColumns, type InvariantStructure, productCount, productIndex } from "../terms/invariants.ts";
import type { Template } from "../terms/template.ts";
import { I32, V128 } from "../wasm/code.ts";
import { loaded } from "./emitter.ts";
import type { Frame } from "./frame.ts";
import { Argument, SCRATCH_HEADER_BYTES } from "./layout.ts";
import { emitScatter, type MatrixPlan } from "./tangent-kernel.ts";

type Vectors = Scalar[][];

/** The locals of the loop over the products e_a.e_b: a and b times 16 bytes, the row of A, and the product's place. */
type Cursor = Record<"a" | "b" | "row" | "product", number>;

const range = (length: number): number[] => Array.from({ length }, (_, k) => k);
const dot = (x: readonly Scalar[], y: readonly Scalar[]): Scalar => sum(x.map((part, k) => mul(part, y[k])));

/** The matrix of an invariant form is full. After it, the scratch space holds the vectors, the forces and g. */
export function invariantPlan({ groups: [{ count, size }] }: Template): MatrixPlan {
  const pairs = range(size * size).map((k) => [Math.floor(k / size), k % size] as const);
  return {
    blocks: [{ rowGroup: 0, columnGroup: 0, pairs, firstEntry: 0 }],
    entryCount: (count * size) ** 2,
    workCount: 2 * count * size + productCount(count),
  };
}

/** Writes the kernels of an invariant form: one loop over the rows of A, with each row unrolled. */
export class InvariantEmitter {
  private readonly frame: Frame;
  private readonly structure: InvariantStructure;
  private readonly count: number;
  private readonly size: number;
  private readonly columns: ReturnType<typeof invariantColumns>;
  /** Where each table starts in the scratch space, in entries. */
  private readonly work: Record<"vectors" | "forces" | "products", number>;

  constructor(frame: Frame) {
    const { invariants, groups } = frame.layout.template;
    const [{ count, size }] = groups;
    this.frame = frame;
    this.structure = invariants!;
    this.count = count;
    this.size = size;
    this.columns = invariantColumns(count, size);
    const vectors = (count * size) ** 2;
    this.work = { vectors, forces: vectors + count * size, products: vectors + 2 * count * size };
  }

  residual(): void {
    const { frame, size, work } = this;
    frame.forEachPair(() => {
      this.prepare(this.structure.isDamped);
      this.store(work.forces, range(this.count * size).fill(0));
      this.forEachProduct(({ a, b, row }) => {
        const [stress] = frame.emitter.keep([this.stress(row)]);
        for (const [to, from] of [
          [a, b],
          [b, a],
        ]) {
          const force = this.vectorAt(from).map((part) => mul(stress, part));
          this.accumulate(this.pointer([to, size]), force, (k) => work.forces + k);
        }
      });
      this.scatterForces();
    });
  }

  tangent(): void {
    const { frame, count, size } = this;
    const { isDamped, isStressOnly } = this.structure;
    const entryCount = (count * size) ** 2;
    frame.forEachPair(() => {
      const { current, velocities } = this.prepare(isDamped);
      const [byPosition, byVelocity] = [0, 1].map((k) => frame.coefficient(k));
      const time = isDamped ? frame.column(0) : 0;
      const [factor, drift] = frame.emitter.keep([add(byPosition, mul(time, byVelocity)), mul(time, byPosition)]);
      const changes = current.map((vector, d) =>
        frame.emitter.keep(vector.map((part, j) => add(mul(factor, part), mul(drift, velocities[d][j])))),
      );
      this.forEachProduct((cursor) => {
        this.addStressStiffness(cursor, mul(byPosition, this.stress(cursor.row)));
        if (!isStressOnly) this.addMaterialStiffness(cursor, changes);
      });
      emitScatter(frame, entryCount);
    }, 8 * entryCount);
  }

  energy(): void {
    const { frame } = this;
    const { code, emitter } = frame;
    const total = code.local(V128);
    frame.forEachPair(() => {
      this.prepare(false);
      emitter.constant(0);
      code.set(total);
      this.forEachProduct(({ row, product }) => {
        const share = mul(0.5, this.stress(row), this.read(product, this.work.products));
        emitter.compute([share], (_, push) => push());
        code.get(total).op("f64x2.add").set(total);
      });
      code.get(Argument.Target).get(total).memory("v128.store");
    }, 16);
  }

  /** Stores the current vectors, and g with the damped share of its rate. Formed from displacements, g keeps its digits. */
  private prepare(isDamped: boolean): { current: Vectors; velocities: Vectors } {
    const { frame, count, size, columns, work } = this;
    const drawn = range(count).map((a) => range(size).map((k) => frame.column(columns.vectors + a * size + k)));
    const moved = this.gather(0);
    const current = drawn.map((vector, a) => frame.emitter.keep(vector.map((part, k) => add(part, moved[a][k]))));
    const { isStressOnly } = this.structure;
    const velocities = isStressOnly ? this.gather(2) : isDamped ? this.gather(1) : drawn.map(() => range(size).fill(0));
    const products = range(count).flatMap((a) =>
      range(a + 1).map((b) => {
        const change = add(dot(velocities[a], current[b]), dot(current[a], velocities[b]));
        if (isStressOnly) return change;
        const initial = frame.column(columns.initial + productIndex(a, b));
        return add(initial, dot(moved[a], current[b]), dot(drawn[a], moved[b]), mul(frame.column(0), change));
      }),
    );
    this.store(work.vectors, current.flat());
    this.store(work.products, products);
    return { current, velocities };
  }

  /** The nodes' displacements (0), velocities (1) or accelerations (2), those of positions less that of the first. */
  private gather(order: number): Vectors {
    const { isPosition } = this.structure;
    const origin = isPosition.indexOf(true);
    const part = (a: number, k: number): Scalar => this.frame.gather(a, order, k);
    return isPosition.map((isRelative, a) =>
      this.frame.emitter.keep(range(this.size).map((k) => sub(part(a, k), isRelative ? part(origin, k) : 0))),
    );
  }

  /** A row of A times g, in four sums that the processor can work on at once. */
  private stress(row: number): Scalar {
    const terms = range(productCount(this.count)).map((q) =>
      mul(this.entry(row, q), this.read(Argument.Scratch, this.work.products + q)),
    );
    return sum(range(4).map((part) => sum(terms.filter((_, q) => q % 4 === part))));
  }

  private addStressStiffness({ a, b }: Cursor, value: Scalar): void {
    const { count, size } = this;
    const [kept] = this.frame.emitter.keep([value]);
    for (const [row, column] of [
      [a, b],
      [b, a],
    ]) {
      const block = this.pointer([row, size * size], [column, count * size * size]);
      this.accumulate(
        block,
        range(size).map(() => kept),
        (k) => k * (size + 1),
      );
    }
  }

  private addMaterialStiffness({ a, b, row }: Cursor, changes: Vectors): void {
    const { frame, count, size } = this;
    const ends = [
      [a, b],
      [b, a],
    ].map(([to, from]) => ({
      block: this.pointer([to, size * size]),
      vector: frame.emitter.keep(this.vectorAt(from)),
    }));
    for (let c = 0; c < count; c++) {
      const entries = range(count).map((d) => mul(c === d ? 2 : 1, this.entry(row, productIndex(c, d))));
      const slopes = range(size).map((j) =>
        dot(
          entries,
          changes.map((change) => change[j]),
        ),
      );
      const values = ends.flatMap(({ vector }) => vector.flatMap((part) => slopes.map((slope) => mul(part, slope))));
      frame.emitter.compute(values, (k, push) => {
        this.addTo(ends[Math.floor(k / size ** 2)].block, c * count * size * size + (k % size ** 2), push);
      });
    }
  }

  private scatterForces(): void {
    const { frame, size } = this;
    const value = frame.code.local(V128);
    frame.forEachLane((lane) => {
      for (let k = 0; k < this.count * size; k++) {
        frame.emitter.compute([this.read(Argument.Scratch, this.work.forces + k)], (_, push) => push());
        frame.code.set(value);
        frame.pushAddress(Math.floor(k / size), lane);
        frame.code.get(Argument.Target).op("i32.add");
        frame.addLaneTo(value, lane, 8 * (k % size));
      }
    });
  }

  private forEachProduct(body: (cursor: Cursor) => void): void {
    const { code } = this.frame;
    const [a, b, row, product] = range(4).map(() => code.local(I32));
    code.i32(0).set(a).get(this.frame.own).set(row).get(Argument.Scratch).set(product);
    code.repeat(() => {
      code.i32(0).set(b);
      code.repeat(() => {
        body({ a, b, row, product });
        code.increment(row, 16 * productCount(this.count)).increment(product, 16);
        code.increment(b, 16).get(a).get(b).op("i32.ge_u");
      });
      code
        .increment(a, 16)
        .get(a)
        .i32(16 * this.count)
        .op("i32.lt_u");
    });
  }

  private entry(row: number, column: number): Scalar {
    return loaded(() => this.frame.code.get(row).memory("v128.load", 16 * (this.columns.matrix + column)));
  }

  private vectorAt(node: number): Scalar[] {
    const pointer = this.pointer([node, this.size]);
    return range(this.size).map((k) => this.read(pointer, this.work.vectors + k));
  }

  /** A new local: the scratch space, moved on by some locals times their factors. */
  private pointer(...steps: (readonly [local: number, factor: number])[]): number {
    const { code } = this.frame;
    const pointer = code.local(I32);
    code.get(Argument.Scratch);
    for (const [local, factor] of steps) code.get(local).i32(factor).op("i32.mul").op("i32.add");
    code.set(pointer);
    return pointer;
  }

  private read(pointer: number, entry: number): Scalar {
    return loaded(() => this.frame.code.get(pointer).memory("v128.load", SCRATCH_HEADER_BYTES + 16 * entry));
  }

  private store(first: number, values: readonly Scalar[]): void {
    this.frame.emitter.compute(values, (k, push) => {
      this.frame.code.get(Argument.Scratch);
      push();
      this.frame.code.memory("v128.store", SCRATCH_HEADER_BYTES + 16 * (first + k));
    });
  }

  private accumulate(pointer: number, values: readonly Scalar[], entryOf: (k: number) => number): void {
    this.frame.emitter.compute(values, (k, push) => this.addTo(pointer, entryOf(k), push));
  }

  private addTo(pointer: number, entry: number, push: () => void): void {
    this.frame.addAt(pointer, SCRATCH_HEADER_BYTES + 16 * entry, push);
  }
}
