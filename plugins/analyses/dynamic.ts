import { type Analysis, define, field } from "../../core/index.ts";
import { TimeMarcher } from "./time-marcher.ts";

const DEFAULT_TOLERANCE = 1e-4;

export const dynamic = define("analysis", {
  name: "dynamic",
  summary: "The motion in time.",
  regime: "moving",
  keys: {
    duration: field.number("how long it runs", "s").positive(),
    step: field.number("a fixed time step, which is cut only where it fails", "s").positive().optional(),
    tolerance: field
      .number(
        `the relative error of each period of the motion, which then chooses the steps; ${DEFAULT_TOLERANCE} unless a step is given`,
      )
      .within({ min: 1e-12, max: 0.1 })
      .optional(),
    record: field.number("the interval between samples; every step, if left out", "s").positive().optional(),
    integrator: field.reference("the method", "integrator").default("hht"),
  },
  create({ duration, step, tolerance, record, integrator }, context): Analysis {
    if (step !== undefined && tolerance !== undefined) {
      context.fail("a dynamic analysis takes a step or a tolerance, not both", {
        key: "tolerance",
        hint: "remove one of them",
      });
    }
    const settings = { duration, step, tolerance: tolerance ?? DEFAULT_TOLERANCE, record, integrator };
    return { abscissa: "time", start: (run) => new TimeMarcher(run, settings) };
  },
});
