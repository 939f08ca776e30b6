import { once } from "node:events";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import * as lsp from "vscode-languageserver-protocol/node.js";
import { DROP, sandbox } from "./sandbox.ts";

const marking = (name) => `import { writeFileSync } from "node:fs";
writeFileSync("${name}.ran", "");
console.log("a plugin may chatter");
export default { name: "${name}", apiVersion: 1, types: [] };`;

const FILES = {
  "parts/shared.mbs": "let weight = 2 * load\n",
  "other.mbs": 'param load = 3\ninclude "parts/shared.mbs"\nlet twice = 2 * weight\n',
  "node_modules/good/package.json": JSON.stringify({ name: "good", limber: { plugin: "./p.js" } }),
  "node_modules/good/p.js": marking("good"),
  "node_modules/plain/package.json": JSON.stringify({ name: "plain" }),
  "node_modules/plain/index.js": marking("plain"),
  "local.js": marking("local"),
};

const range = (line, from, to) => ({ start: { line, character: from }, end: { line, character: to } });

test("a client library drives mbs lsp over stdio", async () => {
  const box = sandbox(FILES);
  const server = box.start("lsp", "--stdio");
  onTestFinished(() => void server.kill());
  const client = lsp.createProtocolConnection(server.stdout, server.stdin);
  client.listen();
  const uriOf = (name) => (name.includes(":") ? name : pathToFileURL(box.path(name)).href);
  const diagnosticsOf = (name) =>
    new Promise((resolve) =>
      client.onNotification(lsp.PublishDiagnosticsNotification.type, ({ uri, diagnostics }) => {
        if (uri === uriOf(name)) resolve(diagnostics);
      }),
    );
  const open = async (name, text) => {
    const textDocument = { uri: uriOf(name), languageId: "mbs", version: 1, text };
    await client.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument });
    return diagnosticsOf(name);
  };
  const textDocument = { uri: uriOf("main.mbs") };
  const ask = ({ type }, line, character, more = {}) =>
    client.sendRequest(type, { textDocument, position: { line, character }, ...more });

  const workspaceFolders = [{ uri: uriOf("."), name: "models" }];
  await client.sendRequest(lsp.InitializeRequest.type, { processId: null, capabilities: {}, workspaceFolders });
  await client.sendNotification(lsp.InitializedNotification.type, {});

  const text = `${DROP.replace("mass", "mas")}param load=1\ninclude "parts/shared.mbs"\nlet a = weight\n`;
  expect(await open("main.mbs", text)).toMatchObject([
    { range: range(3, 40, 43), message: expect.stringContaining('did you mean "mass"') },
  ]);
  const mass = (await ask(lsp.CompletionRequest, 3, 43)).find(({ label }) => label === "mass");
  expect(mass.textEdit).toEqual({ range: range(3, 40, 43), newText: "mass" });
  await client.sendNotification(lsp.DidChangeTextDocumentNotification.type, {
    textDocument: { ...textDocument, version: 2 },
    contentChanges: [{ range: mass.textEdit.range, text: mass.textEdit.newText }],
  });
  expect(await diagnosticsOf("main.mbs")).toEqual([]);
  expect((await ask(lsp.HoverRequest, 3, 41)).contents.value).toContain("in kg");
  expect(await ask(lsp.DefinitionRequest, 8, 9)).toEqual([{ uri: uriOf("parts/shared.mbs"), range: range(0, 4, 10) }]);
  expect((await ask(lsp.DocumentFormattingRequest, 0, 0))[0].newText).toContain("param load = 1\n");

  expect((await ask(lsp.RenameRequest, 6, 7, { newName: "P" })).changes).toEqual({
    [uriOf("main.mbs")]: [{ range: range(6, 6, 10), newText: "P" }],
    [uriOf("parts/shared.mbs")]: [{ range: range(0, 17, 21), newText: "P" }],
    [uriOf("other.mbs")]: [{ range: range(0, 6, 10), newText: "P" }],
  });
  await expect(ask(lsp.RenameRequest, 6, 7, { newName: "twice" })).rejects.toThrow(/other\.mbs.*taken/);

  expect(await open("parts/shared.mbs", "let weight = 2 * load\nlet b = 1 furlong")).toMatchObject([
    { range: range(1, 10, 17) },
  ]);
  expect(await open("untitled:new", "let a = 1 furlong")).toHaveLength(1);
  expect(await open("uses.mbs", 'use "good"\nuse "plain"\nuse "./local.js"\n')).toContainEqual(
    expect.objectContaining({ range: range(1, 4, 11) }),
  );
  expect(box.list().filter((name) => name.endsWith(".ran"))).toEqual(["good.ran"]);

  await client.sendRequest(lsp.ShutdownRequest.type);
  await client.sendNotification(lsp.ExitNotification.type);
  expect((await once(server, "exit"))[0]).toBe(0);
  client.dispose();
});
