import type { Verdict } from "../family.ts";
import type { Specimen } from "../specimen.ts";
import { judge, type Measure, mismatch } from "../verdict.ts";

const DISTURBANCE = 0.003;
/** For K, C and M. Elastic forces would drown a small change of the other two, which are nearly linear. */
const STEPS = [1e-6, 1e-2, 1];
const LIMIT = 1e-5;

function measure(specimen: Specimen, order: 0 | 1 | 2): Measure {
  const { state, scales } = specimen.system;
  const unknowns = specimen.unknowns.filter((i) => order === 0 || i < state.coordinates);
  const size = (i: number): number => (i < state.coordinates ? 1 / scales.weights[i] : 1);
  const residualAt = (column: number, change: number): number[] => {
    if (order === 0) state.move(scales.weights.map((_, i) => (i === column ? change : 0)));
    else (order === 1 ? state.v : state.a)[column] += change;
    const residual = specimen.residual();
    state.rollBack();
    return residual;
  };
  const entry = specimen.matrix(order);
  const exact = unknowns.flatMap((column) => unknowns.map((row) => entry(row, column) * size(row) * size(column)));
  const differences = unknowns.flatMap((column) => {
    const [behind, ahead] = [-1, 1].map((side) => residualAt(column, side * STEPS[order] * size(column)));
    return unknowns.map((row) => ((ahead[row] - behind[row]) * size(row)) / (2 * STEPS[order]));
  });
  const roundOff = (1e-13 * Math.hypot(...specimen.works())) / STEPS[order];
  const scale = differences.reduce((most, value) => Math.max(most, Math.abs(value)), roundOff / LIMIT);
  return ["KCM"[order], mismatch(exact, differences, scale), LIMIT];
}

/** K, C and M against central differences of the forces, in a state where nothing is zero. */
export function checkTangent(specimen: Specimen): Verdict {
  specimen.disturb(DISTURBANCE).stir();
  return judge(([0, 1, 2] as const).map((order) => measure(specimen, order)));
}
