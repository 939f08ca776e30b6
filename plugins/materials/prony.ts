import {
  add,
  type BuildContext,
  define,
  div,
  exp,
  type FibreLaw,
  field,
  less,
  mul,
  neg,
  parameter,
  type Scalar,
  select,
  sub,
  sum,
  time,
} from "../../core/index.ts";
import { formatNumber } from "../common/geometry.ts";
import { SOLID_KEYS, solidOf } from "./damping.ts";
import { following } from "./inelastic-section.ts";
import { POISSONS_RATIO } from "./isotropic.ts";

/** The relaxation modulus `lasting` + the sum of `modulus` exp(-t / `time`). */
interface Series {
  readonly lasting: number;
  readonly terms: readonly { readonly modulus: number; readonly time: number }[];
}

/** What a step of `x` relaxation times adds to a term's elastic strain: shares of the new strain, less of the old. */
type Update = (x: Scalar, decay: Scalar) => [ofNew: Scalar, ofOld: Scalar];

/** Below this, 1 - exp(-x) has lost more digits than its series. */
const SHORT_STEP = 1e-4;

const UPDATES: Record<"exponential" | "trapezoidal", Update> = {
  exponential(x, decay) {
    const series = sub(1, mul(x, sub(0.5, div(x, 6))));
    const share = select(less(x, SHORT_STEP), series, div(sub(1, decay), x));
    return [share, share];
  },
  trapezoidal: (x, decay) => [sub(1, mul(0.5, x)), mul(decay, add(1, mul(0.5, x)))],
};

const instantaneous = ({ lasting, terms }: Series): number =>
  terms.reduce((all, { modulus }) => all + modulus, lasting);

/** The step at which the trapezoidal rule leaves no stiffness. */
const stepLimitOf = (series: Series): number =>
  instantaneous(series) / series.terms.reduce((all, term) => all + term.modulus / (2 * term.time), 0);

function viscoelasticFibre({ lasting, terms }: Series, update: Update): FibreLaw {
  return (strain, history) => {
    const [lastTime, lastStrain] = [history(0), history(0)];
    const parts = terms.map((term) => {
      const x = mul(parameter(1 / term.time), sub(time, lastTime));
      const decay = exp(neg(x));
      const [ofNew, ofOld] = update(x, decay);
      const last = history(0);
      const elastic = add(mul(decay, last), sub(mul(ofNew, strain), mul(ofOld, lastStrain)));
      return { modulus: parameter(term.modulus), last, elastic, ofNew };
    });
    const all = [{ modulus: parameter(lasting), elastic: strain, ofNew: 1 }, ...parts];
    return {
      stress: sum(all.map(({ modulus, elastic }) => mul(modulus, elastic))),
      slope: sum(all.map(({ modulus, ofNew }) => mul(modulus, ofNew))),
      energy: mul(0.5, sum(all.map(({ modulus, elastic }) => mul(modulus, elastic, elastic)))),
      updates: [[lastTime, time], [lastStrain, strain], ...parts.map(({ last, elastic }) => [last, elastic] as const)],
    };
  };
}

function seriesOf(
  lasting: number,
  [moduli, times]: readonly (readonly number[])[],
  key: string,
  context: BuildContext,
): Series {
  if (moduli.length !== times.length) {
    context.fail(`there are ${moduli.length} moduli, but ${times.length} times`, {
      key,
      hint: "give one relaxation time for each modulus",
    });
  }
  if (lasting === 0 && moduli.length === 0)
    context.fail("the series has no stiffness", { key, hint: "give it a term" });
  return { lasting, terms: moduli.map((modulus, k) => ({ modulus, time: times[k] })) };
}

const scaled = ({ lasting, terms }: Series, factor: number): Series => ({
  lasting: factor * lasting,
  terms: terms.map((term) => ({ ...term, modulus: factor * term.modulus })),
});

const MODULI = field.list(field.number("the modulus of each term that relaxes", "Pa").positive());
const TIMES = field.list(field.number("the relaxation time of each term", "s").positive());

export const prony = define("material", {
  name: "prony",
  summary: "Viscoelastic, for bars and beams: the relaxation modulus is E plus each modulus times exp(-t / its time).",
  source: "Reddy (2015)",
  keys: {
    E: field.number("the long-term modulus, which is left when all terms have relaxed", "Pa").notNegative(),
    moduli: MODULI,
    times: TIMES,
    nu: POISSONS_RATIO,
    G: field.number("the long-term modulus of a series for shear, in place of nu", "Pa").notNegative().optional(),
    shear_moduli: MODULI.optional(),
    shear_times: TIMES.optional(),
    update: field
      .word("`exponential` is exact for a strain that is linear in each step", ["exponential", "trapezoidal"])
      .default("exponential"),
    ...SOLID_KEYS,
  },
  create(props, context) {
    const { nu, G, shear_moduli: shearModuli, shear_times: shearTimes, update } = props;
    const axial = seriesOf(props.E, [props.moduli, props.times], "times", context);
    if (G === undefined && (shearModuli ?? shearTimes)) {
      context.fail("a series for shear needs its long-term modulus", { hint: "add G = …" });
    }
    const shearLists = [shearModuli ?? [], shearTimes ?? (shearModuli ? props.times : [])];
    const shear =
      G === undefined ? scaled(axial, 1 / (2 * (1 + nu))) : seriesOf(G, shearLists, "shear_moduli", context);
    const isTrapezoidal = update === "trapezoidal";
    if (isTrapezoidal) {
      const shortest = formatNumber(Math.min(...[...axial.terms, ...shear.terms].map((term) => term.time)));
      context.warn(`the trapezoidal update creeps too far unless the steps are well below ${shortest} s`, {
        key: "update",
        hint: "leave `update` out, for one that is right at any step",
      });
    }
    const law = {
      name: "prony",
      axial: viscoelasticFibre(axial, UPDATES[update]),
      shear: viscoelasticFibre(shear, UPDATES[update]),
      isLinear: true,
      largestStep: isTrapezoidal ? 0.5 * Math.min(stepLimitOf(axial), stepLimitOf(shear)) : undefined,
    };
    const moduli = { youngsModulus: instantaneous(axial), shearModulus: instantaneous(shear), poissonsRatio: nu };
    return { ...solidOf(props, context), ...following(law, moduli) };
  },
});
