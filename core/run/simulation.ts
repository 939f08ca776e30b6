import { EventEmitter } from "eventemitter3";
import { fitToBranch } from "../assembly/branch.ts";
import { closeGaps } from "../assembly/positions.ts";
import { fitInitialPositions, fitInitialVelocities } from "../assembly/initial-fields.ts";
import { applyInitialVelocities } from "../assembly/initial-velocities.ts";
import { takeCensus } from "../assembly/census.ts";
import { ModelDrawing } from "../drawing/drawing.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { OutputInfo } from "../model/results.ts";
import type { AnalysisRun, Regime } from "../plugin/analysis.ts";
import type { Body } from "../plugin/body.ts";
import type { ProfileSource } from "../plugin/context.ts";
import type { Drawing } from "../plugin/drawing.ts";
import type { Format, SimulationView } from "../plugin/format.ts";
import { restoreSystem, snapshotOf } from "../system/snapshot.ts";
import { type BuiltModel, withinMemory } from "./build.ts";
import { type Checkpoint, layoutOf, openCheckpoint } from "./checkpoint.ts";
import { encode } from "./checkpoint-format.ts";
import type { Census, SimulationEvents } from "./events.ts";
import { RunningAnalysis } from "./running-analysis.ts";

/**
 * A safe point costs a run that keeps its tangent about one factorisation. So they are spaced by effort, counted in
 * iterations: by time, the bits would differ from run to run, and by steps, a hard model would wait too long.
 */
const EFFORT_BETWEEN_SAFE_POINTS = 1000;
const EFFORT_OF_FACTORISATION = 4;
/** Times that differ by this share differ only in round-off, and no step lies between them. */
export const SAME_TIME = 1e-13;

/** Runs the analyses of a model in order, one step at a time, each from the state that the one before it left. */
export class Simulation implements SimulationView {
  readonly model: Model;
  /** From building the model. Later ones are events. */
  readonly warnings: readonly Diagnostic[];
  readonly events = new EventEmitter<SimulationEvents>();
  isCancelled = false;
  private readonly built: BuiltModel;
  private drawn: Drawing | undefined;
  private next = 0;
  private current: RunningAnalysis | undefined;
  private run: AnalysisRun | undefined;
  private startedAt = 0;
  private hasMoved = false;
  private isSafe = true;
  private effortAtSafePoint = 0;
  private pauseAt = Infinity;
  private hasJumped = false;
  /** Whether an analysis has ended on a sample, and nothing has changed since. */
  private endedOnSample = false;

  /** @internal */
  constructor(built: BuiltModel) {
    this.built = built;
    this.model = built.model;
    this.warnings = built.warnings;
  }

  get time(): number {
    return this.built.system.clock.time;
  }

  get fraction(): number {
    return this.current?.position.fraction ?? Number(this.hasStarted);
  }

  get interval(): number | undefined {
    return this.built.analyses[this.next - 1]?.analysis.interval;
  }

  get drawing(): Drawing {
    return (this.drawn ??= this.drawAs((bodies) => bodies));
  }

  /** A new drawing, of whatever `choose` puts in the place of the bodies: fewer or coarser ones, say. */
  drawAs(choose: (bodies: readonly Body[], profiles: readonly ProfileSource[]) => readonly Body[]): Drawing {
    const { bodies, system, gauges } = this.built;
    if (!bodies) throw new Error("to draw a model, start it with { drawing: true }");
    const chosen = choose(bodies, system.blueprint.profiles);
    return new ModelDrawing(chosen, system, gauges, () => this.current?.linearState);
  }

  get outputs(): readonly OutputInfo[] {
    return this.built.outputs.infos;
  }

  get inputs(): string[] {
    return [...this.built.inputs.keys()];
  }

  get formats(): readonly Format[] {
    return this.built.formats;
  }

  get hasStarted(): boolean {
    return this.next > 0;
  }

  get hasMore(): boolean {
    return this.current !== undefined || this.next < this.built.analyses.length;
  }

