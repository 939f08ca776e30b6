import { chmodSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { sandbox } from "./sandbox.ts";

const ENCODINGS = {
  "utf8.mbs": (text) => Buffer.from(`\ufeff${text}`),
  "little.mbs": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "big.mbs": (text) => Buffer.from(text, "utf16le").swap16(),
  "windows.mbs": (text) => Buffer.from(text.replace("€", "\x80"), "latin1"),
};

test("fmt rewrites a folder, and keeps encodings, modes, links and faulty files", () => {
  const box = sandbox({ "m/bad.mbs": "let a=(\n", "elsewhere/real.mbs": "let a=1" });
  for (const [name, encode] of Object.entries(ENCODINGS)) box.write(`m/${name}`, encode("let a=2 µm # €\r\n"));
  symlinkSync(box.path("elsewhere/real.mbs"), box.path("m/link.mbs"));
  chmodSync(box.path("m/utf8.mbs"), 0o660);
  const before = box.list("m");

  expect(box.mbs("fmt", "--check", "m/link.mbs")).toMatchObject({
    status: 1,
    stdout: "m/link.mbs: needs formatting\n",
  });
  expect(box.read("m/link.mbs")).toBe("let a=1");

  const { status, stderr } = box.mbs("fmt", "m");
  expect(status).toBe(2);
  expect(stderr).toMatch(/bad\.mbs:1:\d+: error[^]*bad\.mbs is left as it is/);
  expect(box.read("m/bad.mbs")).toBe("let a=(\n");
  for (const [name, encode] of Object.entries(ENCODINGS)) {
    expect(readFileSync(box.path(`m/${name}`))).toEqual(encode("let a = 2 µm # €\r\n"));
  }
  expect(lstatSync(box.path("m/link.mbs")).isSymbolicLink()).toBe(true);
  expect(statSync(box.path("m/utf8.mbs")).mode & 0o777).toBe(0o660);
  expect(box.list("m")).toEqual(before);
  expect(box.mbs("fmt", "--check", "elsewhere")).toMatchObject({ status: 0, stdout: "" });
});

test("init lists the examples, copies one with its data, and overwrites nothing", () => {
  const box = sandbox({ "lug.msh": "mine" });
  expect(box.mbs("init").stdout).toMatch(/^ {2}belt-drive +Belt drive$/m);
  expect(box.mbs("init", "gmsh-lug")).toMatchObject({ status: 2, stderr: expect.stringContaining("lug.msh exists") });
  expect([box.list(), box.read("lug.msh")]).toEqual([[".tmp", "lug.msh"], "mine"]);
  expect(box.mbs("init", "gmsh-lug", "new/bracket").status).toBe(0);
  expect(box.list("new")).toEqual(["bracket.mbs", "lug.geo", "lug.msh"]);
  expect(box.read("new/bracket.mbs")).toBe(readFileSync("examples/gmsh-lug/lug.mbs", "utf8"));
});
