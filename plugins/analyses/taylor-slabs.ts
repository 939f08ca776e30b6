import { EigenvalueDecomposition, inverse, LuDecomposition, Matrix } from "ml-matrix";
import { type AnalysisContext, gaussLobatto } from "../../core/index.ts";
import { combine, DenseModel, times, type Values } from "./dense-model.ts";
import type { Flow } from "./sampled-run.ts";

/** With this degree, a slab of this many radians of the highest mode is stable, and off by 1e-6 in that mode. */
const [DEGREE, SLAB_ANGLE] = [12, 2];
/** The loads of a slab are a polynomial through five values. The slab is halved while that misses a sixth. */
const LOAD_TIMES = gaussLobatto(5).map(({ at }) => at);
const TO_POWERS = inverse(new Matrix(LOAD_TIMES.map((at) => LOAD_TIMES.map((_, q) => at ** q)))).to2DArray();
/** The model is not linear if its forces miss those of its matrices by this share of the terms that meet. */
const LINEAR = 1e-9;
const [MOST_SLABS, MOST_HALVINGS] = [1e8, 24];
const [TRIAL_TIME, LOAD_ERROR, ROUND_OFF] = [0.35, 1e-9, 1e-12];

/** y'' = forcing - dynamics y, in the coordinates that have mass. The others follow from those at once. */
class Condensed {
  readonly dynamics: number[][];
  /** From the loads on all free coordinates. */
  readonly forcing: number[][];
  /** Of the highest mode, in rad/s. */
  readonly fastest: number;
  private readonly model: DenseModel;
  private readonly following: Matrix;
  private readonly yielding: Matrix;

  constructor(context: AnalysisContext, model: DenseModel) {
    const { heavy, light, stiffness, mass, free } = model;
    const [all, identity] = [[...free.keys()], Matrix.eye(free.length)];
    const solved = (matrix: Matrix, part: number[], right: Matrix): Matrix => {
      const factors = new LuDecomposition(matrix.selection(part, part));
      if (factors.isSingular()) context.fail("some motion has neither mass nor stiffness", "add a support");
      return identity.selection(all, part).mmul(factors.solve(right.selection(part, all)));
    };
    this.model = model;
    this.yielding = light.length > 0 ? solved(stiffness, light, identity) : Matrix.zeros(all.length, all.length);
    this.following = Matrix.sub(identity, this.yielding.mmul(stiffness)).selection(all, heavy);
    const forcing = solved(mass, heavy, Matrix.sub(identity, stiffness.mmul(this.yielding))).selection(heavy, all);
    const dynamics = forcing.mmul(stiffness).mmul(this.following);
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(dynamics);
    this.fastest = Math.sqrt(Math.max(...realEigenvalues.map((real, k) => Math.hypot(real, imaginaryEigenvalues[k]))));
    this.forcing = forcing.to2DArray();
    this.dynamics = dynamics.to2DArray();
  }

  /** All free coordinates, or a rate of them, from the same of those with mass and of the loads. */
  spread(y: Values, loads: Values): number[] {
    return combine([1, times(this.following, y)], [1, times(this.yielding, loads)]);
  }

  heavyOf(all: Values): number[] {
    return this.model.heavy.map((i) => all[i]);
  }
}

function addProduct(into: number[], factor: number, matrix: readonly Values[], x: Values): void {
  for (let i = 0; i < into.length; i++) {
    let total = 0;
    for (let j = 0; j < x.length; j++) total += matrix[i][j] * x[j];
    into[i] += factor * total;
  }
}

/** The value and two rates at the end of a slab, of a series in its fraction. */
const endOf = (series: readonly Values[], span: number): number[][] =>
  [0, 1, 2].map((order) =>
    combine(...series.map((term, q) => [[1, q / span, (q * (q - 1)) / span ** 2][order], term] as const)),
  );

function seriesOf(
  { dynamics, forcing }: Condensed,
  [y, v]: readonly Values[],
  loads: readonly Values[],
  span: number,
): Values[] {
  const series: Values[] = [y, v.map((speed) => speed * span)];
  for (let q = 0; q <= DEGREE - 2; q++) {
    const [term, factor] = [y.map(() => 0), span ** 2 / ((q + 1) * (q + 2))];
    addProduct(term, -factor, dynamics, series[q]);
    if (q < loads.length) addProduct(term, factor, forcing, loads[q]);
    series.push(term);
  }
  return series;
}

