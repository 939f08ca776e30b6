import { API_VERSION, define, field, type Plugin } from "../../core/index.ts";
import { anisotropic, cauchyOrthotropic, orthotropic } from "./anisotropic.ts";
import { kelvinVoigt, rayleigh, SOLID_KEYS, solidOf } from "./damping.ts";
import { elasticPlastic } from "./elastic-plastic.ts";
import { graded } from "./graded.ts";
import { fluid } from "./fluid.ts";
import { mooneyRivlin, neoHookean } from "./hyperelastic.ts";
import { isotropic, POISSONS_RATIO } from "./isotropic.ts";
import { powerLaw } from "./power-law.ts";
import { prony } from "./prony.ts";

const elastic = define("material", {
  name: "elastic",
  summary: "An isotropic material that obeys Hooke's law; in a continuum, that of St Venant and Kirchhoff.",
  keys: {
    E: field.number("Young's modulus", "Pa").positive(),
    nu: POISSONS_RATIO,
    ...SOLID_KEYS,
  },
  create(props, context) {
    const { E, nu } = props;
    return { ...solidOf(props, context), ...isotropic(E, nu) };
  },
});

export const materials: Plugin = {
  name: "limber/materials",
  apiVersion: API_VERSION,
  types: [
    elastic,
    graded,
    orthotropic,
    anisotropic,
    cauchyOrthotropic,
    neoHookean,
    mooneyRivlin,
    powerLaw,
    elasticPlastic,
    prony,
    fluid,
    kelvinVoigt,
    rayleigh,
  ],
};
