import type { EventEmitter } from "eventemitter3";
import { redundantJointsOf } from "../assembly/census.ts";
import type { LinearState } from "../drawing/drawing.ts";
import { type Diagnostic, SolverError } from "../model/diagnostic.ts";
import type { AnalysisInfo, AnalysisStats, Findings } from "../model/results.ts";
import type { AnalysisContext, AnalysisRun } from "../plugin/analysis.ts";
import type { ModeShape } from "../plugin/drawing.ts";
import { Guards } from "../system/guards.ts";
import type { System } from "../system/system.ts";
import type { BuiltModel, PlannedAnalysis } from "./build.ts";
import type { AnalysisSnapshot } from "./checkpoint.ts";
import { CheckpointError } from "./checkpoint-format.ts";
import type { SimulationEvents } from "./events.ts";

/** One analysis while it runs: what it is given to work with, and what it has found. */
export class RunningAnalysis implements AnalysisContext {
  readonly name: string;
  readonly system: System;
  readonly info: AnalysisInfo;
  readonly recordsRates: boolean;
  readonly stats: AnalysisStats;
  readonly findings: Findings = {};
  readonly position: { analysis: string; abscissa: number; fraction: number };
  readonly memories: Float64Array[] = [];
  readonly startMoving: () => void;
  pauseAt = Infinity;
  /** While a sample of a linear problem is announced. */
  linearState: LinearState | undefined;
  private readonly built: BuiltModel;
  private readonly planned: PlannedAnalysis;
  private readonly events: EventEmitter<SimulationEvents>;
  private readonly guards: Guards;
  private linearProfiles: Float64Array | undefined;
  private readonly warned = new Set<string>();

  constructor(
    built: BuiltModel,
    planned: PlannedAnalysis,
    events: EventEmitter<SimulationEvents>,
    startMoving: () => void,
  ) {
    const { name, type } = planned.declaration;
    this.name = name;
    this.system = built.system;
    this.recordsRates = built.outputs.readsRates;
    this.built = built;
    this.guards = new Guards(built.system);
    this.planned = planned;
    this.events = events;
    this.startMoving = startMoving;
    this.info = { name, type, abscissa: planned.analysis.abscissa, outputs: built.outputs.infos };
    this.position = { analysis: name, abscissa: 0, fraction: 0 };
    const { coordinates } = built.system.state;
    this.stats = {
      coordinates,
      constraints: 0,
      steps: 0,
      rejectedSteps: 0,
      iterations: 0,
      factorisations: 0,
      seconds: 0,
    };
  }

  memory(length: number): Float64Array {
    const array = this.system.arena.doubles(length);
    this.memories.push(array);
    return array;
  }

  record(): void {
    const { outputs } = this.built;
    outputs.row[0] = this.position.abscissa;
    outputs.evaluate();
    this.events.emit("sample", outputs.row);
  }

  recordLinear(place: (factor: number) => void, smallFactor: number): void {
    const { outputs } = this.built;
    outputs.row[0] = this.position.abscissa;
    const [behind, ahead, start] = [-smallFactor, smallFactor, 0].map((factor) => {
      place(factor);
      return this.built.profiles.read();
    });
    const gain = this.position.abscissa / (2 * smallFactor);
    this.linearProfiles = start.map((value, k) => value + gain * (ahead[k] - behind[k]));
    outputs.evaluateLinear(place, smallFactor);
    this.linearState = { place, smallFactor, factor: this.position.abscissa };
    this.events.emit("sample", outputs.row);
    this.linearState = undefined;
  }

  recordMode(mode: ModeShape): void {
    this.events.emit("mode", mode);
  }

