import { type Analysis, define, field } from "../../core/index.ts";
import { addControl, CONTROL_KEYS, ControlStepper } from "./displacement-control.ts";
import { linearStatic } from "./linear-static.ts";
import { LoadStepper } from "./load-stepper.ts";
import { METHOD_KEYS, picardSettings } from "./picard.ts";

const steps = field
  .integer("how many even steps the loads rise in; each is cut where it must be")
  .positive()
  .default(10);

export const staticAnalysis = define("analysis", {
  name: "static",
  summary: "The state of rest. Loads, gravity and prescribed displacements rise to their values at the current time.",
  regime: "static",
  keys: {
    steps,
    linear: field.boolean("solves once, about the state that it starts from").default(false),
    ...CONTROL_KEYS,
    ...METHOD_KEYS,
  },
  findings: { yield_factor: { key: "yieldFactors", unit: "" } },
  create(props, context): Analysis {
    const picard = picardSettings(props, context);
    const control = addControl(props, context);
    if (control && picard)
      context.fail("displacement control iterates by Newton's method", { key: "method", hint: "leave `method` out" });
    if (control) return { abscissa: "loadFactor", start: (run) => new ControlStepper(run, props.steps, control) };
    return {
      abscissa: "loadFactor",
      start: (run) => (props.linear ? linearStatic(run) : new LoadStepper(run, props.steps, false, { picard })),
    };
  },
});

export const stationary = define("analysis", {
  name: "stationary",
  summary:
    "The steady running state of a belt, a moving strip or a rotor, at the speeds of the current time, without time stepping.",
  source: "Pechstein and Gerstmayr (2013)",
  regime: "steady",
  keys: { steps },
  create: (props): Analysis => ({ abscissa: "loadFactor", start: (run) => new LoadStepper(run, props.steps, true) }),
});
