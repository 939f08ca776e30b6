/** A stretch of one line of a model file. Lines and columns start at 1. */
export interface SourceLocation {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** What is wrong: lower case, no full stop. */
  readonly message: string;
  /** What to write or try instead. */
  readonly hint?: string;
  readonly location?: SourceLocation;
}

/** Mistakes in a model. */
export class ModelError extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(summarise).join("\n"));
    this.name = "ModelError";
    this.diagnostics = diagnostics;
  }
}

/** A solver gave up. The message says when and where, and `hint` what to try. */
export class SolverError extends Error {
  readonly hint: string;
  readonly location: SourceLocation | undefined;

  constructor(message: string, hint: string, location?: SourceLocation) {
    super(message);
    this.name = "SolverError";
    this.hint = hint;
    this.location = location;
  }
}

/** A diagnostic on one line. */
export function summarise({ message, hint, location }: Diagnostic): string {
  const place = location ? `${location.file}:${location.line}:${location.column}: ` : "";
  return place + message + (hint ? `; ${hint}` : "");
}
