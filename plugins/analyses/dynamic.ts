import { type Analysis, define, field, type System } from "../../core/index.ts";
import { type MarchSettings, TimeMarcher } from "./time-marcher.ts";

export const dynamic = define("analysis", {
  name: "dynamic",
  summary: "The motion in time.",
  regime: "moving",
  keys: {
    duration: field.number("how long it runs", "s").positive(),
    step: field.number("a fixed time step, which is cut only where it fails", "s").positive().optional(),
    tolerance: field
      .number(
        "the relative error of each period of the motion, which chooses the steps; by default 1e-4, and 1e-3 with contact or a liquid",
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
    // Points of contact rattle as they come and go. Those errors do not add up, and following them costs tenfold.
    // The same goes for the ripples of a liquid's mesh.
    const settingsFor = ({ isNonsmooth, waves }: System): MarchSettings => ({
      duration,
      step,
      record,
      integrator,
      tolerance: tolerance ?? (isNonsmooth || waves ? 1e-3 : 1e-4),
    });
    return { abscissa: "time", interval: record, start: (run) => new TimeMarcher(run, settingsFor(run.system)) };
  },
});
