import type { KernelCompiler, KernelKind, Kernels } from "../kernel/compiler.ts";
import { Layout, SCRATCH_HEADER_BYTES } from "../kernel/layout.ts";
import { isColumnLeaf, updatesOf } from "../terms/template.ts";
import type { Arena } from "../wasm/arena.ts";
import type { Exported } from "../wasm/module.ts";
import type { BatchPlan } from "./blueprint.ts";
import type { State } from "./state.ts";

function pointHistoryColumns({ template }: BatchPlan): number[] {
  return template.parts.histories.flatMap((history) =>
    typeof history !== "number" && history.leaf && isColumnLeaf(history.leaf) ? [history.leaf.column] : [],
  );
}

/** The columns in which all terms agree need no copy for each term. The shapes of a field stay together. */
function findSharedColumns(plan: BatchPlan): boolean[] {
  const { template, items } = plan;
  const width = template.columnCount + 1;
  const shared = Array.from({ length: width }, () => !template.invariants);
  const first = items[0].numbers;
  for (const numbers of new Set(items.map((item) => item.numbers))) {
    if (numbers === first) continue;
    for (let k = 0; k < first.length; k++) if (numbers[k] !== first[k]) shared[k % width] = false;
  }
  for (const column of pointHistoryColumns(plan)) shared[column] = false;
  for (const { shapes, group } of template.fields) {
    const end = shapes + template.groups[group].count;
    if (shapes >= 0 && shared.slice(shapes, end).includes(false)) shared.fill(false, shapes, end);
  }
  return shared;
}

/** Gives each pair of terms the number of its table of own numbers. Pairs whose terms share their numbers share one. */
function numberTables({ items }: BatchPlan): { tableOfPair: number[]; count: number } {
  const tables = new Map<unknown, Map<unknown, number>>();
  const tableOfPair: number[] = [];
  let count = 0;
  for (let term = 0; term < items.length; term += 2) {
    const [first, second] = [items[term].numbers, (items[term + 1] ?? items[term]).numbers];
    const withFirst = tables.get(first) ?? new Map<unknown, number>();
    tables.set(first, withFirst);
    if (!withFirst.has(second)) withFirst.set(second, count++);
    tableOfPair.push(withFirst.get(second)!);
  }
  return { tableOfPair, count };
}

/** The terms of one structure, laid out in memory for their kernels. */
export class Batch {
  readonly plan: BatchPlan;
  readonly kernels: Kernels;
  readonly layout: Layout;
  /** The terms' own numbers, which include the history of their points. */
  readonly own: Float64Array;
  readonly hasPointHistory: boolean;
  readonly updatesAtStep: boolean;
  readonly updatesAtTangent: boolean;
  private readonly arena: Arena;
  private readonly state: State;
  private readonly addresses: Int32Array;
  private readonly shared: Float64Array;
  private readonly compiled = new Map<KernelKind, Exported>();
  private entryAddresses: Int32Array | undefined;
  private scratch: Float64Array | undefined;
  private reportTable: Float64Array | undefined;

  constructor(plan: BatchPlan, arena: Arena, state: State, compiler: KernelCompiler) {
    this.plan = plan;
    this.arena = arena;
    this.state = state;
    const layout = (this.layout = new Layout(plan.template, plan.points, findSharedColumns(plan)));
    this.kernels = compiler.kernelsFor(layout);
    this.hasPointHistory = pointHistoryColumns(plan).length > 0;
    this.updatesAtStep = updatesOf(plan.template, "step").next.length > 0;
    this.updatesAtTangent = updatesOf(plan.template, "tangent").next.length > 0;
    this.addresses = arena.integers(this.lanes * layout.addressCount);
    const { tableOfPair, count } = numberTables(plan);
    this.own = arena.doubles(2 * count * layout.ownCount * plan.points);
    this.shared = arena.doubles(2 * layout.sharedCount * plan.points);
    for (let lane = 0, written = 0; lane < this.lanes; lane++) {
      const table = tableOfPair[lane >> 1];
      this.writeAddresses(lane, table);
      if (table < written) continue;
      this.writeNumbers(lane, table);
      written += lane & 1;
    }
    if (plan.template.invariants) this.makeScratch();
  }

  get hasConditions(): boolean {
    return this.plan.template.parts.conditions.length > 0;
  }

  /** Adds into a vector in the arena. */
  addVector(kind: KernelKind, into: Float64Array): void {
    this.run(kind, (into.byteOffset - this.state.all.byteOffset) | 0);
  }

  /** Adds into the matrix given to `connect`. */
  addTangent(coefficients: Float64Array): void {
    const scratch = this.scratch!;
    for (let k = 0; k < coefficients.length; k++) scratch[k] = coefficients[k];
    this.run("tangent", this.entryAddresses!.byteOffset);
  }

  commit(): void {
    if (this.updatesAtStep) this.run("commit", 0);
  }

