import {
  arcLength,
  type Declaration,
  Expr,
  type Model,
  type OutputDeclaration,
  type Scalar,
  type Value as FieldValue,
} from "../../core/index.ts";
import { remembered } from "../cache.ts";
import { fail, trial } from "../report/mistake.ts";
import { labelOf, type Measure } from "../values/quantity.ts";
import { asNumber, asVector, unknownName } from "../values/value.ts";
import { declaredDraft, definitionOf, readBlock } from "./blocks.ts";
import { type Context, variablesOf } from "./context.ts";
import { valueOf } from "./names.ts";
import { type Binding, isDeclaredKind } from "./scope.ts";
import { isInVocabulary } from "./specs.ts";

/** The formula of an output: one number, or the components of a vector. */
export function formulaOf(output: Binding, context: Context): { value: Scalar | Scalar[]; measure: Measure } {
  const located = { value: valueOf(output, output.location, context), location: output.expression!.location };
  if (located.value.is !== "list") return asNumber(located);
  const { components, measure } = asVector(located);
  return { value: components, measure };
}

function readOutput(output: Binding, context: Context): OutputDeclaration {
  const { name, location, expression } = output;
  const { value, measure } = formulaOf(output, context);
  const variables = variablesOf([value].flat());
  if (variables.includes(arcLength)) {
    fail(expression!.location, "an output cannot depend on s", "measure at a place on the beam instead");
  }
  if (variables.some((variable) => context.probes.has(variable))) {
    fail(expression!.location, "an output cannot use the results of an analysis", "use them in an expect");
  }
  const measurements = new Set(variables.flatMap((variable) => context.measurements.get(variable) ?? []));
  return { name, value, unit: labelOf(measure), measurements: [...measurements], location };
}

function readDeclaration(binding: Binding, context: Context): Declaration {
  const block = readBlock(definitionOf(binding, context), declaredDraft(binding, context), context);
  return { ...block, name: binding.name, location: binding.location };
}

const idOf = (kind: string, name: string): string => `${kind} ${name}`;

/** The declarations that a value refers to. */
function needsOf(root: FieldValue, context: Context): string[] {
  const needs: string[] = [];
  const values = new Set([root]);
  for (const value of values) {
    if (typeof value !== "object" || value instanceof Expr) continue;
    if (!("is" in value)) for (const item of value) values.add(item);
    else if (value.is === "reference") needs.push(idOf(context.referredKinds.get(value)!, value.name));
    else if (value.is !== "file") {
      if (value.is === "place") needs.push(idOf("body", value.body));
      for (const item of Object.values(value.values)) values.add(item);
    }
  }
  return needs;
}

/** Adds to `unsound` all that depends on something in it. */
function spread(unsound: Set<string>, declarations: readonly Declaration[], context: Context): void {
  const users = new Map<string, string[]>();
  for (const declaration of declarations) {
    const user = idOf(declaration.kind, declaration.name);
    for (const need of needsOf(declaration, context)) remembered(users, need, () => []).push(user);
  }
  for (const id of unsound) for (const user of users.get(id) ?? []) unsound.add(user);
}

/** A word is judged where it is used, so one that nothing uses could hide a slip. A param may await its use. */
export function checkUnusedWords(bindings: readonly Binding[], { registry, report }: Context): void {
  for (const { category, state, used } of bindings) {
    if (used || typeof state !== "object" || state.is !== "word" || isInVocabulary(state.text, registry)) continue;
    const severity = category === "param" ? "warning" : "error";
    report.add(trial(() => unknownName(state)).diagnostics.map((diagnostic) => ({ ...diagnostic, severity })));
  }
}

/** The declarations and outputs that are sound, and depend on nothing that is not. */
export function assemble(bindings: readonly Binding[], context: Context): Pick<Model, "declarations" | "outputs"> {
  const { report } = context;
  const declarations: Declaration[] = [];
  const outputs: OutputDeclaration[] = [];
  const unsound = new Set<string>();
  for (const binding of bindings.filter(({ category }) => category === "let" || category === "param")) {
    report.attempt(() => valueOf(binding, binding.location, context));
  }
  for (const binding of bindings) {
    if (binding.category === "output") report.attempt(() => outputs.push(readOutput(binding, context)));
    else if (
      isDeclaredKind(binding.category) &&
      !report.attempt(() => declarations.push(readDeclaration(binding, context)))
    ) {
      unsound.add(idOf(binding.category, binding.name));
    }
  }
  if (unsound.size === 0) return { declarations, outputs };
  spread(unsound, declarations, context);
  const isSound = (value: FieldValue): boolean => !needsOf(value, context).some((id) => unsound.has(id));
  return {
    declarations: declarations.filter(isSound),
    outputs: outputs.filter(({ measurements }) => isSound(measurements.map(({ call }) => call))),
  };
}
