import { type Analysis, type AnalysisContext, define, field, findAccelerations, type Site } from "../../core/index.ts";
import { siteOf } from "../common/places.ts";
import { eigenRun } from "./eigenproblem.ts";
import { reachOf, requireBalance } from "./expansion.ts";
import { linearise } from "./linearisation.ts";
import { lowestModes } from "./modal.ts";

interface Wanted {
  readonly mode: number;
  readonly amplitude: number;
  readonly speed: number;
}

function displace(context: AnalysisContext, site: Site, { mode, amplitude, speed }: Wanted): void {
  const { system } = context;
  const { state } = system;
  context.startMoving();
  const moving = state.v.findIndex((value) => value !== 0);
  if (moving >= 0) context.fail("mode_shape starts from rest", "leave out the velocity, and give `speed` here", moving);
  const trouble = findAccelerations(system);
  if (trouble >= 0) context.fail("the forces are not finite", "look for an expression that divides by zero", trouble);
  requireBalance(context, "put a static analysis before this one, and leave out any initial deflection");
  const linearised = system.whileVibrating(() => linearise(context, []));
  const found =
    lowestModes(system, linearised, mode)[mode - 1] ??
    context.fail(`the model has no mode ${mode}`, "refine it, or choose a lower mode");
  const shape = new Float64Array(state.size);
  shape.set(found.shape.re.subarray(0, state.coordinates));
  state.v.set(shape);
  const reach = reachOf(context, site);
  state.v.set(shape.map((value) => (value * speed) / reach));
  state.move(shape.map((value) => (value * amplitude) / reach));
  state.commit();
  findAccelerations(system);
  context.findings.frequencies = [found.frequency];
  context.record();
}

export const modeShape = define("analysis", {
  name: "mode_shape",
  summary: "Displaces the model in one of its modes, so that the next analysis starts from there.",
  regime: "moving",
  keys: {
    at: field.place("the site whose amplitude and speed are meant"),
    mode: field.integer("its number, as in a modal analysis").positive().default(1),
    amplitude: field.number("how far the site is moved; if positive, so is the largest component", "m").default(0),
    speed: field.number("how fast the site moves, in the same sense", "m/s").default(0),
  },
  findings: { frequency: { key: "frequencies", unit: "Hz" } },
  create({ at, ...wanted }, context): Analysis {
    const site = siteOf(at, context, "at");
    if (wanted.amplitude === 0 && wanted.speed === 0) {
      context.fail("the mode has no size", { hint: "add `amplitude`, `speed` or both" });
    }
    const hint = "check that every part has mass or is held";
    return { start: (run) => eigenRun(run, hint, () => displace(run, site, wanted)) };
  },
});