  /** Changes an input from now on. Several changes at one time are one jump. */
  setInput(name: string, value: number): void {
    const { inputs, system } = this.built;
    const cell = inputs.get(name)!.value;
    if (cell[0] === value) return;
    cell[0] = value;
    this.hasJumped = true;
    this.endedOnSample = false;
    system.clock.update();
    system.clock.commit();
  }

  /** The outputs now, laid out as a sample. The array is reused. */
  readOutputs(): Float64Array {
    const { outputs } = this.built;
    this.takeJump();
    if (this.endedOnSample) return outputs.row;
    outputs.row[0] = this.time;
    if (this.run?.inspect) this.run.inspect(() => outputs.evaluate());
    else outputs.evaluate();
    return outputs.row;
  }

  /** Advances until an analysis in time has reached this time, all have ended, or it must stop. */
  advanceTo(time: number, mustStop: () => boolean): void {
    const isInTime = (): boolean => this.time > 0 || this.current?.info.abscissa === "time";
    this.pauseAt = time;
    try {
      while (!(isInTime() && this.time >= time * (1 - SAME_TIME)) && !mustStop() && this.advance());
    } finally {
      this.pauseAt = Infinity;
    }
  }

  /** Makes this a safe point, unless the run has failed or been cancelled. Later steps may differ in round-off. */
  makeSafePoint(): void {
    if (!this.run) return;
    this.takeJump();
    this.run.forget?.();
    this.effortAtSafePoint = this.effort;
    this.isSafe = true;
  }

  /** Whether a checkpoint can be taken now: between analyses, and after steps that are the same in every run. */
  get atSafePoint(): boolean {
    return this.isSafe && !(this.hasJumped && this.run);
  }

  /** All that `restore` needs to go on from here. `note` is anything that JSON can hold, for `checkpointNote`. */
  checkpoint(note?: unknown): Uint8Array {
    const { built, current } = this;
    if (!this.atSafePoint) throw new Error("a checkpoint can be taken only while atSafePoint is true");
    return encode({
      layout: layoutOf(built),
      started: this.next,
      hasMoved: this.hasMoved,
      inputs: Float64Array.from(built.inputs.values(), ({ value }) => value[0]),
      system: snapshotOf(built.system, current !== undefined),
      analysis: current?.snapshot(this.seconds),
      note,
    } satisfies Checkpoint);
  }

  /**
   * Takes a new simulation to where one of the same model took a checkpoint; what came before is not announced again.
   * Throws a `CheckpointError` if that is damaged or has another layout. Whether the model's values are the same is
   * for the caller to know.
   */
  restore(bytes: Uint8Array): void {
    const { system, analyses } = this.built;
    if (this.next > 0) throw new Error("a checkpoint must be restored before the simulation starts");
    const { started, hasMoved, inputs, system: snapshot, analysis } = openCheckpoint(bytes, this.built);
    const planned = analyses[started - 1];
    // If the analysis refuses its memories, the simulation is left with nothing to run.
    this.stop();
    [...this.built.inputs.values()].forEach(({ value }, k) => (value[0] = inputs[k]));
    withinMemory(() => {
      if (analysis) system.enter(planned.declaration.name, planned.regime);
      restoreSystem(system, snapshot);
      if (!analysis) return;
      const current = new RunningAnalysis(this.built, planned, this.events, () => this.startMoving());
      this.run = current.resume(analysis);
      this.current = current;
      this.startedAt = performance.now() - 1000 * analysis.stats.seconds;
      this.effortAtSafePoint = this.effort;
    });
    this.next = started;
    this.hasMoved = hasMoved;
    this.isSafe = true;
  }

  /** The size of the model in its first analysis. Ask before it runs. Throws a `ModelError` if it cannot be assembled. */
  census(): Census {
    const { system, analyses } = this.built;
    if (this.next > 0) throw new Error("a census must be taken before the simulation starts");
    return withinMemory(() => {
      this.assemble(analyses[0]?.declaration.name, analyses[0]?.regime ?? "static");
      if (analyses[0]?.regime === "moving") this.startMoving();
      return takeCensus(system);
    });
  }

