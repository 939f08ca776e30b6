/** What the page, its workers and the server say to each other. Every string is plain text. */
import type { RunStatus } from "../../core/index.ts";
import type { Param } from "../../dsl/index.ts";
import type { Completions, Hover, Problem } from "../../dsl/service/index.ts";
import type { Footage } from "../capture/film.ts";
import type { AnalysisReport, ReportCheck } from "../report.ts";
import type { SceneMesh } from "../scene/data.ts";

/** A model that the page holds, with the files that it reads in base 64. */
export interface Packaged {
  readonly name: string;
  readonly text: string;
  readonly files: Readonly<Record<string, string>>;
}

/** What the page starts from. */
export interface Setup {
  /** The source of the workers. */
  readonly worker: string;
  readonly examples: readonly Packaged[];
  /** The model of a page that has no server. */
  readonly model?: Packaged;
  /** The folder of a page that has one, and the model to open first. */
  readonly folder?: { readonly path: string; readonly models: readonly string[]; readonly first?: string };
}

export const NO_SERVER = "the server does not answer; start mbs studio again";

export interface Refusal {
  readonly refusal: string;
}

/** The version is a hash of the file's bytes, or null if there is no file. */
export interface Versioned {
  readonly text: string;
  readonly version: string | null;
}

/** The server takes each of these as a POST of JSON. */
export interface FolderCalls {
  open(request: { name: string }): Versioned;
  read(request: { name: string }): { base64: string };
  save(request: { name: string } & Versioned): Versioned;
}

/** A model as it stands in the editor. */
export interface Draft {
  readonly name: string;
  readonly text: string;
  readonly overrides: Readonly<Record<string, string>>;
  /** The files that it may read, or the address of the server that has them. */
  readonly files: Packaged["files"] | string;
}

export interface Inspection {
  readonly problems: readonly Problem[];
  /** With their defaults. */
  readonly params: readonly Param[];
  /** The undeformed model, or why it is not drawn. Left out while there are mistakes. */
  readonly preview?: SceneMesh | string;
  /** Whether it was too big to build at once, so that `preview` is still to be asked. */
  readonly isBig: boolean;
}

export interface Outcome {
  readonly status: RunStatus;
  readonly errors: readonly string[];
  readonly warnings: readonly string[];
  readonly checks: readonly Omit<ReportCheck, "place">[];
  readonly analyses: readonly Omit<AnalysisReport, "stats">[];
  readonly footage: Footage;
}

export const NO_RESULTS: Omit<Outcome, "status"> = {
  errors: [],
  warnings: [],
  checks: [],
  analyses: [],
  footage: { clips: [] },
};

export interface Progress {
  readonly analysis: string;
  readonly fraction: number;
}

export interface EngineCalls {
  inspect(draft: Draft): Inspection;
  preview(draft: Draft): SceneMesh | string;
  complete(draft: Draft, offset: number): Completions;
  hover(draft: Draft, offset: number): Hover | undefined;
  run(draft: Draft): Promise<Outcome>;
  cancel(): void;
}

export interface Question {
  readonly id: number;
  readonly method: keyof EngineCalls;
  readonly args: unknown[];
}

export type Answer =
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly fault: string }
  | { readonly progress: Progress };
