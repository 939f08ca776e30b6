import { existsSync } from "node:fs";
import { expect, test } from "vitest";
import { DROP, sandbox } from "../sandbox.ts";

/** A module whose types are on its line 3. */
const moduleOf = (
  types: string,
  name = "mine",
) => `import { API_VERSION, define, defineBeam, defineFunction, field, mul, time } from "limber-mbs";
const boom = () => { throw new Error("boom"); };
export default { name: "${name}", apiVersion: API_VERSION, types: [${types}] };
`;
const TWICE = `defineFunction({ name: "twice", summary: "Doubles.", unit: "", keys: { x: field.number("it").varying("t") }, positional: ["x"], evaluate: ({ x }) => mul(2, x) })`;
const USING = `${DROP}output doubled = twice(t / 1 s)\nexpect fall.doubled == 2 within 1e-9\n`;
const TRAP = 'process.getBuiltinModule("fs").writeFileSync("ran", "");';
const manifest = (name, plugin?) =>
  JSON.stringify({ name, type: "module", main: "index.js", limber: plugin && { plugin } });
const BEAM = `model { space = planar }
material steel: elastic { E = 1e9; density = 1 }
section square: rectangle { width = 0.1; height = 0.1 }
element e: faulty { material = steel; section = square }
body rod: beam { element = e; path = line([0, 0], [1, 0]); divisions = 2 }
analysis rest: static`;

test("every command takes --plugin, which gets the running copy even beside another", () => {
  const box = sandbox({
    "p/index.js": 'export { default } from "./inner.js";',
    "p/inner.js": moduleOf(TWICE),
    "p/package.json": manifest("p", "./index.js"),
    "p/node_modules/limber-mbs/package.json": manifest("limber-mbs"),
    "p/node_modules/limber-mbs/index.js": 'throw new Error("the other copy");',
    "m.mbs": USING,
  });
  for (const command of ["run", "check", "verify"]) expect(box.mbs(command, "m.mbs", "--plugin", "p").status).toBe(0);
  expect(box.mbs("list", "--plugin", "p", "--plugin", "p/index.js").stdout).toContain("Doubles.");
  expect(box.mbs("describe", "twice", "--plugin", "p/inner.js").stdout).toContain("mine");
});

test("use loads a package from above the model's folder", () => {
  const box = sandbox({
    "a/node_modules/@x/p/package.json": manifest("@x/p", "./p.ts"),
    "a/node_modules/@x/p/p.ts": moduleOf(TWICE),
    "a/b/m.mbs": `use "@x/p"\n${USING}`,
  });
  expect(box.mbs("verify", "a/b/m.mbs").stdout).toContain("1 passed, 0 failed");
});

test("use runs no other code", () => {
  const box = sandbox({
    "local.js": TRAP,
    "node_modules/plain/package.json": manifest("plain"),
    "node_modules/plain/index.js": TRAP,
    "node_modules/outward/package.json": manifest("outward", "../plain/index.js"),
    "m.mbs": `use "plain"\nuse "outward"\nuse "fs"\n${DROP}`,
    "n.mbs": `use "./local.js"\nuse "node:fs"\nuse "plain/index.js"\n${DROP}`,
  });
  const [packages, paths] = [box.mbs("run", "m.mbs"), box.mbs("run", "n.mbs")];
  expect(packages.stderr).toMatch(
    /m.mbs:1:.*does not declare itself[^]*m.mbs:2:.*outside itself[^]*m.mbs:3:.*not installed/,
  );
  expect(paths.stderr).toMatch(/n.mbs:1:[^]*n.mbs:2:[^]*n.mbs:3:/);
  expect([packages.status, paths.status, existsSync(box.path("ran"))]).toEqual([2, 2, false]);
});

const analysis = (start) =>
  `define("analysis", { name: "faulty", summary: "", regime: "static", keys: {}, create: () => ({ start: ${start} }) })`;
