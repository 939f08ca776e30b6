import { define, field, type Integrator } from "../../../core/index.ts";
import { type TlismniSettings, TlismniStepper } from "./tlismni-stepper.ts";

const DEFAULT_ALPHA = -0.3;

export const tlismni = define("integrator", {
  name: "tlismni",
  summary: "Integrates independent coordinates, and holds the joints at position, velocity and acceleration level.",
  source: "Grossi and Shabana (2019)",
  keys: {
    formula: field
      .word("of the outer loop: adams is of third order, and the others of second", ["adams", "hht", "trapezoidal"])
      .default("hht"),
    alpha: field
      .number("of the hht formula: 0 damps nothing, and -1/3 the most; by default -0.3")
      .within({ min: -1 / 3, max: 0 })
      .optional(),
    outer: field
      .word("how the outer loop iterates; by default fixed_point until the model proves stiff, and then newton", [
        "fixed_point",
        "newton",
      ])
      .optional(),
    stiffness_detection: field
      .boolean("whether coordinates whose rates keep jumping are left out of the error")
      .default(true),
  },
  create({ formula, alpha, outer, stiffness_detection }, context): Integrator {
    if (alpha !== undefined && formula !== "hht") {
      context.fail(`the ${formula} formula has no alpha`, { key: "alpha", hint: "remove it, or write formula = hht" });
    }
    if (formula === "adams" && outer === "newton") {
      context.fail("the adams formula is unstable at the large steps that outer = newton is for", {
        key: "outer",
        hint: "remove it, or write formula = hht",
      });
    }
    const settings: TlismniSettings = {
      alpha: { adams: undefined, hht: alpha ?? DEFAULT_ALPHA, trapezoidal: 0 }[formula],
      outer: formula === "adams" ? "fixed_point" : outer,
      detectsStiffness: stiffness_detection,
    };
    return { start: (run, accuracy, span) => new TlismniStepper(run, accuracy, span, settings) };
  },
});