  /**
   * Does one step, and returns whether there are more. Throws a `SolverError` if a solver gives up, and a `ModelError`
   * if the joints cannot be assembled; the analysis has then ended, and no other follows.
   */
  advance(): boolean {
    if (!this.hasMore) return false;
    this.takeJump();
    this.endedOnSample = false;
    try {
      if (!this.current) this.beginWithinMemory();
      this.current!.pauseAt = this.pauseAt;
      const hasMore = this.run!.advance();
      this.current!.checkGuards();
      this.endedOnSample = !hasMore && this.current!.info.abscissa !== undefined;
      this.events.emit("progress", this.current!.position);
      if (!hasMore) this.end();
      this.isSafe = !hasMore || this.passSafePoint();
    } catch (error) {
      this.stop();
      throw error;
    }
    return this.hasMore;
  }

  /** Ends the current analysis where it is, and leaves out the rest. */
  cancel(): void {
    this.isCancelled ||= this.hasMore;
    this.stop();
  }

  private takeJump(): void {
    if (!this.hasJumped) return;
    this.hasJumped = false;
    if (!this.run) return;
    this.isSafe = false;
    try {
      this.run.jump?.();
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  private get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  private get effort(): number {
    const { iterations, factorisations } = this.built.system.counts;
    return this.current!.stats.steps + iterations + EFFORT_OF_FACTORISATION * factorisations;
  }

  /** Makes the end of this step a safe point if one is due, whether or not a checkpoint is wanted. */
  private passSafePoint(): boolean {
    const run = this.run!;
    if (!run.forget) return true;
    if (this.effort - this.effortAtSafePoint < EFFORT_BETWEEN_SAFE_POINTS) return false;
    this.effortAtSafePoint = this.effort;
    run.forget();
    return true;
  }

  /** Apart from `advance`, where the closure would allocate its context at every step. */
  private beginWithinMemory(): void {
    withinMemory(() => this.begin());
  }

  private begin(): void {
    const { system, analyses } = this.built;
    const planned = analyses[this.next++];
    this.startedAt = performance.now();
    system.counts.iterations = system.counts.factorisations = this.effortAtSafePoint = 0;
    const current = (this.current = new RunningAnalysis(this.built, planned, this.events, () => this.startMoving()));
    this.events.emit("analysisStart", current.info);
    const partLoads = system.rising.map((level) => ({ level, factor: level.value[0] }));
    this.assemble(current.name, planned.regime);
    const left = partLoads.find(({ level, factor }) => factor !== 0 && system.rising.includes(level));
    if (left && left.level !== system.blueprint.running) {
      current.warn(
        `the loads act as written, though the analysis before it ended at a load factor of ${Number(left.factor.toPrecision(6))}`,
        "to go on from that load, scale the loads so that the path ends at 1",
      );
    }
    this.run = planned.analysis.start(current);
  }

  private assemble(analysis: string | undefined, regime: Regime): void {
    const { system } = this.built;
    system.enter(analysis, regime);
    if (this.next <= 1) fitInitialPositions(system);
    closeGaps(system, (warning) => this.events.emit("warning", warning));
    system.redundancy.review();
  }

  private startMoving(): void {
    const { system, gauges } = this.built;
    const warn = (warning: Diagnostic): void => void this.events.emit("warning", warning);
    const isFirst = !this.hasMoved;
    this.hasMoved = true;
    const launch = (warnOnce?: typeof warn): void => {
      if (!isFirst) return;
      applyInitialVelocities(system, gauges, warnOnce);
      fitInitialVelocities(system, warnOnce);
    };
    launch(warn);
    fitToBranch(system, () => launch(), warn);
  }

  private stop(): void {
    this.isSafe = false;
    this.next = this.built.analyses.length;
    if (!this.current) return;
    this.built.system.rollBack();
    this.end();
  }

  private end(): void {
    const current = this.current!;
    this.current = this.run = undefined;
    current.stats.seconds = this.seconds;
    current.conclude();
    this.events.emit("analysisEnd", current.info, current.stats, current.findings);
  }
}