  /** Evaluates the reports. That numbered `r` of term `k` is then at `reportIndex(k, r)` of the result. */
  evaluateReports(): Float64Array {
    this.reportTable ??= this.arena.doubles(this.lanes * this.kernels.reports.size);
    this.run("reports", this.reportTable.byteOffset);
    return this.reportTable;
  }

  reportIndex(term: number, report: number): number {
    return this.laneIndex(term, this.kernels.reports.size, report);
  }

  /** Where in `own` the histories of the points lie: by term, then by point. */
  historyPlaces(): Int32Array {
    const { points, placeOfColumn, ownCount } = this.layout;
    const columns = pointHistoryColumns(this.plan);
    return new Int32Array(this.lanes * points * columns.length).map((_, k) => {
      const point = Math.floor(k / columns.length);
      const entry = (point % points) * ownCount + placeOfColumn[columns[k % columns.length]];
      return this.laneIndex(Math.floor(point / points), ownCount * points, entry);
    });
  }

  /** Writes the row and column in the system of each entry of a term's matrix. */
  listEntries(term: number, rows: Int32Array, columns: Int32Array): void {
    const { groups } = this.plan.template;
    const { nodes } = this.plan.items[term];
    const firstNode = [0];
    for (const { count } of groups) firstNode.push(firstNode[firstNode.length - 1] + count);
    let entry = 0;
    for (const { rowGroup, columnGroup, pairs } of this.kernels.plan.blocks) {
      for (let b = firstNode[columnGroup]; b < firstNode[columnGroup + 1]; b++) {
        const column = this.state.indexOf(nodes[b]);
        for (let a = firstNode[rowGroup]; a < firstNode[rowGroup + 1]; a++) {
          const row = this.state.indexOf(nodes[a]);
          for (let p = 0; p < pairs.length; p++, entry++) {
            rows[entry] = row + pairs[p][0];
            columns[entry] = column + pairs[p][1];
          }
        }
      }
    }
  }

  /** Ties the terms' matrices to the system's. `positions` holds the place in `matrix` of each entry of each term. */
  connect(matrix: Float64Array, positions: Int32Array): void {
    const { entryCount } = this.kernels.plan;
    const addresses = (this.entryAddresses = this.arena.integers(this.lanes * entryCount));
    this.makeScratch();
    const terms = this.plan.items.length;
    const spare = this.arena.doubles(1).byteOffset;
    for (let term = 0; term < this.lanes; term++) {
      const first = this.laneIndex(term, entryCount, 0);
      for (let e = 0; e < entryCount; e++) {
        addresses[first + 2 * e] = term < terms ? matrix.byteOffset + 8 * positions[term * entryCount + e] : spare;
      }
    }
  }

  /** The number of terms, rounded up to whole pairs. The last term then stands in both lanes. */
  private get lanes(): number {
    return 2 * Math.ceil(this.plan.items.length / 2);
  }

  private laneIndex(lane: number, width: number, entry: number): number {
    return 2 * ((lane >> 1) * width + entry) + (lane & 1);
  }

  private makeScratch(): void {
    const { entryCount, workCount } = this.kernels.plan;
    this.scratch ??= this.arena.doubles(SCRATCH_HEADER_BYTES / 8 + 2 * (entryCount + workCount));
  }

  private run(kind: KernelKind, target: number): void {
    let kernel = this.compiled.get(kind);
    if (!kernel) this.compiled.set(kind, (kernel = this.kernels.instantiate(kind, this.arena)));
    const { addresses, shared } = this;
    const scratch = this.scratch ? this.scratch.byteOffset : 0;
    const stride = 8 * this.state.size;
    kernel(this.plan.items.length, addresses.byteOffset, shared.byteOffset, stride, target, scratch);
  }

  private writeAddresses(lane: number, table: number): void {
    const { state, addresses } = this;
    const { nodes, slots } = this.plan.items[Math.min(lane, this.plan.items.length - 1)];
    let next = this.laneIndex(lane, this.layout.addressCount, 0) - 2;
    for (const node of nodes) {
      addresses[(next += 2)] = state.all.byteOffset + 8 * state.indexOf(node);
      if (node.kind === "rotation") addresses[(next += 2)] = state.all.byteOffset + 8 * state.locate(node, 0, 0);
    }
    for (const slot of slots) addresses[(next += 2)] = state.slots.byteOffset + 8 * slot;
    addresses[next + 2] = this.own.byteOffset + 16 * table * this.layout.ownCount * this.layout.points;
  }

  private writeNumbers(lane: number, table: number): void {
    const { points, shared, placeOfColumn, ownCount, sharedCount } = this.layout;
    const { numbers } = this.plan.items[Math.min(lane, this.plan.items.length - 1)];
    const first = this.laneIndex(2 * table + (lane & 1), ownCount * points, 0);
    for (let p = 0, k = 0; p < points; p++) {
      for (let column = 0; column < shared.length; column++, k++) {
        if (!shared[column]) this.own[first + 2 * (p * ownCount + placeOfColumn[column])] = numbers[k];
        else if (lane < 2) this.shared[2 * (p * sharedCount + placeOfColumn[column]) + lane] = numbers[k];
      }
    }
  }
}
