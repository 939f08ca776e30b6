import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { decodeText, formatDiagnostic, parseModel } from "../../dsl/index.ts";
import { compile, keysOf, onlyError, outputOf, sound } from "./mocks.ts";

describe("what may be written", () => {
  test("keywords, types and keys ignore case, and a keyword is a name inside a statement", () => {
    const compiled = sound("PARAM case = 2\nlet model = case * 3\nMaterial part: ELASTIC { e = model; NU = .25 }");
    expect(compiled.model.declarations[0]).toMatchObject({ kind: "material", type: "elastic", name: "part" });
    expect(keysOf(compiled, "part")).toEqual({ E: 6, nu: 0.25 });
  });

  test("lines continue inside brackets, next to an operator, and before a brace or else", () => {
    const source =
      "let a = [1,\n 2, // two\n]\nlet b = 1 +\n\n 2\n * 3\nif b < 0\n{ let c = 0 }\nelse { let c = b + a[2] }";
    expect(outputOf("c", source).value).toBe(9);
  });

  test("pasted text, any script, CRLF and tabs", () => {
    const compiled = sound(
      "\ufeffmodel “Träger”\r\nlet\u00a0長さ = −2\u202fµm\r\n\tlet α₁ = 3 × 2²\r\noutput o = 長さ * α₁",
    );
    expect(compiled.model.title).toBe("Träger");
    expect(compiled.model.outputs[0].value).toBeCloseTo(-24e-6, 18);
  });

  test("the tree keeps offsets and comments", () => {
    const text = "# top\nlet a = 2 mm + b  // why";
    const { statements, comments } = parseModel(text, "f");
    const { value } = statements[0];
    expect(text.slice(value.left.start, value.left.end)).toBe("2 mm");
    expect(value.right.location).toEqual({ file: "f", line: 2, column: 16, length: 1 });
    expect(comments.map(({ image }) => image)).toEqual(["# top", "// why"]);
  });
});

describe("one slip gives one message", () => {
  const user = "\nelement e: ancf_cable { material = steel }";
  test.each([
    ["param L = 1,5 m\nlet a = 2 * L", /^, \| .*decimal comma \| write 1\.5/],
    [`material steel elastic { E = 5 }${user}`, /^elastic \| expected ":"/],
    [`steel: elastic { E = 5 }${user}`, /expected a name/],
    [`materal steel: elastic { E = 5 }${user}`, /^materal .*did you mean "material"/],
    [`material steel: elastic { E = 5${user}`, /^\{ \| .*never closed/],
    [`material steel: elastic {\nE = 5${user}`, /^\{ \| .*never closed/],
    [`material steel: elastic E = 5; nu = 0.3 }${user}`, /^elastic \| a "\{" is missing/],
    [`material steel: elastic\n  E = 5\n  nu = 0.3\n}${user}`, /^elastic \| a "\{" is missing/],
    ["material steel: elastic { nu = 0.3, E = 5 }", /separate properties with ";"/],
    ["material steel: elastic {\n  E =\n  nu = 0.3\n}", /expected a value, but the line ends/],
    ["for i in 1..3 {\n  body b[i]: rigid\noutput o = position(b[1])", /never closed/],
    ["for i in 1..3\n  body b[i]: rigid\n}\noutput o = position(b[1])", /a "\{" is missing after "3"/],
    ["let a = (1 + 2\nlet b = a", /expected "\)"/],
    ["n = 4\nlet b = 2 * n", /let n = /],
    ['model "abc { space = planar }\nbody b: rigid { center = [0, 0] }', /no closing quote/],
    ['model "a" { space = planer }\nbody b: rigid { center = [0, 0] }', /did you mean "planar"/],
    ["let a = 2 ** 3", /for a power/],
    ["let a = 1 \u0007", /U\+0007/],
    [`let a = ${"(".repeat(5000)}1${")".repeat(5000)}`, /nested more than 64/],
    [`let a = ${"-".repeat(5000)}1`, /nested more than 64/],
  ])("case %#", (source, expected) => {
    expect(onlyError(source)).toMatch(expected);
  });
});

test("mistakes of every stage are reported together, from the top", () => {
  const { diagnostics } = compile("let a = 2 * q\nlet b = = 1\nmaterial m: elastic { E = 5 mm; nu = 2; rho = 1 }");
  expect(diagnostics.map(({ location }) => [location.line, location.column])).toEqual([
    [1, 13],
    [2, 9],
    [3, 27],
    [3, 38],
    [3, 41],
  ]);
});

test("a model with any one token removed or doubled compiles to located diagnostics", () => {
  const tokens = readFileSync(new URL("models/tensioned-strip.mbs", import.meta.url), "utf8").match(/\w+|\s+|./g);
  for (const [i, token] of tokens.entries()) {
    const { diagnostics } = compile(tokens.with(i, i % 2 ? "" : `${token} ${token}`).join(""));
    expect(diagnostics.every(({ location }) => location.line >= 1 && location.column >= 1)).toBe(true);
  }
});

test("a diagnostic shows its line with the place marked", () => {
  const { diagnostics, sources } = compile("let length = 2\n\tlet b = 2 * lenght");
  expect(formatDiagnostic(diagnostics[0], sources).split("\n")).toEqual([
    'm.mbs:2:14: error: unknown name "lenght"',
    " 2 |     let b = 2 * lenght",
    "   |                 ^^^^^^",
    '  hint: did you mean "length"?',
  ]);
  expect(formatDiagnostic(diagnostics[0], sources, { colour: true })).toContain("\u001b[1;31merror:");
  expect(formatDiagnostic({ severity: "warning", message: "careful" }, sources)).toBe("warning: careful");
});

test("text is decoded from the encodings that editors save", () => {
  const text = "let a = 5 µm # “–”";
  const little = Buffer.from(text, "utf16le");
  const marked = Buffer.from(`\ufeff${text}`, "utf16le");
  for (const bytes of [Buffer.from(text), Buffer.from(`\ufeff${text}`), little, marked, Buffer.from(marked).swap16()]) {
    expect(decodeText(bytes)).toBe(text);
  }
  expect(decodeText(Uint8Array.of(0x35, 0xb5, 0x6d, 0x93, 0x96, 0x94))).toBe("5µm“–”");
});
