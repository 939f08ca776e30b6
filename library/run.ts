import { setImmediate as nextTurn } from "node:timers/promises";
import {
  asPluginError,
  ModelError,
  type OutputInfo,
  Recorder,
  type RunStatus,
  SAME_TIME,
  type Simulation,
  type SimulationEvents,
  SolverError,
  startWriters,
  type Drawing,
  summarise,
} from "../core/index.ts";
import { checkExpectations, type CompiledModel } from "../dsl/index.ts";
import type { StartOptions } from "./model.ts";
import { checkOutput, noSuch, Results } from "./results.ts";

/** How long the solver works before it lets the event loop turn. */
const SLICE_MS = 20;

/**
 * One run of a model. Whatever makes it work throws a `SolverError` if a solver gives up, a `ModelError` if the joints
 * cannot be met, or a `PluginError`. The run has then ended, and `results` holds the samples so far.
 */
export class Run<Input extends string = never> {
  /** In the order of a sample. */
  readonly outputs: readonly OutputInfo[];
  private readonly simulation: Simulation;
  private readonly compiled: CompiledModel;
  private readonly recorder: Recorder;
  private readonly keepsSamples: boolean;
  private finishWriters: ((status: RunStatus) => void) | undefined;
  private failure: Error | undefined;
  private isBusy = false;
  private wantsToCancel = false;
  private readonly isRestored: boolean;

  /** @internal */
  constructor(simulation: Simulation, compiled: CompiledModel, { checkpoint, record = true, write }: StartOptions) {
    this.simulation = simulation;
    this.compiled = compiled;
    this.outputs = simulation.outputs;
    this.recorder = new Recorder(simulation, record);
    this.recorder.result.warnings = compiled.diagnostics.map(summarise);
    this.keepsSamples = record;
    this.isRestored = checkpoint !== undefined;
    this.work(() => {
      if (checkpoint) simulation.restore(checkpoint);
      if (write) this.finishWriters = startWriters(simulation, write.files).finish;
    });
  }

  get time(): number {
    return this.simulation.time;
  }

  /** The bodies as one mesh, and its frames. The run must have been started with `drawing`. */
  get drawing(): Drawing {
    return this.simulation.drawing;
  }

  get hasEnded(): boolean {
    return !this.simulation.hasMore;
  }

  /** Those of the analyses that have ended. */
  get results(): Results {
    const { result } = this.recorder;
    const isWhole = this.hasEnded && result.status === "ok" && this.keepsSamples && !this.isRestored;
    return new Results(result, isWhole ? checkExpectations(this.compiled, result) : [], this.outputs);
  }

  /** Listens to an event, until the function that it returns is called. */
  on<E extends keyof SimulationEvents>(event: E, listener: (...details: SimulationEvents[E]) => void): () => void {
    const { events } = this.simulation;
    const heard = listener as Parameters<typeof events.on<E>>[1];
    events.on(event, heard);
    return () => void events.off(event, heard);
  }

  /** Gives an input a new value in SI, from now on. */
  set(input: Input, value: number): void {
    const { inputs } = this.simulation;
    if (!inputs.includes(input)) throw noSuch("input", input, inputs);
    if (!Number.isFinite(value)) throw new RangeError(`the input "${input}" must be a finite number, not ${value}`);
    this.work(() => this.simulation.setInput(input, value));
  }

  /** Runs until exactly this time, through any analyses that come first. Returns false once all have ended. */
  stepTo(time: number): boolean {
    if (!Number.isFinite(time) || time < this.time * (1 - SAME_TIME)) {
      throw new RangeError(`cannot step to t = ${time} s from t = ${this.time} s`);
    }
    this.work(() => this.simulation.advanceTo(time, () => this.wantsToCancel));
    return !this.hasEnded;
  }

  /** The value now of an output that is a number. Before the first step, this steps to time zero. */
  number(output: string): number {
    return this.read(checkOutput(this.outputs, output, "number"))[0];
  }

  /** The same for a vector. */
  vector(output: string): number[] {
    return this.read(checkOutput(this.outputs, output, "vector"));
  }

  /** Runs all that is left, and lets other work go on meanwhile. The signal cancels it. */
  async finish({ signal }: { readonly signal?: AbortSignal } = {}): Promise<Results> {
    const mustStop = (): boolean => this.wantsToCancel || signal?.aborted === true;
    while (!this.hasEnded) {
      if (mustStop()) this.cancel();
      const until = performance.now() + SLICE_MS;
      this.work(() => {
        while (this.simulation.advance() && !mustStop() && performance.now() < until);
      });
      await nextTurn();
    }
    if (this.failure) throw this.failure;
    return this.results;
  }

  /** Ends the run where it is, or from a listener at the end of the step. Its results get the status `cancelled`. */
  cancel(): void {
    this.wantsToCancel = true;
    if (!this.isBusy && !this.failure) this.work(() => {});
  }

  /** All that `Model.start` needs to go on from here, inputs included. */
  checkpoint(): Uint8Array {
    if (this.simulation.isCancelled) throw new Error("a run that was cancelled has no checkpoint");
    this.work(() => this.simulation.makeSafePoint());
    return this.simulation.checkpoint();
  }

  private read(output: OutputInfo): number[] {
    if (this.isBusy) throw new Error('a listener cannot read outputs in the middle of a step: use the row of "sample"');
    if (!this.simulation.hasStarted) this.stepTo(0);
    const before = this.outputs.slice(0, this.outputs.indexOf(output));
    const first = before.reduce((column, { size = 1 }) => column + size, 1);
    return [...this.work(() => this.simulation.readOutputs()).subarray(first, first + (output.size ?? 1))];
  }

  private work<T>(task: () => T): T {
    if (this.isBusy) throw new Error("a listener may cancel a run, but not step it or change it: use stepTo in a loop");
    if (this.failure) throw this.failure;
    this.isBusy = true;
    try {
      const value = task();
      if (this.wantsToCancel) this.simulation.cancel();
      if (this.simulation.isCancelled) this.recorder.result.status = "cancelled";
      if (this.hasEnded) this.closeFiles();
      return value;
    } catch (error) {
      throw this.fail(error);
    } finally {
      this.isBusy = false;
    }
  }

  private fail(error: unknown): Error {
    const isWorded = error instanceof SolverError || error instanceof ModelError;
    const failure =
      (isWorded ? error : asPluginError(error)) ?? (error instanceof Error ? error : new Error(String(error)));
    const { message, hint, location } = failure as Partial<SolverError> & Error;
    this.failure = failure;
    this.simulation.cancel();
    this.recorder.result.status = "failed";
    this.recorder.result.error = summarise({ severity: "error", message, hint, location });
    this.closeFiles();
    return failure;
  }

  private closeFiles(): void {
    const finish = this.finishWriters;
    this.finishWriters = undefined;
    finish?.(this.recorder.result.status);
  }
}
