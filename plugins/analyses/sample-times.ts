/** The time of a sample. Dividing gives 0.3 for the third tenth, where multiplying gives 0.30000000000000004. */
export function multipleOf(interval: number, count: number): number {
  const perSecond = Math.round(1 / interval);
  return Math.abs(perSecond * interval - 1) < 1e-14 ? count / perSecond : count * interval;
}
