import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runModel } from "../../../support/run.ts";

const example = (name) => readFileSync(new URL(`../../../../examples/${name}.mbs`, import.meta.url), "utf8");
const last = (result, name, analysis = "loaded") => result.analyses[analysis].outputs[name].at(-1);
const near = (found, expected, share) => expect(Math.abs(found / expected - 1)).toBeLessThan(share);

const [EI, GA] = [100, 5000];
const planar = (type, options = "") => `model "frame" { space = planar }
  material stuff: elastic { E = 1e4; nu = 0 }
  section shape: general { area = 1; Iz = 0.01; shear_factor = 1 }
  element e: ${type} { material = stuff; section = shape; ${options} }\n`;
const CANTILEVER = `body bar: beam { element = e; path = line([0, 0], [2, 0]); divisions = 4 }
  joint root: fixed { on = bar.start }\n`;
const LINEAR = "analysis loaded: static { linear = true }";

function whip(formulation) {
  const source = example("slider-crank").replace(/^output torque.*$/m, "");
  return Math.max(...runModel(source, { overrides: { formulation } }).analyses.run.outputs.whip);
}
let whipOfCable;

describe.each(["classical_beam", "corotational_frame"])("%s", (formulation) => {
  test("gives the section forces of an even load anywhere", () => {
    const result = runModel(`${planar(formulation)}${CANTILEVER}
      load even: distributed { on = bar; value = [0, 3] }
      output shear = shear_force(bar.at(0.3)); output moment = bending_moment(bar.at(0.3))
      output atRoot = bending_moment(bar.start); output tip = displacement(bar.end).y; ${LINEAR}`);
    near(last(result, "shear"), 3 * 1.4, 1e-8);
    near(last(result, "moment"), (3 * 1.4 ** 2) / 2, 1e-8);
    near(last(result, "atRoot"), 6, 1e-8);
    near(last(result, "tip"), (3 * 16) / (8 * EI) + (3 * 4) / (2 * GA), 1e-8);
  });

  test("carries a load through a kink, a branch and a hinge", () => {
    // A portal with three hinges is statically determinate. The bracket puts the load half-way along its left half.
    const result = runModel(`${planar(formulation)}
      body left: beam { element = e; path = polyline([[0, 0], [0, 2], [3, 2]]); divisions = [1, 1] }
      body right: beam { element = e; path = polyline([[3, 2], [6, 2], [6, 0]]); divisions = [1, 1] }
      body bracket: beam { element = e; path = line([0, 2], [1.5, 3]); divisions = 1 }
      joint a: revolute { on = left.start }; joint b: revolute { on = right.end }
      joint crown: revolute { on = left.end; to = right }; joint weld: fixed { on = bracket.start; to = left }
      load weight: force { on = bracket.end; value = [0, -4] }
      output foot = reaction(b); output knee = bending_moment(right.at([6, 1])); ${LINEAR}`);
    near(last(result, "foot")[0], -1.5, 1e-8);
    near(last(result, "foot")[1], 1, 1e-8);
    near(last(result, "knee"), -1.5, 1e-8);
  });

  test("gives a stretched strip its frequency", () => {
    const { modes } = runModel(example("tensioned-strip"), { overrides: { formulation } }).analyses;
    const [stiffness, mass, pull] = [33.6, 0.942, 500 * 4.448222];
    near(modes.frequencies[0], Math.sqrt((Math.PI ** 2 * stiffness + pull) / mass) / 2, 0.001);
  });

  test("whips in the slider-crank as the cable does", () => {
    near(whip(formulation), (whipOfCable ??= whip("ancf_cable")), 0.005);
  });

  test("stiffens as it is spun up (Kane, Ryan and Banerjee, 1987)", () => {
    const { outputs } = runModel(`model "blade" { space = planar }
      material stuff: elastic { E = 7e10; density = 3000 }
      element e: ${formulation} { material = stuff; section = general { area = 4e-4; Iz = 2e-7 } }
      body blade: beam { element = e; path = line([0, 0], [10, 0]); divisions = 12 }
      joint hub: revolute { on = blade.start; speed = 6 rad/s * (t / 15 s - sin(2 * pi * t / 15 s) / (2 * pi)) }
      let turn = rotation(blade.start)
      output lag = dot(position(blade.end), [sin(turn), -cos(turn)])
      analysis run: dynamic { duration = 15 s; step = 20 ms }`).analyses.run;
    near(Math.max(...outputs.lag), 0.574, 0.01);
    expect(Math.abs(outputs.lag.at(-1))).toBeLessThan(0.01);
  });

  test("warns of an element that bends too far", () => {
    const { warnings } = runModel(`${planar(formulation)}${CANTILEVER}
      joint curl: revolute { on = bar.end; to = carrier; angle = 0 }
      body carrier: rigid { center = [2, 0]; mass = 1; inertia = 1 }
      load couple: moment { on = carrier; value = ${(formulation === "classical_beam" ? 0.6 : 2.4) * 2 * EI} }
      analysis loaded: static`);
    expect(warnings.join()).toMatch(/bends or twists by more than \d+ deg.*more divisions/);
  });
});

test("one classical element is exact for a taper, but for its quadrature", () => {
  const result = runModel(`${planar("classical_beam").replace("Iz = 0.01", "Iz = 0.01 m^4 * (2 - s / 2 m)")}
    ${CANTILEVER.replace("divisions = 4", "divisions = 1")}
    load push: force { on = bar.end; value = [0, 1] }; output tip = displacement(bar.end).y; ${LINEAR}`);
  near(last(result, "tip"), (8 * (Math.LN2 - 0.5)) / EI + 2 / GA, 1e-5);
});

test("a thin frame has no shear to fix", () => {
  const source = `${planar("corotational_frame", "thin = true")}${CANTILEVER}
    joint more: support { on = bar.end; fix = [shear_y] }; ${LINEAR}`;
  expect(() => runModel(source)).toThrow(/has no "shear_y" to fix/);
});

test("the published tangent warns, and takes more iterations to the same answer", () => {
  const [exact, published] = ["exact", "published"].map((tangent) =>
    runModel(`${planar("corotational_frame", `tangent = ${tangent}`)}${CANTILEVER}
      load push: force { on = bar.end; value = [0, 50] }; output tip = displacement(bar.end).y
      analysis loaded: static`),
  );
  near(last(published, "tip"), last(exact, "tip"), 1e-6);
  expect(published.analyses.loaded.stats.iterations).toBeGreaterThan(exact.analyses.loaded.stats.iterations);
  expect(published.warnings.join()).toMatch(/published tangent/);
  expect(exact.warnings).toEqual([]);
});

test("buckling finds the factor of a frame that is only bent, and knows that a dead force is conservative", () => {
  const source = example("right-angle-frame").replace(/^(analysis path|expect).*$/gm, "");
  const { analyses, warnings } = runModel(source, { overrides: { formulation: "classical_beam" } });
  near(2 * analyses.critical.factors[0], 1.09, 0.005);
  expect(warnings).toEqual([]);
});
