import type { Scalar } from "../expression/expr.ts";
import { mul, sum } from "../expression/scalar.ts";
import type { Direction } from "../terms/equations.ts";
import { type Template, updatesOf } from "../terms/template.ts";
import { I32, V128 } from "../wasm/code.ts";
import type { Frame } from "./frame.ts";
import { Argument, SCRATCH_HEADER_BYTES } from "./layout.ts";

/** The part of a term's matrix between two groups. It is stored by column node, then row node, then pair. */
export interface Block {
  readonly rowGroup: number;
  readonly columnGroup: number;
  /** The pairs of components that may be non-zero. */
  readonly pairs: readonly (readonly [row: number, column: number])[];
  readonly firstEntry: number;
}

/** The pointwise tangent of a template, and the entries of a term's matrix that it can reach. */
export class TangentPlan {
  readonly blocks: Block[] = [];
  readonly entryCount: number;
  readonly matrix: readonly (readonly Scalar[])[];
  private readonly template: Template;
  private readonly directions: readonly Direction[];

  constructor(template: Template, directions: readonly Direction[], matrix: readonly (readonly Scalar[])[]) {
    this.template = template;
    this.directions = directions;
    this.matrix = matrix;
    let entries = 0;
    template.groups.forEach((rows, rowGroup) =>
      template.groups.forEach((columns, columnGroup) => {
        const pairs = Array.from({ length: rows.size * columns.size }, (_, k) => {
          return [Math.floor(k / columns.size), k % columns.size] as const;
        }).filter(([i, j]) => this.couples(this.directionsOf(rowGroup, i), this.directionsOf(columnGroup, j)));
        if (pairs.length > 0) this.blocks.push({ rowGroup, columnGroup, pairs, firstEntry: entries });
        entries += pairs.length * rows.count * columns.count;
      }),
    );
    this.entryCount = entries;
  }

  directionsOf(group: number, component: number): number[] {
    const { directions, template } = this;
    return [...directions.keys()].filter(
      (d) => directions[d].component === component && template.fields[directions[d].field].group === group,
    );
  }

  shapesOf(direction: number): number {
    return this.template.fields[this.directions[direction].field].shapes;
  }

  /** Either way round, because the system's pattern is symmetric. */
  private couples(rows: number[], columns: number[]): boolean {
    return rows.some((r) => columns.some((c) => this.matrix[r][c] !== 0 || this.matrix[c][r] !== 0));
  }
}

/** Sums each pair's matrix over its points in the scratch space, then adds it into the system's matrix. */
export function emitTangent(frame: Frame, plan: TangentPlan): void {
  const size = plan.matrix.length;
  const { histories, next } = updatesOf(frame.layout.template, "tangent");
  const atPoint = (bound: Scalar[]): void => {
    const kept = frame.emitter.keep(bound.map((value, k) => (k < size * size ? mul(frame.weight, value) : value)));
    frame.storeHistories(histories, kept.slice(size * size));
    for (const block of plan.blocks) emitBlock(frame, plan, block, (row, column) => kept[size * row + column]);
  };
  frame.forEachPair(
    () =>
      frame.whenActive(() => {
        frame.forEachPoint([...plan.matrix.flat(), ...next], atPoint);
        emitScatter(frame, plan.entryCount);
      }),
    8 * plan.entryCount,
  );
}

/** Loops over the nodes rather than unrolling them, so that the code of a large element stays small. */
function emitBlock(frame: Frame, plan: TangentPlan, block: Block, at: (row: number, column: number) => Scalar): void {
  const { code, emitter } = frame;
  const { rowGroup, columnGroup, pairs } = block;
  const entry = code.local(I32);
  code.get(Argument.Scratch).i32(SCRATCH_HEADER_BYTES + 16 * block.firstEntry);
  code.op("i32.add").set(entry);
  forEachNode(frame, plan, columnGroup, (columnShape) => {
    const rowsOfPair = pairs.map(([i]) => plan.directionsOf(rowGroup, i));
    const halves = emitter.keep(
      pairs.flatMap(([, j], p) =>
        rowsOfPair[p].map((r) => sum(plan.directionsOf(columnGroup, j).map((c) => mul(columnShape(c), at(r, c))))),
      ),
    );
    forEachNode(frame, plan, rowGroup, (rowShape) => {
      let half = 0;
      const values = rowsOfPair.map((rows) => sum(rows.map((r) => mul(rowShape(r), halves[half++]))));
      emitter.compute(values, (p, push) => {
        if (values[p] === 0) return;
        code
          .get(entry)
          .get(entry)
          .memory("v128.load", 16 * p);
        push();
        code.op("f64x2.add").memory("v128.store", 16 * p);
      });
      code.increment(entry, 16 * pairs.length);
    });
  });
}

function forEachNode(
  frame: Frame,
  plan: TangentPlan,
  group: number,
  body: (shapeOf: (direction: number) => Scalar) => void,
): void {
  const { code } = frame;
  const { count } = frame.layout.template.groups[group];
  const offset = count > 1 ? code.local(I32) : undefined;
  const shapes: Scalar[] = [];
  const shapeOf = (direction: number): Scalar => {
    const column = plan.shapesOf(direction);
    return column < 0 ? 1 : (shapes[column] ??= frame.column(column, offset));
  };
  if (offset === undefined) return body(shapeOf);
  code.i32(0).set(offset);
  code.repeat(() => {
    body(shapeOf);
    code
      .increment(offset, 16)
      .get(offset)
      .i32(16 * count);
    code.op("i32.lt_u");
  });
}

/** The second lane of a batch's odd last pair points at a spare entry, so this needs no test for it. */
function emitScatter(frame: Frame, entryCount: number): void {
  const { code } = frame;
  const [from, to, value] = [code.local(I32), code.local(I32), code.local(V128)];
  code.get(Argument.Scratch).set(from).get(Argument.Target).set(to);
  code.repeat(() => {
    code.get(from).memory("v128.load", SCRATCH_HEADER_BYTES).set(value).get(from);
    frame.emitter.constant(0);
    code.memory("v128.store", SCRATCH_HEADER_BYTES);
    for (const lane of [0, 1]) {
      code.get(to).memory("i32.load", 4 * lane);
      frame.addLaneTo(value, lane, 0);
    }
    code.increment(from, 16).increment(to, 8);
    code
      .get(to)
      .get(Argument.Target)
      .op("i32.sub")
      .i32(8 * entryCount);
    code.op("i32.lt_u");
  });
}
