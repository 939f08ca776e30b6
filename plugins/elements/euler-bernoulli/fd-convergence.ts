/**
 * The grid convergence index of each refinement, without a factor of safety: the relative error that is left in the
 * finer value if the method has this order. Each grid is `ratio` times finer than the one before.
 */
export function gridConvergenceIndices(values: readonly number[], ratio: number, order: number): number[] {
  if (!(ratio > 1 && order > 0)) throw new RangeError("the ratio must be above 1, and the order positive");
  return values.slice(1).map((finer, k) => Math.abs(values[k] / finer - 1) / (ratio ** order - 1));
}
