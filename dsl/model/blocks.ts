import type {
  AnyDefinition,
  Block,
  Properties,
  Signature,
  SourceLocation,
  Value as FieldValue,
} from "../../core/index.ts";
import { ALREADY_REPORTED, errorAt, fail, mapAll, Mistake, trial } from "../report/mistake.ts";
import { didYouMean, listed, nearest, suggest, withArticle } from "../report/suggest.ts";
import type { Argument } from "../syntax/tree.ts";
import { type BareWord, type Draft, type Located, mismatch, type ScopedArgument } from "../values/value.ts";
import { draftOf } from "./calls.ts";
import type { Context } from "./context.ts";
import { readField } from "./fields.ts";
import { ownName } from "./names.ts";
import type { Binding, Scope } from "./scope.ts";
import { exampleOf } from "./specs.ts";

/** A type, place or template with the arguments that were written for it. */
export interface Use {
  readonly name: string;
  readonly location: SourceLocation;
  readonly args: readonly ScopedArgument[];
  readonly complete: boolean;
}

/** The keys that a use may and must have. */
export interface KeyRules {
  readonly keys: readonly string[];
  readonly positional: readonly string[];
  readonly required: readonly string[];
  example(key: string): string;
}

export const scoped = (args: readonly Argument[], scope: Scope): ScopedArgument[] =>
  args.map(({ key, value }) => ({ key, value, scope }));

export const useOf = ({ type, args, complete }: Draft): Use => ({
  name: type.text,
  location: type.location,
  args,
  complete,
});

export function asDraft(located: Located, scope: Scope): Draft {
  const { value, location } = located;
  if (value.is === "draft") return value;
  if (value.is !== "word" && value.is !== "named" && value.is !== "text") return mismatch(located, "a type");
  const text = value.is === "named" ? ownName(value) : value.text;
  const type: BareWord = value.is === "word" ? value : { is: "word", text, location, scope };
  return { is: "draft", type, args: [], complete: true };
}

function keyOf({ key, value }: ScopedArgument, position: number, use: Use, { keys, positional }: KeyRules): string {
  if (!key) {
    const usage = positional.length > 0 ? `(${positional.join(", ")})` : keys.length > 0 ? " { key = value }" : "()";
    return (
      positional[position] ?? fail(value.location, `too many arguments for ${use.name}`, `write ${use.name}${usage}`)
    );
  }
  if (keys.includes(key.text)) return key.text;
  const alike = keys.filter((candidate) => candidate.toLowerCase() === key.text.toLowerCase());
  if (alike.length === 1) return alike[0];
  const hint = didYouMean(key.text, keys) ?? (keys.length > 0 ? `its keys are ${listed(keys, "and")}` : "it has none");
  return fail(key.location, `${use.name} has no key "${key.text}"`, hint);
}

/** The arguments under their keys, and what is wrong with the keys. */
export function matchKeys(use: Use, rules: KeyRules): { given: Map<string, ScopedArgument>; mistake?: Mistake } {
  const given = new Map<string, ScopedArgument>();
  const meant = new Set<string | undefined>();
  let position = 0;
  const diagnostics = use.args.flatMap((arg) => {
    const key = trial(() => keyOf(arg, arg.key ? 0 : position++, use, rules));
    if (key instanceof Mistake) {
      meant.add(arg.key ? nearest(arg.key.text, rules.keys) : rules.required.find((each) => !given.has(each)));
      return key.diagnostics;
    }
    if (given.has(key)) return [errorAt((arg.key ?? arg.value).location, `"${key}" is given twice`, "remove one")];
    given.set(key, arg);
    return [];
  });
  const missing = use.complete ? rules.required.filter((key) => !given.has(key) && !meant.has(key)) : [];
  if (missing.length > 0) {
    const message = `${use.name} needs ${listed(
      missing.map((key) => `"${key}"`),
      "and",
    )}`;
    const examples = missing.map((key) => `${key} = ${rules.example(key)}`).join("; ");
    diagnostics.push(errorAt(use.location, message, `add ${missing.length > 1 ? "them" : "it"}, as in: ${examples}`));
  }
  return { given, mistake: diagnostics.length > 0 || !use.complete ? new Mistake(diagnostics) : undefined };
}

export function readProperties({ keys, positional = [] }: Signature, use: Use, context: Context): Properties {
  const names = Object.keys(keys);
  const { given, mistake } = matchKeys(use, {
    keys: names,
    positional,
    required: names.filter((key) => keys[key].required),
    example: (key) => exampleOf(keys[key].spec, context),
  });
  const values: Record<string, FieldValue> = {};
  const valueLocations: Record<string, SourceLocation> = {};
  const read = trial(() =>
    mapAll([...given], ([key, { value, scope }]) => {
      values[key] = readField(keys[key].spec, key, value, scope, context);
      valueLocations[key] = value.location;
    }),
  );
  const mistakes = [mistake, read].filter((each) => each instanceof Mistake);
  if (mistakes.length > 0) throw new Mistake(mistakes.flatMap(({ diagnostics }) => diagnostics));
  return { values, valueLocations, location: use.location };
}

export function readBlock(definition: AnyDefinition, draft: Draft, context: Context): Block {
  const { kind, name: type } = definition;
  return { is: "block", kind, type, ...readProperties(definition, useOf(draft), context) };
}

/** The type of this kind that a word names. With `byName`, the name of a declaration would have done as well. */
export function findType(kind: string, word: BareWord, context: Context, byName = false): AnyDefinition {
  const { registry } = context;
  const definition = registry.find(kind, word.text);
  if (definition) return definition;
  if (word.scope.isIncomplete()) throw ALREADY_REPORTED;
  const other = registry.list().find(({ name }) => name === word.text.toLowerCase());
  const types = registry.list(kind).map(({ name }) => name);
  const names = byName ? word.scope.visible(({ category }) => category === kind) : [];
  const hint =
    didYouMean(word.text, [...names, ...types]) ??
    (byName && names.length === 0
      ? `declare it: ${kind} ${word.text}: type { … }`
      : suggest(word.text, byName ? names : types));
  if (other) fail(word.location, `"${word.text}" is ${withArticle(other.kind)} type, not ${withArticle(kind)}`, hint);
  return fail(word.location, `unknown ${kind}${byName ? "" : " type"} "${word.text}"`, hint);
}

export function declaredDraft(declaration: Binding, context: Context): Draft {
  const { name, location, expression, scope } = declaration;
  return context.once((declaration.draft ??= {}), name, location, () => {
    const draft = draftOf(expression!, scope, context);
    findType(declaration.category, draft.type, context);
    return draft;
  });
}

export function definitionOf(declaration: Binding, context: Context): AnyDefinition {
  return context.registry.find(declaration.category, declaredDraft(declaration, context).type.text)!;
}
