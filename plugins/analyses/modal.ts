import {
  type Analysis,
  type AnalysisContext,
  define,
  field,
  findAccelerations,
  mat,
  quadraticModes,
  symmetricModes,
  type System,
  type Vector3,
} from "../../core/index.ts";
import { requireInPlane } from "../shared/keys.ts";
import { eigenContextOf, eigenRun } from "./eigenproblem.ts";
import { actsOnFree, findUnbalanced, type Linearised, linearise } from "./linearisation.ts";
import { alignRepeated, effectiveMass, type Mode, modeOf } from "./participation.ts";
import { isSymmetric } from "./symmetry.ts";

interface Wanted {
  readonly modes: number;
  readonly direction: Vector3 | undefined;
  readonly below: number | undefined;
}

function lowestModes(system: System, linearised: Linearised, count: number, direction?: Vector3): Mode[] {
  const { stiffness, damping, mass } = linearised;
  const problem = eigenContextOf(system);
  const isConservative = !actsOnFree(system, damping) && isSymmetric(system, stiffness) && isSymmetric(system, mass);
  if (!isConservative) {
    return quadraticModes(problem, stiffness, damping, mass, count).map((mode) => modeOf(system, mass, mode));
  }
  const modes = symmetricModes(problem, stiffness, mass, count).map(({ value, vector }) =>
    modeOf(system, mass, {
      value: { re: Math.sqrt(Math.max(0, -value)), im: Math.sqrt(Math.max(0, value)) },
      vector: { re: vector, im: new Float64Array(vector.length) },
    }),
  );
  alignRepeated(modes, direction ? [direction, ...mat.IDENTITY] : mat.IDENTITY);
  return modes;
}

function chooseModes(system: System, linearised: Linearised, { modes, direction, below }: Wanted): Mode[] {
  const isLow = ({ frequency }: Mode): boolean => frequency < (below ?? Infinity);
  if (!direction) return lowestModes(system, linearised, modes).filter(isLow);
  for (let count = Math.max(20, 4 * modes); ; count *= 2) {
    const found = lowestModes(system, linearised, count, direction);
    if (below !== undefined && found.length === count && found.every(isLow)) continue;
    const sorted = found.filter(isLow).toSorted((a, b) => effectiveMass(b, direction) - effectiveMass(a, direction));
    return sorted.slice(0, modes);
  }
}

function findModes(context: AnalysisContext, wanted: Wanted, dimension: number): void {
  const { system, findings } = context;
  context.startMoving();
  const trouble = findAccelerations(system);
  if (trouble >= 0) context.fail("the forces are not finite", "look for an expression that divides by zero", trouble);
  context.record();
  const unbalanced = findUnbalanced(system);
  if (unbalanced >= 0) {
    context.warn(
      `"${system.ownerOf(unbalanced).name}" is not at rest under its loads, so the modes lack the stiffness that those give`,
      "put a static analysis before this one",
    );
  }
  const modes = chooseModes(system, linearise(context), wanted);
  if (modes.length < wanted.modes && wanted.below === undefined) {
    context.warn(`the model has only ${modes.length} of the ${wanted.modes} modes that were asked for`);
  }
  const axes = mat.IDENTITY.slice(0, dimension);
  findings.frequencies = modes.map(({ frequency }) => frequency);
  findings.growthRates = modes.map(({ growthRate }) => growthRate);
  findings.effectiveMasses = modes.map((mode) => axes.map((axis) => effectiveMass(mode, axis)));
}

export const modal = define("analysis", {
  name: "modal",
  summary: "The lowest modes about the current state, with its prestress, velocities and joints.",
  regime: "moving",
  keys: {
    modes: field.integer("how many; rigid-body modes count").positive().default(6),
    direction: field.direction("keeps the modes with the most effective mass along it, largest first").optional(),
    below: field
      .number("leaves out higher modes; without it, `direction` searches 4 times `modes`, and at least 20", "Hz")
      .positive()
      .optional(),
  },
  findings: { frequency: { key: "frequencies", unit: "Hz" }, growth_rate: { key: "growthRates", unit: "1/s" } },
  create(wanted, context): Analysis {
    if (wanted.direction) requireInPlane(wanted.direction, context, "direction");
    const hint = "check that every part has mass or is held, or ask for fewer modes";
    return { start: (run) => eigenRun(run, hint, () => findModes(run, wanted, context.dimension)) };
  },
});
