import { type BuildContext, type Scalar, undeformed, vec, type Vec3 } from "../../core/index.ts";

/** Remembers formulas from one step to the next. */
export class Memory {
  readonly updates: (readonly [Scalar, Scalar])[] = [];
  readonly context: BuildContext;

  constructor(context: BuildContext) {
    this.context = context;
  }

  last(values: readonly Scalar[], initial: readonly number[] = undeformed(values)): Vec3 {
    return vec.from(values.map((value, k) => this.lastOf(value, initial[k])));
  }

  lastOf(value: Scalar, initial: number): Scalar {
    if (typeof value === "number") return value;
    const history = this.context.history(initial);
    this.updates.push([history, value]);
    return history;
  }
}
