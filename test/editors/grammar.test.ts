import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { DECLARED_KINDS } from "../../core/index.ts";
import { parseModel } from "../../dsl/index.ts";

await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
const [{ path, scopeName }] = JSON.parse(readFileSync("editors/vscode/package.json", "utf8")).contributes.grammars;
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(`editors/vscode/${path}`, "utf8"), path),
}).loadGrammar(scopeName);

const coloured = (text, scope) =>
  text.split("\n").flatMap((line) =>
    grammar
      .tokenizeLine(line, textmate.INITIAL)
      .tokens.filter(({ scopes }) => scopes.at(-1).startsWith(scope))
      .map(({ startIndex, endIndex }) => line.slice(startIndex, endIndex)),
  );

test.each(DECLARED_KINDS)("%s is a keyword at the start of a statement, and not as a key", (kind) => {
  const line = `${kind} a[i]: b { ${kind} = c }`;
  expect(coloured(line, "storage.type")).toEqual([kind]);
  expect(coloured(line, "support.type")).toEqual(["b"]);
  expect(coloured(line, "variable.other.property")).toEqual([kind]);
});

test("control words are told from names and from the function if", () => {
  const line = "for i in 1..n { if a { let b = if(c, use, 2) } else if d { expect e == 1 within 2 % } }";
  expect(coloured(line, "keyword.control")).toEqual(["for", "in", "if", "else if", "expect"]);
  expect(coloured(line, "constant.numeric")).toEqual(["1", "2", "1", "2"]);
});

test("numbers, units, texts and comments are those of the lexer", () => {
  const odd = 'let a2 = 2 kg/(m*s) + 5 1/s * 30° - 4 mm² / 2 m*sin(t) + 1e-3 + [1, .5] mm // "a"\nuse "a#b"\n';
  const text = odd + readFileSync("examples/belt-drive.mbs", "utf8");
  const { tokens, comments } = parseModel(text, "a.mbs");
  const lexed = (name) => tokens.filter(({ tokenType }) => tokenType.name === name).map(({ image }) => image);
  expect(coloured(text, "keyword.other.unit")).toEqual(lexed("Unit"));
  expect(coloured(text, "constant.numeric")).toEqual(lexed("Numeral"));
  expect(coloured(text, "string")).toEqual(lexed("Text"));
  expect(coloured(text, "comment")).toEqual(comments.map(({ image }) => image));
});
