import type { Block, FieldSpec, Reference, Value as FieldValue } from "../../core/index.ts";
import { remembered } from "../cache.ts";
import { ALREADY_REPORTED, fail, mapAll, Mistake, trial } from "../report/mistake.ts";
import { counted, didYouMean, listed, suggest, withArticle } from "../report/suggest.ts";
import type { Expression } from "../syntax/tree.ts";
import { asCondition, describe, type Draft, itemsOf, type Located, mismatch, unknownName } from "../values/value.ts";
import { asDraft, findType, readBlock } from "./blocks.ts";
import type { Context } from "./context.ts";
import { locate } from "./evaluate.ts";
import { familyItems, ownName } from "./names.ts";
import { readDirection, readQuantity } from "./quantities.ts";
import { isDeclaredKind, type Lazy, type Scope } from "./scope.ts";
import { choiceFor, describeSpec, exampleOf, resembles, wantOf } from "./specs.ts";

/** The key whose value is being read. */
interface Slot {
  readonly key: string;
  readonly scope: Scope;
  readonly context: Context;
}

type SpecOf<T> = Extract<FieldSpec, { type: T }>;

/** The value of an expression in the form that a field promises. */
export function readField(spec: FieldSpec, key: string, node: Expression, scope: Scope, context: Context): FieldValue {
  return read(spec, locate(node, scope, context, wantOf(spec, context.registry)), { key, scope, context });
}

function read(spec: FieldSpec, located: Located, slot: Slot): FieldValue {
  const { key, context } = slot;
  const { value, location } = located;
  switch (spec.type) {
    case "number":
    case "integer":
    case "vector":
    case "axial":
      return readQuantity(spec, key, located, context);
    case "direction":
      return readDirection(key, located, context);
    case "boolean": {
      const holds = asCondition(located).value;
      return typeof holds === "number" ? holds !== 0 : fail(location, `"${key}" cannot vary`, "write true or false");
    }
    case "text":
    case "file":
      if (value.is !== "text") return refuse(spec, located, slot);
      if (spec.type === "text") return value.text;
      return { is: "file", name: value.text, bytes: context.sources.bytes(value.text, value.file, location) };
    case "word":
      return readWord(spec, located, slot);
    case "place":
      return readPlace(spec, located, slot);
    case "reference":
      return readReference(spec, located, slot);
    case "list":
      return readList(spec, located, slot);
    case "either":
      return readEither(spec, located, slot);
  }
}

function refuse(spec: FieldSpec, { value, location }: Located, { key, context }: Slot): never {
  if (value.is === "named" && value.bindings[0].members) mismatch({ value, location }, describeSpec(spec));
  const message = `"${key}" needs ${describeSpec(spec)}, but this is ${describe(value)}`;
  return fail(location, message, `write it as in: ${key} = ${exampleOf(spec, context)}`);
}

function readWord(spec: SpecOf<"word">, located: Located, slot: Slot): string {
  const { value } = located;
  const held = value.is === "named" ? ownName(value) : value.is === "list" ? value.word : undefined;
  const word = value.is === "word" || value.is === "text" ? value.text : (held ?? refuse(spec, located, slot));
  if (!spec.choices) return word.toLowerCase();
  const choice = choiceFor(word, spec.choices);
  if (choice !== undefined) return choice;
  if (value.is === "word" && value.scope.isIncomplete()) throw ALREADY_REPORTED;
  const { location } = value.is === "word" ? value : located;
  return fail(location, `"${slot.key}" takes ${listed(spec.choices)}, not "${word}"`, suggest(word, spec.choices));
}

function readPlace(spec: FieldSpec, located: Located, slot: Slot): FieldValue {
  const { value, location } = located;
  if (value.is === "place") return value.place.location ? value.place : { ...value.place, location };
  if (value.is === "word") {
    const bodies = value.scope.visible(({ category }) => category === "body" || category === "family");
    const hint = didYouMean(value.text, [...bodies, "ground"]);
    return hint && !value.scope.isIncomplete()
      ? fail(value.location, `unknown body "${value.text}"`, hint)
      : unknownName(value);
  }
  const body = value.is === "named" && value.bindings.find(({ category }) => category === "body");
  return body ? { is: "place", body: body.name, values: {}, location } : refuse(spec, located, slot);
}

const blocks = new WeakMap<Draft, Map<string, Lazy<Block>>>();

function readReference(spec: SpecOf<"reference">, located: Located, slot: Slot): FieldValue {
  const { kind } = spec;
  const { value, location } = located;
  const { context } = slot;
  const declared = value.is === "named" && value.bindings.find(({ category }) => category === kind);
  if (declared) {
    const reference: Reference = { is: "reference", name: declared.name };
    context.referredKinds.set(reference, kind);
    return reference;
  }
  const hidesType = value.is === "named" && context.registry.find(kind, ownName(value));
  if (value.is !== "word" && value.is !== "draft" && !hidesType) refuse(spec, located, slot);
  const draft = asDraft(located, slot.scope);
  const { type } = draft;
  const definition = findType(kind, type, context, value.is === "word" && isDeclaredKind(kind));
  if (kind === "analysis" || kind === "body") {
    fail(
      location,
      `"${slot.key}" needs the name of ${withArticle(kind)}`,
      `declare it: ${kind} name: ${type.text} { … }`,
    );
  }
  const readIt = (): Block => context.nested(location, () => readBlock(definition, draft, context));
  if (value.is !== "draft") return readIt();
  // A type that a let holds is read once, and may not hold itself.
  const byKind = remembered(blocks, draft, () => new Map<string, Lazy<Block>>());
  return context.once(
    remembered(byKind, kind, () => ({})),
    type.text,
    location,
    readIt,
  );
}

function readList(spec: SpecOf<"list">, located: Located, slot: Slot): FieldValue {
  const { value, location } = located;
  const { key, context } = slot;
  const family = familyItems(located, context, wantOf(spec, context.registry));
  const isListed = value.is === "list" && !(resembles(spec.of, value) && isOneItem(spec.of, value.items));
  const items = family ?? (value.is === "list" && (isListed || spec.length) ? itemsOf({ value, location }) : undefined);
  if (!items) {
    if (spec.length === undefined) return [read(spec.of, located, slot)];
    return value.is === "word" ? unknownName(value) : refuse(spec, located, slot);
  }
  if (spec.length === undefined ? items.length === 0 : items.length !== spec.length) {
    const needed = spec.length === undefined ? "at least one value" : counted(spec.length, "value");
    fail(location, `"${key}" needs ${needed}, but has ${items.length}`, `write it as in: ${exampleOf(spec, context)}`);
  }
  return mapAll(items, (item) => read(spec.of, item, slot));
}

/** Whether a list that could be one item, as `[1, 2]` is one point, cannot be a list of them. */
function isOneItem(of: FieldSpec, items: readonly Located["value"][]): boolean {
  return items.length > 0 && (of.type === "axial" ? items.length === 3 : !items.every((item) => resembles(of, item)));
}

function readEither(spec: SpecOf<"either">, located: Located, slot: Slot): FieldValue {
  const mistakes: Mistake[] = [];
  for (const option of spec.options.filter((each) => resembles(each, located.value))) {
    const result = trial(() => read(option, located, slot));
    if (!(result instanceof Mistake)) return result;
    mistakes.push(result);
  }
  if (mistakes.length > 0) throw mistakes[0];
  const { value, location } = located;
  const words = (value.is === "list" ? itemsOf({ value, location }) : [located]).map((item) => item.value);
  mapAll(words, (word) => word.is === "word" && unknownName(word));
  return refuse(spec, located, slot);
}
