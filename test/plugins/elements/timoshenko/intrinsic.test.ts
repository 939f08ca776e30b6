import { expect, test } from "vitest";
import { buildModel, runModel } from "../../../support/run.ts";

const beam = (rest, { options = "", path = "line([0, 0], [1, 0])", n = 16 } = {}) => `
  model "Beam" { space = planar; gravity = [0, -1e-3] }
  material m: elastic { E = 1.2e9; nu = 0.25; density = 1000 }
  element e: intrinsic_beam { material = m; section = rectangle { width = 0.01; height = 0.01 }; ${options} }
  body b: beam { element = e; path = ${path}; divisions = ${n} }
  joint root: fixed { on = b.start }
  ${rest}`;

const near = (found, expected, share) => expect(Math.abs(found / expected - 1)).toBeLessThan(share);

test.each(["staggered", "central"])("the %s stencil carries a dead load as the elastica does", (stencil) => {
  const rest = "load p: force { on = b.end; value = [0, 1] }; output tip = displacement(b.end); analysis a: static";
  const { analyses, warnings } = runModel(beam(rest, { options: `stencil = ${stencil}` }));
  near(analyses.a.outputs.tip.at(-1)[1], 0.30172, 0.003);
  expect(JSON.stringify(warnings).includes("false twin")).toBe(stencil === "central");
});

test("a beam that is clamped at both ends sags under its weight by q L^4 / (384 EI)", () => {
  const rest = `joint far: fixed { on = b.end }
    output sag = displacement(b.at(0.5)).y; output M = bending_moment(b.start); analysis a: static`;
  const { outputs } = runModel(beam(rest)).analyses.a;
  near(outputs.sag.at(-1), -1e-4 / 384, 0.002);
  near(outputs.M.at(-1), -1e-4 / 12, 0.005);
});

test("a moment straightens an arc exactly, also between its points", () => {
  const rest = `load p: moment { on = b.end; value = -1 }; load lift: force { on = b; value = [0, pi / 2 * 1e-4] }
    output inside = position(b.at(0.4)); analysis a: static`;
  const [x, y] = runModel(beam(rest, { path: "arc([0, 1], [0, 0], 90 deg)", n: 4 })).analyses.a.outputs.inside.at(-1);
  expect(Math.hypot(x - 0.2 * Math.PI, y)).toBeLessThan(1e-6);
});

test("the central stencil refuses a ring", () => {
  const given = { options: "stencil = central", path: "arc([0, 1], [0, 0], 360 deg)" };
  expect(() => buildModel(beam("analysis a: static", given))).toThrow(/needs two ends/);
});
