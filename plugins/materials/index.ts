import { API_VERSION, define, field, type Plugin } from "../../core/index.ts";
import { anisotropic, cauchyOrthotropic, orthotropic } from "./anisotropic.ts";
import { kelvinVoigt, rayleigh, SOLID_KEYS, solidOf } from "./damping.ts";
import { mooneyRivlin, neoHookean } from "./hyperelastic.ts";

const elastic = define("material", {
  name: "elastic",
  summary: "An isotropic material that obeys Hooke's law; in a continuum, that of St Venant and Kirchhoff.",
  keys: {
    E: field.number("Young's modulus", "Pa").positive(),
    nu: field.number("Poisson's ratio").within({ above: -1, max: 0.5 }).default(0.3),
    ...SOLID_KEYS,
  },
  create(props, context) {
    const { E, nu } = props;
    return { ...solidOf(props, context), youngsModulus: E, shearModulus: E / (2 * (1 + nu)), poissonsRatio: nu };
  },
});

export const materials: Plugin = {
  name: "limber/materials",
  apiVersion: API_VERSION,
  types: [elastic, orthotropic, anisotropic, cauchyOrthotropic, neoHookean, mooneyRivlin, kelvinVoigt, rayleigh],
};
