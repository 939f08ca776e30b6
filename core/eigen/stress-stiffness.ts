import { derivative, substitute } from "../expression/calculus.ts";
import { type Expr, type Scalar, variable } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { add, frozen, mul, rebuild, select, sum } from "../expression/scalar.ts";
import { entryIndex } from "../sparse/matrix.ts";
import { Assembler, coefficients } from "../system/assembler.ts";
import { Batch } from "../system/batch.ts";
import type { System } from "../system/system.ts";
import { isFieldLeaf } from "../terms/node.ts";
import { partsOf } from "../terms/parts.ts";
import type { Template } from "../terms/template.ts";

/** The change of formulas under the small motion that the accelerations stand for. */
const changesOf = (formulas: readonly Scalar[]): Scalar[] =>
  new Graph(formulas).forward(({ leaf }) =>
    isFieldLeaf(leaf!) && leaf.order === 0 ? leaf.field.changeUnder(leaf.field.leaves(2))[leaf.component] : 0,
  );

/** The derivative of one operation by each of its arguments. */
function slopesOf(node: Expr): Scalar[] {
  if (node.op === "leaf" || node.op === "select") return [];
  const standIns = node.args.map(() => variable("argument"));
  const operation = rebuild(node, standIns);
  const slopes = standIns.map((standIn) => derivative(operation, standIn));
  return substitute(slopes, new Map(standIns.map((standIn, k) => [standIn, node.args[k]])));
}

/**
 * The sum of each strain times the stress that the small motion gives it, which is held constant. Nothing says which
 * parts of an energy are strains, and nothing need: the derivative of the energy by any part is that part's stress.
 */
function workOfStresses(energy: Scalar): Scalar {
  const { nodes, links, rootLinks } = new Graph([energy]);
  const slopes = nodes.map(slopesOf);
  const changes = changesOf(slopes.flat());
  const works: Scalar[] = [];
  let next = 0;
  nodes.forEach(({ op, args }, i) => {
    const workOf = (k: number): Scalar => works[links[3 * i + k]] ?? 0;
    const shares = slopes[i].map((slope, k) => {
      const change = changes[next++];
      return links[3 * i + k] < 0 ? 0 : add(mul(frozen(slope), workOf(k)), mul(frozen(change), args[k]));
    });
    works.push(op === "select" ? select(args[0], workOf(1), workOf(2)) : sum(shares));
  });
  return works[rootLinks[0]] ?? 0;
}

function stressTemplate(template: Template): Template {
  const { invariants, key } = template;
  if (invariants)
    return { ...template, key: `stress ${key}`, invariants: { ...invariants, isDamped: false, isStressOnly: true } };
  const { scalars, forceValues, forceVelocities } = template.parts;
  const [strainEnergy, potential, , , active] = scalars;
  const forces = changesOf(forceValues).map((change, k) => ({ value: frozen(change), along: forceVelocities[k] }));
  const parts = partsOf({ potential: workOfStresses(add(strainEnergy, potential)), forces, active }, [0, 0, 0]);
  return { ...template, key: `stress ${key}`, parts, reportNames: [] };
}

/**
 * The stiffness that comes from the stresses of a small motion, in the system's pattern. Unlike the whole change of
 * the tangent, it leaves out that of the shape, whose linear part alone would make any bent beam seem to buckle.
 */
export function stressStiffness(system: System, motion: Float64Array): Float64Array {
  const { arena, state, services } = system;
  const batches = system.assembler.active.map(
    ({ plan }) => new Batch({ ...plan, template: stressTemplate(plan.template) }, arena, state, services.compiler),
  );
  const assembler = new Assembler(batches, arena, state.size);
  assembler.activate(() => true);
  const accelerations = state.a.slice();
  state.a.set(motion);
  const values = assembler.tangent(coefficients(1, 0, 0));
  state.a.set(accelerations);
  const { rowStart, columns } = assembler.pattern;
  const { pattern } = system.assembler;
  const result = new Float64Array(pattern.columns.length);
  for (let row = 0; row < state.size; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (values[k] !== 0) result[entryIndex(pattern, row, columns[k])] = values[k];
    }
  }
  return result;
}
