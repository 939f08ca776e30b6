import {
  type Definition,
  type FunctionDefinition,
  type Measurement,
  reasonAndPlace,
  type SourceLocation,
  variable,
} from "../../core/index.ts";
import { remembered } from "../cache.ts";
import { reduced } from "../expect/results.ts";
import { ALREADY_REPORTED, fail, mapAll } from "../report/mistake.ts";
import { didYouMean } from "../report/suggest.ts";
import type { Argument, Expression, ExpressionOf } from "../syntax/tree.ts";
import { type BuiltIn, FUNCTIONS } from "../values/functions.ts";
import { choose, logic } from "../values/kinks.ts";
import { finite, uniform, zip } from "../values/operators.ts";
import { BARE, Certainty, quantity, schemaUnit } from "../values/quantity.ts";
import { asCondition, type Draft, type Located, mismatch, type Value, vector } from "../values/value.ts";
import { asDraft, readBlock, scoped } from "./blocks.ts";
import type { Context } from "./context.ts";
import { evaluate, locate } from "./evaluate.ts";
import { evaluateMember } from "./members.ts";
import type { Want } from "./names.ts";
import type { Scope } from "./scope.ts";

type Call = ExpressionOf<"call">;
type Form = Pick<BuiltIn, "usage" | "arity">;

const IF: Form = { usage: "condition, a, b", arity: [3, 3] };
const TABLE: Form = { usage: '"file.csv", t', arity: [2, 3] };
const TYPE: Want = { isWord: () => true, isType: () => true };

function positional({ args, location }: Call, name: string, { usage, arity }: Form): Expression[] {
  const keyed = args.find(({ key }: Argument) => key);
  const hint = `write ${name}(${usage})`;
  if (keyed) fail(keyed.key!.location, `the arguments of ${name} have no names`, hint);
  if (args.length >= arity[0] && args.length <= arity[1]) return args.map(({ value }) => value);
  const touching = args.some(({ value }, i) => value.is !== "name" && args[i - 1]?.value.end === value.start - 1);
  const comma = args.length > arity[1] && touching ? ", with a decimal point and not a decimal comma" : "";
  return fail(location, `too ${args.length < arity[0] ? "few" : "many"} arguments for ${name}`, hint + comma);
}

function evaluateIf(node: Call, scope: Scope, context: Context, want: Want): Value {
  const [test, ...branches] = positional(node, "if", IF);
  const holds = asCondition(locate(test, scope, context));
  if (typeof holds.value === "number") return evaluate(branches[holds.value ? 0 : 1], scope, context, want);
  const located = mapAll(branches, (branch) => locate(branch, scope, context));
  if (located[0].value.is === "condition") {
    return logic((c, a, b) => choose({ ...holds, value: c, ahead: c }, a, b), holds, ...mapAll(located, asCondition));
  }
  const [yes, no] = mapAll(located, uniform);
  const site = { location: node.location, isPlanar: context.isPlanar };
  return zip(yes, no, site, "choose between", (a, b) => choose(holds, a, b));
}

function evaluateTable(node: Call, scope: Scope, context: Context): Value {
  const [file, argument, column] = mapAll(positional(node, "table", TABLE), (arg) => locate(arg, scope, context));
  if (file.value.is !== "text") return mismatch(file, "the name of a file", 'write it in quotes, as in "load.csv"');
  return context.sources.table(file.value.text, file.value.file, file.location).lookUp(argument, column, file.location);
}

function evaluateBuiltIn(node: Call, name: string, scope: Scope, context: Context, want: Want): Value | undefined {
  if (name === "if") return evaluateIf(node, scope, context, want);
  if (name === "table") return evaluateTable(node, scope, context);
  const builtIn = FUNCTIONS.get(name);
  if (!builtIn) return undefined;
  const { location } = node;
  const args: Located[] = mapAll(positional(node, name, builtIn), (arg) => locate(arg, scope, context));
  const overTime = args.length === 1 ? reduced(name, args[0], context) : undefined;
  return overTime ?? finite(builtIn.apply(args, { location, isPlanar: context.isPlanar }, name), location);
}

