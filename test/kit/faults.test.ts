import { describe, expect, test } from "vitest";
import { defineBeam, less, time } from "../../core/index.ts";
import { checkElement, checkPlugin, testPlugin } from "../../kit/index.ts";
import { buildModel } from "../support/run.ts";
import { planted, spatial } from "./planted.ts";

const withStatus = (results, wanted) => results.filter(({ status }) => status === wanted);
const failures = (results) => Object.fromEntries(withStatus(results, "failed").map((r) => [r.check, r.detail]));
const pluginOf = (definition) => ({ name: "trial", apiVersion: 1, types: [definition] });

describe("a planted fault", () => {
  test.each([
    ["planar", planted()],
    ["spatial", spatial()],
  ])("is not found in a sound %s element", (_, definition) => {
    const results = checkElement(definition);
    expect(failures(results)).toEqual({});
    expect(withStatus(results, "passed")).toHaveLength(10);
  });

  test.each([
    ["wrong slope", "tangent", /C 1 \(more/],
    ["wrong mass", "mass", /mass 0.01 \(more/],
    ["wrong rotary inertia", "mass", /rotary inertia [\d.]+ \(more/],
    ["shear force reversed", "sites", /force in a bent beam [\d.]+ \(more/],
    ["no prebend", "curved", /from straight 1 \(more/],
  ])("%s fails %s alone", (fault, check, detail) => {
    expect(failures(checkElement(planted(fault)))).toEqual({ [check]: expect.stringMatching(detail) });
  });

  test.each([
    ["a wrong sign", planted("wrong sign"), "patch", /bending 4 \(more/, ["tangent", "rigid_motion", "mass"]],
    ["a strain that is not objective", planted("small rotations"), "rigid_motion", /force \S+ \(more/, ["patch"]],
    ["an hourglass mode", planted("", { degree: 2 }), "zero_energy_modes", /6 in the smallest.* for 3/, ["mass"]],
    ["full integration", planted("locking"), "locking", /deflection [\d.]+ \(more/, ["zero_energy_modes"]],
    ["a favoured direction", planted("favours x"), "orientation", /displacement \S+ \(more/, ["patch"]],
    ["sites in the wrong place", planted("sites reversed"), "sites", /inside a cell \S+ \(more/, ["patch"]],
    ["a false order", planted("", { conformance: { order: 3 } }), "convergence", /order (2\.0|1\.9)/, ["patch"]],
    ["Iy for Iz", spatial("axes swapped"), "patch", /bending \S+ \(more/, ["mass", "orientation"]],
    ["no torsion", spatial("no torsion"), "zero_energy_modes", /7 in the smallest mesh and 10/, ["mass"]],
  ])("%s fails the right check", (_, definition, check, detail, spared) => {
    const failed = failures(checkElement(definition));
    expect(failed[check]).toMatch(detail);
    for (const other of spared) expect(failed).not.toHaveProperty(other);
  });
});

describe("claims", () => {
  test("an element for small rotations passes once it says so", () => {
    const conformance = { notClaimed: { rigid_motion: "its kinematics are linear" } };
    const results = checkElement(planted("small rotations", { conformance }));
    expect(failures(results)).toEqual({});
    expect(withStatus(results, "not claimed")).toMatchObject([
      { check: "rigid_motion", detail: "its kinematics are linear", space: "planar", variant: "" },
    ]);
  });

  test("each variant is checked, and disclaims for itself alone", () => {
    const variants = [{ options: "points = 2", notClaimed: { patch: "it is too stiff" } }];
    const results = checkPlugin(pluginOf(planted("", { conformance: { variants } })));
    expect(withStatus(results, "not claimed")).toMatchObject([{ check: "patch", variant: "points = 2" }]);
    expect(new Set(withStatus(results, "failed").map(({ variant }) => variant))).toEqual(new Set(["points = 2"]));
  });

  test("a misspelt disclaimer fails, as does one without a reason", () => {
    const failed = failures(checkElement(planted("", { conformance: { notClaimed: { lock: "why", mass: "" } } })));
    expect(failed).toEqual({ lock: expect.stringMatching(/choose from .*locking/), mass: "notClaimed needs a reason" });
  });

  test("a family without specimens fails", () => {
    expect(failures(checkElement({ ...planted(), family: "cloud" })).family).toMatch(/no specimens .* "cloud"/);
  });

  test("an element that throws fails every check with its message", () => {
    const discretise = () => (less(time, 1) > 0 ? 1 : 0);
    const results = checkElement(defineBeam({ name: "branching", summary: "It branches.", discretise }));
    expect(results).toHaveLength(20);
    for (const result of results) {
      expect(result).toMatchObject({ status: "failed", detail: expect.stringContaining("select(") });
    }
  });

  test("a model in another space is refused", () => {
    const source = "material m: elastic { E = 1 }; section c: circle { diameter = 1 }\n";
    expect(() =>
      buildModel(`${source}element e: planted { material = m; section = c }`, { plugins: [pluginOf(planted())] }),
    ).toThrow(/planted does not work in a spatial model; set space = planar/);
  });
});

test("testPlugin registers a test for each check, which throws if that fails", () => {
  const tests = {};
  testPlugin(pluginOf(planted("wrong mass")), {
    describe: (_, body) => body(),
    test: (name, body) => (tests[name] = body),
  });
  expect(tests.mass).toThrow(/mass 0.01/);
  expect(tests.tangent).not.toThrow();
});
