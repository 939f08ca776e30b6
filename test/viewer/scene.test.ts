import { BufferAttribute } from "three";
import { expect, test } from "vitest";
import { colourRange } from "../../viewer/scene/poses.ts";
import { Skin } from "../../viewer/scene/skin.ts";

/** The normals at the two ends of the ridge, in each triangle of a roof that is folded by an angle. */
function normalsOfRoof(degrees: number) {
  const half = (degrees * Math.PI) / 360;
  const points = [0, 0, 0, 0, 1, 0, -Math.cos(half), 0, -Math.sin(half), Math.cos(half), 0, -Math.sin(half)];
  const skin = new Skin([0, 1, 2, 1, 0, 3], points);
  skin.follow(new BufferAttribute(Float32Array.from(points), 3), new BufferAttribute(new Float32Array(8), 2));
  return [0, 1, 3, 4].map((corner) => skin.attributes.normal.getX(skin.index!.getX(corner)));
}

test("shades a gentle fold smoothly, and keeps a crease sharp", () => {
  expect(normalsOfRoof(30)).toEqual([0, 0, 0, 0].map((x) => expect.closeTo(x, 6)));
  expect(normalsOfRoof(90)).toEqual([-1, -1, 1, 1].map((side) => expect.closeTo(side * Math.SQRT1_2, 6)));
});

test("leaves a lone negative value beyond the colours", () => {
  const values = Float64Array.from({ length: 1000 }, (_, k) => (k === 0 ? -50 : k % 11));
  const poses = {
    count: 1,
    fields: [{ name: "pressure", unit: "Pa" }],
    moved: () => values,
    values: () => values,
    range: () => [-50, 10] as const,
    loads: () => [],
  };
  expect(colourRange(poses, 0)).toEqual({ low: 0, high: 10, trough: -50, peak: 10 });
});
