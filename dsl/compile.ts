import {
  type Diagnostic,
  type Expr,
  type FileAccess,
  type Model,
  type Registry,
  type SourceLocation,
  vec,
} from "../core/index.ts";
import type { Expectation } from "./expect/expectation.ts";
import { assemble, checkUnusedWords } from "./model/assemble.ts";
import { Context } from "./model/context.ts";
import { type Case, checkParam, elaborate } from "./model/elaborate.ts";
import { type Param, summariseParam } from "./model/params.ts";
import { errorAt, Report } from "./report/mistake.ts";
import { didYouMean, listed } from "./report/suggest.ts";
import { Sources, usesIn } from "./sources.ts";

export interface SourceOptions {
  /** The model's path: diagnostics name it, and the files that it names are found from it. */
  readonly file: string;
  readonly files?: FileAccess;
}

export interface CompileOptions extends SourceOptions {
  readonly registry: Registry;
  /** Expressions that replace params, as `--set` gives them. They win over a case. */
  readonly overrides?: Readonly<Record<string, string>>;
  /** The title of the case whose settings and expects apply. */
  readonly case?: string;
  /** Traced values in SI that replace params, for a program that sets them while it steps. */
  readonly inputs?: Readonly<Record<string, Expr>>;
}

export interface CompiledModel {
  /** After an error, it holds what is sound and depends on nothing that is not. */
  readonly model: Model;
  readonly diagnostics: Diagnostic[];
  /** The text of each file that a diagnostic may name. */
  readonly sources: Map<string, string>;
  readonly params: Param[];
  readonly cases: { readonly title: string; readonly location: SourceLocation }[];
  readonly expectations: Expectation[];
}

type Findings = Omit<CompiledModel, "diagnostics" | "sources">;

function pickCase(cases: readonly Case[], wanted: string | undefined, report: Report): Case | undefined {
  const titles = cases.map(({ title }) => title.text);
  const repeated = cases.filter(({ title }, i) => titles.indexOf(title.text) < i);
  report.add(
    repeated.map(({ title }) => errorAt(title.location, `two cases are called "${title.text}"`, "rename one")),
  );
  if (wanted === undefined || titles.includes(wanted)) return cases.find(({ title }) => title.text === wanted);
  const all =
    titles.length > 0
      ? `its cases are ${listed(
          titles.map((title) => `"${title}"`),
          "and",
        )}`
      : "it has none";
  report.add([
    { severity: "error", message: `the model has no case "${wanted}"`, hint: didYouMean(wanted, titles) ?? all },
  ]);
  return undefined;
}

/** Checks the settings and expects of a case under its own params, without reading the declarations. */
function checkCase(chosen: Case, { registry, sources, report }: Context): void {
  const own = new Report();
  elaborate(new Context(registry, sources, own), () => chosen).expectations();
  const { file, line } = chosen.location;
  const lastLine =
    line +
    sources.texts
      .get(file)!
      .slice(chosen.start, chosen.end)
      .split(/\r\n?|\n/).length -
    1;
  const isInside = ({ location }: Diagnostic): boolean =>
    location?.file === file && location.line >= line && location.line <= lastLine;
  report.add(own.sorted([]).filter(isInside));
}

function compile(context: Context, { overrides = {}, inputs = {}, case: title }: CompileOptions): Findings {
  const { sources, report, root } = context;
  const labelOf = (name: string): string => `--set ${name}`;
  for (const [name, text] of Object.entries(overrides)) {
    context.settings.set(name.normalize(), { expression: sources.setting(text, labelOf(name)), scope: root });
  }
  for (const [name, input] of Object.entries(inputs)) context.inputs.set(name.normalize(), input);
  const elaboration = elaborate(context, (cases) => pickCase(cases, title, report));
  for (const name of Object.keys({ ...overrides, ...inputs }))
    report.add(checkParam(name.normalize(), undefined, context));
  const { bindings, cases } = elaboration;
  const contents = assemble(bindings, context);
  const model = { ...elaboration.header(), ...contents };
  const expectations = elaboration.expectations();
  checkUnusedWords(bindings, context);
  for (const other of cases) if (other.title.text !== title) checkCase(other, context);
  const params = bindings.flatMap(({ category, name, state }) =>
    category === "param" && typeof state === "object" ? [summariseParam(name, state)] : [],
  );
  return {
    model,
    params,
    expectations,
    cases: cases.map((each) => ({ title: each.title.text, location: each.location })),
  };
}

/** Reads a model, works out its loops, parts and values, and checks it against the schemas. Mistakes are not thrown. */
export function compileModel(source: string, options: CompileOptions): CompiledModel {
  const { file, files, registry } = options;
  const report = new Report();
  const sources = new Sources(source, file, files, report);
  let findings: Findings;
  try {
    findings = compile(new Context(registry, sources, report), options);
  } catch (error) {
    // The limits on nesting suit Node's stack, but a caller may have less of it left.
    if (!(error instanceof RangeError)) throw error;
    const location = { file, line: 1, column: 1, length: 0 };
    report.add([errorAt(location, `the model is too large to work out: ${error.message}`, "nest it less deeply")]);
    const model: Model = { title: file, space: "spatial", gravity: vec.ZERO, declarations: [], outputs: [] };
    findings = { model, params: [], cases: [], expectations: [] };
  }
  return { ...findings, sources: sources.texts, diagnostics: report.sorted([...sources.texts.keys()]) };
}

/** The packages that a model and its includes `use`, to be loaded before it is compiled. Malformed names are left out. */
export function packagesUsed(
  source: string,
  { file, files }: SourceOptions,
): { name: string; location: SourceLocation }[] {
  const report = new Report();
  return usesIn(new Sources(source, file, files, report), report).map(({ text, location }) => ({
    name: text,
    location,
  }));
}
