import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { applyEdits, LanguageService } from "../../../dsl/service/index.ts";
import { host } from "../../support/run.ts";

/** A service for a text in which | is the cursor. */
function at(marked, others = {}, build = (model) => host.build(model)) {
  const text = marked.replace("|", "");
  const files = { resolve: (name) => name, read: (path) => new TextEncoder().encode(others[path]) };
  const service = new LanguageService(text, { file: "main.mbs", registry: host.registry, files, build });
  return { service, text, offset: marked.indexOf("|") };
}

const CABLE = `material steel: elastic { E = 200 GPa; nu = 0.3; density = 7800 }
section bar: rectangle { width = 1 cm; height = 1 cm }
element cable: ancf_cable { material = steel; section = bar }
param n = 4 # along the rope
body rope: beam { element = cable; path = line([0, 0, 0], [1, 0, 0]); divisions = n }
output tip = position(rope.end)
analysis swing: dynamic { duration = 1 s }
template wheel(hub, radius = 1) { body disc: particle { center = hub; mass = radius } }
for i in 1..2 { part wheels[i]: wheel { hub = i * x } }
`;

describe("diagnostics", () => {
  const marks = ({ service, text }) => service.diagnostics().map(({ start, end }) => text.slice(start, end));

  test("mark their words, whatever the line ends", () => {
    expect(marks(at(CABLE))).toEqual([]);
    expect(marks(at(`\ufeff# 😀\r\n${CABLE.replace("density", "densty")}`))).toEqual(["densty"]);
  });

  test("mark the include of a faulty file", () => {
    const model = at('\ninclude "a.mbs"', { "a.mbs": 'include "b.mbs"', "b.mbs": "let b = 1 furlong" });
    expect(marks(model)).toEqual(['"a.mbs"']);
    expect(model.service.diagnostics()[0].origin).toMatchObject({ file: "b.mbs", start: 10, end: 17 });
  });

  test("hold the builder's, unless the model is big", () => {
    const faulty = CABLE.replace("[1, 0, 0]", "[0, 0, 0]");
    expect(at(faulty, {}, null).service.diagnostics()).toEqual([]);
    expect(at(faulty).service.diagnostics()).toMatchObject([{ severity: "error" }]);
    const build = vi.fn();
    at(faulty.replace("n = 4", "n = 100000"), {}, build).service.diagnostics();
    expect(build).not.toHaveBeenCalled();
  });
});

describe("completion", () => {
  test.each([
    ["|", ["body", "param"], ["rope"]],
    ["joint j: |", ["revolute"], ["elastic"]],
    ["material m: elastic { E = 1; de|", ["density"], ["body"]],
    ["material m: elastic {\n  E = 1\n  |\n}", ["nu"], ["GPa"]],
    ["material m: elastic { E = 1 |", ["GPa", "psi"], ["mm"]],
    ["joint j: revolute { speed = 1 r| }", ["rad/s", "rpm"], ["Hz"]],
    ["element e: ancf_cable { material = | }", ["steel", "elastic"], ["bar", "sin"]],
    ["element e: ancf_cable {\n  material = |\n  section = bar\n}", ["steel"], ["bar"]],
    ["param f = ancf_cable\nelement e: f { |", ["section"], ["E"]],
    ["body b: rigid { shape = cylinder(1, 2, |", ["axis", "z"], ["mass"]],
    ["model { space = |", ["planar"], ["sin"]],
    ["joint j: revolute { on = rope.|", ["start", "at"], ["rope"]],
    ["joint j: revolute { on = wheels[1].|", ["disc"], ["start"]],
    ["output p = position(wheels[1].disc.|", ["center"], ["disc"]],
    ["part p: wheel { |", ["hub", "radius"], ["disc"]],
    ["expect swing.|", ["tip", "stats"], ["n"]],
    ["expect swing.tip.y.|", ["at", "between"], ["tip"]],
    ["expect swing.stats.|", ["steps"], ["at"]],
    ['case "a" {\n  |', ["n", "expect"], ["body"]],
    ["for k in 1..2 {\n  let a = 2 * |", ["k", "n", "sin"], ["i", "hub"]],
    ["let a = sin(\njoint j: |", ["revolute"], ["sin"]],
    ["# bo|", [], ["body"]],
    ["body |", [], ["body", "rope"]],
  ])("at %j", (marked, present, absent) => {
    const { service, offset } = at(CABLE + marked);
    const labels = service.complete(offset).items.map(({ label }) => label);
    expect(labels).toEqual(expect.arrayContaining(present));
    expect(labels.filter((label) => absent.includes(label))).toEqual([]);
  });

  test("answers at every stage of typing a model", () => {
    const text = readFileSync("examples/rigid-chain.mbs", "utf8");
    for (let end = 0; end < text.length; end += 13) {
      const { service } = at(text.slice(0, end));
      expect(service.complete(end).end).toBe(end);
      expect(service.hover(end)?.end ?? end).toBe(end);
    }
  });
});

