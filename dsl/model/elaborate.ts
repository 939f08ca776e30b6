import type { Diagnostic, SourceLocation } from "../../core/index.ts";
import { type Expectation, readExpectation } from "../expect/expectation.ts";
import { errorAt } from "../report/mistake.ts";
import { didYouMean, listed } from "../report/suggest.ts";
import type { StatementOf } from "../syntax/tree.ts";
import type { Context } from "./context.ts";
import { type Contents, Expander, type ScopedExpect, type Surroundings } from "./expand.ts";
import { type Header, openHeader } from "./header.ts";
import { valueOf } from "./names.ts";
import { type Binding, Scope } from "./scope.ts";

export type Case = StatementOf<"case">;

/** A model with all of its names entered. Their values are worked out when they are asked for. */
export interface Elaboration {
  readonly cases: readonly Case[];
  readonly bindings: readonly Binding[];
  header(): Header;
  expectations(): Expectation[];
}

const isParam = ({ category }: Binding): boolean => category === "param";

/** The error for setting a name that is no param, if it is none. */
export function checkParam(name: string, location: SourceLocation | undefined, { root }: Context): Diagnostic[] {
  const bindings = root.own(name) ?? [];
  if (root.incomplete || bindings.some((binding) => isParam(binding) || binding.category === "broken")) return [];
  const params = root.visible(isParam);
  const hint = bindings.some(({ category }) => category === "let")
    ? `write "param ${name}" in place of "let ${name}"`
    : (didYouMean(name, params) ?? (params.length > 0 ? `its params are ${listed(params, "and")}` : "it has none"));
  return [{ severity: "error", message: `the model has no param "${name}"`, hint, location }];
}

function applySettings(chosen: Case, scope: Scope, context: Context): void {
  const seen = new Set<string>();
  for (const statement of chosen.body) {
    if (statement.is !== "assignment") continue;
    const { text, location } = statement.name;
    if (seen.has(text)) context.report.add([errorAt(location, `"${text}" is set twice in this case`, "remove one")]);
    seen.add(text);
    if (!context.settings.has(text)) context.settings.set(text, { expression: statement.value, scope });
  }
}

function flatten(contents: Contents, into: (Binding | ScopedExpect)[] = []): (Binding | ScopedExpect)[] {
  for (const entry of contents) {
    if (Array.isArray(entry)) flatten(entry, into);
    else into.push(entry);
  }
  return into;
}

function checkCase(chosen: Case, lets: readonly Binding[], context: Context): void {
  const settings = chosen.body.filter((statement) => statement.is === "assignment");
  for (const { name } of settings) context.report.add(checkParam(name.text, name.location, context));
  const params = settings.flatMap(({ name }) => context.root.own(name.text)?.filter(isParam) ?? []);
  for (const binding of [...params, ...lets]) context.report.attempt(() => valueOf(binding, binding.location, context));
}

/** Writes a model out, with the settings and expects of the case that `pick` chooses. */
export function elaborate(context: Context, pick: (cases: readonly Case[]) => Case | undefined): Elaboration {
  const { root, sources, report } = context;
  const expander = new Expander(context);
  const top: Surroundings = { scope: root, contents: [], within: "file", files: [sources.main], templates: [] };
  const tasks = expander.declare(sources.main.statements, top);
  const header = openHeader(expander.headers, context);
  const chosen = pick(expander.cases);
  const inCase: Surroundings = { ...top, scope: new Scope(root, ""), contents: [], within: "case" };
  if (chosen) {
    applySettings(chosen, inCase.scope, context);
    tasks.push(
      ...expander.declare(
        chosen.body.filter(({ is }) => is !== "assignment"),
        inCase,
      ),
    );
  }
  for (const task of tasks) task();
  const entries = flatten([top.contents, inCase.contents]);
  const isBinding = (entry: Binding | ScopedExpect): entry is Binding => "category" in entry;
  if (chosen) checkCase(chosen, flatten(inCase.contents).filter(isBinding), context);
  return {
    cases: expander.cases,
    bindings: entries.filter(isBinding),
    header,
    expectations: () =>
      entries.flatMap((entry) =>
        isBinding(entry) ? [] : (report.attempt(() => readExpectation(entry, context)) ?? []),
      ),
  };
}
