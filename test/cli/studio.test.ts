import { once } from "node:events";
import { chmodSync, existsSync, lstatSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { ModelFolder } from "../../cli/studio/folder.ts";
import { resolveName } from "../../cli/studio/worker/files.ts";
import { DROP, sandbox } from "./sandbox.ts";
import { startStudio } from "./studio-server.ts";

test("the server answers only its own page, and only about the model's folder", async () => {
  const box = sandbox({ "own/drop.mbs": DROP, "own/.hidden": "x", "own-not/other.mbs": "other", "own/a.txt": "a" });
  symlinkSync(box.path("own-not/other.mbs"), box.path("own/link.mbs"));
  symlinkSync(box.path("own-not/new.mbs"), box.path("own/dangling.mbs"));
  symlinkSync(box.path("own-not"), box.path("own/door"));
  const url = new URL(await startStudio(box, "own/drop.mbs"));
  expect(url.hostname).toBe("127.0.0.1");
  const send = async (path: string, headers: Record<string, string>, body?: unknown) => {
    const sent = request(url, { path, headers, method: body === undefined ? "GET" : "POST", agent: false });
    const [response] = await once(sent.end(body === undefined ? undefined : JSON.stringify(body)), "response");
    return { status: response.statusCode, body: await text(response) };
  };
  const own = { origin: url.origin };
  const call = async (path: string, body: unknown) => JSON.parse((await send(path, own, body)).body);
  const fresh = { name: "new.mbs", text: "x", version: null };

  expect((await send("/", {})).status).toBe(200);
  expect((await send("/", { host: `localhost:${url.port}` })).status).toBe(200);
  const foreignHost = `studio.invalid:${url.port}`;
  expect((await send("/", { host: foreignHost })).status).toBe(403);
  const strangers = [
    {},
    { origin: "null" },
    { origin: "http://127.0.0.1" },
    { host: foreignHost, origin: `http://${foreignHost}` },
  ];
  for (const headers of strangers) {
    for (const path of ["/open", "/read", "/save"]) expect((await send(path, headers, fresh)).status).toBe(403);
  }
  expect((await send("/drop.mbs", {})).status).toBe(404);
  for (const body of [null, { name: 1 }, { name: "new.mbs" }])
    expect((await send("/save", own, body)).status).toBe(400);

  for (const name of [
    "../own-not/other.mbs",
    box.path("own-not/other.mbs"),
    "link.mbs",
    "door/other.mbs",
    "door/new.mbs",
  ]) {
    for (const path of ["/open", "/read", "/save"])
      expect((await call(path, { ...fresh, name })).refusal).toContain("outside the model's folder");
  }
  expect((await call("/save", { ...fresh, name: "dangling.mbs" })).refusal).toContain("cannot save");
  expect((await call("/read", { name: ".hidden" })).refusal).toContain("hidden");
  expect((await call("/save", { ...fresh, name: "run.sh" })).refusal).toContain("ends in .mbs");
  expect([box.list("own-not"), box.read("own-not/other.mbs")]).toEqual([["other.mbs"], "other"]);
  expect(existsSync(box.path("own/new.mbs"))).toBe(false);

  expect(await call("/read", { name: "a.txt" })).toEqual({ base64: btoa("a") });
  const { version } = await call("/open", { name: "drop.mbs" });
  await call("/save", { name: "drop.mbs", text: "saved", version });
  expect(box.read("own/drop.mbs")).toBe("saved");
  expect(box.mbs("studio", "--port", url.port).stderr).toContain("it is in use");
});

test("saving keeps a file that has changed on disk, or that was never opened", () => {
  const box = sandbox({ "a.mbs": "first" });
  const folder = new ModelFolder(box.path("."));
  const { version } = folder.open({ name: "a.mbs" });
  box.write("a.mbs", "other");
  expect(() => folder.save({ name: "a.mbs", text: "mine", version })).toThrow("changed on disk");
  expect(() => folder.save({ name: "a.mbs", text: "mine", version: null })).toThrow("has that name already");
  expect([box.read("a.mbs"), box.list()]).toEqual(["other", [".tmp", "a.mbs"]]);
});

test("saving keeps line ends, encoding, permissions and a link inside the folder", () => {
  const box = sandbox();
  box.write("a.mbs", Buffer.from("\ufeffa\r\nb", "utf16le"));
  chmodSync(box.path("a.mbs"), 0o660);
  symlinkSync("a.mbs", box.path("link.mbs"));
  const folder = new ModelFolder(box.path("."));
  folder.save({ name: "link.mbs", text: "é\nc\n", version: folder.open({ name: "link.mbs" }).version });
  expect(readFileSync(box.path("a.mbs"), "utf16le")).toBe("\ufeffé\r\nc\r\n");
  expect(statSync(box.path("a.mbs")).mode & 0o777).toBe(0o660);
  expect(lstatSync(box.path("link.mbs")).isSymbolicLink()).toBe(true);
});

test("a build does not replace a page that is not a studio", () => {
  const box = sandbox({ "site/index.html": "mine" });
  expect(box.mbs("studio", "--build", "site").status).toBe(2);
  expect(box.read("site/index.html")).toBe("mine");
});

test.each([
  ["./b.mbs", "parts/a.mbs", "parts/b.mbs"],
  ["..\\data//t.csv", "parts/a.mbs", "data/t.csv"],
  ["../../b.mbs", "a.mbs", "../../b.mbs"],
  ["/models/b.mbs", "parts/a.mbs", "/models/b.mbs"],
])("%s in %s is %s", (name, from, path) => expect(resolveName(name, from)).toBe(path));
