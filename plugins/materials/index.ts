import { API_VERSION, define, field, type Plugin } from "../../core/index.ts";

const elastic = define("material", {
  name: "elastic",
  summary: "An isotropic material that obeys Hooke's law.",
  keys: {
    E: field.number("Young's modulus", "Pa").positive(),
    nu: field.number("Poisson's ratio").within({ above: -1, max: 0.5 }).default(0.3),
    density: field.number("the mass per volume", "kg/m^3").notNegative().default(0),
  },
  create: ({ E, nu, density }) => ({ density, youngsModulus: E, shearModulus: E / (2 * (1 + nu)), poissonsRatio: nu }),
});

export const materials: Plugin = { name: "limber/materials", apiVersion: API_VERSION, types: [elastic] };
