import { expect, test } from "vitest";
import { spectrumOf } from "../../cli/output/spectrum.ts";
import { recorded } from "../cli/output/recorded.ts";

test.each([
  ["even", (share: number) => share],
  ["uneven", (share: number) => share + 0.02 * Math.sin(2 * Math.PI * share)],
])("the spectrum of two sines at %s steps has their amplitudes, and not their mean", (_, warp) => {
  const wave = (t: number) => 7 + 3 * Math.sin(2 * Math.PI * 5 * t) + 0.5 * Math.cos(2 * Math.PI * 40 * t);
  const rows = Array.from({ length: 1001 }, (_zero, k) => 2 * warp(k / 1000)).map((t) => [t, wave(t)]);
  const info = { name: "run", type: "dynamic", abscissa: "time", outputs: [{ name: "x", unit: "m" }] };
  const [analysis] = recorded({ ...info, rows }).analyses;
  const [frequencies, amplitudes] = spectrumOf(analysis, analysis.series[0], 1000)!.columns;
  const at = (frequency: number) => amplitudes[frequencies.indexOf(frequency)];
  expect([at(0.5), at(5), at(20), at(40)]).toEqual([0, 3, 0, 0.5].map((value) => expect.closeTo(value, 2)));
  expect(frequencies.at(-1)).toBe(250);
});
