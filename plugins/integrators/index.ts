import { API_VERSION, define, field, type Integrator, type Plugin } from "../../core/index.ts";
import { AdamsStepper } from "./adams-stepper.ts";
import { AlphaStepper, type AlphaWeights } from "./alpha-stepper.ts";
import { centralDifference } from "./central-difference.ts";
import { tlismni } from "./tlismni/index.ts";
import { TrapezoidalStepper } from "./trapezoidal-stepper.ts";

const alphaMethod = (weights: AlphaWeights): Integrator => ({
  start: (context, accuracy, { duration }) => new AlphaStepper(context, accuracy, weights, duration),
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

const adams = define("integrator", {
  name: "adams",
  summary: "Explicit and of fourth order, for rigid mechanisms and other models that are not stiff.",
  keys: {},
  create: (): Integrator => ({ start: (context, accuracy, span) => new AdamsStepper(context, accuracy, span) }),
});

const trapezoidal = define("integrator", {
  name: "trapezoidal",
  summary: "Implicit and of second order, without damping. It projects positions and velocities onto the joints.",
  source: "Garcia-Vallejo, Mayo, Escalona and Dominguez (2004)",
  keys: {},
  create: (): Integrator => ({ start: (context, accuracy) => new TrapezoidalStepper(context, accuracy) }),
});

export const integrators: Plugin = {
  name: "limber/integrators",
  apiVersion: API_VERSION,
  types: [hht, generalizedAlpha, tlismni, adams, trapezoidal, centralDifference],
};
