import { type Analysis, type AnalysisContext, define, field } from "../../core/index.ts";
import { combine, type DenseMode, DenseModel, dot, times, type Values } from "./dense-model.ts";
import { cubeOf, PROBE, requireBalance, squareOf, warnOfRange } from "./expansion.ts";
import { type Flow, SAMPLED_KEYS, sampledRun } from "./sampled-run.ts";

/** Shares: of the start that the modes may miss, of the hardening that inertia may have, and of a resonant term. */
const [MISSED, NEGLECTED, RESONANT] = [0.01, 0.02, 0.25];

/** A cosine in one modal coordinate. Its frequency is the sum of those of the modes, each taken so many times. */
interface Wave {
  readonly mode: number;
  readonly amplitude: number;
  readonly counts: Values;
}

const SIGNS = [1, -1].flatMap((a) => [1, -1].map((b) => [a, b]));

/** A few modes, with all else following them statically. It holds their forces of second and third order. */
class ModalModel {
  readonly modes: readonly DenseMode[];
  private readonly model: DenseModel;
  private readonly solve: (forces: Values) => number[];
  private readonly known = new Map<string, number[]>();

  constructor(model: DenseModel, count: number) {
    this.model = model;
    this.solve = model.solverAt(0);
    this.modes = model.modes(count).map(({ frequency, shape, test }) => {
      const scale = PROBE / model.sizeOf(shape);
      return { frequency, shape: combine([scale, shape]), test: combine([1 / scale, test]) };
    });
  }

  shapeOf(coordinates: Values): number[] {
    return combine(...this.modes.map(({ shape }, m) => [coordinates[m], shape] as const));
  }

  /** The motion of second order that goes with a shape, such as the axial one of a beam. */
  companionOf(shape: Values): number[] {
    const scale = this.model.sizeOf(shape) / PROBE || 1;
    return combine([
      -(scale ** 2),
      this.solve(squareOf((size) => this.model.residual(combine([size / scale, shape])))),
    ]);
  }

  /** By mode, the deceleration from the product of three modal coordinates. */
  coupling(trio: Values): number[] {
    const key = trio.toSorted((a, b) => a - b).join();
    const part = ([a, b]: Values): [number, Values] => [
      (a * b) / 24,
      this.cubic(countsOf(trio, [1, a, b], this.modes.length)),
    ];
    if (!this.known.has(key)) this.known.set(key, combine(...SIGNS.map(part)));
    return this.known.get(key)!;
  }

  private cubic(coordinates: Values): number[] {
    const shape = this.shapeOf(coordinates);
    const companion = this.companionOf(shape);
    const forces = cubeOf((size) => this.model.residual(combine([size, shape], [size ** 2, companion])));
    return this.modes.map(({ test }) => dot(test, forces));
  }
}

const countsOf = (modes: Values, signs: Values, length: number): number[] =>
  Array.from({ length }, (_, m) => modes.reduce((total, mode, k) => total + (mode === m ? signs[k] : 0), 0));

/** The frequencies without secular terms, and the cosines of each modal coordinate after a release from rest. */
function expand(context: AnalysisContext, modal: ModalModel, start: Values): { frequencies: Values; waves: Wave[] } {
  const linear = modal.modes.map(({ frequency }) => frequency);
  const all = [...linear.keys()];
  const squares = linear.map((frequency) => frequency ** 2);
  const own = [...start];
  const waves: Wave[] = [];
  const largest = Math.max(...start.map(Math.abs));
  const productOf = (modes: Values): number => modes.reduce((product, m) => product * start[m], 1);
  for (const trio of all.flatMap((l) => all.flatMap((m) => all.map((n) => [l, m, n])))) {
    for (const signs of SIGNS) {
      const counts = countsOf(trio, [1, ...signs], all.length);
      modal.coupling(trio).forEach((coupling, mode) => {
        if (counts.every((count, m) => Math.abs(count) === Number(m === mode))) {
          squares[mode] += (coupling / 4) * productOf(trio.toSpliced(trio.indexOf(mode), 1));
          return;
        }
        const force = (coupling / 4) * productOf(trio);
        if (Math.abs(force) <= 1e-9 * largest * linear[mode] ** 2) return;
        const amplitude = force / (dot(counts, linear) ** 2 - linear[mode] ** 2);
        if (!(Math.abs(amplitude) < RESONANT * largest)) {
          context.fail(
            `the expansion fails: the amplitude is too large, or mode ${mode + 1} is in internal resonance with others`,
            "use fewer modes, or a dynamic analysis",
          );
        }
        own[mode] -= amplitude;
        waves.push({ mode, amplitude, counts });
      });
    }
  }
  warnOfRange(context, squares[0] / linear[0] ** 2 - 1);
  if (squares.some((square) => square <= 0)) context.fail("the amplitude is too large", "use a dynamic analysis");
  const fundamentals = own.map((amplitude, mode) => ({ mode, amplitude, counts: countsOf([mode], [1], all.length) }));
  return { frequencies: squares.map(Math.sqrt), waves: [...fundamentals, ...waves] };
}

