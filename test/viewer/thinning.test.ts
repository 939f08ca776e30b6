import fc from "fast-check";
import { expect, test } from "vitest";
import { Thinner } from "../../viewer/thinning.ts";

function thin(points: number[][], stretches: number) {
  const thinner = new Thinner(points.length, points[0].length, stretches);
  points.forEach((values, x) => thinner.add(x, values, 0));
  return thinner.columns;
}

test("keeps true points in order, with both ends and each line's peaks", () => {
  const points = fc.array(fc.tuple(fc.integer(), fc.integer()), { minLength: 1, maxLength: 300, size: "max" });
  fc.assert(
    fc.property(points, fc.integer({ min: 1, max: 20 }), (all, stretches) => {
      const [xs, ...lines] = thin(all, stretches);
      expect(xs).toEqual([...new Set(xs)].toSorted((a, b) => a - b));
      expect([xs[0], xs.at(-1)]).toEqual([0, all.length - 1]);
      expect(xs.length).toBeLessThanOrEqual(4 * stretches + 2);
      lines.forEach((line, i) => {
        const whole = all.map((point) => point[i]);
        expect(line).toEqual(xs.map((x) => whole[x]));
        expect([Math.min(...line), Math.max(...line)]).toEqual([Math.min(...whole), Math.max(...whole)]);
      });
    }),
  );
});

test("keeps every lone spike, and leaves a short series whole", () => {
  const spikes = Array.from({ length: 10_000 }, (_, i) => [i % 997 === 500 ? i : 0]);
  expect(thin(spikes, 50)[1].filter(Boolean)).toEqual(spikes.flat().filter(Boolean));
  expect(thin(spikes.slice(0, 200), 50)[0]).toHaveLength(200);
});
