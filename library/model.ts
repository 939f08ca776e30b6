import {
  type Diagnostic,
  type FileAccess,
  type FileSink,
  type LinearSolverFactory,
  ModelError,
  type Plugin,
  Setting,
} from "../core/index.ts";
import { type CompiledModel, decodeText, type Param } from "../dsl/index.ts";
import { nodeFiles } from "./files.ts";
import { reason } from "./reasons.ts";
import type { Results } from "./results.ts";
import { Run } from "./run.ts";
import { hasErrors, type Loaded, ModelSource, type Variant } from "./source.ts";
import { type Written, write } from "./writing.ts";

export interface ModelOptions<Input extends string = never> {
  /** Replace params, as `--set` does. */
  readonly params?: Readonly<Record<string, Written>>;
  /** The title of the `case` whose params and expects apply. */
  readonly case?: string;
  /** The params that `Run.set` may change while the model runs. */
  readonly inputs?: readonly Input[];
  readonly plugins?: readonly Plugin[];
  /** How the model and the files that it names are read; by default from disk. */
  readonly files?: FileAccess;
  readonly services?: { readonly linearSolver?: LinearSolverFactory };
}

export interface StartOptions {
  /** From `Run.checkpoint` on the same model. The run goes on from there, and its results hold only what follows. */
  readonly checkpoint?: Uint8Array;
  /** With `false`, no samples are kept, so that memory does not grow; its results then have empty series. */
  readonly record?: boolean;
  /** Whether the run can be asked for its `drawing`. */
  readonly drawing?: boolean;
  /** File formats to write, and where their files go. */
  readonly write?: { readonly formats: readonly string[]; readonly files: FileSink };
}

/** A model without mistakes. It may be run any number of times, and its runs share nothing. */
export class Model<Input extends string = never> {
  readonly title: string;
  readonly params: readonly Param[];
  /** The titles of its cases. */
  readonly cases: readonly string[];
  readonly warnings: readonly Diagnostic[];
  private readonly source: ModelSource;
  private readonly variant: Variant;
  /** With each input at its first value, which is what an `expect` sees. */
  private readonly compiled: CompiledModel;
  private readonly firstInputs: readonly (readonly [string, number])[];
  /** The build that checked the model, which its first run takes over. */
  private spare: Required<Loaded> | undefined;

  private constructor(text: string, file: string, options: ModelOptions<Input>) {
    const { params = {}, inputs = [], plugins = [], files = nodeFiles, services } = options;
    const overrides = Object.fromEntries(Object.entries(params).map(([name, value]) => [name, write(value, name)]));
    this.source = new ModelSource(text, file, { files, plugins, services });
    this.variant = { overrides, case: options.case };
    const fixed = inputs.length > 0 ? this.source.compile(this.variant) : undefined;
    if (fixed && hasErrors(fixed.diagnostics)) throw new ModelError(fixed.diagnostics);
    this.firstInputs = inputs.map((name) => [name, firstValueOf(name, fixed!.params)]);
    this.spare = this.build();
    this.compiled = fixed ?? this.spare.compiled;
    this.title = this.compiled.model.title;
    this.params = this.compiled.params;
    this.cases = this.compiled.cases.map(({ title }) => title);
    this.warnings = this.spare.diagnostics;
  }

  /** Throws a `ModelError` with every mistake, or a `PluginError` if the given plugins cannot be used. */
  static fromFile<const Input extends string = never>(path: string, options: ModelOptions<Input> = {}): Model<Input> {
    let bytes: Uint8Array;
    try {
      bytes = (options.files ?? nodeFiles).read(path);
    } catch (error) {
      throw new ModelError([{ severity: "error", message: `cannot read ${path}: ${reason(error)}` }]);
    }
    return new Model(decodeText(bytes), path, options);
  }

  /** Throws as `fromFile` does. Diagnostics call the text `file`, and the files that it names are found from there. */
  static fromText<const Input extends string = never>(
    text: string,
    options: ModelOptions<Input> & { readonly file?: string } = {},
  ): Model<Input> {
    return new Model(text, options.file ?? "model.mbs", options);
  }

  /** A new run, which does nothing until it is stepped or finished. */
  start(options: StartOptions = {}): Run<Input> {
    const formats = options.write?.formats ?? [];
    const { drawing } = options;
    const { simulation, diagnostics } =
      (formats.length === 0 && !drawing && this.spare) || this.build(formats, drawing);
    this.spare = undefined;
    return new Run(simulation, { ...this.compiled, diagnostics: [...diagnostics] }, options);
  }

  /** Starts a run, and finishes it. */
  async run(options: StartOptions & { readonly signal?: AbortSignal } = {}): Promise<Results> {
    return this.start(options).finish(options);
  }

  private build(formats?: readonly string[], drawing?: boolean): Required<Loaded> {
    const inputs = new Map(this.firstInputs.map(([name, value]) => [name, new Setting(name, value)]));
    const { compiled, diagnostics, simulation } = this.source.load({ ...this.variant, inputs, formats, drawing });
    if (!simulation) throw new ModelError(diagnostics);
    return { compiled, diagnostics, simulation };
  }
}

function firstValueOf(name: string, params: readonly Param[]): number {
  const value = params.find((param) => param.name === name.normalize())?.value;
  if (typeof value === "number") return value;
  const message = value === undefined ? `the model has no param "${name}"` : `the param "${name}" is not a number`;
  const hint = `an input is a param that holds one number, as in: param ${name} = 0 N`;
  throw new ModelError([{ severity: "error", message, hint }]);
}
