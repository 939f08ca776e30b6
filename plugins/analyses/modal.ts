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
import { requireInPlane } from "../common/keys.ts";
import { eigenContextOf, eigenRun } from "./eigenproblem.ts";
import { findFrames, type Frame } from "./frames.ts";
import { actsOnFree, findUnbalanced, type Linearised, linearise } from "./linearisation.ts";
import { alignRepeated, effectiveMass, type Mode, modeOf } from "./participation.ts";
import { isSymmetric } from "./symmetry.ts";
import { stirredModes } from "./waves.ts";

interface Wanted {
  readonly modes: number;
  readonly direction: Vector3 | undefined;
  readonly below: number | undefined;
}

/** Motion at a lower rate than this share of a mode's own changes its frequency by less than about 0.1 %. */
const CALM = 0.03;
/** Beyond this damping ratio, modes that are damped one by one may be off by a per cent. */
const LIGHT_DAMPING = 0.1;

export function lowestModes(system: System, linearised: Linearised, count: number, direction?: Vector3): Mode[] {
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

const heaviestFirst = (modes: readonly Mode[], direction: Vector3): Mode[] =>
  modes.toSorted((a, b) => effectiveMass(b, direction) - effectiveMass(a, direction));

function chooseModes(system: System, linearised: Linearised, { modes, direction, below }: Wanted): Mode[] {
  const isLow = ({ frequency }: Mode): boolean => frequency < (below ?? Infinity);
  if (!direction) return lowestModes(system, linearised, modes).filter(isLow);
  for (let count = Math.max(20, 4 * modes); ; count *= 2) {
    const found = lowestModes(system, linearised, count, direction);
    if (below !== undefined && found.length === count && found.every(isLow)) continue;
    return heaviestFirst(found.filter(isLow), direction).slice(0, modes);
  }
}

function chooseWaves(context: AnalysisContext, linearised: Linearised, { modes, direction, below }: Wanted): Mode[] {
  const { system } = context;
  if (linearised.beyond.stiffness.length + linearised.beyond.damping.length > 0) {
    context.fail("the modes of a model with a liquid are found only where nothing spins", "use a dynamic analysis");
  }
  const found = stirredModes(system, linearised, direction ? [direction] : mat.IDENTITY, modes).filter(
    ({ frequency }) => frequency < (below ?? system.waves!.highest),
  );
  if (!direction) {
    context.warn(
      "with a liquid, only the modes that move its centre of mass are found",
      "write direction = x to list those that a shake along x stirs",
    );
  }
  const chosen = (direction ? heaviestFirst(found, direction) : found).slice(0, modes);
  if (
    chosen.some(({ frequency, growthRate }) => frequency > 0 && -growthRate > LIGHT_DAMPING * 2 * Math.PI * frequency)
  ) {
    context.warn("with a liquid, heavily damped modes are estimates", "confirm them in a dynamic analysis");
  }
  return chosen;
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
  const linearised = system.whileVibrating(() => linearise(context, frames));
  const modes = system.waves ? chooseWaves(context, linearised, wanted) : chooseModes(system, linearised, wanted);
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
        "leaves out higher modes; without it, `direction` searches 4 times `modes`, and at least 20; with a liquid, all below its sound",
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
