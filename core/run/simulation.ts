import { EventEmitter } from "eventemitter3";
import { fitToBranch } from "../assembly/branch.ts";
import { closeGaps } from "../assembly/positions.ts";
import { applyInitialVelocities } from "../assembly/initial-velocities.ts";
import { takeCensus } from "../assembly/census.ts";
import type { Diagnostic } from "../model/diagnostic.ts";
import type { Model } from "../model/model.ts";
import type { AnalysisRun, Regime } from "../plugin/analysis.ts";
import { type BuiltModel, withinMemory } from "./build.ts";
import type { Census, SimulationEvents } from "./events.ts";
import { RunningAnalysis } from "./running-analysis.ts";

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

  /** @internal */
  constructor(built: BuiltModel) {
    this.built = built;
    this.model = built.model;
    this.warnings = built.warnings;
  }

  get time(): number {
    return this.built.system.clock.time;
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

  private begin(): void {
    const { system, analyses } = this.built;
    const planned = analyses[this.next++];
    this.startedAt = performance.now();
    system.counts.iterations = system.counts.factorisations = 0;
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
    this.next = this.built.analyses.length;
    if (!this.current) return;
    this.built.system.rollBack();
    this.end();
  }

  private end(): void {
    const current = this.current!;
    this.current = this.run = undefined;
    current.stats.seconds = (performance.now() - this.startedAt) / 1000;
    current.conclude();
    this.events.emit("analysisEnd", current.info, current.stats, current.findings);
  }
}
