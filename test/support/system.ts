import { API_VERSION, coefficients, define, entryIndex, Role } from "../../core/index.ts";
import { buildModel } from "./run.ts";

/** The system of a model, with all of it acting. */
export function systemOf(source, options?) {
  let system;
  const start = (context) => ({ advance: () => ((system = context.system), false) });
  const capture = define("analysis", {
    name: "capture",
    summary: "",
    regime: "moving",
    keys: {},
    create: () => ({ start }),
  });
  const plugins = [...(options?.plugins ?? []), { name: "capture", apiVersion: API_VERSION, types: [capture] }];
  buildModel(`${source}\nanalysis captured: capture`, { ...options, plugins }).advance();
  return system;
}

/** The system of whatever `build` adds to a context. */
export function systemFrom(build, space = "spatial") {
  const custom = define("load", { name: "custom", summary: "", keys: {}, create: (_, context) => build(context) });
  const plugins = [{ name: "custom", apiVersion: API_VERSION, types: [custom] }];
  return systemOf(`model "test" { space = ${space} }\nload l: custom`, { plugins });
}

export function residualOf(system) {
  const residual = system.vector();
  system.assembler.residual(residual);
  return [...residual];
}

/** Moves to a repeatable state in which no position, velocity, acceleration or multiplier is special. */
export function disturb(system, size) {
  const { state } = system;
  const wiggle = (i, seed) => Math.sin(12.9898 * i + seed);
  state.move(system.vector().map((_, i) => (i < state.coordinates ? size : 1) * wiggle(i, 1)));
  for (let i = 0; i < state.coordinates; i++) [state.v[i], state.a[i]] = [wiggle(i, 2), wiggle(i, 3)];
  state.commit();
}

/** The largest difference between K, C or M and central differences of the residual, relative to its largest entry. */
export function tangentError(system, order, step = 1e-6) {
  const { state, assembler, constraints } = system;
  system.beginIterations();
  const matrix = system.tangent(coefficients(Number(order === 0), Number(order === 1), Number(order === 2))).slice();
  const residualAt = (column, change) => {
    const motion = new Float64Array(state.size);
    motion[column] = change;
    if (order === 0) state.move(motion);
    else state.all[order * state.size + column] += change;
    const residual = residualOf(system);
    state.rollBack();
    return residual;
  };
  // The rows and columns of the constraints stand in the matrix unscaled, so they are compared with the stiffness.
  const counts = (i) => i < state.coordinates || (order === 0 && constraints.roles[i] === Role.Multiplier);
  let [error, largest] = [0, 0];
  for (let column = 0; column < state.size; column++) {
    if (!counts(column)) continue;
    const [behind, ahead] = [residualAt(column, -step), residualAt(column, step)];
    for (let row = 0; row < state.size; row++) {
      if (!counts(row)) continue;
      const exact = matrix[entryIndex(assembler.pattern, row, column)] ?? 0;
      largest = Math.max(largest, Math.abs(exact));
      error = Math.max(error, Math.abs(exact - (ahead[row] - behind[row]) / (2 * step)));
    }
  }
  return error === 0 ? 0 : error / largest;
}
