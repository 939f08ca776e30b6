import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { rate } from "../../core/index.ts";
import { StatementParser } from "../../dsl/syntax/statements.ts";
import { at, keysOf, sound } from "./mocks.ts";

const folder = new URL("models/", import.meta.url);
const model = (name, options = {}) => sound(readFileSync(new URL(name, folder), "utf8"), options);

test("the grammar passes Chevrotain's validation", () => {
  expect(() => new StatementParser(true)).not.toThrow();
});

test.each(readdirSync(folder))("%s compiles without a diagnostic", (name) => {
  expect(model(name).model.declarations.at(-1).kind).toBe("analysis");
});

test("the cable pendulum arrives in SI, in the form of its fields", () => {
  const compiled = model("cable-pendulum.mbs", { overrides: { n: "2^6", L: "3" } });
  expect(compiled.model).toMatchObject({ title: "Cable pendulum", space: "planar", gravity: [0, -9.81, 0] });
  expect(keysOf(compiled, "rubber")).toEqual({ E: 2e8, nu: 0.3, density: 2000 });
  expect(keysOf(compiled, "rope")).toMatchObject({
    element: { is: "reference", name: "cable" },
    path: { is: "block", kind: "path", type: "line", values: { from: [0, 0, 0], to: [3, 0, 0] } },
    divisions: [64],
  });
  expect(keysOf(compiled, "pivot").on).toMatchObject({ is: "place", body: "rope", place: "start" });
  expect(compiled.params).toEqual([
    { name: "n", value: 64, unit: "" },
    { name: "L", value: 3, unit: "m" },
  ]);
  const [tip] = compiled.model.outputs;
  expect(tip.unit).toBe("m");
  expect(tip.value).toEqual(tip.measurements[0].components.slice(0, 2));
});

test("the chain's loop gives indexed names in order", () => {
  const compiled = model("rigid-chain.mbs", { overrides: { n: "10" } });
  const names = compiled.model.declarations.map(({ name }) => name);
  expect(names.slice(0, 4)).toEqual(["link[1]", "hook", "link[2]", "ball[2]"]);
  expect(keysOf(compiled, "ball[3]")).toMatchObject({
    on: { body: "link[3]", place: "at", values: { point: [0.2, 0, 0] } },
    to: { is: "place", body: "link[2]" },
  });
});

test("a case of the belt drive sets its params and adds its expects", () => {
  expect(model("belt-drive.mbs").expectations).toEqual([]);
  const compiled = model("belt-drive.mbs", { case: "low friction, moving mesh" });
  expect(compiled.cases.map(({ title }) => title)).toEqual(["high friction", "low friction, moving mesh"]);
  expect(keysOf(compiled, "grip").friction).toBe(0.5);
  expect(keysOf(compiled, "band").transport_speed).toBe(0);
  expect(compiled.expectations).toHaveLength(2);
});

test("the tank's prescribed motion is differentiated exactly", () => {
  const [x] = keysOf(model("sloshing-tank.mbs"), "shaker").displacement;
  expect(at(rate(x), 0.4)).toBeCloseTo(0.9 * Math.cos(1.2), 14);
});
