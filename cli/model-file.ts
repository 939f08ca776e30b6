import type { Diagnostic, FileAccess, Plugin } from "../core/index.ts";
import { type CompiledModel, decodeText, formatDiagnostic } from "../dsl/index.ts";
import { canonicalPath, nodeFiles } from "../library/files.ts";
import { originOf } from "../library/loader.ts";
import { ModelSource } from "../library/source.ts";
import { CommandError, reason } from "./errors.ts";
import { stderr } from "./terminal.ts";

export { hasErrors, type Loaded } from "../library/source.ts";

/** A model on disk. Its text is read once, however many cases are made of it. */
export class ModelFile extends ModelSource {
  /** The contents of every file that it has read, itself and its plugins included, by its canonical path. */
  readonly inputs: ReadonlyMap<string, Uint8Array>;

  constructor(path: string, plugins: readonly Plugin[]) {
    const inputs = new Map<string, Uint8Array>();
    const files: FileAccess = {
      resolve: (name, from) => nodeFiles.resolve(name, from),
      read: (file) => {
        const bytes = nodeFiles.read(file);
        inputs.set(canonicalPath(file), bytes);
        return bytes;
      },
    };
    super(textOf(path, files), path, { files, plugins });
    this.inputs = inputs;
    for (const plugin of this.host.registry.plugins) for (const file of originOf(plugin)?.files ?? []) files.read(file);
  }
}

function textOf(path: string, files: FileAccess): string {
  try {
    return decodeText(files.read(path));
  } catch (error) {
    throw new CommandError(`cannot read ${path}: ${reason(error)}`);
  }
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], { sources }: CompiledModel): void {
  for (const diagnostic of diagnostics) stderr.line(formatDiagnostic(diagnostic, sources, { colour: stderr.colour }));
}
