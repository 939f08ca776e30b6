import type { Space } from "../core/index.ts";
import type { Subject } from "./subject.ts";

export type Status = "passed" | "failed" | "not claimed";

export interface Verdict {
  readonly status: Status;
  /** What was measured, or why nothing was. */
  readonly detail: string;
}

export type Check = (subject: Subject) => Verdict;

/** The specimens and closed forms of one family of elements. */
export interface Family {
  readonly spaces: readonly Space[];
  /** What an element may disclaim beside whole checks. */
  readonly traits: readonly string[];
  readonly checks: Readonly<Record<string, Check>>;
}
