import {
  type Analysis,
  type AnalysisContext,
  coefficients,
  type ComplexMode,
  define,
  EigenError,
  field,
  findAccelerations,
  multiply,
  quadraticModes,
  Role,
  symmetricModes,
  type System,
} from "../../core/index.ts";
import { isSymmetric } from "./symmetry.ts";

interface Linearised {
  readonly stiffness: Float64Array;
  readonly damping: Float64Array;
  readonly mass: Float64Array;
}

function linearise(system: System): Linearised {
  const [stiffness, damping, mass] = [coefficients(1, 0, 0), coefficients(0, 1, 0), coefficients(0, 0, 1)].map(
    (weights) => {
      system.beginIterations();
      return system.tangent(weights).slice();
    },
  );
  return { stiffness, damping, mass };
}

function actsOnFree({ assembler: { pattern }, constraints: { roles } }: System, matrix: Float64Array): boolean {
  return roles.some((role, i) => {
    for (let k = pattern.rowStart[i]; role === Role.Free && k < pattern.rowStart[i + 1]; k++) {
      if (matrix[k] !== 0 && roles[pattern.columns[k]] === Role.Free) return true;
    }
    return false;
  });
}

function lowestModes(system: System, { stiffness, damping, mass }: Linearised, count: number): ComplexMode[] {
  const { roles, solver } = system.constraints;
  const problem = { arena: system.arena, pattern: system.assembler.pattern, roles, solver };
  if (actsOnFree(system, damping) || !isSymmetric(system, stiffness) || !isSymmetric(system, mass)) {
    return quadraticModes(problem, stiffness, damping, mass, count);
  }
  return symmetricModes(problem, stiffness, mass, count).map(({ value, vector }) => ({
    value: { re: Math.sqrt(Math.max(0, -value)), im: Math.sqrt(Math.max(0, value)) },
    vector: { re: vector, im: new Float64Array(vector.length) },
  }));
}

/** The mass that takes part in a mode when the ground is shaken along each axis. */
function effectiveMasses(system: System, mass: Float64Array, { vector }: ComplexMode): number[] {
  const { coordinates, size } = system.state;
  const positions = system.nodes.filter(({ kind }) => kind === "position");
  const parts = [vector.re, vector.im].map((part) => {
    const [shape, momentum] = [part.slice().fill(0, coordinates), new Float64Array(size)];
    multiply(system.assembler.pattern, mass, shape, momentum);
    return { momentum, modalMass: shape.reduce((sum, value, i) => sum + value * momentum[i], 0) };
  });
  const modalMass = parts[0].modalMass + parts[1].modalMass;
  return Array.from({ length: positions[0]?.size ?? 0 }, (_, axis) => {
    const [re, im] = parts.map(({ momentum }) => positions.reduce((sum, { index }) => sum + momentum[index + axis], 0));
    return modalMass > 0 ? (re * re + im * im) / modalMass : 0;
  });
}

function findModes(context: AnalysisContext, count: number): void {
  const { system, findings } = context;
  context.startMoving();
  const trouble = findAccelerations(system);
  if (trouble >= 0) context.fail("the forces are not finite", "look for an expression that divides by zero", trouble);
  context.record();
  const linearised = linearise(system);
  if (!actsOnFree(system, linearised.mass))
    context.fail("nothing that has mass can move", "give the material a density, or remove a support");
  const modes = lowestModes(system, linearised, count);
  if (modes.length < count)
    context.warn(`the model has only ${modes.length} of the ${count} modes that were asked for`);
  findings.frequencies = modes.map(({ value }) => value.im / (2 * Math.PI));
  findings.growthRates = modes.map(({ value }) => value.re);
  findings.effectiveMasses = modes.map((mode) => effectiveMasses(system, linearised.mass, mode));
}

export const modal = define("analysis", {
  name: "modal",
  summary: "The lowest modes about the current state, with its prestress, velocities and joints.",
  regime: "moving",
  keys: { modes: field.integer("how many; rigid-body modes count").positive().default(6) },
  findings: { frequency: { key: "frequencies", unit: "Hz" }, growth_rate: { key: "growthRates", unit: "1/s" } },
  create: ({ modes }): Analysis => ({
    start: (context) => ({
      advance(): boolean {
        try {
          findModes(context, modes);
        } catch (error) {
          if (!(error instanceof EigenError)) throw error;
          context.fail(
            error.message,
            "check that every part has mass or is held, or ask for fewer modes",
            error.singularRow,
          );
        }
        context.position.fraction = 1;
        return false;
      },
    }),
  }),
});
