import type { Scalar } from "../expression/expr.ts";
import type { Vec3, Vector3 } from "../expression/vector.ts";
import type { FileContents } from "../model/model.ts";
import type { Place } from "./body.ts";
import type { Kinds } from "./kinds.ts";

export interface Bounds {
  readonly above?: number;
  readonly below?: number;
  readonly min?: number;
  readonly max?: number;
}

/** A number or a vector of them. The bounds hold for each component that is a plain number. */
export interface QuantitySpec extends Bounds {
  readonly type: "number" | "integer" | "vector" | "axial";
  /** As a model would write it, in SI; empty for a pure number. `rad/s` refuses `Hz`. */
  readonly unit: string;
  /** The variables that it may depend on. */
  readonly variables?: readonly ("t" | "s")[];
}

export type FieldSpec =
  | QuantitySpec
  | { readonly type: "direction" | "boolean" | "text" | "file" | "place" }
  | { readonly type: "word"; readonly choices?: readonly string[] }
  | { readonly type: "reference"; readonly kind: string }
  | { readonly type: "list"; readonly of: FieldSpec; readonly length?: number }
  | { readonly type: "either"; readonly options: readonly FieldSpec[] };

type Varying<T> = T extends number ? Scalar : T extends Vector3 ? Vec3 : T;

/** One key of a type: what it takes, and what it means. `T` is what the plugin receives. */
export class Field<T = unknown> {
  readonly spec: FieldSpec;
  readonly summary: string;
  readonly required: boolean;
  /** For a reference, the name of a type that needs no keys. */
  readonly fallback: unknown;
  declare readonly received: T;

  constructor(spec: FieldSpec, summary: string, required = true, fallback?: unknown) {
    this.spec = spec;
    this.summary = summary;
    this.required = required;
    this.fallback = fallback;
  }

  optional(): Field<T | undefined> {
    return new Field(this.spec, this.summary, false);
  }

  default(value: T | string): Field<T> {
    return new Field(this.spec, this.summary, false, value);
  }

  within(bounds: Bounds): Field<T> {
    return this.refined(bounds);
  }

  positive(): Field<T> {
    return this.refined({ above: 0 });
  }

  notNegative(): Field<T> {
    return this.refined({ min: 0 });
  }

  /** Lets the value be an expression of time, of the length along a beam, or of both. */
  varying(...variables: ("t" | "s")[]): Field<Varying<T>> {
    return this.refined({ variables });
  }

  private refined<U>(change: Partial<QuantitySpec>): Field<U> {
    return new Field({ ...this.spec, ...change } as FieldSpec, this.summary, this.required, this.fallback);
  }
}

export type Schema = Readonly<Record<string, Field>>;
export type Props<S extends Schema> = { readonly [K in keyof S]: S[K]["received"] };

/** The fields that a schema is made of. Each takes what the key means, in a few words. */
export const field = {
  number: (summary: string, unit = ""): Field<number> => new Field({ type: "number", unit }, summary),
  integer: (summary: string): Field<number> => new Field({ type: "integer", unit: "" }, summary),
  /** Written with two components in a planar model; z is then zero. */
  vector: (summary: string, unit = ""): Field<Vector3> => new Field({ type: "vector", unit }, summary),
  /** A moment or a rotation: written as one number in a planar model, which is then its z component. */
  axial: (summary: string, unit = ""): Field<Vector3> => new Field({ type: "axial", unit }, summary),
  /** Written with any length and unit, and received as a unit vector. It may be `z` in a planar model too. */
  direction: (summary: string): Field<Vector3> => new Field({ type: "direction" }, summary),
  boolean: (summary: string): Field<boolean> => new Field({ type: "boolean" }, summary),
  text: (summary: string): Field<string> => new Field({ type: "text" }, summary),
  /** The name of a file, relative to the model. */
  file: (summary: string): Field<FileContents> => new Field({ type: "file" }, summary),
  /** One of these words, or with none given any word; received in lower case. */
  word: <const W extends string = string>(summary: string, choices?: readonly W[]): Field<W> =>
    new Field({ type: "word", choices }, summary),
  /** A site, a region or a whole body. */
  place: (summary: string): Field<Place> => new Field({ type: "place" }, summary),
  /** A declaration of this kind by its name, or a type of this kind written in place. */
  reference: <K extends keyof Kinds>(summary: string, kind: K): Field<Kinds[K]> =>
    new Field({ type: "reference", kind }, summary),
  /** At least one value, or exactly `length`. Unless a length is given, a single value needs no brackets. */
  list: <T>(of: Field<T>, length?: number): Field<readonly T[]> =>
    new Field({ type: "list", of: of.spec, length }, of.summary),
  /** The first of these that fits. */
  either: <F extends readonly Field[]>(summary: string, ...options: F): Field<F[number]["received"]> =>
    new Field({ type: "either", options: options.map(({ spec }) => spec) }, summary),
};
