import type { Scalar } from "../expression/expr.ts";
import { mul, sum } from "../expression/scalar.ts";
import type { Direction, Equations } from "../terms/equations.ts";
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

/** The entries of a term's matrix that may be non-zero. */
export interface MatrixPlan {
  readonly blocks: readonly Block[];
  readonly entryCount: number;
  /** The numbers that every kernel of a term keeps in the scratch space, after the matrix. */
  readonly workCount: number;
}

/** With fewer nodes in a group, copying one half of its block costs as much as computing it. */
const FEWEST_MIRRORED = 6;

/** The pointwise tangent of a template, and the entries of a term's matrix that it can reach. */
export class TangentPlan implements MatrixPlan {
  readonly blocks: Block[] = [];
  readonly entryCount: number;
  readonly workCount = 0;
  /** Whether only the lower half of each block on the diagonal is summed over the points. */
  readonly isMirrored: boolean;
  readonly matrix: readonly (readonly Scalar[])[];
  private readonly template: Template;
  private readonly directions: readonly Direction[];

  constructor(template: Template, equations: Equations) {
    this.template = template;
    this.directions = equations.directions;
    this.isMirrored = template.groups.some(({ count }) => count >= FEWEST_MIRRORED) && equations.isSymmetric;
    const matrix = equations.tangent();
    this.matrix = this.isMirrored
      ? matrix.map((row, r) => row.map((entry, c) => (r < c ? matrix[c][r] : entry)))
      : matrix;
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

  mirrors({ rowGroup, columnGroup }: Block): boolean {
    return this.isMirrored && rowGroup === columnGroup && this.template.groups[rowGroup].count > 1;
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
        for (const block of plan.blocks) if (plan.mirrors(block)) emitMirror(frame, block);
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
  forEachNode(frame, plan, columnGroup, undefined, (columnShape, columnOffset) => {
    const first = plan.mirrors(block) ? columnOffset : undefined;
    if (first !== undefined) code.get(first).i32(pairs.length).op("i32.mul").get(entry).op("i32.add").set(entry);
    const rowsOfPair = pairs.map(([i]) => plan.directionsOf(rowGroup, i));
    const halves = emitter.keep(
      pairs.flatMap(([, j], p) =>
        rowsOfPair[p].map((r) => sum(plan.directionsOf(columnGroup, j).map((c) => mul(columnShape(c), at(r, c))))),
      ),
    );
    forEachNode(frame, plan, rowGroup, first, (rowShape) => {
      let half = 0;
      const values = rowsOfPair.map((rows) => sum(rows.map((r) => mul(rowShape(r), halves[half++]))));
      emitter.compute(values, (p, push) => {
        if (values[p] !== 0) frame.addAt(entry, 16 * p, push);
      });
      code.increment(entry, 16 * pairs.length);
    });
  });
}

/** Fills the upper half of a block on the diagonal from the lower. */
function emitMirror(frame: Frame, { rowGroup, pairs, firstEntry }: Block): void {
  const { code } = frame;
  const { count } = frame.layout.template.groups[rowGroup];
  const [rowBytes, columnBytes] = [16 * pairs.length, 16 * pairs.length * count];
  const start = SCRATCH_HEADER_BYTES + 16 * firstEntry;
  const [column, row, from, to] = [0, 1, 2, 3].map(() => code.local(I32));
  const point = (local: number, a: number, b: number): void => {
    code.get(a).i32(rowBytes).op("i32.mul").get(b).i32(columnBytes).op("i32.mul").op("i32.add");
    code.get(Argument.Scratch).op("i32.add").set(local);
  };
  code.i32(1).set(column);
  code.repeat(() => {
    code.i32(0).set(row);
    code.repeat(() => {
      point(to, row, column);
      point(from, column, row);
      pairs.forEach(([i, j], p) => {
        const opposite = pairs.findIndex((pair) => pair[0] === j && pair[1] === i);
        code.get(to).get(from);
        code.memory("v128.load", start + 16 * opposite).memory("v128.store", start + 16 * p);
      });
      code.increment(row, 1).get(row).get(column).op("i32.lt_u");
    });
    code.increment(column, 1).get(column).i32(count).op("i32.lt_u");
  });
}

/** `first` is a local that holds the offset of the shapes of the first node to visit. */
function forEachNode(
  frame: Frame,
  plan: TangentPlan,
  group: number,
  first: number | undefined,
  body: (shapeOf: (direction: number) => Scalar, offset?: number) => void,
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
  (first === undefined ? code.i32(0) : code.get(first)).set(offset);
  code.repeat(() => {
    body(shapeOf, offset);
    code
      .increment(offset, 16)
      .get(offset)
      .i32(16 * count);
    code.op("i32.lt_u");
  });
}

/** The second lane of a batch's odd last pair points at a spare entry, so this needs no test for it. */
export function emitScatter(frame: Frame, entryCount: number): void {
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
