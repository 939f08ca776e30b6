import { Matrix, solve } from "ml-matrix";
import {
  type AnalysisContext,
  type Body,
  type BuildContext,
  Depends,
  type Expr,
  gaussLegendre,
  type Node,
  rate,
  Role,
  type Scalar,
  substitute,
  undeformed,
} from "../../core/index.ts";
import type { CollocationCell } from "../elements/euler-bernoulli/collocation.ts";
import { type EndCondition, falling, taylorMatrixSolution } from "../elements/euler-bernoulli/taylor-matrix.ts";
import { taylorCellsOf } from "../elements/euler-bernoulli/taylor.ts";
import type { Flow } from "./sampled-run.ts";

/** Forces at an end balance if they miss by less than this share of those of the deflection. */
const BALANCED = 1e-6;

const placesOf = ({ received }: CollocationCell): number[] => gaussLegendre(received.length).map(({ at }) => at);

function endsOf(context: AnalysisContext, { positions, angles }: CollocationCell): EndCondition[] {
  const isHeld = (index: number): boolean => context.system.constraints.roles[index] === Role.Held;
  const ends = [0, 1].map((end): EndCondition => {
    const [isPlaced, isAligned] = [isHeld(positions.at(-end)!.index + 1), isHeld(angles[end].index)];
    if (isAligned && !isPlaced)
      context.fail("the published recipe has no sliding end", "leave out `recipe`", angles[end].index);
    return isAligned ? "clamped" : isPlaced ? "pinned" : "free";
  });
  if (
    ends[0] !== "free" &&
    (ends[1] !== "free" || ends[0] === "clamped") &&
    context.system.constraints.rows.length === 0
  )
    return ends;
  return context.fail("the published recipe needs both ends held, or a clamp at the start", "leave out `recipe`");
}

/** The coefficient of x^p t^q in the load across the beam, at [p][q]. Its rates are exact. */
function loadSeries(element: CollocationCell, degree: number, { level, gravity }: BuildContext): number[][] {
  const { cell, received, section } = element;
  const rule = gaussLegendre(received.length);
  let forces: readonly Scalar[] = substitute(
    received.map((force) => force[1]),
    new Map([[level as Expr, 1]]),
  );
  const byTime = Array.from({ length: degree + 1 }, (_, q) => {
    const values = undeformed(forces).map((force, g) => force / (rule[g].weight * cell.length * falling(q, q)));
    forces = rate(forces);
    return values.map((value) => value + (q === 0 ? section[2] * gravity[1] : 0));
  });
  const powers = new Matrix(rule.map(({ at }) => rule.map((_, p) => (at * cell.length) ** p)));
  return solve(powers, new Matrix(byTime).transpose()).to2DArray();
}

/** The polynomial meets the end conditions exactly, so whatever is out of balance there, or along the axis, is foreign. */
function refuseOthers(context: AnalysisContext, element: CollocationCell, forces: Float64Array): void {
  const { state, assembler, constraints } = context.system;
  const { cell, positions, angles, section, received } = element;
  assembler.residual(forces);
  const deflection = Math.max(...positions.map(({ index }) => Math.abs(state.q[index + 1])));
  const ends = [positions[0].index + 1, positions.at(-1)!.index + 1, ...angles.map(({ index }) => index)];
  const unmet = [...ends, ...positions.map(({ index }) => index)].find(
    (i) =>
      constraints.roles[i] === Role.Free &&
      Math.abs(forces[i]) > (BALANCED * section[1] * deflection) / cell.length ** 3,
  );
  const yields = received.flat().some((force) => typeof force !== "number" && force.depends & Depends.State);
  if (unmet === undefined && !yields) return;
  context.fail(
    "the published recipe takes no load at an end or along the axis, none that depends on the motion, and no stretching",
    "set kinematics = linear and give an axial force as `preload`, or leave out `recipe`",
    unmet ?? positions[0].index,
  );
}

function recipeFlow(context: AnalysisContext, element: CollocationCell, build: BuildContext): Flow {
  const { state, clock } = context.system;
  const { cell, positions, angles, section } = element;
  if (clock.time !== 0) context.fail("the published recipe expands about t = 0", "make it the first analysis in time");
  const [degree, ends] = [positions.length + 1, endsOf(context, element)];
  const where = ends[1] === "free" ? 1 : 0.5;
  const [deflection, velocity] = [state.q, state.v].map((all) => {
    const unknowns = [
      ...positions.map(({ index }) => all[index + 1]),
      ...angles.map(({ index }) => all[index] * cell.length),
    ];
    return element.across(where, 0).reduce((total, shape, k) => total + shape * unknowns[k], 0);
  });
  const [load, [, EI, mass, preload]] = [loadSeries(element, degree, build), section];
  const start = { x: where * cell.length, deflection, velocity };
  const series = taylorMatrixSolution({
    degree,
    length: cell.length,
    EI,
    mass,
    preload,
    ends,
    start,
    load: (p, q) => load[p][q],
  });
  context.findings.coefficients = series.flat();
  const power = (x: number, n: number, order: number): number => (n < order ? 0 : falling(n, order) * x ** (n - order));
  const forces = context.system.vector();
  return (_, t) => {
    const set = ({ index }: Node, u: number, slope: number): void =>
      [state.q, state.v, state.a].forEach((all, order) => {
        const terms = series.flatMap((row, p) =>
          row.map((c, q) => c * power(u * cell.length, p, slope) * power(t, q, order)),
        );
        all[index + 1 - slope] = terms.reduce((total, term) => total + term);
      });
    [0, ...placesOf(element), 1].forEach((u, k) => set(positions[k], u, 0));
    angles.forEach((node, u) => set(node, u, 1));
    clock.time = t;
    clock.update();
    refuseOthers(context, element, forces);
  };
}

/** One polynomial in x and t for the whole run, as Bahsi, Tatar and Cevik (2025) find it. */
export function publishedRecipe(beam: Body | undefined, build: BuildContext): (context: AnalysisContext) => Flow {
  const cells = beam ? taylorCellsOf(beam) : [];
  if (cells.length !== 1 || cells[0].cell.at(0).axes[0][0] < 1 - 1e-12) {
    build.fail("the published recipe needs `beam`: one division of taylor_beam, drawn along x", {
      key: beam ? "beam" : "recipe",
      hint: "name such a beam, or leave out `recipe`",
    });
  }
  build.warn("the published recipe gives no vibration, since a hidden load holds the beam where it starts", {
    key: "recipe",
    hint: "leave out `recipe`",
  });
  return (context) => recipeFlow(context, cells[0], build);
}
