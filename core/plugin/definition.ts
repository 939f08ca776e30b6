import type { Scalar } from "../expression/expr.ts";
import type { Space } from "../model/model.ts";
import type { Regime } from "./analysis.ts";
import type { ElementExtras } from "./conformance.ts";
import type { BuildContext } from "./context.ts";
import { field, type Props, type Schema } from "./field.ts";
import type { Kinds } from "./kinds.ts";

/** Raised only when a plugin written for an earlier version would no longer work. */
export const API_VERSION = 1;

export interface Signature<S extends Schema = Schema> {
  /** One sentence, for `mbs list` and the reference pages. */
  readonly summary: string;
  readonly keys: S;
  /** The keys in the order of a call's arguments, if it may be written as `name(a, b)`. */
  readonly positional?: readonly (keyof S & string)[];
}

export interface ResultSpec {
  /** In a planar model a vector has two components, and an axial result is one number. */
  readonly shape: "number" | "vector" | "axial";
  readonly unit: string;
}

/** A list of numbers in an analysis's result that an `expect` may name, such as `modes.frequency[1]`. */
export interface FindingSpec {
  /** Its key in the result, such as `frequencies`. */
  readonly key: string;
  readonly unit: string;
}

interface Extras {
  element: ElementExtras;
  body: { readonly places: Readonly<Record<string, Signature>> };
  output: { readonly result: ResultSpec };
  analysis: { readonly regime: Regime; readonly findings?: Readonly<Record<string, FindingSpec>> };
}

type ExtrasOf<K> = K extends keyof Extras ? Extras[K] : unknown;

export interface Named<S extends Schema> extends Signature<S> {
  /** The word that users type, in lower case with underscores. */
  readonly name: string;
  /** Where the method was published, by author and year. */
  readonly source?: string;
}

export type TypeSpec<K extends keyof Kinds, S extends Schema> = Named<S> &
  ExtrasOf<K> & {
    /** Runs once for each use, after the things that its keys refer to have been created. */
    create(props: Props<S>, context: BuildContext): Kinds[K];
  };

export type Definition<K extends keyof Kinds = keyof Kinds> = K extends unknown
  ? TypeSpec<K, Schema> & { readonly kind: K }
  : never;

/** A function of numbers that any expression may call. */
export interface FunctionDefinition<S extends Schema = Schema> extends Named<S> {
  readonly kind: "function";
  readonly unit: string;
  evaluate(props: Props<S>): Scalar;
}

export interface Plugin {
  readonly name: string;
  readonly apiVersion: number;
  readonly types: readonly (Definition | FunctionDefinition)[];
}

/** The kinds that a model declares by name, with a statement. All others are written in place. */
export const DECLARED_KINDS = [
  "material",
  "section",
  "element",
  "body",
  "joint",
  "contact",
  "load",
  "analysis",
] as const;

const during = field.list(field.reference("the analyses in which it acts; all, if left out", "analysis")).optional();

/** A type that models can use. Its schema alone gives it checking, units and its reference page. */
export function define<K extends keyof Kinds, S extends Schema>(kind: K, spec: TypeSpec<K, S>): Definition<K> {
  const switchable = kind === "joint" || kind === "load" || kind === "contact";
  const { spaces } = spec as Partial<ElementExtras>;
  const keys = switchable ? { ...spec.keys, during } : spec.keys;
  return { ...spec, kind, keys, ...(spaces && { create: onlyIn(spaces, spec) }) } as unknown as Definition<K>;
}

function onlyIn<K extends keyof Kinds, S extends Schema>(
  spaces: readonly Space[],
  spec: TypeSpec<K, S>,
): (props: Props<S>, context: BuildContext) => Kinds[K] {
  return (props, context) =>
    spaces.includes(context.space)
      ? spec.create(props, context)
      : context.fail(`${spec.name} does not work in a ${context.space} model`, {
          hint: `set space = ${spaces[0]} in the model statement, or use another element`,
        });
}

export function defineFunction<S extends Schema>(spec: Omit<FunctionDefinition<S>, "kind">): FunctionDefinition {
  return { ...spec, kind: "function" } as unknown as FunctionDefinition;
}

/** The places of `ground`, which every model has. */
export const GROUND_PLACES: Readonly<Record<string, Signature>> = {
  at: { summary: "A point of the ground.", keys: { point: field.vector("where it is", "m") }, positional: ["point"] },
};
