import { describe, expect, test } from "vitest";
import { chartGroups } from "../../../cli/output/charts.ts";
import { csvFileNames, writeCsv } from "../../../cli/output/csv.ts";
import { readBack, writeJson } from "../../../cli/output/json.ts";
import { recorded, STATS, written } from "./recorded.ts";

const outputs = [
  { name: "tip", unit: "m", size: 2 },
  { name: "ratio", unit: "" },
];
const swing = {
  name: "swing",
  type: "dynamic",
  abscissa: "time",
  outputs,
  rows: [
    [0, 2, 0, 1],
    [0.1, 1 / 3, -4.9e-9, 0.5],
  ],
} as const;
const modes = {
  name: "modes",
  type: "modal",
  outputs,
  rows: [[0, 5, 6, 7]],
  findings: {
    frequencies: [1.5, 4],
    effectiveMasses: [
      [3, 0],
      [0, 2],
    ],
  },
};
const csvOf = (analysis: Parameters<typeof recorded>[0]) =>
  written((write) => writeCsv(recorded(analysis).analyses[0], write));

describe("JSON", () => {
  test("is the same streamed as read back", () => {
    const run = recorded(swing, modes);
    const units = { tip: "m", ratio: "" };
    const expected = {
      format: 1,
      model: "Test",
      status: "ok",
      warnings: [],
      analyses: {
        swing: {
          type: "dynamic",
          time: [0, 0.1],
          outputs: {
            tip: [
              [2, 0],
              [1 / 3, -4.9e-9],
            ],
            ratio: [1, 0.5],
          },
          units,
          stats: STATS,
        },
        modes: { type: "modal", outputs: { tip: [[5, 6]], ratio: [7] }, units, ...modes.findings, stats: STATS },
      },
    };
    expect(JSON.parse(written((write) => writeJson(run, write)))).toEqual(expected);
    const { tip } = readBack(run).analyses.swing.outputs;
    const { tip: rows } = expected.analyses.swing.outputs;
    expect([tip.length, tip.at(1), tip.at(0), tip.at(rows.length)]).toEqual([rows.length, rows[1], rows[0], undefined]);
  });

  test("stays valid with awkward names and values, and with no samples", () => {
    const odd = { ...swing, name: "__proto__", outputs: [{ name: 'a"b', unit: "" }], rows: [[0, NaN]] };
    const { analyses } = JSON.parse(written((write) => writeJson(recorded(odd, { ...swing, rows: [] }), write)));
    expect(Object.keys(analyses)).toEqual(["__proto__", "swing"]);
    expect(analyses.__proto__.outputs).toEqual({ 'a"b': [null] });
    expect(analyses.swing.time).toEqual([]);
  });
});

describe("CSV", () => {
  test("has units in its header and every digit", () => {
    expect(csvOf(swing)).toBe("time [s],tip.x [m],tip.y [m],ratio\n0,2,0,1\n0.1,0.3333333333333333,-4.9e-9,0.5\n");
  });

  test("has no abscissa for a single sample", () => {
    expect(csvOf({ ...modes, findings: {} })).toBe("tip.x [m],tip.y [m],ratio\n5,6,7\n");
  });

  test("lists modes", () => {
    expect(csvOf(modes)).toBe("mode,frequency [Hz],effective mass x [kg],effective mass y [kg]\n1,1.5,3,0\n2,4,0,2\n");
  });

  test("has no cell that is a formula", () => {
    const names = ["=1+1", "@x", "-x", 'a,"b"'].map((name) => ({ name, unit: "" }));
    expect(csvOf({ ...swing, outputs: names, rows: [[0, -1, -Infinity, NaN, 2]] })).toBe(
      `time [s],'=1+1,'@x,'-x,"a,""b"""\n0,-1,,,2\n`,
    );
  });

  test("files have safe and distinct names", () => {
    const names = csvFileNames(["swing", "Swing", "front.stage[2]", "../up", "con", "größe", "x".repeat(300)]);
    expect([...names.values()]).toEqual([
      "swing.csv",
      "Swing~2.csv",
      "front.stage-2.csv",
      "_._up.csv",
      "con_.csv",
      "größe.csv",
      `${"x".repeat(60)}.csv`,
    ]);
  });
});

describe("charts", () => {
  test("draw a load that turns back against the sample's number", () => {
    const path = {
      ...swing,
      abscissa: "loadFactor",
      outputs: [{ name: "sag", unit: "m" }],
      rows: [
        [0, 0],
        [1, 2],
        [0.5, 3],
      ],
    } as const;
    const [{ charts }] = chartGroups(recorded(path).analyses[0]);
    expect(charts.map(({ x, y, columns }) => [x.name, y.name, columns])).toEqual([
      [
        "sample",
        "load factor",
        [
          [1, 2, 3],
          [0, 1, 0.5],
        ],
      ],
      [
        "sample",
        "sag",
        [
          [1, 2, 3],
          [0, 2, 3],
        ],
      ],
    ]);
  });

  test("put a profile in order along its beam, with its states", () => {
    const profile = { body: "belt", quantity: "grip", unit: "", s: [1, 0], values: [1, 0], states: ["open", "stick"] };
    const [group] = chartGroups(recorded({ ...modes, findings: { profiles: [profile] } }).analyses[0]);
    expect(group.title).toContain("belt");
    expect(group.charts).toMatchObject([
      {
        columns: [
          [0, 1],
          [0, 1],
        ],
        states: ["open", "stick"],
      },
    ]);
  });
});
