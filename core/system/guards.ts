import * as vec from "../expression/vector.ts";
import type { Vector3 } from "../expression/vector.ts";
import type { Guard } from "../plugin/context.ts";
import type { Batch } from "./batch.ts";
import type { System } from "./system.ts";

export interface Breach {
  readonly guard: Guard;
  /** The middle of the term's largest group of nodes, now. */
  readonly place: Vector3;
  /** The index of one of its unknowns. */
  readonly near: number;
}

interface Watched {
  readonly batch: Batch;
  readonly guards: readonly Guard[];
  readonly reports: readonly number[];
}

/** Looks for a term that has left the range in which its method holds. */
export class Guards {
  private readonly system: System;
  private readonly watched: readonly Watched[];

  constructor(system: System) {
    const all = [...system.blueprint.guards.values()];
    this.system = system;
    this.watched = system.assembler.batches.flatMap((batch) => {
      const named = all.filter(({ report }) => batch.plan.template.reportNames.includes(report));
      const names = named.length > 0 ? [...batch.kernels.reports.keys()] : [];
      const guards = named.filter(({ report }) => names.includes(report));
      return guards.length > 0 ? [{ batch, guards, reports: guards.map(({ report }) => names.indexOf(report)) }] : [];
    });
  }

  findBreach(): Breach | undefined {
    for (let w = 0; w < this.watched.length; w++) {
      const { batch, guards, reports } = this.watched[w];
      if (!this.system.assembler.active.includes(batch)) continue;
      const values = batch.evaluateReports();
      for (let g = 0; g < guards.length; g++) {
        for (let term = 0; term < batch.plan.items.length; term++) {
          if (values[batch.reportIndex(term, reports[g])] > 0) return this.breachOf(guards[g], batch, term);
        }
      }
    }
    return undefined;
  }

  private breachOf(guard: Guard, { plan }: Batch, term: number): Breach {
    const counts = plan.template.groups.map(({ count }) => count);
    const largest = counts.indexOf(Math.max(...counts));
    const first = counts.slice(0, largest).reduce((total, count) => total + count, 0);
    const nodes = plan.items[term].nodes.slice(first, first + counts[largest]);
    const { q } = this.system.state;
    const points = nodes
      .filter(({ kind }) => kind === "position")
      .map(({ reference, index, size }) => vec.add(reference, vec.from([...q.subarray(index, index + size)])));
    return { guard, place: vec.scale(1 / (points.length || 1), vec.add(vec.ZERO, ...points)), near: nodes[0].index };
  }
}
