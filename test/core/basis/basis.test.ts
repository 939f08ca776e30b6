import { expect, test } from "vitest";
import { gaussLegendre, gaussLobatto, hermite, lagrange } from "../../../core/index.ts";

const combine = (shapes, values) => shapes.reduce((total, shape, a) => total + shape * values[a], 0);

test.each([1, 2, 5, 12])("%i Gauss points integrate the highest degree that they should", (count) => {
  const degree = 2 * count - 1;
  const integral = gaussLegendre(count).reduce((total, { at, weight }) => total + weight * at ** degree, 0);
  expect(integral).toBeCloseTo(1 / (degree + 1), 14);
});

test("Hermite functions reproduce x^3 and its derivatives", () => {
  const found = ([0, 1, 2, 3] as const).map((order) => combine(hermite(0.3, 2, order), [0, 0, 8, 12]));
  [0.216, 1.08, 3.6, 6].forEach((exact, order) => expect(found[order]).toBeCloseTo(exact, 13));
});

test("Lagrange functions reproduce x^3 and its slope", () => {
  expect(combine(lagrange(3, 0.4, 3), [0, 1, 8, 27])).toBeCloseTo(1.2 ** 3, 13);
  expect(combine(lagrange(3, 0.4, 3, 1), [0, 1, 8, 27])).toBeCloseTo(3 * 1.2 ** 2, 13);
});

test.each([2, 3, 6])("%i Lobatto points integrate the highest degree that they should", (count) => {
  const degree = 2 * count - 3;
  const integral = gaussLobatto(count).reduce((total, { at, weight }) => total + weight * at ** degree, 0);
  expect(integral).toBeCloseTo(1 / (degree + 1), 14);
});
