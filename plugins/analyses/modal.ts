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
  widened,
} from "../../core/index.ts";
import { requireInPlane } from "../shared/keys.ts";
import { eigenContextOf, eigenRun } from "./eigenproblem.ts";
import { findFrames, type Frame } from "./frames.ts";
import { actsOnFree, findUnbalanced, type Linearised, linearise } from "./linearisation.ts";
import { alignRepeated, effectiveMass, type Mode, modeOf, flexibleMass } from "./participation.ts";
import { isSymmetric } from "./symmetry.ts";

interface Wanted {
  readonly modes: number;
  readonly direction: Vector3 | undefined;
  readonly below: number | undefined;
}

/** Motion at a lower rate than this share of a mode's own changes its frequency by less than about 0.1 %. */
const CALM = 0.03;
/** A liquid may have many idle circulations below its waves, so the search goes on until a mode has this share of the mass. */
const NOTABLE_SHARE = 0.01;

function lowestModes(system: System, linearised: Linearised, count: number, direction?: Vector3): Mode[] {
  const { stiffness, damping, mass, beyond } = linearised;
  if (beyond.stiffness.length + beyond.damping.length > 0) {
    const { context, widen } = widened(system, [...beyond.stiffness, ...beyond.damping]);
    const matrices = [widen(stiffness, beyond.stiffness), widen(damping, beyond.damping), widen(mass, [])] as const;
    return quadraticModes(context, ...matrices, count).map((mode) => modeOf(system, mass, mode));
  }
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
  const limit = below ?? (direction ? system.trustedFrequency : Infinity);
  const isLow = ({ frequency }: Mode): boolean => frequency < limit;
  if (!direction) return lowestModes(system, linearised, modes).filter(isLow);
  for (let count = Math.max(20, 4 * modes); ; count *= 2) {
    const found = lowestModes(system, linearised, count, direction);
    const sorted = found.filter(isLow).toSorted((a, b) => effectiveMass(b, direction) - effectiveMass(a, direction));
    const hasMore = limit < Infinity && found.length === count && sorted.length === count;
    const isEnough = (): boolean =>
      effectiveMass(sorted[0], direction) > NOTABLE_SHARE * flexibleMass(system, linearised.mass);
    if (!hasMore || (below === undefined && isEnough())) return sorted.slice(0, modes);
  }
}

function warnOfUnrest(context: AnalysisContext, frames: readonly Frame[], modes: readonly Mode[]): void {
  const rates = modes.map(({ frequency, growthRate }) => Math.hypot(2 * Math.PI * frequency, growthRate));
  const slowest = Math.min(...rates.filter((rate) => rate > 0));
  for (const { nodes } of frames.filter(({ unrest }) => unrest > CALM * slowest)) {
    context.warn(
      `"${context.system.ownerOf(nodes[0].index).name}" moves, and no axes turn with it and its loads, so the modes hold for this instant at best`,
      "put a stationary analysis before this one, leave out gravity across the axis, or use a dynamic analysis",
      nodes[0].index,
    );
  }
}

function findModes(context: AnalysisContext, wanted: Wanted, dimension: number, gravity: Vector3): void {
  const { system, findings } = context;
  context.startMoving();
  const trouble = findAccelerations(system);
  if (trouble >= 0) context.fail("the forces are not finite", "look for an expression that divides by zero", trouble);
  context.record();
  const frames = findFrames(system, gravity);
  const unbalanced = findUnbalanced(system, frames);
  if (unbalanced >= 0) {
    context.warn(
      `"${system.ownerOf(unbalanced).name}" is not at rest under its loads, so the modes lack the stiffness that those give`,
      "put a static analysis before this one, or a stationary one if it runs or turns",
    );
  }
  const modes = chooseModes(
    system,
    system.whileVibrating(() => linearise(context, frames)),
    wanted,
  );
  warnOfUnrest(context, frames, modes);
  if (modes.length < wanted.modes && wanted.below === undefined) {
    context.warn(`the model has only ${modes.length} of the ${wanted.modes} modes that were asked for`);
  }
  const axes = mat.IDENTITY.slice(0, dimension);
  findings.frequencies = modes.map(({ frequency }) => frequency);
  findings.growthRates = modes.map(({ growthRate }) => growthRate);
  findings.effectiveMasses = modes.map((mode) => axes.map((axis) => effectiveMass(mode, axis)));
  for (const { frequency, growthRate, shape } of modes) {
    context.recordMode({ values: { frequency, growth_rate: growthRate }, real: shape.re, imaginary: shape.im });
  }
}

export const modal = define("analysis", {
  name: "modal",
  summary: "The lowest modes about the current state, with its prestress, velocities and joints.",
  regime: "moving",
  keys: {
    modes: field.integer("how many; rigid-body modes count").positive().default(6),
    direction: field.direction("keeps the modes with the most effective mass along it, largest first").optional(),
    below: field
      .number(
        "leaves out higher modes; without it, `direction` searches 4 times `modes`, and at least 20, short of a liquid's compression modes",
        "Hz",
      )
      .positive()
      .optional(),
  },
  findings: { frequency: { key: "frequencies", unit: "Hz" }, growth_rate: { key: "growthRates", unit: "1/s" } },
  create(wanted, context): Analysis {
    if (wanted.direction) requireInPlane(wanted.direction, context, "direction");
    const hint = "check that every part has mass or is held, or ask for fewer modes";
    return { start: (run) => eigenRun(run, hint, () => findModes(run, wanted, context.dimension, context.gravity)) };
  },
});
