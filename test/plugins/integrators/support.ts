import { API_VERSION, define, field, Role, runToEnd } from "../../../core/index.ts";
import { buildModel } from "../../support/run.ts";

export const FIXED_POINT = [
  "tlismni { formula = adams }",
  "tlismni { formula = hht; outer = fixed_point }",
  "tlismni { formula = trapezoidal; outer = fixed_point }",
];
export const NEWTON = ["tlismni { outer = newton }", "tlismni { formula = trapezoidal; outer = newton }"];
export const EXPLICIT = ["adams", ...FIXED_POINT];
export const IMPLICIT = ["trapezoidal", "tlismni", ...NEWTON];
export const ALL = [...EXPLICIT, ...IMPLICIT];

/** The period of a 1 m pendulum that swings from the level: 4 sqrt(1 / g) K(1 / sqrt(2)). */
export const PERIOD = 4 * Math.sqrt(1 / 9.81) * 1.8540746773013719;

export const PENDULUM = `model "" { space = planar; gravity = [0, -9.81] }
  body bob: particle { center = [1, 0]; mass = 1 }
  joint rod: distance { on = bob; to = ground.at([0, 0]) }
  output across = position(bob).x
  output pull = reaction(rod).y`;

export const CABLE = `model "" { space = planar; gravity = [0, -9.81] }
  material rubber: elastic { E = 200 MPa; nu = 0.3; density = 2000 }
  section square: rectangle { width = 20 mm; height = 20 mm }
  element cable: ancf_cable { material = rubber; section = square }
  body rope: beam { element = cable; path = line([0, 0], [2, 0]); divisions = 4 }
  joint pivot: revolute { on = rope.start }
  output tip = position(rope.end)`;

/** Runs a model with the integrator `wrapped { method = … }`, whose steppers `start` makes from those of `method`. */
export function runWrapped(source, start, overrides = {}) {
  const wrapped = define("integrator", {
    name: "wrapped",
    summary: "Watches another integrator.",
    keys: { method: field.reference("the one that it watches", "integrator") },
    create: ({ method }) => ({ start: (...given) => start(method, ...given) }),
  });
  const plugins = [{ name: "watcher", apiVersion: API_VERSION, types: [wrapped] }];
  const simulation = buildModel(source, { plugins, overrides });
  const result = runToEnd(simulation);
  if (result.status !== "ok") throw new Error(result.error);
  return { result, simulation };
}

/** A stepper that hands everything on to `current()`, and calls `onAccept` with each step. */
export const relay = (current, onAccept = () => {}, limit = () => Infinity) => ({
  order: current().order,
  get largestStep() {
    return Math.min(current().largestStep ?? Infinity, limit());
  },
  restart: () => current().restart(),
  attempt: (step) => current().attempt(step),
  accept(step) {
    current().accept(step);
    onAccept();
  },
});

/** The largest misfit of any joint after any step, in SI units, at each of the three levels. */
export function watchLevels(source, overrides = {}) {
  const levels = [0, 0, 0];
  const start = (method, context, ...rest) => {
    const { assembler, constraints } = context.system;
    const misfits = context.system.vector();
    const stepper = method.start(context, ...rest);
    const measure = () => {
      for (const level of [0, 1, 2]) {
        assembler.conditions(level, misfits);
        misfits.forEach((misfit, i) => {
          if (constraints.roles[i] === Role.Multiplier) levels[level] = Math.max(levels[level], Math.abs(misfit));
        });
      }
    };
    return relay(() => stepper, measure);
  };
  return { levels, ...runWrapped(source, start, overrides) };
}
