import {
  type BuildContext,
  field,
  type Newton,
  type NonlinearProblem,
  type Props,
  type Setting,
  type System,
} from "../../core/index.ts";

export interface PicardSettings {
  /** The share of the iterate before last in the state at which the next matrix is formed. */
  readonly relaxation: number;
  readonly tolerance: number;
  /** Makes the elements that have a secant matrix give it in place of their tangent. */
  readonly secant: Setting;
}

const MAX_ITERATIONS = 400;
/** A cubic spring converges only between 1/4 and 1/2. */
const RELAXATION = 0.35;
const TOLERANCE = 1e-8;

export const METHOD_KEYS = {
  method: field.word("iterates with the tangent, or with the secant matrix", ["newton", "picard"]).default("newton"),
  relaxation: field
    .number(
      `for picard: the share of the iterate before last in the state of the next matrix; ${RELAXATION} if left out`,
    )
    .within({ min: 0, below: 1 })
    .optional(),
  tolerance: field
    .number(`for picard: the relative change at which it stops; ${TOLERANCE} if left out`)
    .within({ above: 0, below: 1 })
    .optional(),
};

/** Undefined for Newton's method. */
export function picardSettings(
  props: Props<typeof METHOD_KEYS> & { readonly linear: boolean },
  context: BuildContext,
): PicardSettings | undefined {
  if (props.method === "newton") {
    const key = (["relaxation", "tolerance"] as const).find((name) => props[name] !== undefined);
    if (key)
      context.fail(`\`${key}\` belongs to Picard iteration`, { key, hint: "add method = picard, or leave it out" });
    return undefined;
  }
  if (props.linear) context.fail("a linear analysis does not iterate", { key: "method", hint: "leave out `method`" });
  const { relaxation = RELAXATION, tolerance = TOLERANCE } = props;
  return { relaxation, tolerance, secant: context.useSecants() };
}

/** Direct iteration: each iterate solves K(d) x = F, with the secant matrix at a blend d of the two before it. */
export class Picard {
  private readonly system: System;
  private readonly settings: PicardSettings;
  private readonly errors: Float64Array;
  /** From the blend to the new iterate. */
  private readonly correction: Float64Array;
  /** From the last iterate to the blend. */
  private readonly lag: Float64Array;

  constructor(system: System, settings: PicardSettings) {
    this.system = system;
    this.settings = settings;
    [this.errors, this.correction, this.lag] = [system.vector(), system.vector(), system.vector()];
  }

  /** Returns whether it converged, and leaves the cause of a failure where Newton's method would. */
  solve(problem: NonlinearProblem, report: Pick<Newton, "trouble" | "wasSingular" | "renewals">): boolean {
    this.useSecant(1);
    const hasConverged = this.iterate(problem, report);
    this.useSecant(0);
    // Stability is judged by the true tangent, which has not been formed.
    report.renewals = 1;
    return hasConverged;
  }

  private useSecant(value: number): void {
    this.settings.secant.value[0] = value;
    this.system.clock.update();
  }

  private iterate(problem: NonlinearProblem, report: Pick<Newton, "trouble" | "wasSingular">): boolean {
    const { system, errors, correction, lag } = this;
    const { relaxation, tolerance } = this.settings;
    const { solver } = system.constraints;
    const start = this.sizeOf(system.state.q);
    lag.fill(0);
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      system.counts.iterations++;
      problem.residual(errors);
      report.wasSingular = !problem.factor();
      report.trouble = solver.singularRow;
      if (report.wasSingular) return false;
      solver.solve(errors, correction);
      for (let i = 0; i < lag.length; i++) {
        correction[i] = -correction[i];
        lag[i] += correction[i];
      }
      const step = this.sizeOf(lag);
      if (!Number.isFinite(step)) return false;
      problem.move(correction);
      if (step <= tolerance * Math.max(this.sizeOf(system.state.q), start)) return true;
      for (let i = 0; i < lag.length; i++) correction[i] = lag[i] *= -relaxation;
      problem.move(correction);
    }
    return false;
  }

  private sizeOf(motion: Float64Array): number {
    const { state, scales } = this.system;
    let squares = 0;
    for (let i = 0; i < state.coordinates; i++) squares += (motion[i] * scales.weights[i]) ** 2;
    return Math.sqrt(squares);
  }
}
