import {
  type Analysis,
  type AnalysisContext,
  asDrawn,
  bucklingModes,
  coefficients,
  define,
  EigenError,
  field,
  type RealMode,
  stressStiffness,
  type System,
} from "../../core/index.ts";
import {
  eigenContextOf,
  eigenRun,
  forEachEntry,
  pinIdleMotions,
  tangentOf,
  withoutConditions,
} from "./eigenproblem.ts";
import { Equilibrium } from "./equilibrium.ts";
import { findStartingBalance, reachOf, writeLoadSlope } from "./load-path.ts";
import { isSymmetric } from "./symmetry.ts";

/** The structure buckles where the stiffness plus a factor times the geometric one is singular. */
interface Stiffnesses {
  readonly stiffness: Float64Array;
  readonly geometric: Float64Array;
}

const STIFFNESS = coefficients(1, 0, 0);
/** Loads are compared at a size that would move the model by this much, so that they stand out of the round-off. */
const PROBE_MOVE = 1e-2;
const LARGEST_PROBE = 1e6;
/** Positive factors are sought up to this many times the least factor of the reversed load. */
const SEARCH_RANGE = 1e6;
/** A motion that nothing holds may take this share of the loads, as their round-off. */
const IDLE_SHARE = 1e-7;

/** The derivative of the stiffness by a number that `set` sets, and which ends at zero. */
function slopeOfStiffness(system: System, span: number, set: (value: number) => void): Float64Array {
  const [behind, ahead] = [-span, span].map((value) => (set(value), tangentOf(system, STIFFNESS)));
  set(0);
  return ahead.map((entry, k) => (entry - behind[k]) / (2 * span));
}

function findStiffnesses(system: System, setLoads: (factor: number) => void): Stiffnesses {
  const { state, scales, assembler } = system;
  const [loads, response] = [system.vector(), system.vector()];
  writeLoadSlope(system, setLoads, 0, loads);
  tangentOf(system, STIFFNESS);
  const springs = pinIdleMotions(system);
  const stiffness = assembler.matrix.slice();
  system.cancel(loads, response);
  const load = loads.reduce((most, force, i) => Math.max(most, Math.abs(force) / scales.weights[i]), 0);
  for (const [i, spring] of springs) {
    if (Math.abs(spring * response[i]) / scales.weights[i] > IDLE_SHARE * load) {
      throw new EigenError("nothing holds the model against its load as it is drawn", i);
    }
  }
  const span = Math.min(LARGEST_PROBE, PROBE_MOVE / reachOf(system, response));
  const ofLoads = slopeOfStiffness(system, span, setLoads);
  const ofJoints = slopeOfStiffness(system, span, (factor) => {
    for (const row of system.constraints.rows) state.q[row] = state.committed.q[row] + factor * response[row];
  });
  const geometric = stressStiffness(system, response).map((entry, k) => entry + ofLoads[k] + ofJoints[k]);
  withoutConditions(system, geometric);
  refuseLoadedIdleMotions(system, geometric, springs);
  return { stiffness, geometric };
}

/** A spring that pins an idle motion must not decide the result, as it would for a pole balanced on a hinge. */
function refuseLoadedIdleMotions(system: System, geometric: Float64Array, springs: Map<number, number>): void {
  const motion = system.vector();
  for (const index of springs.keys()) {
    motion.fill(0)[index] = 1;
    system.constraints.solver.solve(motion, motion);
    let [work, size] = [0, 0];
    const reach = reachOf(system, motion);
    forEachEntry(system, (k, row, column) => {
      work += motion[row] * geometric[k] * motion[column];
      size += (Math.abs(geometric[k]) * reach ** 2) / (system.scales.weights[row] * system.scales.weights[column]);
    });
    if (work < -IDLE_SHARE * size) throw new EigenError("nothing holds the model, so any load tips it over", index);
  }
}

/** The modes whose factors are nearest to a shift. */
function factorsNear(system: System, { stiffness, geometric }: Stiffnesses, shift: number, count: number): RealMode[] {
  const shifted = stiffness.map((entry, k) => entry + shift * geometric[k]);
  return bucklingModes(eigenContextOf(system), shifted, geometric, count).map(({ value, vector }) => ({
    value: value + shift,
    vector,
  }));
}

/** The number of factors between zero and a bound, by Sylvester's law; -1 if the solver cannot tell. */
function countBelow(system: System, { stiffness, geometric }: Stiffnesses, bound: number): number {
  system.assembler.matrix.set(stiffness.map((entry, k) => entry + bound * geometric[k]));
  return system.factor() ? system.constraints.solver.unstableDirections : -1;
}

/** Finds positive factors that lie beyond any number of negative ones, as those of a slender tie are. */
function positiveFactors(system: System, matrices: Stiffnesses, least: number, count: number): RealMode[] {
  const isCountable = isSymmetric(system, matrices.stiffness) && isSymmetric(system, matrices.geometric);
  const atZero = isCountable ? countBelow(system, matrices, 0) : -1;
  const factors: RealMode[] = [];
  for (let [low, high] = [0, 1.1 * least]; factors.length < count && low < SEARCH_RANGE * least; high *= 1.7) {
    const below = atZero < 0 ? -1 : countBelow(system, matrices, high);
    if (below < 0) return factorsNear(system, matrices, 0, 4 * count + 20).filter(({ value }) => value > 0);
    const inside = below - atZero - factors.length;
    if (inside > 0) factors.push(...factorsNear(system, matrices, (low + high) / 2, inside));
    low = high;
  }
  return factors.toSorted((a, b) => a.value - b.value);
}

function findFactors(context: AnalysisContext, matrices: Stiffnesses, count: number): RealMode[] {
  const { system } = context;
  if (isSymmetric(system, matrices.stiffness) && countBelow(system, matrices, 0) > 0) {
    context.warn("the model is unstable before any load acts", "check its prestress and its springs");
  }
  if (!isSymmetric(system, matrices.geometric)) {
    context.warn(
      "the loads are not conservative, so the model may flutter below any factor that is found",
      "look at the growth rates of a modal analysis after a static one",
    );
  }
  const least = factorsNear(system, matrices, 0, count);
  const negative = least.filter(({ value }) => value < 0);
  const positive = negative.length > 0 ? positiveFactors(system, matrices, Math.abs(least[0].value), count) : least;
  if (least.length === 0)
    context.warn("the loads buckle nothing, whatever their factor", "check that they compress it");
  else if (positive.length === 0) {
    context.warn("the loads buckle the model only when they are reversed, so its factors are negative");
  }
  return [...positive, ...negative].slice(0, count);
}

export const buckling = define("analysis", {
  name: "buckling",
  summary:
    "The factors on the loads as written at which the model buckles, by linear theory about its unloaded shape. " +
    "It leaves the state as it is.",
  regime: "static",
  keys: { modes: field.integer("how many factors; positive ones come first, smallest first").positive().default(1) },
  findings: { factor: { key: "factors", unit: "" } },
  create: ({ modes }): Analysis => ({
    start(context) {
      const equilibrium = new Equilibrium(context);
      return eigenRun(context, "add a joint or support, or follow the load in a static or dynamic analysis", () => {
        context.record();
        context.findings.factors = asDrawn(context.system, (setLoads) => {
          findStartingBalance(equilibrium, context);
          const found = findFactors(context, findStiffnesses(context.system, setLoads), modes);
          for (const { value, vector } of found) context.recordMode({ values: { factor: value }, real: vector });
          return found.map(({ value }) => value);
        });
      });
    },
  }),
});