test.each([
  ["material m: elastic { den|sity = 1", /in kg\/m\^3; default 0\s+the mass per volume/],
  ["material m: ela|stic", /^material elastic[^]*E: .*in Pa; required/],
  ["let a = 2 k|N", /^1 kN = 1000 N/],
  ["let a = |n", /^param n = 4\s+along the rope/],
  ["output p = posi|tion(rope.end)", /^output position.*in m/],
])("hover at %j", (marked, expected) => {
  const { service, offset } = at(CABLE + marked);
  const { detail, documentation } = service.hover(offset);
  expect(`${detail}\n${documentation}`).toMatch(expected);
});

test("a definition is found in an include, and through a part", () => {
  const { service, offset } = at('include "a.mbs"\noutput p = position(wheels[2].di|sc.center)', { "a.mbs": CABLE });
  const start = CABLE.indexOf("disc");
  expect(service.definition(offset)).toEqual([{ file: "a.mbs", start, end: start + 4 }]);
  expect(service.definition(10)).toEqual([{ file: "a.mbs", start: 0, end: 0 }]);
});

test("lets that go in a circle, run deep or share much are followed to an end", () => {
  const lets = Array.from({ length: 600 }, (_, i) => `let a${i + 1} = [a${i}, a${i}]\n`).join("");
  const { service, offset } = at(`${CABLE}let a0 = [rope, a1]\n${lets}let b = a600.end\nlet c = a50.|`);
  expect(service.complete(offset).items.map(({ label }) => label)).toContain("end");
});

describe("rename", () => {
  /** Each @ is the name, and changes from wherever the rename starts; a plain `a` is a namesake that must stay. */
  test.each([
    'param @ = 1\nfor a in 1..@ { let b = a }\ncase "c" { @ = 2; expect @ < 3 }',
    "for i in 1..2 { body @[i]: particle { center = i * x; mass = 1 } }\noutput p = position(@[2].center)",
    "let a = 1\ntemplate w(@, b = @) { let c = @ }\npart p: w { @ = a }\nlet d = p.@",
    "template w() { let @ = 1 }\ntemplate v(q) { let a = q.@ }\npart p: w\npart r: v(p)\nlet b = r.a",
    "template @() { let b = 1 }\npart a: @\nlet c = a.b",
    "material @: elastic { E = 1 }\nsection a: circle { radius = 1 }\nelement e: ancf_cable { material = @; section = a }",
    "let a = t\noutput @ = a\nanalysis s: dynamic { duration = 1 }\nexpect s.@ < 1",
    "template w() { output @ = t }\npart p: w\nanalysis s: dynamic { duration = 1 }\nexpect max(s.p.@) < 1",
    "if true { let @ = 1 } else { let @ = 2 }\nlet b = @",
    "param @ = elastic\nmaterial m: @ { E = 1 }",
  ])("%j", (pattern) => {
    const { service, text } = at(pattern.replaceAll("@", "a"));
    for (const { index } of pattern.matchAll(/@/g)) {
      expect(applyEdits(text, service.rename(index, "größe").edits)).toBe(pattern.replaceAll("@", "größe"));
    }
  });

  test.each([
    ["let |a = 1\nlet b = 2", "b", /taken/],
    ["let |a = 1\nfor i in 1..2 { let b = a }", "i", /would change what "i" means on line 2/],
    ["let |a = 1\nlet b = 2 * t", "t", /would change/],
    ["let |a = 1\nlet b = 2 N*m", "m", /could be a unit or a name/],
    ["let |a = 1", "and", /not a name/],
    ["let |a = 1", "b c", /not a name/],
    ["let |a = 1\nlet b = (a", "c", /syntax/],
    ["let a = |pi", "c", /declares/],
  ])("of %j to %s is refused", (marked, name, reason) => {
    const { service, offset } = at(marked);
    expect(service.rename(offset, name).refusal).toMatch(reason);
  });
});
