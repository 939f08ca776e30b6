import { expect, test } from "vitest";
import { DROP, sandbox } from "./sandbox.ts";

const falls = (metres: number) => `expect fall.place.y == -${metres} m within 1 mm\n`;
const MOON = `case "moon" { g = 1.6 m/s^2; ${falls(0.8)} }\n`;

test("runs each case, and the file as it stands if it has expects of its own", () => {
  const box = sandbox({
    "a/cases.mbs": DROP + MOON,
    "a/b/both.mbs": `${DROP}expect fall.place.y == -g * T^2 / 2 within 1 mm\n${MOON}`,
    "a/plain.mbs": DROP + falls(6),
  });
  const { status, stdout } = box.mbs("verify", "a", "a/plain.mbs", "--json");
  const check = (file: string, title: string | null, line: number, expected: number, actual: number) => ({
    file,
    case: title,
    line,
    expected,
    actual: expect.closeTo(actual, 6),
    ok: expected === actual,
  });
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toEqual({
    passed: 4,
    failed: 1,
    checks: [
      check("a/b/both.mbs", null, 7, -5, -5),
      check("a/b/both.mbs", "moon", 7, -0.8, -0.8),
      check("a/b/both.mbs", "moon", 8, -0.8, -0.8),
      check("a/cases.mbs", "moon", 7, -0.8, -0.8),
      check("a/plain.mbs", null, 7, -6, -5),
    ],
  });
  expect([box.list(), box.list(".tmp")]).toEqual([[".tmp", "a"], []]);
});

test("a broken model counts as failed, and does not stop the others", () => {
  const box = sandbox({ "a.mbs": "body b: rigd", "b.mbs": DROP + falls(5) });
  expect(box.mbs("verify", ".")).toMatchObject({
    status: 2,
    stdout: expect.stringMatching(/FAIL {2}a\.mbs.*\npass {2}b\.mbs: 1 check\n\n1 passed, 1 failed\n$/),
    stderr: expect.stringMatching(/^a\.mbs:1:9: error:/),
  });
});

test("a part that a model includes is checked through that model", () => {
  const box = sandbox({ "main.mbs": `${DROP}include "parts/checks.mbs"`, "parts/checks.mbs": falls(5) });
  expect(box.mbs("verify", ".")).toMatchObject({
    status: 0,
    stdout: "pass  main.mbs: 1 check\n\n1 passed, 0 failed\n",
  });
});

test("a path with no models is a mistake, not a pass", () => {
  const box = sandbox({ "notes/a.txt": "" });
  expect(box.mbs("verify", "notes")).toMatchObject({ status: 2, stderr: expect.stringContaining("no .mbs file") });
  expect(box.mbs("verify", "gone")).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot read gone") });
});
