import { type AnalysisContext, type AnalysisRun, coefficients } from "../../core/index.ts";

/** The displacement, as a share of the model's size, at which even a slender beam is linear, and nine digits are left. */
const SMALL_MOVE = 2e-7;
const MAX_REFINEMENTS = 30;

/** Solves once about the state as it is, and records the linear part of each output. */
export function linearStatic(context: AnalysisContext): AnalysisRun {
  const { system } = context;
  const { state, constraints, assembler, scales } = system;
  const [errors, solution, change] = [system.vector(), system.vector(), system.vector()];

  function solve(): void {
    state.v.fill(0);
    state.a.fill(0);
    state.commit();
    system.beginIterations();
    system.tangent(coefficients(1, 0, 0));
    if (!system.factor()) {
      const { singularRow } = constraints.solver;
      const { kind, name } = system.ownerOf(singularRow);
      context.fail(
        `nothing holds the ${kind} "${name}" as it is drawn`,
        "add a joint or support, or leave out linear = true",
        singularRow,
      );
    }
    // The matrix of a fine mesh has lost digits that its forces still have, so the solution is refined against those.
    for (let pass = 0, previous = Infinity; pass < MAX_REFINEMENTS; pass++) {
      const small = smallFactor();
      // Five points cancel the cubic part, which is large where even this motion is as deep as the beam.
      const [farBehind, behind, ahead, farAhead, start] = [-2, -1, 1, 2, 0].map((k) => errorsAt(k * small));
      const slopeOf = (i: number): number => (8 * (ahead[i] - behind[i]) - (farAhead[i] - farBehind[i])) / (12 * small);
      errors.forEach((_, i) => (errors[i] = start[i] + slopeOf(i)));
      system.cancel(errors, change);
      const size = sizeOf(change);
      if (size > previous / 2) break;
      change.forEach((part, i) => (solution[i] += part));
      if (size <= 1e-9 * sizeOf(solution)) break;
      previous = size;
    }
  }

  function errorsAt(factor: number): Float64Array {
    place(factor);
    assembler.residual(errors);
    constraints.heldErrors(0, errors);
    return errors.slice();
  }

  function sizeOf(motion: Float64Array): number {
    return motion
      .subarray(0, state.coordinates)
      .reduce((most, move, i) => Math.max(most, Math.abs(move) * scales.weights[i]), 0);
  }

  function smallFactor(): number {
    const size = sizeOf(solution);
    return size === 0 ? SMALL_MOVE : Math.min(1, SMALL_MOVE / size);
  }

  function place(factor: number): void {
    state.rollBack();
    system.setLoadFactor(factor);
    change.forEach((_, i) => (change[i] = factor * solution[i]));
    state.move(change);
  }

  function advance(): boolean {
    solve();
    for (const factor of [0, 1]) {
      context.position.abscissa = context.position.fraction = factor;
      context.recordLinear(place, smallFactor());
    }
    system.commit();
    context.stats.steps = 1;
    return false;
  }
  return { advance };
}
