import type { Diagnostic, SourceLocation } from "../../core/index.ts";

/** Ends the evaluation of one thing. It holds no diagnostics if its cause has been reported already. */
export class Mistake extends Error {
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: readonly Diagnostic[]) {
    super(diagnostics[0]?.message);
    this.diagnostics = diagnostics;
  }
}

/** Thrown by whatever depends on something unsound, so that one mistake gives one message. */
export const ALREADY_REPORTED = new Mistake([]);

export function errorAt(location: SourceLocation, message: string, hint?: string): Diagnostic {
  return { severity: "error", message, ...(hint ? { hint } : {}), location };
}

export function fail(location: SourceLocation, message: string, hint?: string): never {
  throw new Mistake([errorAt(location, message, hint)]);
}

/** The result, or the mistake that ended the work. */
export function trial<R>(work: () => R): R | Mistake {
  try {
    return work();
  } catch (error) {
    if (error instanceof Mistake) return error;
    throw error;
  }
}

/** Like `map`, but it goes on after a mistake, and throws them all together. */
export function mapAll<T, R>(items: readonly T[], work: (item: T, index: number) => R): R[] {
  const results = items.map((item, i) => trial(() => work(item, i)));
  if (!results.some((result) => result instanceof Mistake)) return results as R[];
  const diagnostics = results.flatMap((result) => (result instanceof Mistake ? result.diagnostics : []));
  throw diagnostics.length === 0 ? ALREADY_REPORTED : new Mistake([...new Set(diagnostics)]);
}

export const reasonOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The diagnostics of a model. It keeps one for each place, so a mistake in a loop or a template shows once. */
export class Report {
  private readonly byPlace = new Map<string, Diagnostic>();

  add(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      const { file, line, column, length } = diagnostic.location ?? { file: diagnostic.message };
      const place = `${diagnostic.severity}:${file}:${line}:${column}:${length}`;
      if (!this.byPlace.has(place)) this.byPlace.set(place, diagnostic);
    }
  }

  /** The result of the work, or nothing once its mistakes are noted. */
  attempt<R>(work: () => R): R | undefined {
    const result = trial(work);
    if (!(result instanceof Mistake)) return result;
    this.add(result.diagnostics);
    return undefined;
  }

  /** In the order of these files, and within each from the top. */
  sorted(files: readonly string[]): Diagnostic[] {
    const rank = ({ location }: Diagnostic): number[] =>
      location ? [files.indexOf(location.file), location.line, location.column] : [-1, 0, 0];
    return [...this.byPlace.values()].sort((a, b) => {
      const [first, second] = [rank(a), rank(b)];
      return first[0] - second[0] || first[1] - second[1] || first[2] - second[2];
    });
  }
}
