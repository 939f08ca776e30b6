import { type Analysis, type AnalysisContext, define, field, type Site } from "../../core/index.ts";
import { siteOf } from "../common/places.ts";
import { combine, type DenseMode, DenseModel, dot, times, type Values } from "./dense-model.ts";
import { eigenRun } from "./eigenproblem.ts";
import { cubeOf, PROBE, reachOf, requireBalance, squareOf, warnOfRange } from "./expansion.ts";

/** Even phases of half a period. They separate the harmonics up to the third. */
const PHASES = [1, 3, 5, 7].map((k) => (k * Math.PI) / 8);
/** The motion of second order is no longer small beyond this share of the mode. */
const SMALL_COMPANION = 0.5;

/** The shape of each harmonic, from the constant one up. */
type Harmonics = readonly Values[];

/** One harmonic of the forces that a periodic motion leaves out of balance. */
function harmonicOf(model: DenseModel, frequency: number, motion: Harmonics, wanted: number): number[] {
  return combine(
    ...PHASES.map((phase) => {
      const derivative = (order: number): number[] =>
        combine(
          ...motion.map(
            (shape, n) => [(n * frequency) ** order * Math.cos(n * phase + (order * Math.PI) / 2), shape] as const,
          ),
        );
      const share = ((wanted === 0 ? 1 : 2) * Math.cos(wanted * phase)) / PHASES.length;
      return [share, model.residual(derivative(0), derivative(1), derivative(2))] as const;
    }),
  );
}

/**
 * Lindstedt and Poincare's method on the whole residual, so that inertia may be nonlinear too. Gives the relative
 * change of the squared frequency, and the second harmonic, for a small motion in this shape.
 */
function expand(model: DenseModel, { frequency, test }: DenseMode, shape: Values): { shift: number; double: Values } {
  const none = combine([0, shape]);
  const [steady, double] = [0, 2].map((n) => {
    const forces = squareOf((size) => harmonicOf(model, frequency, [none, combine([size, shape])], n));
    return combine([-1, model.solverAt((n * frequency) ** 2)(forces)]);
  });
  const secular = cubeOf((size) => {
    const motion = [combine([size ** 2, steady]), combine([size, shape]), combine([size ** 2, double])];
    return harmonicOf(model, frequency, motion, 1);
  });
  return { shift: dot(test, secular) / (frequency ** 2 * dot(test, times(model.mass, shape))), double };
}

function findBackbone(context: AnalysisContext, number: number, site: Site, amplitudes: readonly number[]): void {
  const { system, findings } = context;
  requireBalance(context, "put a static analysis before this one, and leave out any initial deflection");
  context.record();
  const model = new DenseModel(context, "backbone");
  const mode =
    model.modes(number)[number - 1] ??
    context.fail(`the model has no mode ${number}`, "refine it, or choose a lower mode");
  const shape = combine([PROBE / model.sizeOf(mode.shape), mode.shape]);
  model.place(undefined, shape);
  const reach = reachOf(context, site);
  const { shift, double } = expand(model, mode, shape);
  system.rollBack();
  const largest = Math.max(...amplitudes) / Math.abs(reach);
  if (!(largest * model.sizeOf(double) < SMALL_COMPANION * PROBE) || shift * largest ** 2 <= -1) {
    context.fail(
      "the expansion fails: an amplitude is too large, or another mode has twice this frequency",
      "use smaller amplitudes, or a dynamic analysis",
    );
  }
  warnOfRange(context, shift * largest ** 2);
  findings.amplitudes = [...amplitudes];
  findings.frequencyRatios = amplitudes.map((amplitude) => Math.sqrt(1 + shift * (amplitude / reach) ** 2));
  findings.frequencies = findings.frequencyRatios.map((ratio) => (ratio * mode.frequency) / (2 * Math.PI));
}

export const backbone = define("analysis", {
  name: "backbone",
  summary: "The frequency of a free vibration against its amplitude, to third order, about the current state.",
  source: "Peng, Liu and Yang (2010)",
  regime: "moving",
  keys: {
    at: field.place("the site whose amplitude is meant"),
    amplitudes: field.list(field.number("of the linear mode at that site", "m").notNegative()),
    mode: field.integer("its number, from the lowest").positive().default(1),
  },
  findings: {
    frequency: { key: "frequencies", unit: "Hz" },
    ratio: { key: "frequencyRatios", unit: "" },
    amplitude: { key: "amplitudes", unit: "m" },
  },
  create({ at, amplitudes, mode }, context): Analysis {
    const site = siteOf(at, context, "at");
    const hint = "check that every part has mass or is held";
    return { start: (run) => eigenRun(run, hint, () => findBackbone(run, mode, site, amplitudes)) };
  },
});
