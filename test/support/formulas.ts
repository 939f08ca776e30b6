import fc from "fast-check";
import * as core from "../../core/index.ts";

const {
  abs,
  add,
  atan,
  atan2,
  cos,
  div,
  exp,
  floor,
  less,
  log,
  max,
  min,
  mul,
  neg,
  pow,
  select,
  sin,
  sqrt,
  square,
  sub,
  tanh,
} = core;

/** Each keeps its result finite and moderate for any arguments. */
const SMOOTH = [
  (a, b) => add(a, b),
  (a, b) => sub(a, b),
  (a, b) => mul(tanh(a), b),
  (a, b) => div(a, add(1.5, square(b))),
  (a) => neg(a),
  (a) => mul(0.7, a),
  (a) => sqrt(add(0.3, square(a))),
  (a) => sin(a),
  (a) => cos(a),
  (a) => exp(sin(a)),
  (a) => log(add(2, square(a))),
  (a) => atan(a),
  (a, b) => atan2(a, add(2, square(b))),
  (a, b) => pow(add(1.5, sin(a)), cos(b)),
  (a) => pow(cos(a), 3),
];

const KINKED = [
  (a) => abs(a),
  (a) => floor(a),
  (a, b) => min(a, b),
  (a, b) => max(a, b),
  (a, b, c) => select(less(a, b), c, a),
];

/** A function from variables to every value of a random graph on them. */
export function randomGraph({ smooth }) {
  const operations = smooth ? SMOOTH : [...SMOOTH, ...KINKED];
  const step = fc.tuple(fc.constantFrom(...operations), fc.nat(), fc.nat(), fc.nat());
  return fc.array(step, { minLength: 5, maxLength: 40 }).map((steps) => (variables) => {
    const values = [...variables];
    for (const [operate, ...picks] of steps) values.push(operate(...picks.map((pick) => values[pick % values.length])));
    return values;
  });
}

export const coordinates = (count) =>
  fc.array(
    fc.integer({ min: -2000, max: 2000 }).map((thousandths) => thousandths / 1000 + 1e-4),
    { minLength: count, maxLength: count },
  );

export function evaluate(formulas, variables, values) {
  const array = Float64Array.from(values);
  return [...new core.Tape(formulas, (leaf) => ({ array, index: variables.indexOf(leaf) })).run()];
}
