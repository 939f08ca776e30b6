import { evaluate } from "../expression/evaluate.ts";
import type { Scalar } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { mul, sum } from "../expression/scalar.ts";
import { type Cell, Tape } from "../expression/tape.ts";
import { isCellLeaf, isHistoryLeaf, probe } from "../terms/leaves.ts";
import { isFieldLeaf } from "../terms/node.ts";
import type { Batch } from "./batch.ts";
import type { BatchPlan, HeldCoordinate } from "./blueprint.ts";
import type { System } from "./system.ts";

/** Formulas of the state, ready to be evaluated again and again. */
export interface Gauge {
  /** The values now. The array is reused. */
  read(): Float64Array;
}

/** Where the values of one report of some terms lie. */
interface ReportEntries {
  readonly batch: Batch;
  readonly indices: Int32Array;
}

/** Measures a system: its formulas, the sums of its reports and the forces that hold its eliminated coordinates. */
export class Gauges {
  private readonly getSystem: () => System;
  /** What has been computed for the reading that is under way carries its number. */
  private reading = 0;
  private readonly tables = new Map<Batch, { reading: number; values: Float64Array }>();
  private residual: Float64Array | undefined;
  private residualReading = -1;

  /** Formulas may be made before the system exists. */
  constructor(getSystem: () => System) {
    this.getSystem = getSystem;
  }

  gauge(formulas: readonly Scalar[]): Gauge {
    const { state, clock } = this.getSystem();
    const refreshes: (() => void)[] = [];
    const byNodes = new Graph(formulas).map(({ leaf }) => {
      if (!leaf || !isFieldLeaf(leaf) || !leaf.field.shapes) return undefined;
      const { nodes, shapes } = leaf.field;
      return sum(nodes.map((node, a) => mul(shapes[a], node.leaves(leaf.order)[leaf.component])));
    });
    const tape = new Tape(byNodes, (node): Cell => {
      const leaf = node.leaf!;
      if (isFieldLeaf(leaf))
        return { array: state.all, index: state.locate(leaf.field.nodes[0], leaf.order, leaf.component) };
      if (isHistoryLeaf(leaf)) return { array: state.slots, index: leaf.slot };
      if (isCellLeaf(leaf) && leaf.refresh) refreshes.push(leaf.refresh);
      return clock.locate(node);
    });
    const read = (): Float64Array => {
      this.reading++;
      for (let k = 0; k < refreshes.length; k++) refreshes[k]();
      return tape.run();
    };
    return { read };
  }

  /** The values of many formulas now, without the work of preparing a gauge. */
  readOnce(formulas: Graph): Float64Array {
    const { state, clock } = this.getSystem();
    this.reading++;
    return evaluate(formulas, (node) => {
      const leaf = node.leaf!;
      if (isHistoryLeaf(leaf)) return state.slots[leaf.slot];
      if (isFieldLeaf(leaf)) {
        const { nodes, shapes = [1] } = leaf.field;
        return shapes.reduce(
          (all, shape, a) => all + shape * state.all[state.locate(nodes[a], leaf.order, leaf.component)],
          0,
        );
      }
      if (isCellLeaf(leaf)) leaf.refresh?.();
      const { array, index } = clock.locate(node);
      return array[index];
    });
  }

  /** The sum of a report over the terms that act, of one declaration or of all. */
  total(report: string, owner: string | undefined): Scalar {
    let entries: ReportEntries[] | undefined;
    return probe(report, (into) => {
      entries ??= this.entriesOf(report, owner);
      into[0] = 0;
      for (let k = 0; k < entries.length; k++) {
        const { batch, indices } = entries[k];
        if (!this.getSystem().assembler.active.includes(batch)) continue;
        const values = this.tableOf(batch);
        for (let j = 0; j < indices.length; j++) into[0] += values[indices[j]];
      }
    });
  }

  /** One report of one term. */
  report(report: string, plan: BatchPlan, term: number): Scalar {
    return probe(report, (into) => {
      const batch = this.getSystem().assembler.active.find((candidate) => candidate.plan === plan);
      const number = batch ? [...batch.kernels.reports.keys()].indexOf(report) : -1;
      into[0] = number < 0 ? 0 : this.tableOf(batch!)[batch!.reportIndex(term, number)];
    });
  }

  /** For each declaration that has the report, its largest value over the terms that act. */
  largest(report: string): Record<string, number> {
    const largest: Record<string, number> = {};
    for (const batch of this.getSystem().assembler.active) {
      if (!batch.plan.template.reportNames.includes(report)) continue;
      const number = [...batch.kernels.reports.keys()].indexOf(report);
      const values = batch.evaluateReports();
      batch.plan.items.forEach(({ owner: { name } }, term) => {
        largest[name] = Math.max(
          Object.hasOwn(largest, name) ? largest[name] : 0,
          values[batch.reportIndex(term, number)],
        );
      });
    }
    return largest;
  }

  /** What a joint applies to a coordinate that it holds: what is left of that coordinate's equation. */
  holdingForce(held: HeldCoordinate): Scalar {
    const measure = (into: Float64Array): void => {
      const system = this.getSystem();
      this.residual ??= system.vector();
      if (this.residualReading !== this.reading) system.assembler.residual(this.residual);
      this.residualReading = this.reading;
      into[0] = system.constraints.held.includes(held) ? this.residual[held.index] : 0;
    };
    return probe("the force of a joint", measure, held.index);
  }

  constraintError(): Scalar {
    let errors: Float64Array | undefined;
    return probe("the constraint error", (into) => {
      const system = this.getSystem();
      errors ??= system.vector();
      system.assembler.conditions(0, errors);
      system.constraints.heldErrors(0, errors);
      into[0] = 0;
      for (let i = 0; i < errors.length; i++) into[0] = Math.max(into[0], Math.abs(errors[i]));
    });
  }

  private entriesOf(report: string, owner: string | undefined): ReportEntries[] {
    return this.getSystem().assembler.batches.flatMap((batch) => {
      const { plan } = batch;
      const number = [...batch.kernels.reports.keys()].indexOf(report);
      const terms =
        number < 0
          ? []
          : [...plan.items.keys()].filter((term) => owner === undefined || plan.items[term].owner.name === owner);
      return terms.length === 0
        ? []
        : [{ batch, indices: Int32Array.from(terms, (term) => batch.reportIndex(term, number)) }];
    });
  }

  private tableOf(batch: Batch): Float64Array {
    let table = this.tables.get(batch);
    if (!table) this.tables.set(batch, (table = { reading: this.reading, values: batch.evaluateReports() }));
    if (table.reading !== this.reading) batch.evaluateReports();
    table.reading = this.reading;
    return table.values;
  }
}
