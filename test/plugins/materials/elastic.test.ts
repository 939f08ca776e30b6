import { expect, test } from "vitest";
import { materials } from "../../../plugins/materials/index.ts";
import { create, typeOf } from "../direct.ts";

const elastic = typeOf(materials, "elastic");

test("an elastic material has nu = 0.3 and no mass or viscosity unless told", () => {
  expect(create(elastic, { E: 260 })).toEqual({
    youngsModulus: 260,
    shearModulus: 100,
    poissonsRatio: 0.3,
    density: 0,
    viscosity: 0,
  });
});

test("its shear modulus follows Poisson's ratio", () => {
  expect(create(elastic, { E: 300, nu: 0.5, density: 7 })).toMatchObject({ shearModulus: 100, density: 7 });
});
