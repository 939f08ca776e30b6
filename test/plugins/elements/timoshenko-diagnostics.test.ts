import { expect, test } from "vitest";
import { LagrangeCell } from "../../../plugins/elements/timoshenko/cell.ts";
import * as diagnostics from "../../../plugins/elements/timoshenko/diagnostics.ts";

const { isFieldConsistent, projectionError, spuriousLoad, strainBasis, strainProjection } = diagnostics;
const element = (order, integration) => ({ order, integration, length: 2, EI: 1000, GA: 60000 });
/** G A L^2 / (12 E I). */
const e = 20;

test.each([1, 2, 3, 5])("only reduced integration makes order %i field consistent", (order) => {
  for (const integration of ["reduced", "full"]) {
    expect(strainBasis(element(order, integration))).toHaveLength(2 * order);
    expect(isFieldConsistent(element(order, integration))).toBe(integration === "reduced");
  }
});

test("the best fit to a tip force is the solution of Mukherjee and Prathap (2002), Table 1", () => {
  const [curvature, shear] = strainProjection(element(2, "full"), (u) => [(-20 * u) / 1000, 10 / 60000])(1);
  expect(1000 * curvature).toBeCloseTo(-12, 9);
  expect(60000 * shear).toBeCloseTo(50, 9);
});

test("the best fit misses the share of the bending that locks", () => {
  expect(projectionError(element(1, "full"))).toBeCloseTo(e / (1 + e), 12);
  expect(projectionError(element(2, "full"))).toBeCloseTo(e / (5 + e), 12);
  expect(projectionError(element(2, "reduced"))).toBeCloseTo(0, 12);
});

test("mukherjee2002/spurious-load: under a rising load it is L^2 / 90 times [-1/2, 1, -1/2]", () => {
  const load = spuriousLoad(element(2, "reduced"), (u) => [-((2 * u) ** 3) / 12 / 1000, u ** 2 / 60000]);
  [0, -0.0222222222, 0, 0.0444444444, 0, -0.0222222222].forEach((entry, k) => expect(load[k]).toBeCloseTo(entry, 9));
});

test.each([
  [5, 2.7687],
  [20, 0.17346],
])("wisniewski2010/arch-linear: the shift to the centroid, for %i elements", (count, printed) => {
  const angle = Math.PI / 2 / count;
  const cell = { at: (u) => ({ position: [300 * Math.sin(u * angle), 300 * Math.cos(u * angle), 0] }) };
  const shift = new LagrangeCell(cell, [{ size: 2 }], []).shift("centroid");
  expect(Math.abs(Math.hypot(...shift) / printed - 1)).toBeLessThan(3e-5);
});
