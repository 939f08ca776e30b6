import type { Scalar } from "../expression/expr.ts";
import type { Vec3, Vector3 } from "../expression/vector.ts";
import type { Space } from "../model/model.ts";
import type { InvariantForm } from "../terms/invariants.ts";
import type { Setting } from "../terms/leaves.ts";
import type { Node, NodeKind } from "../terms/node.ts";
import type { Integral, Physics, Term } from "../terms/physics.ts";
import type { Body } from "./body.ts";

/** Conditions that a joint keeps at zero. One that is the plain number 0 is dropped, as those out of a plane are. */
export interface Conditions {
  /** Of positions and time, in m. */
  readonly lengths?: readonly Scalar[];
  /** Of positions and time, without a unit. */
  readonly angles?: readonly Scalar[];
  /** Linear in the velocities, in m/s. */
  readonly speeds?: readonly Scalar[];
}

/** A rigid motion of some nodes at the start. What is left out takes the least kinetic energy that the joints allow. */
export interface InitialVelocity {
  readonly nodes: readonly Node[];
  /** The point that `velocity` is of. */
  readonly center: Vec3;
  readonly velocity?: Vector3;
  readonly angularVelocity?: Vector3;
}

/** A formula of the positions that starts as near to `target` as the others allow, or whose rate does. */
export interface Goal {
  readonly value: Scalar;
  readonly target: number;
  /** Of its squared miss. */
  readonly weight: number;
}

export interface ProfileSource {
  readonly body: string;
  readonly quantity: string;
  readonly unit: string;
  readonly states?: readonly string[];
  /** Called once, when the first analysis ends. A source that can choose its points takes about `most`. */
  points(most: number): readonly { readonly s: number; readonly value: Scalar }[];
}

/** The limit of a method. The run stops, and keeps its results, after a step in which a term's report is positive. */
export interface Guard {
  readonly report: string;
  /** What has happened. The time and the place are added. */
  readonly message: string;
  /** What the method cannot represent, and what to do. */
  readonly hint: string;
}

/** In Hz. Modes above `highest` belong to the penalty on the volume. */
export interface WaveBand {
  readonly typical: number;
  readonly highest: number;
}

/** A declaration that has a term or a condition on a node. */
export interface NodeUse {
  readonly kind: string;
  readonly name: string;
  /** The component that it sets as a function of time, in every analysis. */
  readonly holds?: number;
}

export type UsesOf = (node: Node) => readonly NodeUse[];

/** What `create` builds with. All that it adds belongs to the declaration being created, and is named after it. */
export interface BuildContext {
  readonly name: string;
  readonly space: Space;
  /** 2 or 3. */
  readonly dimension: number;
  readonly gravity: Vector3;
  readonly ground: Body;

  /** Refuses the declaration, marking the value of `key` if one is given. */
  fail(message: string, detail?: { key?: string; hint?: string }): never;
  warn(message: string, detail?: { key?: string; hint?: string }): void;
  /** Warns, once for each message, if this formula of the state is not zero after any step of a run. */
  warnIf(condition: Scalar, message: string, hint?: string): void;

  /** New unknowns. A `position` or `direction` takes its undeformed value, and `other` the number of its unknowns. */
  node(kind: "position" | "direction", reference: Vector3): Node;
  node(kind: "angle" | "rotation"): Node;
  node(kind: Extract<NodeKind, "other">, size: number, typicalValue?: number): Node;

  /** Adds physics written in the unknowns of any nodes. Terms of like structure share one compiled kernel. */
  addTerm(physics: Physics): Term;
  addIntegral<F extends string, D extends Record<string, number | readonly number[]>, H extends string = never>(
    integral: Integral<F, D, H>,
  ): void;
  /**
   * Adds a strain energy that was integrated beforehand. Elements that pass the same form share its numbers.
   * The stress of the strain rate times `retardation`, in s, damps it.
   */
  addInvariants(nodes: readonly Node[], form: InvariantForm, retardation?: number): void;

  /**
   * Holds conditions at zero, and returns their multipliers in the order lengths, angles, speeds, with 0 for one that
   * was dropped. The force on anything is minus the sum of each multiplier times its condition's derivative by it.
   */
  constrain(conditions: Conditions): Scalar[];
  /** A condition that is the sum of the `rows` of several terms. `displacement[0]` of the node is its multiplier. */
  constraintRow(measure: keyof Conditions): Node;

  /**
   * Calls `add` only if an analysis of the model iterates with secant matrices. It may add forces of zero whose slopes,
   * times `isOn`, turn the tangent into such a matrix.
   */
  whenSecant(add: (isOn: Scalar) => void): void;
  /** For such an analysis: the setting behind `isOn`. */
  useSecants(): Setting;

  /** Calls `finish` after all declarations and before the outputs, for equations that depend on what holds a node. */
  whenConnected(finish: (usesOf: UsesOf) => void): void;

  giveVelocity(given: InitialVelocity): void;
  /** Starts a node that is no rotation away from the undeformed model. */
  giveDisplacement(node: Node, displacement: readonly number[]): void;
  /** Starts the unknowns in these goals at their best fit. Each call is one term, so keep it to one place. */
  giveGoals(what: "position" | "velocity", goals: readonly Goal[]): void;
  /** Watches all terms that have the report, whoever adds them. */
  addGuard(guard: Guard): void;
  /** Tells a modal analysis that the model has a free surface, with idle circulations below its waves. */
  addWaves(band: WaveBand): void;

  /**
   * A number that is remembered. A term's `updates` sets it when a step is accepted or, to steer Newton's method,
   * each time that the tangent is formed.
   */
  history(initial: number, updated?: "step" | "tangent"): Scalar;
  /** The angle with this sine and cosine, or any positive multiple of both, counting whole turns from near zero. */
  unwrap(sine: Scalar, cosine: Scalar): Scalar;
  /** The integral of a function of time from zero until now, to full accuracy. */
  integrate(formula: Scalar): Scalar;

  /** Multiplies loads and prescribed displacements: 1 while the declaration acts, and ramped by a static analysis. */
  readonly level: Scalar;
  /** 0 in a static analysis, where nothing flows, and otherwise 1. A steady analysis ramps it. */
  readonly running: Scalar;
  /** 1 in an analysis of a steady running state, where no history is made, and otherwise 0. */
  readonly steady: Scalar;
  /** Whether the model has such an analysis. */
  readonly hasSteadyAnalysis: boolean;
  /** 1 while a modal analysis linearises the model, and otherwise 0. */
  readonly vibrating: Scalar;
  /** 1 until the tangent has been formed once in a step, and otherwise 0. */
  readonly firstTangent: Scalar;

  /**
   * The sum of a report over the terms of one declaration, or of all. The core reports `strainEnergy`, `potential`
   * (with gravity), `kineticEnergy`, `mass`, and `massX`, `massY` and `massZ`, which are mass times position.
   */
  total(report: string, owner?: string): Scalar;
  /** The largest violation of a condition on positions. */
  constraintError(): Scalar;
  addProfile(profile: ProfileSource): void;
}
