import { expect, test } from "vitest";
import { along } from "../../core/index.ts";
import { compile, filesOf, keysOf, onlyError, PLANAR, sound } from "./mocks.ts";

const BODY = "body b: rigid\n";
const CABLE = "element e: ancf_cable { material = elastic { E = 1 } }\n";

test("a planar model's vectors, moments and directions arrive with three components", () => {
  const compiled = sound(`${PLANAR}${BODY}
    load f: force { on = b.at([1, 2] mm); value = 5 N * y; follower = true }
    load m: moment { on = b; value = 3 N*m }
    load n: moment { on = b; value = 3 N*m * z }
    joint j: revolute { on = b; to = ground.at([1, 0]); axis = -2 * z }
    joint k: revolute { on = b; to = ground; axis = [3, 4] m }`);
  expect(keysOf(compiled, "f")).toMatchObject({
    on: { values: { point: [0.001, 0.002, 0] } },
    value: [0, 5, 0],
    follower: true,
  });
  expect([keysOf(compiled, "m").value, keysOf(compiled, "n").value]).toEqual([
    [0, 0, 3],
    [0, 0, 3],
  ]);
  expect(keysOf(compiled, "j")).toMatchObject({ to: { body: "ground", place: "at" }, axis: [0, 0, -1] });
  expect(keysOf(compiled, "k").axis).toEqual([0.6, 0.8, 0]);
});

test("words are read as words, whatever else they name, and a param may hold them", () => {
  const compiled = sound(`${BODY}let y = 2 m\nparam held = [x, RZ]\nparam theory = linear
    joint j: support { on = b; fix = [y, z] }
    joint k: support { on = b; fix = held }
    joint l: support { on = b; fix = x }
    element linear: timoshenko { material = elastic { E = 1 }; kinematics = theory }`);
  expect(["j", "k", "l"].map((name) => keysOf(compiled, name).fix)).toEqual([["y", "z"], ["x", "rz"], ["x"]]);
  expect(keysOf(compiled, "linear").kinematics).toBe("linear");
});

test("a reference is a name, a bare type, a block or a call, also from a param and inside lists", () => {
  const compiled = sound(`${CABLE}param scheme = hht { alpha = -0.1 }
    let first = line([0, 0, 0], to = x)
    body r: beam { element = e; path = join([first, polyline([x, y])]) }
    analysis hht: dynamic { integrator = hht }
    analysis b: dynamic { integrator = scheme }
    analysis c: dynamic { integrator = if(true, generalized_alpha { spectral_radius = 1 }, hht) }
    load p: pressure { on = r; value = 2 kPa; during = b }`);
  expect(keysOf(compiled, "r").path.values.paths).toMatchObject([
    { type: "line", values: { to: [1, 0, 0] } },
    {
      type: "polyline",
      values: {
        points: [
          [1, 0, 0],
          [0, 1, 0],
        ],
      },
    },
  ]);
  expect(["hht", "b", "c"].map((name) => keysOf(compiled, name).integrator)).toMatchObject([
    { is: "block", kind: "integrator", type: "hht", values: {} },
    { type: "hht", values: { alpha: -0.1 } },
    { type: "generalized_alpha" },
  ]);
  expect(keysOf(compiled, "p").during).toEqual([{ is: "reference", name: "b" }]);
});

test("lists take a single value, and either takes the option that fits", () => {
  const compiled = sound(`${CABLE}for i in 1..2 { body wheel[i]: rigid { inertia = if(i == 1, 2, [x, y, z] * 2) } }
    body one: beam { element = e; path = polyline([1, 2, 3]) }
    body all: beam { element = e; path = around(wheel) }
    joint j: spherical { on = one.at(0.5); to = all.at([1, 0, 0]) }`);
  expect(keysOf(compiled, "wheel[1]").inertia).toBe(2);
  expect(keysOf(compiled, "wheel[2]").inertia[1]).toEqual([0, 2, 0]);
  expect(keysOf(compiled, "one").path.values.points).toEqual([[1, 2, 3]]);
  expect(keysOf(compiled, "all").path.values.pulleys.map(({ name }) => name)).toEqual(["wheel[1]", "wheel[2]"]);
  expect(keysOf(compiled, "j")).toMatchObject({ on: { values: { where: 0.5 } }, to: { values: { where: [1, 0, 0] } } });
});

