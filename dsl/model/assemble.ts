import {
  arcLength,
  type Declaration,
  DECLARED_KINDS,
  Expr,
  type Model,
  type OutputDeclaration,
  type Scalar,
  type Value as FieldValue,
} from "../../core/index.ts";
import { fail } from "../report/mistake.ts";
import { labelOf, type Measure } from "../values/quantity.ts";
import { asNumber, asVector } from "../values/value.ts";
import { declaredDraft, definitionOf, readBlock } from "./blocks.ts";
import { type Context, variablesOf } from "./context.ts";
import { valueOf } from "./names.ts";
import type { Binding } from "./scope.ts";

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

/** The names of the declarations that a value refers to. */
function namesIn(value: FieldValue, names = new Set<string>(), seen = new Set<FieldValue>()): Set<string> {
  if (typeof value !== "object" || value instanceof Expr || seen.has(value)) return names;
  seen.add(value);
  if (!("is" in value)) for (const item of value) namesIn(item, names, seen);
  else if (value.is === "reference") names.add(value.name);
  else if (value.is !== "file") {
    if (value.is === "place") names.add(value.body);
    for (const item of Object.values(value.values)) namesIn(item, names, seen);
  }
  return names;
}

/** Adds to `unsound` the names of all that depends on something in it. */
function spread(unsound: Set<string>, declarations: readonly Declaration[]): void {
  const users = new Map<string, string[]>();
  for (const declaration of declarations) {
    for (const name of namesIn(declaration)) {
      if (!users.has(name)) users.set(name, []);
      users.get(name)!.push(declaration.name);
    }
  }
  for (const name of unsound) for (const user of users.get(name) ?? []) unsound.add(user);
}

const isDeclaration = ({ category }: Binding): boolean => DECLARED_KINDS.some((kind) => kind === category);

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
    else if (isDeclaration(binding) && !report.attempt(() => declarations.push(readDeclaration(binding, context)))) {
      unsound.add(binding.name);
    }
  }
  if (unsound.size === 0) return { declarations, outputs };
  spread(unsound, declarations);
  const isSound = (value: FieldValue): boolean => ![...namesIn(value)].some((name) => unsound.has(name));
  return {
    declarations: declarations.filter(isSound),
    outputs: outputs.filter(({ measurements }) => isSound(measurements.map(({ call }) => call))),
  };
}
