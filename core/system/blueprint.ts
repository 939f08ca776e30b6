import type { Scalar } from "../expression/expr.ts";
import { Identities } from "../expression/identities.ts";
import type { SourceLocation } from "../model/diagnostic.ts";
import type { Conditions, Guard, InitialVelocity, ProfileSource, WaveBand } from "../plugin/context.ts";
import { Setting } from "../terms/leaves.ts";
import type { Node } from "../terms/node.ts";
import type { Template } from "../terms/template.ts";
import type { Integrand, Signal } from "./clock.ts";

/** The analyses in which some terms act. */
export interface Phase {
  /** All, if left out. */
  readonly analyses: readonly string[] | undefined;
  readonly level: Setting;
}

/** The declaration that a node, a term or a condition belongs to. */
export interface Owner {
  readonly kind: string;
  readonly name: string;
  readonly location: SourceLocation | undefined;
  readonly phase: Phase;
}

export interface TermItem {
  readonly owner: Owner;
  /** The nodes of each group in turn. */
  readonly nodes: readonly Node[];
  readonly slots: readonly number[];
  /** For each point, the template's columns and then the weight. */
  readonly numbers: ArrayLike<number>;
}

export interface BatchPlan {
  readonly template: Template;
  readonly points: number;
  readonly phase: Phase;
  readonly items: TermItem[];
}

export interface NodeRecord {
  readonly node: Node;
  readonly owner: Owner;
  /** The size of a large change, for a node whose kind does not say. */
  readonly typicalValue?: number;
}

export interface RowRecord {
  readonly owner: Owner;
  readonly measure: keyof Conditions;
}

/** A condition that fixes one coordinate as a function of time, and so needs no multiplier. */
export interface HeldCoordinate {
  readonly owner: Owner;
  readonly index: number;
  /** The signal that gives its value. */
  readonly slot: number;
}

/** All that the declarations of a model have added, before any memory is laid out. */
export class Blueprint {
  readonly nodes: NodeRecord[] = [];
  readonly rows: RowRecord[] = [];
  readonly held: HeldCoordinate[] = [];
  readonly rotations: number[] = [];
  readonly batches = new Map<string, BatchPlan>();
  readonly signals: Signal[] = [];
  readonly integrands: Integrand[] = [];
  /** The first value of each slot. */
  readonly slots: number[] = [];
  readonly phases = new Map<string, Phase>();
  readonly initialVelocities: (InitialVelocity & { readonly owner: Owner })[] = [];
  readonly initialDisplacements = new Map<Node, readonly number[]>();
  /** The declarations that gave goals, each in the phase of its fit. */
  readonly fitted: Owner[] = [];
  readonly guards = new Map<string, Guard>();
  readonly waves: WaveBand[] = [];
  readonly profiles: ProfileSource[] = [];
  /** The warnings that a run has yet to give, by their messages. */
  readonly alarms = new Map<string, { readonly hint?: string; readonly raised: Scalar[] }>();
  /** Points beyond the nodes that count towards the size of the model. */
  readonly landmarks: (readonly number[])[] = [];
  readonly running = new Setting("running", 0);
  readonly steady = new Setting("steady", 0);
  readonly vibrating = new Setting("vibrating", 0);
  /** The slot that is 1 until a step's first tangent has been formed. */
  readonly firstTangentSlot = this.slots.push(1) - 1;
  coordinates = 0;
  private readonly slotOfSignal = new Map<number, number>();
  private readonly identities = new Identities();

  phase(analyses: readonly string[] | undefined): Phase {
    const key = analyses?.toSorted().join() ?? "";
    if (!this.phases.has(key)) this.phases.set(key, { analyses, level: new Setting(`level ${key}`, 0) });
    return this.phases.get(key)!;
  }

  /** The first of the three slots of a function of time. */
  signal(formula: Scalar): number {
    const identity = this.identities.of(formula);
    let slot = this.slotOfSignal.get(identity);
    if (slot === undefined) {
      slot = this.slots.push(0, 0, 0) - 3;
      this.slotOfSignal.set(identity, slot);
      this.signals.push({ formula, slot });
    }
    return slot;
  }

  batch(key: string, points: number, phase: Phase, makeTemplate: () => Template): BatchPlan {
    const fullKey = `${phase.level.formula.leaf!.name} ${points} ${key}`;
    let batch = this.batches.get(fullKey);
    if (!batch) this.batches.set(fullKey, (batch = { template: makeTemplate(), points, phase, items: [] }));
    return batch;
  }
}
