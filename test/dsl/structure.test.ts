import { describe, expect, test } from "vitest";
import { mul, time } from "../../core/index.ts";
import { packagesUsed } from "../../dsl/index.ts";
import { at, compile, filesOf, keysOf, onlyError, outputOf, sound } from "./mocks.ts";

const namesOf = ({ model }) => model.declarations.map(({ name }) => name);

describe("loops and choices", () => {
  test("declarations come in any order, and keep the order written", () => {
    const compiled = sound(`for i in 1..n { let half = i / 2; body b[i]: rigid { mass = half } }
      analysis first: static
      if big { let n = 3; analysis second: static } else if true { let n = 1 }
      analysis third: static
      param big = true`);
    expect(namesOf(compiled)).toEqual(["b[1]", "b[2]", "b[3]", "first", "second", "third"]);
    expect(keysOf(compiled, "b[3]").mass).toBe(1.5);
  });

  test("loops nest, may be empty, and run over lists", () => {
    const source = "for i in 1..2 { for j in [i, 5] { body b[i, j]: rigid } }\nfor k in 1..0 { body c[k]: rigid }";
    expect(namesOf(sound(`${source}\njoint j: spherical { on = b[2][5] }`))).toEqual([
      "b[1][1]",
      "b[1][5]",
      "b[2][2]",
      "b[2][5]",
      "j",
    ]);
  });

  test("a long recurrence needs no deep stack", () => {
    expect(outputOf("a[5000]", "let a[0] = 0\nfor i in 1..5000 { let a[i] = a[i - 1] + i }").value).toBe(2500 * 5001);
  });

  test("a mistake in a loop is reported once, and the sound turns are kept", () => {
    const compiled = compile(
      "for i in 1..500 {\n body b[i]: rigid\n joint j[i]: spherical { on = b[i]; to = b[i - 9] }\n}",
    );
    expect(compiled.diagnostics).toMatchObject([
      { message: 'there is no "b[-8]"', hint: "its indices run from 1 to 500" },
    ]);
    expect(compiled.model.declarations).toHaveLength(991);
  });
});

describe("templates", () => {
  const templates = `param density = 3
    template wheel(hub, radius = 1 m, width = radius / 2) {
      body disc: rigid { shape = cylinder(radius, width, z); density = density }
      joint axle: revolute { on = disc.center; to = hub }
      let diameter = 2 * radius
      output spin = angular_velocity(disc)
    }
    template bogie(offset) {
      body frame: rigid { center = offset * x }
      for i in 1..2 { part wheel[i]: wheel { hub = frame.at(i * y); radius = offset / 10 } }
    }\n`;

  test("parts nest, see the outer scope, pass places, and expose their members", () => {
    const compiled = sound(`${templates}output d = front.wheel[2].diameter\npart front: bogie { offset = 5 m }`);
    expect(namesOf(compiled).slice(0, 3)).toEqual(["front.frame", "front.wheel[1].disc", "front.wheel[1].axle"]);
    expect(keysOf(compiled, "front.wheel[2].disc")).toMatchObject({ density: 3, shape: { values: { length: 0.25 } } });
    expect(keysOf(compiled, "front.wheel[2].axle").to).toMatchObject({
      body: "front.frame",
      values: { point: [0, 2, 0] },
    });
    expect(compiled.model.outputs.map(({ name }) => name)).toEqual(["d", "front.wheel[1].spin", "front.wheel[2].spin"]);
    expect(compiled.model.outputs[0].value).toBe(1);
  });

  test("a template may contain itself if it stops", () => {
    const source = "template tower(n) { body b: rigid; if n > 1 { part up: tower(n - 1) } }\npart p: tower(3)";
    expect(namesOf(sound(source))).toEqual(["p.b", "p.up.b", "p.up.up.b"]);
  });

  test.each([
    ["part p: bogei { offset = 1 }\noutput o = position(p.frame)", /did you mean "bogie"/],
    ["part p: bogie { ofset = 1 }", /did you mean "offset"/],
    ["part p: bogie", /needs "offset"/],
    ["part p: bogie(1)\noutput o = position(p.fram)", /did you mean "frame"/],
    ["template a() { part p: b; part q: b }\ntemplate b() { part p: a }\npart r: a", /a → b → a/],
  ])("%s is refused", (source, expected) => {
    expect(onlyError(templates + source)).toMatch(expected);
  });
});

