import { expect, test } from "vitest";
import { mat, vec } from "../../../core/index.ts";
import { fromRotationVector, toRotationVector } from "../../../plugins/common/rotations.ts";
import { difference } from "../direct.ts";

const axes = [vec.X, vec.Y, vec.Z, vec.unit([1, -2, 3]), vec.unit([-3, 1, 1])];

test.each([0, 1e-9, 3e-3, 4e-3, 7e-3, 1, 3, Math.PI - 1e-9])(
  "a rotation vector of %d rad matches Rodrigues' formula",
  (angle) => {
    for (const axis of axes) {
      const [vector, rotation] = [vec.scale(angle, axis), mat.rotation(axis, angle)];
      expect(difference(fromRotationVector(vector), rotation)).toBeLessThan(1e-14);
      expect(difference(toRotationVector(rotation), vector)).toBeLessThan(1e-14);
    }
  },
);

test("beyond half a turn, the rotation vector goes the shorter way", () => {
  expect(difference(toRotationVector(mat.rotation(vec.Y, 4)), [0, 4 - 2 * Math.PI, 0])).toBeLessThan(1e-14);
});
