import {
  type AnalysisContext,
  type AnalysisRun,
  type Coefficients,
  type EigenContext,
  EigenError,
  type System,
} from "../../core/index.ts";

export function eigenContextOf({ arena, assembler, constraints }: System): EigenContext {
  return { arena, pattern: assembler.pattern, roles: constraints.roles, solver: constraints.solver };
}

/** A copy of the tangent at the current state. */
export function tangentOf(system: System, weights: Coefficients): Float64Array {
  system.beginIterations();
  return system.tangent(weights).slice();
}

export function forEachEntry(system: System, visit: (entry: number, row: number, column: number) => void): void {
  const { size, rowStart, columns } = system.assembler.pattern;
  for (let row = 0; row < size; row++)
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) visit(k, row, columns[k]);
}

/** Clears the rows and columns of the joints' conditions. */
export function withoutConditions(system: System, matrix: Float64Array): Float64Array {
  forEachEntry(system, (k, row, column) => {
    if (Math.max(row, column) >= system.state.coordinates) matrix[k] = 0;
  });
  return matrix;
}

/**
 * Factorises the system's matrix, with a spring on one coordinate of each motion that it leaves idle, such as a rod's
 * spin between ball joints. That motion relaxes the spring, so no other feels it. Returns the springs by coordinate.
 */
export function pinIdleMotions(system: System): Map<number, number> {
  const { assembler, constraints, scales, state } = system;
  const springs = new Map<number, number>();
  const typical = system.meanDiagonal() || 1;
  while (!system.factor()) {
    const idle = constraints.solver.singularRow;
    if (idle < 0 || idle >= state.coordinates || springs.has(idle)) {
      throw new EigenError("some motion is held by nothing", idle);
    }
    springs.set(idle, typical * scales.weights[idle] ** 2);
    assembler.matrix[assembler.diagonal[idle]] += springs.get(idle)!;
  }
  return springs;
}

/** An analysis of one step, which gives up with this hint if its eigenproblem cannot be solved. */
export function eigenRun(context: AnalysisContext, hint: string, solve: () => void): AnalysisRun {
  return {
    advance(): boolean {
      try {
        solve();
      } catch (error) {
        if (!(error instanceof EigenError)) throw error;
        context.fail(error.message, hint, error.singularRow);
      }
      context.position.fraction = 1;
      return false;
    },
  };
}
