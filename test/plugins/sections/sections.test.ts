import { expect, test } from "vitest";
import { arcLength, sub } from "../../../core/index.ts";
import { sections } from "../../../plugins/sections/index.ts";
import { create, typeOf } from "../direct.ts";

const section = (name, props, space = "spatial") => create(typeOf(sections, name), props, space);

test("a rectangle bends about z with its height", () => {
  expect(section("rectangle", { width: 2, height: 3 }).at(0)).toMatchObject({
    area: 6,
    Iz: 4.5,
    Iy: 2,
    shearFactor: 5 / 6,
  });
});

// Timoshenko and Goodier (1970), the table of k1 for the torsion of rectangular bars.
test.each([
  [1, 0.1406],
  [2, 0.229],
  [5, 0.291],
  [10, 0.312],
])("a rectangle with sides of %d to 1 has Saint-Venant's torsion constant", (ratio, k) => {
  expect(section("rectangle", { width: ratio, height: 1 }).at(0).J / ratio).toBeCloseTo(k, 3);
  expect(section("rectangle", { width: 1, height: ratio }).at(0).J / ratio).toBeCloseTo(k, 3);
});

test("a tube is the difference of two circles", () => {
  const tube = section("tube", { diameter: 4, thickness: 1 }).at(0);
  const circle = section("circle", { diameter: 2 }).at(0);
  expect([circle.area, circle.Iz, circle.J]).toEqual([Math.PI, Math.PI / 4, Math.PI / 2]);
  expect(tube.area).toBeCloseTo(3 * Math.PI, 12);
  expect(tube.Iy).toBeCloseTo((15 * Math.PI) / 4, 12);
  expect(circle.shearFactor).toBeCloseTo(6 / 7, 12);
  expect(section("tube", { diameter: 1, thickness: 1e-6 }).at(0).shearFactor).toBeCloseTo(0.5, 5);
});

test("a general section estimates what is left out", () => {
  const ellipse = section("general", { area: 2 * Math.PI, Iy: Math.PI / 2, Iz: 2 * Math.PI }).at(0);
  expect(ellipse.J).toBeCloseTo((8 * Math.PI) / 5, 12);
  expect(section("general", { area: 6, Iz: 4.5 }, "planar").at(0)).toMatchObject({ height: 3, width: 2 });
  expect(() => section("general", { area: 6, Iz: 4.5 })).toThrow("needs `Iy`");
});

test("given values replace the shape's", () => {
  expect(section("circle", { diameter: 1, J: 3, shear_factor: 1 }).at(0)).toMatchObject({ J: 3, shearFactor: 1 });
});

test("sizes may vary along the beam, but must stay positive", () => {
  const taper = section("rectangle", { width: 1, height: sub(2, arcLength) });
  expect(taper.at(0.5).area).toBe(1.5);
  expect(() => taper.at(2)).toThrow("`height` is 0 at s = 2 m");
  expect(() => section("tube", { diameter: 1, thickness: 0.6 })).toThrow("thicker than half");
});