describe("names", () => {
  test("things of different kinds may share a name", () => {
    const compiled = sound(`material steel: elastic { E = 1 }\nsection steel: rectangle(1, 1)
      element beam: ancf_cable { material = steel; section = steel }
      body beam: beam { element = beam; path = line(x, y) }
      param tip = 2\nbody tip: rigid { mass = tip }\njoint tip: spherical { on = tip.center; to = beam.end }
      output position = position(tip)\noutput reaction = reaction(tip)`);
    expect(keysOf(compiled, "beam").section).toEqual({ is: "reference", name: "steel" });
    expect(compiled.model.outputs[1].measurements[0].call.values.of).toEqual({ is: "reference", name: "tip" });
  });

  test("a user's name hides a built-in one", () => {
    expect(outputOf("x + t + pi", "let x = 1\nlet t = 2\nlet pi = 3").value).toBe(6);
  });

  test.each([
    ["param a = b\nlet b = 2 * c\nlet c = a", /a → b → c → a/],
    ["param a = 1\nlet a = 2", /already declared, on line 1/],
    ["let a = 1\noutput a = 2\noutput b = a", /could mean the let "a" of line 1 or the output "a" of line 2/],
    ["for i in 1..3 { body b: rigid }", /name\[i\]/],
    ["for i in 1..n { body b[i]: rigid }\noutput o = position(b[1])", /unknown name "n"/],
    ["for i in 1..1e9 { }", /200000/],
    ["for i in 1..2.5 { }", /whole number/],
    ["for i in 1..2 { param p = i }", /outside loops/],
    ["if t > 1 { }", /must be a constant/],
    ["for i in 1..250 { let a[i] = a[i + 1] + 1 }\nlet a[251] = 1", /each inside the last/],
    ["model\nmodel", /one "model" statement/],
  ])("%s is refused", (source, expected) => {
    expect(onlyError(source)).toMatch(expected);
  });
});

describe("params", () => {
  const source =
    'param P = 2 kN\nparam v = [1, 2] mm\nparam e = hht\nlet Q = 2 * P\noutput o = Q\ncase "c" { P = 3; v = [5, 6] }';

  test("a bare setting takes the default's dimension, and an override wins over a case", () => {
    expect(sound(source, { case: "c", overrides: { P: "500", e: "generalized_alpha" } }).params).toEqual([
      { name: "P", value: 500, unit: "N" },
      { name: "v", value: [5, 6], unit: "m" },
      { name: "e", value: "generalized_alpha", unit: "" },
    ]);
  });

  test("an input replaces a param by a formula", () => {
    const [output] = sound(source, { inputs: { P: mul(10, time) } }).model.outputs;
    expect([at(output.value, 3), output.unit]).toEqual([60, "N"]);
    expect(onlyError("param m = 1\nbody b: rigid { mass = m }", { inputs: { m: time } })).toMatch(/cannot depend on t/);
  });

  test.each([
    [{ overrides: { p: "1" } }, /no param "p" \| did you mean "P"/],
    [{ overrides: { Q: "1" } }, /write "param Q"/],
    [{ overrides: { P: "1 m" } }, /^1 m \| "P" needs a value in N/],
    [{ overrides: { P: "1 +" } }, /expected a value/],
    [{ overrides: { P: "" } }, /expected a value/],
    [{ overrides: { P: "1,5" } }, /decimal comma/],
    [{ overrides: { P: "much" } }, /the word "much"/],
    [{ case: "d" }, /no case "d"/],
  ])("%j is refused", (options, expected) => {
    expect(onlyError(source, options)).toMatch(expected);
  });
});

describe("includes and packages", () => {
  const files = filesOf({
    "lib/steel.mbs": 'use "@rail/tracks"\ninclude "stiffness.mbs"\nmaterial steel: elastic { E = E }',
    "lib/stiffness.mbs": Buffer.from("\ufeffparam E = 210 GPa", "utf16le"),
    "lib/wrong.mbs": "\nlet a = 1 m + 1 s",
    "round.mbs": 'include "m.mbs"',
  });

  test("a file is found from the one that names it, and read once", () => {
    const source = 'include "lib/steel.mbs"\ninclude "lib/stiffness.mbs"\nuse "limber-rail"';
    expect(keysOf(sound(source, { files }), "steel").E).toBe(210e9);
    expect(packagesUsed(`${source}\nuse "../x"`, { file: "m.mbs", files })).toMatchObject([
      { name: "limber-rail", location: { file: "m.mbs", line: 3 } },
      { name: "@rail/tracks", location: { file: "lib/steel.mbs", line: 1 } },
    ]);
  });

  test.each([
    ['include "lib/wrong.mbs"', /^1 m \+ 1 s \| cannot add/],
    ['include "round.mbs"', /m.mbs → round.mbs → m.mbs/],
    ['include "none.mbs"\nelement e: ancf_cable { material = steel }', /no such file/],
    ...["./a.js", "/a", "a/b", "node:fs", "C:\\a", "..", ""].map((name) => [
      `use "${name}"`,
      /not the name of a package/,
    ]),
  ])("%s is refused", (source, expected) => {
    expect(onlyError(source, { files })).toMatch(expected);
  });
});
