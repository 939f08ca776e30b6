import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished } from "vitest";

/** The bundle that users run. `npm test` builds it. */
const MBS = resolve("dist/mbs.js");

/** A stone falls for a second, so y = -g t^2 / 2. */
export const DROP = `model "Drop" { space = planar; gravity = [0, -g] }
param g = 10 m/s^2
param T = 1 s
body stone: particle { center = [0, 0]; mass = 2 kg }
output place = position(stone.center)
analysis fall: dynamic { duration = T; step = 0.25 s }
`;

/** A folder for one test, with these files in it. The command runs there, and keeps its temporary files in `.tmp`. */
export function sandbox(files: Record<string, string> = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "limber-test-")));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const path = (name: string) => join(root, name);
  const write = (name: string, text: string | Uint8Array) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  mkdirSync(path(".tmp"));
  const options = { cwd: root, env: { ...process.env, TMPDIR: path(".tmp") }, timeout: 60_000 };
  return {
    path,
    write,
    read: (name: string) => readFileSync(path(name), "utf8"),
    list: (name = ".") => readdirSync(path(name)).toSorted(),
    start: (...args: string[]) => spawn(process.execPath, [MBS, ...args], options),
    mbs: (...args: string[]) => {
      const result = spawnSync(process.execPath, [MBS, ...args], { ...options, encoding: "utf8", maxBuffer: Infinity });
      expect(result.stderr).not.toMatch(/^\s+at .*:\d+:\d+|unexpected fault/m);
      return result;
    },
  };
}
