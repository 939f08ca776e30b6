import { type Diagnostic, type Model, ModelError, type SourceLocation } from "../../core/index.ts";
import type { CompiledModel } from "../compile.ts";
import { reasonOf } from "../report/mistake.ts";
import type { Outline } from "./outline.ts";
import { optionsOf } from "./schema.ts";
import type { FileRange, Problem, ServiceOptions, TextRange } from "./types.ts";

/** Beyond this many declarations, elements or lines of mesh, a build is too slow to follow each pause in typing. */
const BIG = 2000;
const BYTES_IN_A_LINE = 40;

/** A guess at the cost of a build: the whole numbers of one declaration multiply, as the divisions of a grid do. */
function sizeOf(value: unknown, options: ServiceOptions): number {
  if (value instanceof Uint8Array) return value.length / BYTES_IN_A_LINE;
  if (typeof value !== "object" || value === null) return 1;
  if (Array.isArray(value)) return value.reduce((size: number, item) => Math.max(size, sizeOf(item, options)), 1);
  if ("bytes" in value) return sizeOf(value.bytes, options);
  if (!("values" in value && "kind" in value && "type" in value)) return 1;
  const keys = options.registry.find(String(value.kind), String(value.type))?.keys ?? {};
  return Object.entries(value.values as Record<string, unknown>).reduce((size, [key, item]) => {
    const counts = optionsOf(keys[key]?.spec).some(({ type }) => type === "integer") ? [item].flat() : [];
    const product = counts.reduce((all: number, count) => all * Math.max(Number(count) || 1, 1), 1);
    return size * product * sizeOf(item, options);
  }, 1);
}

function buildersDiagnostics(model: Model, isSound: boolean, options: ServiceOptions): readonly Diagnostic[] {
  const size = model.declarations.reduce((sum, declaration) => sum + sizeOf(declaration, options), 0);
  // A file without bodies is being started, or is meant to be included.
  if (!options.build || size > BIG || !model.declarations.some(({ kind }) => kind === "body")) return [];
  try {
    const { warnings } = options.build(model);
    return isSound ? warnings : [];
  } catch (error) {
    if (error instanceof ModelError) return error.diagnostics;
    return isSound ? [{ severity: "error", message: `the model cannot be built: ${reasonOf(error)}` }] : [];
  }
}

function rangeOf({ file, line, column, length }: SourceLocation, text: string): FileRange {
  const breaks = /\r\n?|\n/g;
  let lineStart = 0;
  for (let row = 1; row < line && breaks.test(text); row++) lineStart = breaks.lastIndex;
  const start = Math.min(lineStart + column - 1, text.length);
  return { file, start, end: Math.min(start + length, text.length) };
}

/** The `include` in the model's own text through which a file is read. */
function includeOf(file: string, outline: Outline): TextRange {
  const { includes, sources } = outline;
  const through = includes.find((include) => include.file.path === file)?.path;
  if (!through) return { start: 0, end: 0 };
  const outer = through.location.file;
  return outer === sources.main.path ? { start: through.start, end: through.end } : includeOf(outer, outline);
}

export function placed({ location, ...said }: Diagnostic, outline: Outline): Problem {
  if (!location) return { ...said, start: 0, end: 0 };
  const origin = rangeOf(location, outline.sources.texts.get(location.file) ?? "");
  if (location.file === outline.sources.main.path) return { ...said, start: origin.start, end: origin.end };
  const message = `in ${location.file}:${location.line}: ${said.message}`;
  return { ...said, message, ...includeOf(location.file, outline), origin: { ...origin, message: said.message } };
}

/** Those of the language, and those of the builder unless the model is big. */
export function diagnosticsOf({ model, diagnostics }: CompiledModel, options: ServiceOptions): Diagnostic[] {
  const isSound = diagnostics.every(({ severity }) => severity !== "error");
  return [...diagnostics, ...buildersDiagnostics(model, isSound, options)];
}
