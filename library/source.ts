import {
  type BuildOptions,
  type Diagnostic,
  type FileAccess,
  type Host,
  ModelError,
  type Plugin,
  PluginError,
  type Services,
  type Simulation,
  type SourceLocation,
} from "../core/index.ts";
import { type CompiledModel, compileModel, packagesUsed } from "../dsl/index.ts";
import { hostWith } from "./host.ts";
import { loadPlugin, originOf } from "./loader.ts";
import { installedPackage } from "./packages.ts";

/** Which of a text's models is meant. */
export interface Variant extends BuildOptions {
  readonly overrides?: Readonly<Record<string, string>>;
  readonly case?: string;
}

export interface Loaded {
  readonly compiled: CompiledModel;
  /** Those of the language and of the builder, sorted by place. */
  readonly diagnostics: readonly Diagnostic[];
  /** Left out if the model has a mistake. */
  readonly simulation?: Simulation;
}

interface Surroundings {
  readonly files: FileAccess;
  readonly plugins: readonly Plugin[];
  readonly services?: Partial<Services>;
}

/** The text of a model, with the plugins that it is given and those that it `use`s. */
export class ModelSource {
  readonly path: string;
  readonly host: Host;
  private readonly text: string;
  private readonly files: FileAccess;
  /** The `use`s that could not be loaded. */
  private readonly refusals: Diagnostic[] = [];

  /** Throws a `PluginError` if the given plugins do not fit together. */
  constructor(text: string, path: string, { files, plugins, services }: Surroundings) {
    this.text = text;
    this.path = path;
    this.files = files;
    let host = hostWith(plugins, services);
    const all = [...plugins];
    for (const { entry, location } of this.packagesBeyond(plugins)) {
      this.refusing(location, () => {
        const plugin = loadPlugin(entry);
        host = hostWith([...all, plugin], services);
        all.push(plugin);
      });
    }
    this.host = host;
  }

  compile({ overrides, case: title, inputs: settings = new Map() }: Variant = {}): CompiledModel {
    const { text, path: file, files, host, refusals } = this;
    const inputs = Object.fromEntries([...settings].map(([name, { formula }]) => [name, formula]));
    const compiled = compileModel(text, { file, files, registry: host.registry, overrides, case: title, inputs });
    // Each type of a missing plugin would be reported too.
    return refusals.length > 0 ? { ...compiled, diagnostics: refusals } : compiled;
  }

  /** Builds even a model with mistakes, so that those that only the builder finds come in the same pass. */
  load(variant?: Variant): Loaded {
    const compiled = this.compile(variant);
    const sound = !hasErrors(compiled.diagnostics);
    const withOthers = (others: readonly Diagnostic[]): Diagnostic[] =>
      byPlace([...compiled.diagnostics, ...others], [...compiled.sources.keys()]);
    try {
      const simulation = this.host.build(compiled.model, variant);
      // Warnings about a part of a model could mislead.
      if (!sound) return { compiled, diagnostics: withOthers([]) };
      return { compiled, diagnostics: withOthers(simulation.warnings), simulation };
    } catch (error) {
      if (error instanceof ModelError) return { compiled, diagnostics: withOthers(error.diagnostics) };
      if (sound) throw error;
      return { compiled, diagnostics: withOthers([]) };
    }
  }

  /** A plugin that is given stands in for the package of its name, so that its author need not install it. */
  private packagesBeyond(given: readonly Plugin[]): { entry: string; location: SourceLocation }[] {
    const names = new Set(given.flatMap((plugin) => [plugin.name, originOf(plugin)?.packageName]));
    // Spares most models a second parse.
    const uses = /\b(use|include)\b/i.test(this.text)
      ? packagesUsed(this.text, { file: this.path, files: this.files })
      : [];
    return uses.flatMap(({ name, location }) => {
      if (names.has(name)) return [];
      return this.refusing(location, () => [{ entry: this.entryOf(name), location }]) ?? [];
    });
  }

  private entryOf(name: string): string {
    const found = installedPackage(name, this.path);
    if (found) return found.entry;
    throw new PluginError(
      `the package "${name}" is not installed in the model's folder or above it: install it there, or give its folder with --plugin`,
    );
  }

  private refusing<T>(location: SourceLocation, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof PluginError)) throw error;
      this.refusals.push({ severity: "error", message: error.message, location });
      return undefined;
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