const beam = (discretise) => `defineBeam({ name: "faulty", summary: "", discretise: ${discretise} })`;
const INTEGRATOR = `define("integrator", { name: "faulty", summary: "", keys: {}, create: () => ({ start: () => ({ order: 2, restart() {}, accept() {}, attempt: boom }) }) })`;

test.each([
  ["loading", "boom()", DROP, /cannot load the plugin p.ts: boom \(at .*p.ts:2\)/],
  ["parsing", "(", DROP, /cannot load the plugin p.ts: .*p.ts:3/],
  ["discretising", beam("boom"), BEAM, /m.mbs:5:.*plugin "mine" could not create the body "rod": boom \(at .*p.ts:2\)/],
  ["returning nothing", beam("() => {}"), BEAM, /plugin "mine" .*discretise must return a function$/m],
  ["branching", beam("() => (time > 0 ? 1 : 2)"), BEAM, /plugin "mine" .*write select\(less\(a, b\), x, y\).*p.ts:3/],
  [
    "analysing",
    analysis("() => ({ advance: boom })"),
    `${DROP}analysis b: faulty`,
    /plugin "mine" failed: boom \(at .*p.ts:2\)/,
  ],
  ["integrating", INTEGRATOR, DROP.replace("step =", "integrator = faulty; step ="), /plugin "mine" failed: boom/],
])("a plugin that fails in %s is named", (_, types, model, message) => {
  const { status, stderr } = sandbox({ "p.ts": moduleOf(types), "m.mbs": model }).mbs(
    "run",
    "m.mbs",
    "--plugin",
    "p.ts",
  );
  expect(stderr).toMatch(message);
  expect(status).toBe(2);
});

test("two plugins that claim one name are both named", () => {
  const box = sandbox({ "a.ts": moduleOf(TWICE, "a"), "b.ts": moduleOf(TWICE, "b") });
  const { status, stderr } = box.mbs("list", "--plugin", "a.ts", "--plugin", "b.ts");
  expect([status, stderr]).toEqual([2, 'mbs: error: plugins "a" and "b" both define the function "twice"\n']);
});

test("--format writes beside the results, and nowhere else", () => {
  const format = (name, file) =>
    `define("format", { name: "${name}", summary: "", keys: {}, create: () => ({ start: (_, files) => ({ sample: ([t]) => files.append("${file}", Uint8Array.of(65 + 4 * t)) }) }) })`;
  const types = [format("letters", "t.txt"), format("astray", "../t.txt"), format("rival", "Result.json")];
  const box = sandbox({ "p.ts": moduleOf(types.join()), "m.mbs": DROP });
  const run = (name) => box.mbs("run", "m.mbs", "--plugin", "p.ts", "--out", "out", "--format", name);
  expect(run("letters").status).toBe(0);
  expect(box.read("out/t.txt")).toBe("ABCDE");
  expect(run("leters").stderr).toContain('did you mean "letters"?');
  expect(run("astray").stderr).toMatch(/plugin "mine" failed: .*not a plain file name/);
  expect(run("rival").stderr).toContain("another file called Result.json");
  expect(box.read("out/t.txt")).toBe("ABCDE");
});

test("a new package passes its test, and fails it with a wrong mass", () => {
  const box = sandbox({ "drop.mbs": DROP });
  expect(box.mbs("plugin", "new", "thin-bar").status).toBe(0);
  const { status, stdout } = box.mbs("plugin", "test", "thin-bar");
  expect([status, stdout]).toEqual([0, expect.stringMatching(/thin_bar, planar[^]*[1-9] passed, 0 failed\n$/)]);
  expect(box.mbs("verify", ".")).toMatchObject({ status: 0, stderr: expect.stringContaining("add --plugin thin-bar") });
  expect(box.mbs("plugin", "new", "thin-bar").stderr).toContain("it is not empty");
  expect(box.mbs("plugin", "new", "../bar").status).toBe(2);
  box.write("thin-bar/plugin.ts", box.read("thin-bar/plugin.ts").replace("mass: rhoA", "mass: mul(2, rhoA)"));
  expect(box.mbs("plugin", "test", "thin-bar")).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/FAIL +mass/),
  });
});
