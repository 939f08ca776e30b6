import { EventEmitter } from "eventemitter3";
import { fitToBranch } from "../assembly/branch.ts";
import { closeGaps } from "../assembly/positions.ts";
import { applyInitialVelocities } from "../assembly/initial-velocities.ts";
import { takeCensus } from "../assembly/census.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { AnalysisRun, Regime } from "../plugin/analysis.ts";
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

/** Runs the analyses of a model in order, one step at a time, each from the state that the one before it left. */
export class Simulation {
  readonly model: Model;
  /** From building the model. Later ones are events. */
  readonly warnings: readonly Diagnostic[];
  readonly events = new EventEmitter<SimulationEvents>();
  isCancelled = false;
  private readonly built: BuiltModel;
  private next = 0;
  private current: RunningAnalysis | undefined;
  private run: AnalysisRun | undefined;
  private startedAt = 0;
  private hasMoved = false;
  private isSafe = true;
  private effortAtSafePoint = 0;

  /** @internal */
  constructor(built: BuiltModel) {
    this.built = built;
    this.model = built.model;
    this.warnings = built.warnings;
  }

  get time(): number {
    return this.built.system.clock.time;
  }

  /** Whether a checkpoint can be taken now: between analyses, and after steps that are the same in every run. */
  get atSafePoint(): boolean {
    return this.isSafe;
  }

  /** All that `restore` needs to go on from here. `note` is anything that JSON can hold, for `checkpointNote`. */
  checkpoint(note?: unknown): Uint8Array {
    const { built, current } = this;
    if (!this.isSafe) throw new Error("a checkpoint can be taken only while atSafePoint is true");
    return encode({
      layout: layoutOf(built),
      started: this.next,
      hasMoved: this.hasMoved,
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
    const { started, hasMoved, system: snapshot, analysis } = openCheckpoint(bytes, this.built);
    const planned = analyses[started - 1];
    // If the analysis refuses its memories, the simulation is left with nothing to run.
    this.stop();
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
    if (!this.current && this.next >= this.built.analyses.length) return false;
    try {
      if (!this.current) withinMemory(() => this.begin());
      const hasMore = this.run!.advance();
      this.events.emit("progress", this.current!.position);
      if (!hasMore) this.end();
      this.isSafe = !hasMore || this.passSafePoint();
    } catch (error) {
      this.stop();
      throw error;
    }
    return this.current !== undefined || this.next < this.built.analyses.length;
  }

  /** Ends the current analysis where it is, and leaves out the rest. */
  cancel(): void {
    this.isCancelled ||= this.current !== undefined || this.next < this.built.analyses.length;
    this.stop();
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

  private begin(): void {
    const { system, analyses } = this.built;
    const planned = analyses[this.next++];
    this.startedAt = performance.now();
    system.counts.iterations = system.counts.factorisations = this.effortAtSafePoint = 0;
    const current = (this.current = new RunningAnalysis(this.built, planned, this.events, () => this.startMoving()));
    this.events.emit("analysisStart", current.info);
    this.assemble(current.name, planned.regime);
    this.run = planned.analysis.start(current);
  }

  private assemble(analysis: string | undefined, regime: Regime): void {
    const { system } = this.built;
    system.enter(analysis, regime);
    closeGaps(system, (warning) => this.events.emit("warning", warning));
    system.redundancy.review();
  }

  private startMoving(): void {
    const { system, gauges } = this.built;
    const warn = (warning: Diagnostic): void => void this.events.emit("warning", warning);
    const isFirst = !this.hasMoved;
    this.hasMoved = true;
    if (isFirst) applyInitialVelocities(system, gauges, warn);
    fitToBranch(system, () => isFirst && applyInitialVelocities(system, gauges), warn);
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
