import { type Analysis, define, field } from "../../core/index.ts";
import { MAX_STEPS, PathFollower } from "./path-follower.ts";

export const continuation = define("analysis", {
  name: "continuation",
  summary: "The path of balance as the loads change, by arc length, through limit points and snap-back.",
  source: "Riks (1979)",
  regime: "static",
  keys: {
    until: field.number("the load factor at which it ends, when the path first gets there").default(1),
    max_steps: field
      .integer(`ends it earlier, with a warning; left out, it gives up after ${MAX_STEPS}`)
      .positive()
      .optional(),
  },
  findings: { limit_factor: { key: "limitFactors", unit: "" } },
  create({ until, max_steps: maxSteps }, context): Analysis {
    if (until === 0) {
      context.fail("the path starts at a load factor of 0", { key: "until", hint: "write the one at which it ends" });
    }
    return { abscissa: "loadFactor", start: (run) => new PathFollower(run, { until, maxSteps }) };
  },
});
