import type { AnyDefinition, FieldSpec, Registry } from "../../core/index.ts";
import { remembered } from "../cache.ts";
import { trial } from "../report/mistake.ts";
import { listed, withArticle } from "../report/suggest.ts";
import type { Value } from "../values/value.ts";
import type { Context } from "./context.ts";
import { ANYTHING, type Want } from "./names.ts";

function leavesOf(spec: FieldSpec): FieldSpec[] {
  if (spec.type === "list") return leavesOf(spec.of);
  return spec.type === "either" ? spec.options.flatMap(leavesOf) : [spec];
}

const wants = new WeakMap<Registry, Map<FieldSpec, Want>>();

/** How names are to be read in the value of a field. */
export function wantOf(spec: FieldSpec, registry: Registry): Want {
  if ("unit" in spec) return ANYTHING;
  const known = remembered(wants, registry, () => new Map<FieldSpec, Want>());
  return remembered(known, spec, () => deriveWant(spec, registry));
}

function deriveWant(spec: FieldSpec, registry: Registry): Want {
  const leaves = leavesOf(spec);
  const kinds = leaves.flatMap((leaf) =>
    leaf.type === "reference" ? [leaf.kind] : leaf.type === "place" ? ["body"] : [],
  );
  const references = leaves.filter((leaf) => leaf.type === "reference");
  const words = leaves.filter((leaf) => leaf.type === "word");
  const isType = (name: string): boolean => references.some(({ kind }) => registry.find(kind, name));
  const isChoice = (name: string): boolean => words.some(({ choices }) => choiceFor(name, choices ?? []));
  return {
    accepts: kinds.length > 0 ? ({ category }) => kinds.includes(category) : undefined,
    isWord: (name) => words.length === leaves.length || isChoice(name) || isType(name),
    isType: references.length > 0 ? isType : undefined,
  };
}

/** Whether some plugin has a type or a choice of this name. */
export function isInVocabulary(word: string, registry: Registry): boolean {
  const wordsOf = ({ name, keys }: AnyDefinition): string[] => [
    name,
    ...Object.values(keys).flatMap(({ spec }) =>
      leavesOf(spec).flatMap((leaf) => ("choices" in leaf && leaf.choices) || []),
    ),
  ];
  return choiceFor(word, registry.list().flatMap(wordsOf)) !== undefined;
}

export const choiceFor = (word: string, choices: readonly string[]): string | undefined =>
  choices.find((choice) => choice.toLowerCase() === word.toLowerCase());

/** Whether a value has the outward form of a field, right or wrong as it may be within. */
export function resembles(spec: FieldSpec, value: Value): boolean {
  const isListOf = (test: (item: Value) => boolean): boolean => value.is === "list" && value.items.every(test);
  switch (spec.type) {
    case "number":
    case "integer":
      return value.is === "number";
    case "axial":
    case "vector":
    case "direction":
      return isListOf((item) => item.is === "number") || (spec.type === "axial" && value.is === "number");
    case "boolean":
      return value.is === "condition";
    case "text":
    case "file":
      return value.is === "text";
    case "word":
      return value.is === "word" || value.is === "text" || (value.is === "list" && value.word !== undefined);
    case "place":
      return value.is === "place" || value.is === "named" || value.is === "word";
    case "reference":
      return value.is === "draft" || value.is === "named" || value.is === "word";
    case "list":
      return isListOf((item) => resembles(spec.of, item)) || (spec.length === undefined && resembles(spec.of, value));
    case "either":
      return spec.options.some((option) => resembles(option, value));
  }
}

const FORMS = {
  number: "a number",
  integer: "a whole number",
  vector: "a vector",
  axial: "a vector (a number in a planar model)",
  direction: "a direction",
  boolean: "true or false",
  text: "text in quotes",
  file: "the name of a file in quotes",
  place: "a body or a place on one",
};

export function describeSpec(spec: FieldSpec): string {
  if (spec.type === "word") return spec.choices ? listed(spec.choices) : "a word";
  if (spec.type === "reference") return withArticle(spec.kind);
  if (spec.type === "list") return spec.length === undefined ? "a list" : `a list of ${spec.length}`;
  return spec.type === "either" ? listed(spec.options.map(describeSpec)) : FORMS[spec.type];
}

/** A value that has the form and the unit of a field. */
export function exampleOf(spec: FieldSpec, context: Context): string {
  const planar = trial(context.isPlanar) === true;
  switch (spec.type) {
    case "number":
    case "integer":
    case "axial":
    case "vector": {
      const isVector = spec.type === "vector" || (spec.type === "axial" && !planar);
      const { above = -Infinity, below = Infinity, min = -Infinity, max = Infinity } = spec;
      const number = [1, 0.3, 2, min, max].find((x) => x > above && x < below && x >= min && x <= max) ?? 1;
      return `${
        isVector
          ? `[${Array(planar ? 2 : 3)
              .fill(number)
              .join(", ")}]`
          : number
      } ${spec.unit}`.trim();
    }
    case "word":
      return spec.choices?.[0] ?? "word";
    case "reference":
      return exampleReference(spec.kind, context);
    case "list":
      return `[${Array(spec.length ?? 1)
        .fill(exampleOf(spec.of, context))
        .join(", ")}]`;
    case "either":
      return exampleOf(spec.options[0], context);
    case "place":
      return `${exampleReference("body", context)}.at(…)`;
    default:
      return { direction: "x", boolean: "true", text: '"text"', file: '"file"' }[spec.type];
  }
}

function exampleReference(kind: string, { root, registry }: Context): string {
  const [declared] = root.visible(({ category }) => category === kind);
  const type = registry.list(kind).at(0);
  if (declared || !type || kind === "body") return declared ?? `my_${kind}`;
  return type.positional ? `${type.name}(${type.positional.join(", ")})` : `${type.name} { … }`;
}
