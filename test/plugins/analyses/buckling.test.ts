import { describe, expect, test } from "vitest";
import { attemptModel, runModel } from "../../support/run.ts";

const EI = (200e9 * 1e-8) / 12;
const frame = (rest, header = "") => `model "" { space = planar; ${header} }
  material steel: elastic { E = 200 GPa; density = 8000 }
  section bar: rectangle { width = 10 mm; height = 10 mm }
  element e: ancf_cable { material = steel; section = bar }
  ${rest}`;
const column = (rest, header = "") =>
  frame(`body c: beam { element = e; path = line([0, 0], [0, 1]); divisions = 16 }\n${rest}`, header);
const CLAMP = "joint foot: fixed { on = c.start }\n";
const PUSH = "load p: force { on = c.end; value = [0, -1] }\n";
const BUCKLE = "analysis b: buckling { modes = 2 }\n";

function expectFactors(source, expected, tolerance = 1e-4) {
  const result = runModel(source);
  expected.forEach((value, i) => expect(Math.abs(result.analyses.b.factors[i] / value - 1)).toBeLessThan(tolerance));
  return result;
}

describe("columns", () => {
  const euler = Math.PI ** 2 * EI;

  test("clamped and free, before and after a static analysis, which it leaves as it was", () => {
    const expected = [euler / 4, (9 * euler) / 4];
    for (const order of [`${BUCKLE} analysis s: static`, `analysis s: static\n ${BUCKLE}`]) {
      const source = column(`${CLAMP}${PUSH} output sag = displacement(c.end).y\n ${order}\n analysis m: modal`);
      const { analyses, warnings } = expectFactors(source, expected);
      expect(analyses.s.outputs.sag[0]).toBe(0);
      expect(analyses.m.outputs.sag[0] * 2e7).toBeCloseTo(-1, 6);
      expect(warnings).toEqual([]);
    }
  });

  test("pinned at both ends", () => {
    const ends = "joint a: revolute { on = c.start }\n joint top: support { on = c.end; fix = [x] }\n";
    expectFactors(column(ends + PUSH + BUCKLE), [euler, 4 * euler]);
  });

  test("shortened by a prescribed displacement", () => {
    const top = "joint top: prescribed { on = c.end; displacement = [0, -1 mm] }\n";
    expectFactors(column(CLAMP + top + BUCKLE), [(4 * euler) / 2e4]);
  });

  test("under its own weight", () => {
    expectFactors(column(CLAMP + BUCKLE, "gravity = [0, -10]"), [(7.837347 * EI) / 8]);
  });

  test("pulled, it buckles only when the load is reversed", () => {
    const { warnings } = expectFactors(column(CLAMP + PUSH.replace("-1", "1") + BUCKLE), [-euler / 4]);
    expect(warnings.join()).toMatch(/reversed/);
  });

  test("beside a tie with many lower negative factors", () => {
    const tie = `body tie: beam { element = e; path = line([1, 0], [1, 100]); divisions = 60 }
      joint anchor: fixed { on = tie.start }
      load pull: force { on = tie.end; value = [0, 1] }\n`;
    expectFactors(column(CLAMP + PUSH + tie + BUCKLE), [euler / 4, (9 * euler) / 4]);
  });

  test("a side load that bends it changes no factor", () => {
    expectFactors(column(CLAMP + PUSH.replace("[0, -1]", "[0.5, -1]") + BUCKLE), [euler / 4, (9 * euler) / 4]);
  });

  test("Beck's column has no factor, and a warning of flutter", () => {
    const { warnings, error, analyses } = attemptModel(
      column(CLAMP + PUSH.replace("] }", "]; follower = true }") + BUCKLE),
    );
    expect(warnings.join() + error).toMatch(/flutter/);
    expect(analyses.b.factors?.[0] ?? Infinity).toBeGreaterThan(20.05 * EI);
  });
});

test("a rigid link on a torsion spring", () => {
  const link = (spring) => `model "" { space = planar }
    body l: rigid { center = [0, 1]; mass = 1; inertia = 1 }
    joint j: revolute { on = l.at([0, 0]) }
    load p: force { on = l.at([0, 2]); value = [0, -5] }
    ${spring}
    analysis b: buckling`;
  expectFactors(link("load k: torsion_spring { on = l.at([0, 0]); stiffness = 70 }"), [7], 1e-9);
  expect(attemptModel(link("")).error).toMatch(/nothing holds/);
});

test("a portal frame on pins sways where k L tan(k L) = 6", () => {
  const portal = `body f: beam { element = e; path = polyline([[0, 0], [0, 1], [1, 1], [1, 0]]); divisions = [8, 8, 8] }
    joint left: revolute { on = f.start }
    joint right: revolute { on = f.end }
    load p: force { on = f.at([0, 1]); value = [0, -1] }
    load q: force { on = f.at([1, 1]); value = [0, -1] }\n`;
  expectFactors(frame(portal + BUCKLE), [1.3495528 ** 2 * EI], 3e-4);
});

test("a hinged half ring under a pressure that follows it buckles at 3 EI / R^3", () => {
  const ring = `body r: beam { element = e; path = arc([0, 0], [1, 0], pi); divisions = 32 }
    joint left: revolute { on = r.start }
    joint right: revolute { on = r.end }
    load p: distributed { on = r; value = [-cos(s / 1 m), -sin(s / 1 m)] * 1 N/m; follower = true }\n`;
  expectFactors(frame(ring + BUCKLE), [3 * EI], 1e-3);
});
