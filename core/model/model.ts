import type { Expr, Scalar } from "../expression/expr.ts";
import type { Vector3 } from "../expression/vector.ts";
import type { SourceLocation } from "./diagnostic.ts";

export type Space = "planar" | "spatial";

/** A model with its loops, templates and params worked out: checked against the schemas, in SI, and immutable. */
export interface Model {
  readonly title: string;
  readonly space: Space;
  readonly gravity: Vector3;
  /** In the order written. Names are whole, such as `front.wheel[2]`. */
  readonly declarations: readonly Declaration[];
  readonly outputs: readonly OutputDeclaration[];
}

export interface Properties {
  /** The keys that were written, spelt as in the schema. The builder fills in the defaults. */
  readonly values: Readonly<Record<string, Value>>;
  readonly location?: SourceLocation;
  readonly valueLocations?: Readonly<Record<string, SourceLocation>>;
}

/** A type with its keys: `hht { alpha = -0.1 }`, or `line(a, b)` with its arguments put under their keys. */
export interface Block extends Properties {
  readonly is: "block";
  readonly kind: string;
  readonly type: string;
}

export interface Declaration extends Block {
  readonly name: string;
}

export interface Reference {
  readonly is: "reference";
  readonly name: string;
}

/** `rope.end` or `link.at([0, 0, 0])`; a whole body has no `place`. The body may be `ground`. */
export interface PlaceReference extends Properties {
  readonly is: "place";
  readonly body: string;
  readonly place?: string;
}

export interface FileContents {
  readonly is: "file";
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A value in the form that its field promises: a vector, for one, has three components in a planar model too. */
export type Value = Scalar | boolean | string | Block | Reference | PlaceReference | FileContents | readonly Value[];

/** One call of an output function, such as `position(rope.end)`, and the variables that stand for its result. */
export interface Measurement {
  readonly call: Block;
  /** One for a number, else three. In a planar model an axial result has only its last, and a vector its first two. */
  readonly components: readonly Expr[];
}

export interface OutputDeclaration {
  readonly name: string;
  /** A formula of time and of the components of the measurements. */
  readonly value: Scalar | readonly Scalar[];
  /** In SI, such as `N*m`; empty for a pure number. */
  readonly unit: string;
  readonly measurements: readonly Measurement[];
  readonly location?: SourceLocation;
}
