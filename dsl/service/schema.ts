import { type Field, field, type FieldSpec, type Signature } from "../../core/index.ts";

export const HEADER: Signature = {
  summary: "The title, space and gravity of the model.",
  keys: {
    space: field.word("planar for a model in the x-y plane", ["planar", "spatial"]).default("spatial"),
    gravity: field.vector("its acceleration; none, if left out", "m/s^2").optional(),
  },
};

/** The plain things that a field, its items or its options take. */
export function optionsOf(spec: FieldSpec | undefined): FieldSpec[] {
  if (spec && "of" in spec) return optionsOf(spec.of);
  if (spec && "options" in spec) return spec.options.flatMap(optionsOf);
  return spec ? [spec] : [];
}

export const kindsIn = (spec: FieldSpec | undefined): string[] =>
  optionsOf(spec).flatMap((option) => ("kind" in option ? option.kind : []));

export const unitsIn = (spec: FieldSpec | undefined): string[] => [
  ...new Set(optionsOf(spec).flatMap((option) => ("unit" in option && option.unit) || [])),
];

/** What the type of a declaration must be. */
export const typeOfKind = (kind: string): FieldSpec => ({ type: "reference", kind: kind.toLowerCase() });

export function entryFor<V>(record: Readonly<Record<string, V>>, word: string): V | undefined {
  if (Object.hasOwn(record, word)) return record[word];
  return Object.entries(record).find(([key]) => key.toLowerCase() === word.toLowerCase())?.[1];
}

/** The field of a key, or of the argument at a position. */
export function fieldOf({ keys, positional = [] }: Signature, slot: string | number): Field | undefined {
  return entryFor(keys, typeof slot === "string" ? slot : (positional[slot] ?? ""));
}