function measure(definition: Definition<"output">, draft: Draft, location: SourceLocation, context: Context): Value {
  const { shape, unit } = definition.result;
  const components = (shape === "number" ? [""] : [".x", ".y", ".z"]).map((axis) => variable(definition.name + axis));
  const measurement: Measurement = { call: { ...readBlock(definition, draft, context), location }, components };
  for (const component of components) context.measurements.set(component, measurement);
  const measured = schemaUnit(unit, location, Certainty.Measured);
  if (shape === "number" || (shape === "axial" && context.isPlanar())) return quantity(components.at(-1)!, measured);
  return vector(context.isPlanar() ? components.slice(0, 2) : components, measured);
}

function callPlugin(definition: FunctionDefinition, draft: Draft, location: SourceLocation, context: Context): Value {
  const defaults = Object.entries(definition.keys).map(([key, { fallback }]) => [key, fallback] as const);
  const props = { ...Object.fromEntries(defaults), ...readBlock(definition, draft, context).values };
  const measured = definition.unit ? schemaUnit(definition.unit, location, Certainty.Measured) : BARE;
  let result: Value;
  try {
    result = quantity(definition.evaluate(props), measured);
  } catch (error) {
    const plugin = context.registry.providerOf(definition).name;
    return fail(
      location,
      `${definition.name}, of the plugin "${plugin}", failed: ${reasonAndPlace(error)}`,
      "check its arguments",
    );
  }
  return finite(result, location);
}

function unknownFunction({ type }: Draft, context: Context): never {
  if (type.scope.isIncomplete()) throw ALREADY_REPORTED;
  const names = [...FUNCTIONS.keys(), "if", "table", ...context.registry.list().map(({ name }) => name)];
  const hint = type.scope.find(type.text)
    ? `to multiply, write ${type.text} * (…); for an index, write ${type.text}[…]`
    : (didYouMean(type.text, names) ?? '"mbs list" shows the types and functions');
  return fail(type.location, `unknown function or type "${type.text}"`, hint);
}

/** A type with the arguments and properties that follow it, none of them read yet. */
export function draftOf(node: Expression, scope: Scope, context: Context): Draft {
  if (node.is === "block" || (node.is === "call" && !isNamed(node.target, "if"))) {
    const draft = context.nested(node.location, () => draftOf(node.target, scope, context));
    const args = [...draft.args, ...scoped(node.is === "call" ? node.args : node.properties, scope)];
    return { ...draft, args, complete: draft.complete && (node.is === "call" || node.complete) };
  }
  // A let that is worked out from a type's result may share the type's name, as in `let volume = volume(tank)`.
  const isType = node.is === "name" && isKnown(node.text, context);
  if (isType && !scope.find(node.text, ({ expression }) => expression?.is === "name")) {
    return {
      is: "draft",
      type: { is: "word", text: node.text, location: node.location, scope },
      args: [],
      complete: true,
    };
  }
  return asDraft(locate(node, scope, context, TYPE), scope);
}

const isNamed = (node: Expression, name: string): boolean => node.is === "name" && node.text.toLowerCase() === name;

const knownNames = new WeakMap<object, Set<string>>();

function isKnown(name: string, { registry }: Context): boolean {
  const names = remembered(knownNames, registry, () => new Set(registry.list().map((type) => type.name.toLowerCase())));
  return names.has(name.toLowerCase());
}

export function evaluateCall(node: Call | ExpressionOf<"block">, scope: Scope, context: Context, want: Want): Value {
  const { target, location } = node;
  if (node.is === "call" && target.is === "member") return evaluateMember(target, node, scope, context, want);
  if (node.is === "call" && target.is === "name") {
    const result = evaluateBuiltIn(node, target.text.toLowerCase(), scope, context, want);
    if (result) return result;
  }
  const draft = draftOf(node, scope, context);
  const { text } = draft.type;
  if (want.isType?.(text)) return draft;
  const output = context.registry.find("output", text);
  if (output) return measure(output, draft, location, context);
  const plugin = context.registry.find("function", text);
  if (plugin) return callPlugin(plugin, draft, location, context);
  return want.isType || isKnown(text, context) ? draft : unknownFunction(draft, context);
}