test("a value may vary along a beam, and a file is read beside the model", () => {
  const files = filesOf({ "in/part.stl": "solid" });
  const source = 'section r: rectangle(10 mm * (1 + s / 2 m), 1 mm)\nbody b: rigid { shape = mesh("part.stl") }';
  const compiled = sound(source, { file: "in/m.mbs", files });
  expect(along(keysOf(compiled, "r").width, 1)).toBeCloseTo(0.015, 15);
  expect(keysOf(compiled, "b").shape.values.file).toMatchObject({ is: "file", name: "part.stl", bytes: { length: 5 } });
});

test.each([
  ["material m: elastic", /^elastic \| elastic needs "E" \| .*E = 1 Pa/],
  ["material m: elastic { E = 1; densty = 2 }", /^densty .*"density"/],
  ["section r: rectangle { widht = 1; height = 1 }", /^widht .*"width"/],
  ["material m: elastic { E = 1; e = 2 }", /given twice/],
  ["material m: elastic { E = 1; nu = 0.5 }", /above -1 and below 0.5/],
  ["material m: elastik", /did you mean "elastic"/],
  ["body b: elastic", /is a material type/],
  ["body ground: rigid", /"ground" already/],
  ["body b: rigid { mass = t }", /cannot depend on t/],
  ["section r: rectangle { width = 1 + t; height = 1 }", /only on s/],
  ["body b: rigid { center = [0, 0] }", /space = planar/],
  ["body b: rigid { inertia = [1, 2] }", /needs 3 values/],
  ["body b: rigid { shape = box([1, -1, 1]) }", /must be above 0/],
  ["body b: rigid { shape = box(x + y + z, 2) }", /^2 \| too many arguments/],
  ["analysis m: modal { modes = 2.5 }", /whole number/],
  [`${PLANAR}body b: rigid { center = [0, 0, 1] }`, /leaves the plane/],
  [`${PLANAR}${BODY}load m: moment { on = b; value = x }`, /acts about z/],
  [`${BODY}load m: moment { on = b; value = 1 }`, /expected a vector/],
  [`${BODY}joint j: revolute { on = b; axis = 0 * x }`, /no direction/],
  [`${BODY}joint j: revolute { on = b.centre }`, /^centre .*"center"/],
  [`${BODY}joint j: revolute { on = ground.center }`, /no place "center" \| write at/],
  [`${BODY}joint j: support { on = b; fix = [x, rw] }`, /^rw \| /],
  [`${BODY}contact c: container { on = b; to = b.center }`, /needs a body/],
  [`${BODY}element e: ancf_cable { material = b }`, /needs a material, but this is the body "b"/],
  [`${BODY}load f: force { on = b; value = position(b) * 1 N/m }`, /belong in outputs/],
  [`${CABLE}let p = join(p)\nbody r: beam { element = e; path = p }`, /depends on itself/],
  [`${CABLE}body r: beam { element = e; path = line(x, y) }\noutput o = position(r.at(2))`, /at most 1/],
])("%s is refused", (source, expected) => {
  expect(onlyError(source)).toMatch(expected);
});

test("outputs have the shape and unit of their measurements, and may build on each other", () => {
  const { outputs } = sound(`${PLANAR}${BODY}let spin = angular_velocity(b)
    output twice = 2 * where
    output where = position(b.center)
    output spin = spin
    for i in 1..2 { output volume[i] = i * volume(b) }`).model;
  expect(outputs.map(({ name, unit }) => [name, unit])).toEqual([
    ["twice", "m"],
    ["where", "m"],
    ["spin", "rad/s"],
    ["volume[1]", "m^3"],
    ["volume[2]", "m^3"],
  ]);
  expect(outputs[0].value).toHaveLength(2);
  expect(outputs[0].measurements).toEqual(outputs[1].measurements);
  expect(outputs[2].value).toBe(outputs[2].measurements[0].components[2]);
  expect(outputs[3].value).not.toBe(outputs[4].measurements[0].components[0]);
});

test("after a mistake, the model keeps all that does not depend on it", () => {
  const { model, diagnostics } = compile(`material b: elastic { E = 1 m }
    element e: ancf_cable { material = b }
    body r: beam { element = e; path = line(x, y) }
    joint j: spherical { on = r.end }
    ${BODY}joint k: spherical { on = b }
    output lost = reaction(j)
    output kept = reaction(k)`);
  expect(diagnostics).toHaveLength(1);
  expect([...model.declarations, ...model.outputs].map(({ name }) => name)).toEqual(["b", "k", "kept"]);
});
