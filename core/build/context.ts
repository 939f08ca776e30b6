import { FITTING } from "../assembly/initial-fields.ts";
import { rate } from "../expression/calculus.ts";
import { Depends, type Expr, leafOf, parameter, type Scalar } from "../expression/expr.ts";
import { add, atan2, div, floor, mul, select, square, sub, sum } from "../expression/scalar.ts";
import * as vec from "../expression/vector.ts";
import type { Vector3 } from "../expression/vector.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { BuildContext, Conditions, Goal } from "../plugin/context.ts";
import { Blueprint, type Owner } from "../system/blueprint.ts";
import type { Gauges } from "../system/gauges.ts";
import { type HistoryLeaf, Setting, type UpdateTime } from "../terms/leaves.ts";
import { Node, type NodeKind } from "../terms/node.ts";
import type { Physics, RowShare, Term } from "../terms/physics.ts";
import { asSingleCoordinate } from "./elimination.ts";
import { createGround } from "./ground.ts";
import { type AnyIntegral, TermCollector } from "./term-collector.ts";

export type Complain = (
  severity: Diagnostic["severity"],
  message: string,
  detail?: { key?: string; hint?: string },
) => void;

const MEASURES = ["lengths", "angles", "speeds"] as const;

function historyLeaf(slot: number, updated: UpdateTime): Expr {
  const leaf: HistoryLeaf = { name: "history", depends: Depends.State, slot, updated };
  return leafOf(leaf);
}

/** Fills a blueprint, through one context for each declaration. */
export class Workshop {
  readonly blueprint = new Blueprint();
  private readonly model: Model;
  private readonly gauges: Gauges;
  private readonly terms: TermCollector;
  private readonly common: Pick<
    BuildContext,
    | "vibrating"
    | "space"
    | "dimension"
    | "gravity"
    | "ground"
    | "running"
    | "steady"
    | "hasSteadyAnalysis"
    | "firstTangent"
  >;
  private readonly heldCoordinates = new Set<number>();
  private secant: Setting | undefined;
  private readonly offeredSecants: ((isOn: Scalar) => void)[] = [];

  constructor(model: Model, gauges: Gauges, hasSteadyAnalysis: boolean) {
    const { blueprint } = this;
    this.model = model;
    this.gauges = gauges;
    this.terms = new TermCollector(blueprint, vec.scale(blueprint.phase(undefined).level.formula, model.gravity));
    this.common = {
      space: model.space,
      dimension: model.space === "planar" ? 2 : 3,
      gravity: model.gravity,
      ground: createGround(blueprint.landmarks),
      running: blueprint.running.formula,
      steady: blueprint.steady.formula,
      hasSteadyAnalysis,
      vibrating: blueprint.vibrating.formula,
      firstTangent: historyLeaf(blueprint.firstTangentSlot, "tangent"),
    };
  }

  get ground(): BuildContext["ground"] {
    return this.common.ground;
  }

  /** A plain object of closures, so that a plugin may spread it to wrap one of them. `complain` throws for an error. */
  contextFor(owner: Owner, complain: Complain, whenConnected: BuildContext["whenConnected"]): BuildContext {
    const { blueprint, gauges } = this;
    return {
      name: owner.name,
      level: owner.phase.level.formula,
      fail: (message, detail) => complain("error", message, detail) as never,
      warn: (message, detail) => complain("warning", message, detail),
      warnIf: (condition, message, hint) => this.warnIf(owner, condition, message, hint),
      node: (kind: NodeKind, detail?: Vector3 | number, typical?: number) => this.node(owner, kind, detail, typical),
      addTerm: (physics) => this.addTerm(owner, physics),
      addIntegral: (integral) => this.terms.addIntegral(integral as unknown as AnyIntegral, owner),
      addInvariants: (nodes, form, retardation = 0) => this.terms.addInvariants(nodes, form, retardation, owner),
      constrain: (conditions) => this.constrain(owner, conditions),
      constraintRow: (measure) => this.row(owner, measure),
      whenSecant: (offer) => {
        if (this.secant) offer(this.secant.formula);
        else this.offeredSecants.push(offer);
      },
      useSecants: () => this.useSecants(),
      whenConnected,
      giveVelocity: (given) => void blueprint.initialVelocities.push({ ...given, owner }),
      giveDisplacement: (node, displacement) => void blueprint.initialDisplacements.set(node, displacement),
      giveGoals: (what, goals) => this.giveGoals(owner, what, goals),
      addGuard: (guard) => void blueprint.guards.set(guard.report, guard),
      addWaves: (band) => void blueprint.waves.push(band),
      history: (initial, updated = "step") => this.history(initial, updated),
      unwrap: (sine, cosine) => this.unwrap(owner, sine, cosine),
      integrate: (formula) => this.integrate(formula),
      total: (report, of) => gauges.total(report, of),
      constraintError: () => gauges.constraintError(),
      addProfile: (profile) => void blueprint.profiles.push(profile),
      // Last, because V8 builds a literal that starts with a spread one property at a time.
      ...this.common,
    };
  }

