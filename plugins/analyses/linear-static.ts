import { type AnalysisContext, type AnalysisRun, coefficients } from "../../core/index.ts";

/** The displacement, as a share of the model's size, at which outputs are linear to ten digits and still exact to ten. */
const SMALL_MOVE = 1e-6;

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
    // A prescribed rotation is not linear in the load factor, so the loads are taken from their slope at zero.
    const errorsAt = (factor: number): Float64Array => {
      system.setLoadFactor(factor);
      assembler.residual(errors);
      constraints.heldErrors(0, errors);
      return errors.slice();
    };
    const [behind, ahead, start] = [-1e-5, 1e-5, 0].map(errorsAt);
    errors.forEach((_, i) => (errors[i] = start[i] + (ahead[i] - behind[i]) / 2e-5));
    system.cancel(errors, solution);
  }

  function place(factor: number): void {
    state.rollBack();
    system.setLoadFactor(factor);
    change.forEach((_, i) => (change[i] = factor * solution[i]));
    state.move(change);
  }

  function advance(): boolean {
    solve();
    const reach = solution
      .subarray(0, state.coordinates)
      .reduce((most, move, i) => Math.max(most, Math.abs(move) * scales.weights[i]), 0);
    for (const factor of [0, 1]) {
      context.position.abscissa = context.position.fraction = factor;
      context.recordLinear(place, Math.min(1, SMALL_MOVE / reach));
    }
    system.commit();
    context.stats.steps = 1;
    return false;
  }
  return { advance };
}
