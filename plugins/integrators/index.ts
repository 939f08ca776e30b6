import { API_VERSION, define, field, type Integrator, type Plugin } from "../../core/index.ts";
import { AlphaStepper, type AlphaWeights } from "./alpha-stepper.ts";

const alphaMethod = (weights: AlphaWeights): Integrator => ({
  start: (context, accuracy) => new AlphaStepper(context, accuracy, weights),
});

const hht = define("integrator", {
  name: "hht",
  summary: "Implicit and of second order, with damping of the modes that the step cannot follow.",
  source: "Hilber, Hughes and Taylor (1977)",
  keys: {
    alpha: field
      .number("0 damps nothing, and -1/3 the most")
      .within({ min: -1 / 3, max: 0 })
      .default(-0.1),
  },
  create: ({ alpha }) => alphaMethod({ inertia: 0, force: -alpha }),
});

const generalizedAlpha = define("integrator", {
  name: "generalized_alpha",
  summary: "Like hht, with less damping of the slow modes for the same damping of the fast ones.",
  source: "Chung and Hulbert (1993); Arnold and Bruls (2007)",
  keys: {
    spectral_radius: field
      .number("the share of the fastest modes that outlasts a step")
      .within({ min: 0, max: 1 })
      .default(0.8),
  },
  create: ({ spectral_radius: rho }) => alphaMethod({ inertia: (2 * rho - 1) / (rho + 1), force: rho / (rho + 1) }),
});

export const integrators: Plugin = {
  name: "limber/integrators",
  apiVersion: API_VERSION,
  types: [hht, generalizedAlpha],
};
