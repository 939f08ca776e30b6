import {
  type AnalysisContext,
  type Coefficients,
  coefficients,
  multiply,
  type System,
  type TimeSpan,
} from "../../core/index.ts";
import type { Spectrum } from "./formula.ts";
import { type Inertia, MASS } from "./inertia.ts";
import { Gauge, keepFree } from "./vectors.ts";

const STIFFNESS = coefficients(1, 0, 0);
const DAMPING = coefficients(0, 1, 0);
/** The power iteration runs this long, and its growth is averaged over the last few rounds. */
const ROUNDS = 20;
const AVERAGED_ROUNDS = 4;
/** The spectrum is measured anew after this many steps, or this few if one has failed. */
const STEPS_BETWEEN = 200;
const STEPS_AFTER_FAILURE = 3;
/** A mode with less than this share of the mean mass has none. */
const NO_MASS = 1e-9;
const HOPELESS_STEPS = 1e6;

const Slot = { Step: 0, Frequency: 1, StepsLeft: 2, HasWarned: 3 } as const;

/** A method whose step the fastest motions limit. */
export interface LimitedMethod {
  stableStep(spectrum: Spectrum): number;
}

const rounded = (value: number): string => value.toExponential(1);

/** Keeps track of the largest step that an explicit or fixed-point method can take, and tells the user what it costs. */
export class StabilityLimit {
  /** After `measure`: a coordinate of the fastest mode. */
  culprit = -1;
  private readonly context: AnalysisContext;
  private readonly system: System;
  private readonly span: TimeSpan;
  private readonly inertia: Inertia;
  private readonly method: LimitedMethod;
  private readonly memory: Float64Array;
  private readonly spectrum: Spectrum = { frequency: 0.5, dampingRatio: 0.5, decay: 0.5 };
  private readonly gauge: Gauge;
  private readonly mode: Float64Array;
  private readonly force: Float64Array;

  constructor(context: AnalysisContext, span: TimeSpan, inertia: Inertia, method: LimitedMethod) {
    const { system } = context;
    this.context = context;
    this.system = system;
    this.span = span;
    this.inertia = inertia;
    this.method = method;
    this.memory = context.memory(Object.keys(Slot).length);
    this.gauge = new Gauge(system);
    [this.mode, this.force] = [system.vector(), system.vector()];
  }

  /** Zero if a spring or damper acts on a motion that has no mass. */
  get step(): number {
    return this.memory[Slot.Step];
  }

  get frequency(): number {
    return this.memory[Slot.Frequency];
  }

  /** Counts a step, and says whether it is time to measure again. */
  isDue(): boolean {
    return --this.memory[Slot.StepsLeft] <= 0;
  }

  noteFailure(): void {
    this.memory[Slot.StepsLeft] = Math.min(this.memory[Slot.StepsLeft], STEPS_AFTER_FAILURE);
  }

  /** Finds the limit at the current state. More rounds of the power iteration find it more closely. */
  measure(rounds = ROUNDS): void {
    const { memory, spectrum } = this;
    memory[Slot.StepsLeft] = STEPS_BETWEEN;
    memory[Slot.Step] = 0;
    if (!this.inertia.factor()) return;
    spectrum.decay = this.largestRoot(DAMPING, rounds);
    const dampedPart = this.gauge.at;
    this.culprit = dampedPart;
    if (this.isMassless(spectrum.decay)) return;
    const frequency = Math.sqrt(this.largestRoot(STIFFNESS, rounds));
    const stiffness = spectrum.decay > 0 ? this.workOnMode() : 0;
    this.culprit = this.gauge.at;
    if (this.isMassless(frequency)) return;
    if (spectrum.decay > frequency) this.culprit = dampedPart;
    if (stiffness > 0) this.system.assembler.tangent(DAMPING);
    spectrum.dampingRatio = stiffness > 0 ? Math.max(0, (0.5 * frequency * this.workOnMode()) / stiffness) : 0;
    memory[Slot.Frequency] = spectrum.frequency = frequency;
    memory[Slot.Step] = this.method.stableStep(spectrum);
  }

  /** Gives up if there is no stable step, and warns once if the limit is costly. `remedy` is what to write instead. */
  report(remedy: string): void {
    const { context, memory, culprit, step: limit } = this;
    const { duration, step = Infinity } = this.span;
    if (!(limit > 0)) {
      const message = "this integrator needs mass in every motion that a spring or damper acts on, and one has none";
      context.fail(message, `give that part mass and inertia, or write ${remedy}`, culprit);
    }
    const isHopeless = limit < step && duration > HOPELESS_STEPS * limit;
    const level = isHopeless ? 2 : Number(limit < step && step < Infinity);
    if (level <= memory[Slot.HasWarned]) return;
    memory[Slot.HasWarned] = level;
    const cause = `the fastest motion of "${this.system.ownerOf(culprit).name}" limits the step to ${rounded(limit)} s`;
    const message = isHopeless
      ? `the model is too stiff for this integrator: ${cause}, which makes ${rounded(duration / limit)} steps`
      : `the step of ${step} s is too large for this integrator, and is cut: ${cause}`;
    context.warn(`${message}; for larger steps write ${remedy}`, undefined, culprit);
  }

  /** The largest root of a tangent over the mass, on the motions that the joints allow. It leaves its mode. */
  private largestRoot(tangent: Coefficients, rounds: number): number {
    const { system, mode, force, gauge } = this;
    const { assembler, constraints, scales } = system;
    const matrix = assembler.tangent(tangent);
    // A chirp has a share of every mode.
    for (let i = 0; i < mode.length; i++) mode[i] = Math.cos(i * i + 0.5) / scales.weights[i];
    keepFree(system, mode);
    let root = 1;
    for (let round = 0; round < rounds; round++) {
      multiply(assembler.pattern, matrix, mode, force);
      keepFree(system, force);
      constraints.solver.solve(force, mode);
      keepFree(system, mode);
      gauge.coordinates(mode);
      if (!(gauge.size > 0)) return 0;
      for (let i = 0; i < mode.length; i++) mode[i] /= gauge.size;
      if (round >= rounds - AVERAGED_ROUNDS) root *= gauge.size ** (1 / AVERAGED_ROUNDS);
    }
    return root;
  }

  /** The quadratic form of the system's matrix on the mode. */
  private workOnMode(): number {
    const { mode, force } = this;
    const { pattern, matrix } = this.system.assembler;
    multiply(pattern, matrix, mode, force);
    let work = 0;
    for (let i = 0; i < mode.length; i++) work += mode[i] * force[i];
    return work;
  }

  private isMassless(rate: number): boolean {
    const { system } = this;
    if (!this.inertia.lacksMass || rate * this.span.duration < 1) return false;
    system.assembler.tangent(MASS);
    return this.workOnMode() <= NO_MASS * system.meanDiagonal();
  }
}
