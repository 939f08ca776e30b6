import fc from "fast-check";
import { expect, test } from "vitest";
import {
  derivative,
  gradient,
  less,
  mul,
  rate,
  select,
  sin,
  sqrt,
  sum,
  time,
  TracingError,
  variable,
  vec,
} from "../../../core/index.ts";
import { coordinates, evaluate, randomGraph } from "../../support/formulas.ts";

const variables = ["a", "b", "c"].map(variable);

test("forward and reverse derivatives of random formulas match central differences", () => {
  const property = fc.property(randomGraph({ smooth: true }), coordinates(3), (graph, at) => {
    const f = (x) => sum(graph(x));
    const forward = evaluate(
      variables.map((by) => derivative(f(variables), by)),
      variables,
      at,
    );
    const reverse = evaluate(gradient(f, variables), variables, at);
    at.forEach((_, k) => {
      const [behind, ahead] = [-1e-6, 1e-6].map((step) => f(at.map((x, i) => x + (i === k ? step : 0))) as number);
      expect(Math.abs(forward[k] - (ahead - behind) / 2e-6)).toBeLessThan(1e-6 * (1 + Math.abs(forward[k])));
      expect(Math.abs(forward[k] - reverse[k])).toBeLessThan(1e-12 * (1 + Math.abs(forward[k])));
    });
  });
  fc.assert(property, { seed: 1 });
});

test("a prescribed position gives its speed and acceleration", () => {
  const position = mul(0.3, sin(mul(3, time)));
  const [speed, acceleration] = evaluate([rate(position), rate(rate(position))], [time], [0.4]);
  expect(speed).toBeCloseTo(0.9 * Math.cos(1.2), 14);
  expect(acceleration).toBeCloseTo(-2.7 * Math.sin(1.2), 14);
});

test("a branch that is not taken may have no slope", () => {
  const guarded = gradient(([x]) => select(less(0, x), sqrt(x), mul(3, x)), [variables[0]]);
  expect(evaluate(guarded, variables, [-1, 0, 0])).toEqual([3]);
  expect(
    evaluate(
      gradient((x) => vec.safeNorm(vec.from(x)), variables),
      variables,
      [0, 0, 0],
    ),
  ).toEqual([0, 0, 0]);
});

test("branching on a traced value says what to write", () => {
  const compare = () => (variables[0] as unknown as number) < 1;
  expect(compare).toThrow(TracingError);
  expect(compare).toThrow("select(less(a, b), x, y)");
});
