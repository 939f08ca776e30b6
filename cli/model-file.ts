import { type Diagnostic, type FileAccess, type Host, ModelError, type Simulation } from "../core/index.ts";
import { type CompiledModel, compileModel, decodeText, formatDiagnostic } from "../dsl/index.ts";
import { CommandError, reason } from "./errors.ts";
import { canonicalPath, nodeFiles } from "./files.ts";
import { stderr } from "./terminal.ts";

/** Which of a file's models is meant. */
export interface Variant {
  readonly overrides?: Record<string, string>;
  readonly case?: string;
}

export interface Loaded {
  readonly compiled: CompiledModel;
  /** Those of the language and of the builder, sorted by place. */
  readonly diagnostics: readonly Diagnostic[];
  /** Left out if the model has a mistake. */
  readonly simulation?: Simulation;
}

/** A model on disk. Its text is read once, however many cases are made of it. */
export class ModelFile {
  readonly path: string;
  /** The contents of every file that it has read, itself included, by its canonical path. */
  readonly inputs = new Map<string, Uint8Array>();
  private readonly host: Host;
  private readonly source: string;
  private readonly files: FileAccess = {
    resolve: (name, from) => nodeFiles.resolve(name, from),
    read: (path) => {
      const bytes = nodeFiles.read(path);
      this.inputs.set(canonicalPath(path), bytes);
      return bytes;
    },
  };

  constructor(path: string, host: Host) {
    this.path = path;
    this.host = host;
    try {
      this.source = decodeText(this.files.read(path));
    } catch (error) {
      throw new CommandError(`cannot read ${path}: ${reason(error)}`);
    }
  }

  compile(variant: Variant = {}): CompiledModel {
    return compileModel(this.source, { file: this.path, registry: this.host.registry, files: this.files, ...variant });
  }

  /** Builds even a model with mistakes, so that those that only the builder finds come in the same pass. */
  load(variant?: Variant): Loaded {
    const compiled = this.compile(variant);
    const sound = !hasErrors(compiled.diagnostics);
    const withOthers = (others: readonly Diagnostic[]): Diagnostic[] =>
      byPlace([...compiled.diagnostics, ...others], [...compiled.sources.keys()]);
    try {
      const simulation = this.host.build(compiled.model);
      // Warnings about a part of a model could mislead.
      if (!sound) return { compiled, diagnostics: withOthers([]) };
      return { compiled, diagnostics: withOthers(simulation.warnings), simulation };
    } catch (error) {
      if (error instanceof ModelError) return { compiled, diagnostics: withOthers(error.diagnostics) };
      if (sound) throw error;
      return { compiled, diagnostics: withOthers([]) };
    }
  }
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

function byPlace(diagnostics: readonly Diagnostic[], files: readonly string[]): Diagnostic[] {
  return diagnostics.toSorted(({ location: a }, { location: b }) => {
    if (!a || !b) return Number(!a) - Number(!b);
    return files.indexOf(a.file) - files.indexOf(b.file) || a.line - b.line || a.column - b.column;
  });
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], { sources }: CompiledModel): void {
  for (const diagnostic of diagnostics) stderr.line(formatDiagnostic(diagnostic, sources, { colour: stderr.colour }));
}