  warn(message: string, hint?: string, near?: number): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    const warning: Diagnostic = {
      severity: "warning",
      message: this.prefixed(message),
      hint,
      location: this.locate(near),
    };
    this.events.emit("warning", warning);
  }

  fail(message: string, hint: string, near?: number): never {
    const owner = near === undefined || near < 0 ? undefined : this.system.ownerOf(near);
    const place = owner && !message.includes(`"${owner.name}"`) ? `, near the ${owner.kind} "${owner.name}"` : "";
    throw new SolverError(this.prefixed(message + place), hint, this.locate(near));
  }

  /** Gives up if the last step has taken a term beyond its method. */
  checkGuards(): void {
    const breach = this.guards.findBreach();
    if (!breach) return;
    const { guard, place, near } = breach;
    const abscissa = Number(this.position.abscissa.toPrecision(4));
    const when = this.info.abscissa === "loadFactor" ? `a load factor of ${abscissa}` : `t = ${abscissa} s`;
    const where = place.slice(0, this.built.model.space === "planar" ? 2 : 3).map((value) => Number(value.toFixed(4)));
    this.fail(`${guard.message} at ${when}, around [${where.join(", ")}] m`, guard.hint, near);
  }

  snapshot(seconds: number): AnalysisSnapshot {
    const { memories, position, stats, findings, system } = this;
    return {
      memories,
      position: Float64Array.of(position.abscissa, position.fraction),
      stats: { ...stats, ...system.counts, seconds },
      findings,
      warned: [...this.warned],
    };
  }

  /** Starts the analysis, and puts it where the snapshot was taken. */
  resume({ memories, position, stats, findings, warned }: AnalysisSnapshot): AnalysisRun {
    for (const message of warned) this.warned.add(message);
    const run = this.planned.analysis.start(this);
    const [then, now] = [memories, this.memories].map((arrays) => arrays.map(({ length }) => length).join());
    if (then !== now) {
      throw new CheckpointError(`the analysis "${this.name}" or its integrator keeps other numbers than it did`);
    }
    this.memories.forEach((memory, k) => memory.set(memories[k]));
    [this.position.abscissa, this.position.fraction] = position;
    Object.assign(this.stats, stats);
    Object.assign(this.findings, findings);
    Object.assign(this.system.counts, { iterations: stats.iterations, factorisations: stats.factorisations });
    return run;
  }

  /** Completes the statistics and findings from the last committed state. */
  conclude(): void {
    const { system, gauges } = this.built;
    Object.assign(this.stats, system.counts, { constraints: system.constraints.count });
    if (system.redundancy.involved.size > 0) this.markRedundancy();
    this.soundAlarms();
    const penetrations = gauges.largest("penetration");
    if (Object.keys(penetrations).length > 0 && Object.values(penetrations).every(Number.isFinite)) {
      this.findings.penetrations = penetrations;
      this.warnOfSinking(penetrations);
    }
    const profiles = this.built.profiles.named(this.linearProfiles ?? this.built.profiles.read());
    if (profiles.length > 0) this.findings.profiles = profiles;
  }

  /** A contact reports as `sinking` its penetration over the most at which its results still mean something. */
  private warnOfSinking(penetrations: Readonly<Record<string, number>>): void {
    for (const [contact, sinking] of Object.entries(this.built.gauges.largest("sinking"))) {
      if (sinking <= 1) continue;
      const depth = Number(penetrations[contact].toPrecision(3));
      this.warn(
        `the contact "${contact}" is penetrated by ${depth} m, too deep for a part of that size`,
        "raise its `stiffness`; if the part strikes fast or passes an edge, also shorten the steps or refine the mesh",
      );
    }
  }

  private soundAlarms(): void {
    const { alarms } = this.system.blueprint;
    for (const [message, { hint, raised }] of alarms) {
      if (!this.built.gauges.gauge(raised).read().includes(1)) continue;
      this.warn(message, hint);
      alarms.delete(message);
    }
  }

  private markRedundancy(): void {
    const { system, outputs } = this.built;
    this.findings.redundantJoints = redundantJointsOf(system);
    this.findings.indeterminateOutputs = outputs.reading(system.redundancy.involved, system.state);
    for (const name of this.findings.indeterminateOutputs) {
      this.warn(
        `the output "${name}" is not unique: rigid parts can share that reaction among redundant joints in any way`,
        "free one joint of the motions that another already holds, or mount it on a bushing",
      );
    }
  }

  private prefixed(message: string): string {
    return `in the analysis "${this.name}", ${message}`;
  }

  private locate(near: number | undefined): Diagnostic["location"] {
    return near === undefined || near < 0 ? this.planned.declaration.location : this.system.ownerOf(near).location;
  }
}
