import { expect, test } from "vitest";
import { formatNumber, formatQuantity } from "../../viewer/format.ts";
import { renderReport } from "../../viewer/page.ts";

function pageWith(text: string, points = 2, ok = false) {
  const axis = { name: text, unit: text };
  const chart = {
    x: axis,
    y: axis,
    lines: [text],
    columns: [
      [0, 1],
      [2, 3],
    ],
    points,
    states: [text],
  };
  const analysis = {
    name: text,
    type: text,
    stats: [[text, text] as const],
    tables: [{ title: text, headings: [text], rows: [[text]] }],
    chartGroups: [{ title: text, charts: [chart] }],
  };
  const checks = [{ ok, place: text, text, outcome: text }];
  return renderReport(
    { title: text, origin: [text], status: "failed", error: text, warnings: [text], checks, analyses: [analysis] },
    { script: "", style: "" },
  );
}

test("text from a model adds no markup, and reaches the charts unchanged", () => {
  const markup = '</script><!-- <b title="x">&amp;</b>';
  const tags = (page: string) => page.match(/<[^\s>]*/g);
  const page = pageWith(markup);
  expect(tags(page)).toEqual(tags(pageWith("plain")));
  expect(JSON.parse(/application\/json">(.*?)<\/script>/.exec(page)![1]).lines).toEqual([markup]);
});

test("says when a chart is thinned, and when a check failed", () => {
  expect(pageWith("a", 5000)).toContain("Thinned from 5000 points to 2");
  expect(pageWith("a")).not.toContain("Thinned");
  expect(pageWith("a")).toContain("1 of 1 check failed");
});

test("numbers are short at any scale", () => {
  expect([0, -0, 0.1 + 0.2, 1234.56789, -4.9e-6, 2.1e11].map((x) => formatNumber(x))).toEqual([
    "0",
    "0",
    "0.3",
    "1234.57",
    "-4.9e-6",
    "2.1e11",
  ]);
  expect(formatQuantity([1, 2], "m")).toBe("[1, 2] m");
});

test("puts a failed check before the analyses, and passed checks after them", () => {
  expect(pageWith("a")).toMatch(/Checks.*Effort/s);
  expect(pageWith("a", 2, true)).toMatch(/Effort.*Checks/s);
});
