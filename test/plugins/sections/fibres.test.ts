import { expect, test } from "vitest";
import { fibresOf } from "../../../plugins/sections/fibres.ts";
import { sections } from "../../../plugins/sections/index.ts";
import { create, typeOf } from "../direct.ts";

const ring = (outer, inner) => (Math.PI * (outer ** 6 - inner ** 6)) / 8;

test.each([
  ["rectangle", { width: 2, height: 3 }, (2 * 3 ** 5) / 80],
  ["circle", { diameter: 4 }, ring(2, 0)],
  ["tube", { diameter: 4, thickness: 0.5 }, ring(2, 1.5)],
  ["general", { area: 5, Iy: 2, Iz: 7, height: 9, shear_factor: 1 }, (1.8 * 7 ** 2) / 5],
])("the fibres of a %s have its moments", (name, props, fourth) => {
  const section = create(typeOf(sections, name), props, "spatial");
  const { area, Iy, Iz } = section.at(0);
  const moment = (count, dimension, p, q) =>
    fibresOf(section, 0, count, dimension).reduce((sum, fibre) => sum + fibre.area * fibre.y ** p * fibre.z ** q, 0);
  for (const count of [2, 3]) {
    for (const dimension of [2, 3]) {
      expect(moment(count, dimension, 0, 0)).toBeCloseTo(area, 11);
      expect(moment(count, dimension, 2, 0)).toBeCloseTo(Iz, 11);
      expect(moment(count, dimension, 3, 0)).toBeCloseTo(0, 11);
    }
    expect(moment(count, 3, 0, 2)).toBeCloseTo(Iy, 11);
    expect(moment(count, 3, 1, 1)).toBeCloseTo(0, 11);
  }
  expect(moment(3, 2, 4, 0)).toBeCloseTo(fourth, 11);
});