  private node(owner: Owner, kind: NodeKind, detail?: Vector3 | number, typicalValue?: number): Node {
    const { blueprint } = this;
    if ((kind === "angle" || kind === "rotation") && (kind === "angle") !== (this.model.space === "planar")) {
      throw new TypeError(`a ${this.model.space} model has no node of the kind "${kind}"`);
    }
    const size = typeof detail === "number" ? detail : kind === "angle" ? 1 : this.common.dimension;
    const rotationIndex = kind === "rotation" ? blueprint.rotations.push(blueprint.coordinates) - 1 : -1;
    const node = new Node(
      kind,
      size,
      blueprint.coordinates,
      typeof detail === "object" ? detail : vec.ZERO,
      rotationIndex,
    );
    blueprint.coordinates += size;
    blueprint.nodes.push({ node, owner, typicalValue });
    return node;
  }

  private addTerm(owner: Owner, physics: Physics): Term {
    const [batch, term] = this.terms.addTerm(physics, owner);
    return { report: (name) => this.gauges.report(name, batch, term) };
  }

  private giveGoals(giver: Owner, what: keyof typeof FITTING, goals: readonly Goal[]): void {
    const { fitted } = this.blueprint;
    const phase = this.blueprint.phase([FITTING[what]]);
    let owner = fitted.findLast((known) => known.name === giver.name && known.phase === phase);
    if (!owner) fitted.push((owner = { ...giver, phase }));
    const rates = rate(goals.map(({ value }) => value));
    const misses = goals.map(({ value, target, weight }, k) => {
      const wanted = sub(parameter(target), what === "position" ? value : 0);
      return mul(parameter(weight), square(sub(rates[k], wanted)));
    });
    this.addTerm(owner, { dissipation: sum(misses) });
  }

  private row(owner: Owner, measure: keyof Conditions): Node {
    return new Node("multiplier", 1, this.blueprint.rows.push({ owner, measure }) - 1);
  }

  private constrain(owner: Owner, conditions: Conditions): Scalar[] {
    const rows: RowShare[] = [];
    const multipliers = MEASURES.flatMap((measure) =>
      (conditions[measure] ?? []).map((value): Scalar => {
        if (value === 0) return 0;
        const eliminated = measure === "speeds" ? undefined : this.eliminate(owner, value);
        if (eliminated !== undefined) return eliminated;
        const row = this.row(owner, measure);
        rows.push({ row, value });
        return row.displacement[0];
      }),
    );
    if (rows.length > 0) this.addTerm(owner, { rows });
    return multipliers;
  }

  /** Holds a coordinate in place of a condition, if it can, and gives the multiplier that the condition would have. */
  private eliminate(owner: Owner, condition: Scalar): Scalar | undefined {
    const single = asSingleCoordinate(condition);
    if (!single || this.heldCoordinates.has(single.index)) return undefined;
    this.heldCoordinates.add(single.index);
    const held = { owner, index: single.index, slot: this.blueprint.signal(single.value) };
    this.blueprint.held.push(held);
    return div(this.gauges.holdingForce(held), -single.coefficient);
  }

  private history(initial: number, updated: UpdateTime): Expr {
    return historyLeaf(this.blueprint.slots.push(initial) - 1, updated);
  }

  private warnIf(owner: Owner, condition: Scalar, message: string, hint?: string): void {
    const before = this.history(0, "step");
    const raised = select(condition, 1, before);
    this.addTerm(owner, { updates: [[before, raised]] });
    const { alarms } = this.blueprint;
    if (!alarms.has(message)) alarms.set(message, { hint, raised: [] });
    alarms.get(message)!.raised.push(raised);
  }

  private useSecants(): Setting {
    const secant = (this.secant ??= new Setting("secant", 0));
    for (const offer of this.offeredSecants.splice(0)) offer(secant.formula);
    return secant;
  }

  private unwrap(owner: Owner, sine: Scalar, cosine: Scalar): Scalar {
    const principal = atan2(sine, cosine);
    if (typeof principal === "number") return principal;
    const last = this.history(0, "step");
    const turns = floor(add(0.5, div(sub(last, principal), 2 * Math.PI)));
    const angle = add(principal, mul(2 * Math.PI, turns));
    // The count must go on while the declaration does not act.
    this.addTerm({ ...owner, phase: this.blueprint.phase(undefined) }, { updates: [[last, angle]] });
    return angle;
  }

  private integrate(formula: Scalar): Scalar {
    if (formula === 0) return 0;
    const integral = new Setting("integral", 0, () => formula);
    this.blueprint.integrands.push({ formula, integral });
    return integral.formula;
  }
}
