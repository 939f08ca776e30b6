import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { modelsUnder } from "../../../cli/discovery.ts";
import { formatModel } from "../../../dsl/format/format.ts";
import { parseModel } from "../../../dsl/index.ts";

const format = (text) => formatModel(text, "a.mbs").text;

/** The syntax tree without its positions, and the comments. */
function meaningOf(text) {
  const { statements, comments } = parseModel(text, "a.mbs");
  const tree = JSON.stringify(statements, (key, value) => (["location", "start", "end"].includes(key) ? 0 : value));
  return [tree, ...comments.map(({ image }) => image.trimEnd())].join("\n");
}

function expectFaithful(source) {
  const { text, diagnostics } = formatModel(source, "a.mbs");
  expect(diagnostics).toEqual([]);
  if (text === source) return;
  expect(meaningOf(text)).toBe(meaningOf(source));
  expect(format(text)).toBe(text);
}

test.each([
  ["body a [ i,2 ]:rigid{mass=2   kg;center=[ 1,-2 ] m}", "body a[i, 2]: rigid { mass = 2 kg; center = [1, -2] m }"],
  ["let a=- b ^ -2-if (c,1,+2)*d . x", "let a = -b^-2 - if(c, 1, +2) * d.x"],
  ["for i in[1]{if(a){expect-b<1}else{ }}", "for i in [1] { if (a) { expect -b < 1 } else {} }"],
  ["for i in 1 .. n-1 {\n\tlet a=30°\n\t\t# why\n    }", "for i in 1..n - 1 {\n  let a = 30°\n  # why\n}"],
  ["\n\nlet a = 1   # one  \n\n\n\nlet b = 2#two\n\n", "let a = 1   # one\n\nlet b = 2 #two"],
  ["let a = 1 +\n2\n* f([\n1,\n2\n])", "let a = 1 +\n  2\n  * f([\n    1,\n    2\n  ])"],
  ["template w(a,\nb) {\nlet c = a\n}", "template w(a,\n  b) {\n  let c = a\n}"],
  ["let a = 4 mm ^ 3 + 2 m*L + x² ²", "let a = 4 mm ^ 3 + 2 m*L + x² ²"],
])("lays out %j", (source, expected) => expect(format(source)).toBe(`${expected}\n`));

test("keeps line ends and a byte-order mark, and leaves an empty text empty", () => {
  expect(format("\ufefflet a=1\r\nlet b=2")).toBe("\ufefflet a = 1\r\nlet b = 2\r\n");
  expect(format("")).toBe("");
});

test("leaves a text with a syntax error as it is", () => {
  const { text, diagnostics } = formatModel("let a=1\nlet b=(", "a.mbs");
  expect(text).toBe("let a=1\nlet b=(");
  expect(diagnostics[0].location.line).toBe(2);
});

test.each(["belt-drive", "cable-pendulum", "rigid-chain", "sloshing-tank", "tensioned-strip"])(
  "%s is formatted, and comes back after its layout is spoilt",
  (name) => {
    const text = readFileSync(`examples/${name}.mbs`, "utf8");
    const spoilt = text.replace(
      /^(?!.*["#]) *(.*)/gm,
      (_, code) => `\t${code.replaceAll(" = ", "=").replaceAll(",", " ,")} `,
    );
    expect(format(text)).toBe(text);
    expect(format(spoilt)).toBe(text);
  },
);

test("every example keeps its meaning, and is then formatted", () => {
  for (const path of modelsUnder("examples")) expectFaithful(readFileSync(path, "utf8"));
});

test("so does any model, however it is spaced", () => {
  const pick = (...choices) => fc.constantFrom(...choices);
  const gap = pick("", "", " ", " ", "  ", "\t", "\u00a0", "\n", " # note\r\n");
  const row = (...parts) =>
    fc
      .tuple(...parts.flatMap((part) => [typeof part === "string" ? pick(part) : part, gap]))
      .map((all) => all.join(""));
  const { value, statement } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      pick("a", "in", "1", "2.", ".5", "2 m", "3mm", "5 1/s", "30°", "4 kg/(m*s)", "x²", '"a  b"'),
      row(tie("value"), pick("+", "−", "*", "/", "^", "==", " and ", "<"), tie("value")),
      row(pick("-", "not "), tie("value")),
      row(tie("value"), pick(".x", "²", "[1]", "(2)", "{k=1}")),
      row("[", tie("value"), ",", tie("value"), "]", pick("", "m")),
      row(pick("", "f", "if"), "(", tie("value"), ")"),
    ),
    statement: fc.oneof(
      { maxDepth: 2 },
      row(pick("let a =", "expect ", "body b: c { d = 1 }; k ="), tie("value")),
      row("for i in ", tie("value"), "..", tie("value"), "{", tie("statement"), "}"),
      row("if ", tie("value"), "{", tie("statement"), "}", "else", "{", "}"),
    ),
  }));
  const models = fc.tuple(statement, value).map(([first, last]) => `${first}\nlet z = ${last}`);
  const sound = models.filter((text) => parseModel(text, "a.mbs").diagnostics.length === 0);
  fc.assert(fc.property(sound, expectFaithful), { seed: 10, numRuns: 150 });
});
