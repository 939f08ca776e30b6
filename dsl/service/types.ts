import type { Diagnostic, FileAccess, Model, Registry } from "../../core/index.ts";

/** Offsets into a text in UTF-16 code units, with the end excluded. */
export interface TextRange {
  readonly start: number;
  readonly end: number;
}

export interface FileRange extends TextRange {
  readonly file: string;
}

export interface ServiceOptions {
  /** The model's path, from which its includes are found. */
  readonly file: string;
  readonly registry: Registry;
  readonly files?: FileAccess;
  /** Builds the model, as `host.build` does, for the mistakes that only the builder finds. Big models are not built. */
  readonly build?: (model: Model) => { readonly warnings: readonly Diagnostic[] };
}

/** A diagnostic in the model's own text. One from an included file is marked at the `include`. */
export interface Problem extends TextRange, Omit<Diagnostic, "location"> {
  /** Where it stands and what it says there, if that is another file. */
  readonly origin?: FileRange & { readonly message: string };
}

/** A word that may be written, and what it means. All of it is plain text. */
export interface Suggestion {
  readonly label: string;
  readonly kind: "keyword" | "type" | "key" | "name" | "function" | "member" | "word" | "unit";
  /** One line, such as what a key takes, with its unit and default. */
  readonly detail: string;
  readonly documentation: string;
  /** What to write, if it is more than the label. */
  readonly insert?: string;
}

/** The range is that of the word that a suggestion replaces. The likeliest come first. */
export interface Completions extends TextRange {
  readonly items: readonly Suggestion[];
}

export interface Hover extends TextRange, Pick<Suggestion, "detail" | "documentation"> {}

export interface TextEdit extends FileRange {
  readonly text: string;
}

export type Renaming = { readonly edits: readonly TextEdit[] } | { readonly refusal: string };
