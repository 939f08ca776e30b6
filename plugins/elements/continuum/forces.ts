import { type BuildContext, type Material, productCount } from "../../../core/index.ts";
import { COMPONENTS } from "../../materials/voigt.ts";
import type { Behaviour, Response } from "./behaviour.ts";
import type { CellNodes } from "./geometry.ts";
import { areInvariantsFaster, invariantFormOf } from "./invariants.ts";
import { byQuadrature, type CellTerm, type PointPhysics, pointPhysics, type VolumePoint } from "./quadrature.ts";

export type Evaluation = "auto" | "invariants" | "quadrature";

export interface MeasuredPart {
  readonly points: readonly VolumePoint[];
  readonly response: Response;
}

/**
 * The most entries of invariant matrices that `auto` makes for one element type. Beyond that they leave the
 * processor's cache, and take longer to integrate than they save in a short run.
 */
const MOST_ENTRIES = 2 ** 19;

/** Whether the stress of the strain rate is the elastic stress of that rate times `time`, and nothing else. */
function isRetardedBy(time: number, { moduli, isViscous }: Response): boolean {
  if (isViscous || !moduli) return !isViscous;
  const { stiffness, damping } = moduli;
  if (!damping) return time === 0;
  const size = time * Math.max(...stiffness.flat().map(Math.abs));
  return COMPONENTS.every((i) =>
    COMPONENTS.every((j) => Math.abs(damping[i][j] - time * stiffness[i][j]) <= 1e-12 * size),
  );
}

/** Chooses how the internal forces of each shape of cell are evaluated, and prepares their terms. */
export class InternalForces {
  private readonly behaviour: Behaviour;
  private readonly evaluation: Evaluation;
  private readonly time: number;
  private readonly physics = new Map<Response, Map<string, PointPhysics>>();
  private entries = 0;

  constructor(material: Material, behaviour: Behaviour, evaluation: Evaluation, context: BuildContext) {
    if (evaluation === "invariants" && material.law) {
      context.fail("invariant matrices need a linear material", { key: "evaluation", hint: "leave `evaluation` out" });
    }
    this.behaviour = behaviour;
    this.evaluation = evaluation;
    this.time = material.retardation?.shear ?? 0;
  }

  termsOf(cell: CellNodes, parts: readonly MeasuredPart[]): CellTerm[] {
    const isPrestrained = cell.rest !== undefined;
    const isProportional = parts.every(({ response }) => isRetardedBy(this.time, response));
    if (!this.takesInvariants(cell, parts, isProportional)) {
      return parts.map((part) => this.atPoints(part, isPrestrained, true));
    }
    const linear = parts.flatMap(({ points, response: { moduli } }) => (moduli ? [{ points, ...moduli }] : []));
    const form = invariantFormOf(cell, linear);
    this.entries += form.matrix.length;
    const elastic: CellTerm = (body, nodes) => body.addInvariants(nodes, form, isProportional ? this.time : 0);
    const viscous = parts.filter(({ response }) => !isProportional && !isRetardedBy(0, response));
    return [elastic, ...viscous.map((part) => this.atPoints(part, isPrestrained, false))];
  }

  private takesInvariants({ nodes }: CellNodes, parts: readonly MeasuredPart[], isProportional: boolean): boolean {
    if (parts.length === 0 || parts.some(({ response }) => response.isNonlinear)) return false;
    if (this.evaluation !== "auto") return this.evaluation === "invariants";
    const points = parts.reduce((total, part) => total + part.points.length, 0);
    const fits = this.entries + productCount(nodes.length) ** 2 <= MOST_ENTRIES;
    return isProportional && fits && areInvariantsFaster(nodes.length, nodes[0].size, points);
  }

  private atPoints({ points, response }: MeasuredPart, isPrestrained: boolean, isElastic: boolean): CellTerm {
    const known = this.physics.get(response) ?? new Map<string, PointPhysics>();
    this.physics.set(response, known);
    const key = `${isPrestrained} ${isElastic}`;
    if (!known.has(key)) {
      const whole = pointPhysics(this.behaviour, response, isPrestrained);
      known.set(
        key,
        isElastic ? whole : (...args): ReturnType<PointPhysics> => ({ dissipation: whole(...args).dissipation }),
      );
    }
    return byQuadrature(points, known.get(key)!);
  }
}