function requireLinear(context: AnalysisContext, model: DenseModel, [x, v, a]: readonly Values[], loads: Values): void {
  const { stiffness, mass, free, system } = model;
  const misses = combine([1, model.residual(x, v, a)], [-1, times(stiffness, x)], [-1, times(mass, a)], [1, loads]);
  const sizes = times(
    stiffness.clone().abs(),
    x.map((value, k) => Math.abs(value) + Math.abs(model.origin[k])),
  );
  const weighted = (forces: Values): number[] =>
    forces.map((force, k) => Math.abs(force) / system.scales.weights[free[k]]);
  const allowed = LINEAR * Math.max(...weighted(sizes), ...weighted(loads));
  const worst = weighted(misses).findIndex((miss) => !(miss <= allowed));
  if (worst < 0) return;
  context.fail("taylor_series needs a linear model", "set kinematics = linear, or use a dynamic analysis", free[worst]);
}

interface Slab {
  readonly span: number;
  /** The loads, by the power of its fraction. */
  readonly powers: readonly Values[];
}

const largestOf = (values: Values): number => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** A stretch of time as one slab, or as several if the loads change too fast. `noise` is their round-off. */
function* slabsOf(
  loadsAt: (t: number) => Values,
  from: number,
  span: number,
  noise: number,
  depth = 0,
): Generator<Slab> {
  const samples = LOAD_TIMES.map((at) => loadsAt(from + at * span));
  const powers = TO_POWERS.map((row) => combine(...row.map((factor, j) => [factor, samples[j]] as const)));
  const miss = combine(
    [-1, loadsAt(from + TRIAL_TIME * span)],
    ...powers.map((term, q) => [TRIAL_TIME ** q, term] as const),
  );
  if (depth < MOST_HALVINGS && largestOf(miss) > noise + LOAD_ERROR * Math.max(...samples.map(largestOf))) {
    for (const start of [from, from + span / 2]) yield* slabsOf(loadsAt, start, span / 2, noise, depth + 1);
  } else yield { span, powers };
}

/** The motion of a linear model as a power series in time, started afresh in each of many short slabs. */
export function slabFlow(context: AnalysisContext, duration: number): Flow {
  const { state, clock, constraints, scales } = context.system;
  if (constraints.rows.length > 0) {
    const message = "taylor_series cannot take a joint that does more than fix coordinates";
    context.fail(message, "use a dynamic analysis", constraints.rows[0]);
  }
  const model = new DenseModel(context, "taylor_series");
  const condensed = new Condensed(context, model);
  if (condensed.fastest * duration > SLAB_ANGLE * MOST_SLABS) {
    context.fail("the highest mode would need too many slabs", "lower the degree, or use a dynamic analysis");
  }
  const began = clock.time;
  const noise = ROUND_OFF * largestOf(times(model.stiffness.clone().abs(), model.origin.map(Math.abs)));
  const loadsAt = (t: number): number[] => {
    clock.time = began + t;
    clock.update();
    for (const { index, slot } of constraints.held) {
      if (state.slots[slot + 1] === 0 && Math.abs(state.slots[slot] - state.q[index]) * scales.weights[index] < LINEAR)
        continue;
      context.fail(
        `taylor_series cannot take the moving joint "${constraints.ownerOf(index)!.name}"`,
        "use a dynamic analysis",
      );
    }
    return model.residual().map((force) => -force);
  };
  return (from, to) => {
    const slabs = Math.max(1, Math.ceil(((to - from) * condensed.fastest) / SLAB_ANGLE));
    const span = (to - from) / slabs;
    const moved = combine([1, model.pick(state.q)], [-1, model.origin]);
    let motion = [moved, model.pick(state.v), moved.map(() => 0)].map((all) => condensed.heavyOf(all));
    let loads = [loadsAt(from), ...[1, 2].map(() => moved.map(() => 0))];
    if (span === 0) {
      addProduct(motion[2], -1, condensed.dynamics, motion[0]);
      addProduct(motion[2], 1, condensed.forcing, loads[0]);
    }
    for (let k = 0; k < slabs && span > 0; k++) {
      for (const slab of slabsOf(loadsAt, from + k * span, span, noise)) {
        motion = endOf(seriesOf(condensed, motion, slab.powers, slab.span), slab.span);
        if (k === slabs - 1) loads = endOf(slab.powers, slab.span);
      }
    }
    loads[0] = loadsAt(to);
    requireLinear(
      context,
      model,
      motion.map((y, order) => condensed.spread(y, loads[order])),
      loads[0],
    );
  };
}