function checkStart(
  context: AnalysisContext,
  model: DenseModel,
  modal: ModalModel,
  given: Values,
  start: Values,
): void {
  const inertiaOf = (motion: Values): number => dot(motion, times(model.mass, motion));
  const shape = modal.shapeOf(start);
  const companion = modal.companionOf(shape);
  if (inertiaOf(combine([1, given], [-1, shape], [-1, companion])) > MISSED ** 2 * inertiaOf(given)) {
    context.warn("these modes miss more than 1 % of the initial deflection", "raise `modes`");
  }
  const [{ frequency, shape: first }] = modal.modes;
  const carried = (4 * frequency ** 2 * inertiaOf(modal.companionOf(first))) / inertiaOf(first);
  if (carried > NEGLECTED * Math.abs(modal.coupling([0, 0, 0])[0])) {
    context.warn(
      "perturbation leaves out the inertia of the motion of second order, and here that shifts the frequency",
      "it suits straight beams whose ends cannot approach; use backbone or a dynamic analysis",
    );
  }
}

function release(context: AnalysisContext, count: number): Flow {
  const { state, clock } = context.system;
  const moving = state.v.findIndex((speed) => speed !== 0);
  if (moving >= 0)
    context.fail("perturbation starts from rest", "leave out the velocity, or use a dynamic analysis", moving);
  const displaced = state.q.slice();
  state.q.fill(0);
  const unloaded = "perturbation is for free vibration about the undeformed model; with loads, use a dynamic analysis";
  requireBalance(context, unloaded);
  const model = new DenseModel(context, "perturbation");
  const modal = new ModalModel(model, count);
  const given = model.pick(displaced);
  const start = modal.modes.map(({ test }) => dot(test, times(model.mass, given)));
  checkStart(context, model, modal, given, start);
  const { frequencies, waves } = expand(context, modal, start);
  const [idle, began, misfits] = [model.residual(), clock.time, context.system.vector()];
  const shapeAt = (t: number, order: number): number[] => {
    const coordinates = start.map(() => 0);
    for (const { mode, amplitude, counts } of waves) {
      const frequency = dot(counts, frequencies);
      coordinates[mode] += amplitude * frequency ** order * Math.cos(frequency * t + (order * Math.PI) / 2);
    }
    return modal.shapeOf(coordinates);
  };
  return (_, t) => {
    clock.time = began + t;
    clock.update();
    state.q.fill(0);
    context.system.constraints.heldErrors(0, misfits);
    const loaded = model.residual().findIndex((force, k) => force !== idle[k]);
    const near = loaded >= 0 ? model.free[loaded] : misfits.findIndex((miss) => miss !== 0);
    if (near >= 0) context.fail("a load or a drive acts", unloaded, near);
    const [x, v, a] = [0, 1, 2].map((order) => shapeAt(t, order));
    const { companion, speed, acceleration } = companionRates(modal, [x, v, a], frequencies[0]);
    model.place(combine([1, x], [1, companion]), combine([1, v], [1, speed]), combine([1, a], [1, acceleration]));
  };
}

/** The companion is quadratic in the shape, so differences give its rates exactly. */
function companionRates(
  modal: ModalModel,
  [x, v, a]: readonly Values[],
  frequency: number,
): Record<"companion" | "speed" | "acceleration", Values> {
  const changeAlong = (direction: Values, scale: number): Values =>
    combine(
      ...[1, -1].map(
        (sign) => [(sign * scale) / 2, modal.companionOf(combine([1, x], [sign / scale, direction]))] as const,
      ),
    );
  return {
    companion: modal.companionOf(x),
    speed: changeAlong(v, frequency),
    acceleration: combine([1, changeAlong(a, frequency ** 2)], [2, modal.companionOf(v)]),
  };
}

export const perturbation = define("analysis", {
  name: "perturbation",
  summary: "The free vibration of a stretching beam after its release from rest, in closed form to third order.",
  source: "Peng, Liu and Yang (2010)",
  regime: "moving",
  keys: {
    ...SAMPLED_KEYS,
    modes: field.integer("how many linear modes it uses").within({ min: 1, max: 8 }).default(3),
  },
  create: ({ modes, ...sampling }): Analysis => ({
    abscissa: "time",
    interval: sampling.record,
    start: (run) => sampledRun(run, sampling, () => release(run, modes)),
  }),
});
