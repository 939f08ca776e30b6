import {
  type Expr,
  Graph,
  type Measurement,
  type Reference,
  type Registry,
  type Scalar,
  type SourceLocation,
} from "../../core/index.ts";
import type { Probe } from "../expect/probe.ts";
import { ALREADY_REPORTED, fail, type Report } from "../report/mistake.ts";
import type { Sources } from "../sources.ts";
import type { Expression } from "../syntax/tree.ts";
import { type Lazy, Scope } from "./scope.ts";

const MAX_DEPTH = 400;

/** What replaces a param's default. It has no expression if its text could not be parsed. */
export interface Setting {
  readonly expression: Expression | undefined;
  readonly scope: Scope;
}

/** One working-out of a model, with one set of params. */
export class Context {
  readonly registry: Registry;
  readonly sources: Sources;
  readonly report: Report;
  readonly root = new Scope();
  readonly settings = new Map<string, Setting>();
  readonly inputs = new Map<string, Expr>();
  /** What each variable of a formula stands for. */
  readonly measurements = new Map<Expr, Measurement>();
  readonly probes = new Map<Expr, Probe>();
  /** Declarations of different kinds may share the name that a reference holds. */
  readonly referredKinds = new Map<Reference, string>();
  /** Throws if the model's own word on this has a mistake, so that no vector is blamed for it. */
  isPlanar: () => boolean = () => false;
  private readonly underway: { lazy: Lazy<unknown>; name: string }[] = [];
  private depth = 0;

  constructor(registry: Registry, sources: Sources, report: Report) {
    this.registry = registry;
    this.sources = sources;
    this.report = report;
  }

  /** Does the work once and reports its mistakes once. `location` is that of the use, in case it closes a circle. */
  once<V extends object>(lazy: Lazy<V>, name: string, location: SourceLocation, work: () => V): V {
    if (lazy.state === "busy") {
      const circle = this.underway.slice(this.underway.findIndex((entry) => entry.lazy === lazy));
      const names = [...circle.map((entry) => entry.name), name].join(" → ");
      fail(location, `"${name}" depends on itself: ${names}`, "give one of them a value that needs none of the others");
    }
    if (lazy.state === undefined) {
      lazy.state = "busy";
      this.underway.push({ lazy, name });
      lazy.state = this.report.attempt(work) ?? "unsound";
      this.underway.pop();
    }
    if (typeof lazy.state === "string") throw ALREADY_REPORTED;
    return lazy.state;
  }

  nested<R>(location: SourceLocation, work: () => R): R {
    try {
      if (++this.depth > MAX_DEPTH) {
        const message = `this needs more than ${MAX_DEPTH} steps, each inside the last`;
        fail(
          location,
          message,
          "write the lets that it needs above it, in the order in which they build on each other",
        );
      }
      return work();
    } finally {
      this.depth--;
    }
  }
}

export function variablesOf(formulas: readonly Scalar[]): Expr[] {
  return formulas.every((formula) => typeof formula === "number") ? [] : new Graph(formulas).leaves;
}
