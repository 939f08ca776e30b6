import { rate, substitute } from "../expression/calculus.ts";
import { Depends, type Expr, parameter, type Scalar, variable } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { add, mul, sum } from "../expression/scalar.ts";
import * as vec from "../expression/vector.ts";
import type { Physics } from "./physics.ts";

/** Damping in proportion to the mass, in 1/s, and to the stiffness, in s. */
export interface Rayleigh {
  readonly mass: number;
  readonly stiffness: number;
}

const moves = (value: Scalar): value is Expr => typeof value !== "number" && (value.depends & Depends.State) !== 0;

function isLinearIn({ op, args }: Expr): boolean {
  if (op === "mul") return !moves(args[0]) || !moves(args[1]);
  return op === "div" ? !moves(args[1]) : ["add", "sub", "neg", "select", "leaf"].includes(op);
}

/** The arguments of the outermost operations of an energy that are not linear: in a sum of products, the factors. */
function strainsIn(energy: Scalar): Scalar[] {
  const isOutermost = (node: Expr): boolean => !isLinearIn(node);
  return new Graph([energy], isOutermost).nodes.filter(isOutermost).flatMap(({ args }) => args);
}

/**
 * The strain rates on both sides of the energy's second derivative by the strains. The tangent stiffness would not
 * do: its part from the stresses brakes the rigid turning of a stressed body.
 */
function squaredStrainRate(energy: Scalar, given: readonly Scalar[] | undefined): Scalar {
  const strains = [...new Set((given ?? strainsIn(energy)).filter(moves))];
  const standIns = new Map(strains.map((strain) => [strain, variable("strain")]));
  const rates = rate(strains);
  const rateOf = new Map(strains.map((strain, k) => [standIns.get(strain)!, rates[k]]));
  const speeds = new Map([...rateOf.keys()].map((standIn) => [standIn, variable("strain rate")]));
  const change = (formula: Scalar): Scalar => new Graph([formula]).forward((leaf) => speeds.get(leaf) ?? 0)[0];
  const [inStrains] = new Graph([energy], (node) => standIns.has(node)).map((node) => standIns.get(node));
  const values = new Map<Expr, Scalar>();
  for (const [strain, standIn] of standIns) values.set(standIn, strain).set(speeds.get(standIn)!, rateOf.get(standIn)!);
  return substitute([change(change(inStrains))], values)[0];
}

function kineticEnergyOf({ masses = [], kineticEnergy = 0 }: Physics): Scalar {
  const doubled = masses.map(({ mass, position, velocity = rate(position) }) => mul(mass, vec.dot(velocity, velocity)));
  return add(kineticEnergy, mul(0.5, sum(doubled)));
}

/** The physics with the dissipation of its own masses and strain energy added. One of `forces` may report that energy. */
export function withRayleigh(physics: Physics, { mass, stiffness }: Rayleigh): Physics {
  const { strainEnergy = physics.reports?.strainEnergy ?? 0, strains, dissipation = 0 } = physics;
  const ofMass = mass === 0 ? 0 : mul(parameter(mass), kineticEnergyOf(physics));
  const ofStiffness = stiffness === 0 ? 0 : mul(parameter(stiffness / 2), squaredStrainRate(strainEnergy, strains));
  return { ...physics, dissipation: add(dissipation, ofMass, ofStiffness) };
}
