import {
  add,
  type BuildContext,
  call,
  define,
  div,
  field,
  mat,
  type Mat3,
  type Material,
  mul,
  parameter,
  type Primitive,
  type Props,
  type Scalar,
  sqrt,
  square,
  sub,
} from "../../core/index.ts";
import { SOLID_KEYS, solidOf } from "./damping.ts";

const LOG_OF_ONE_PLUS: Primitive = { name: "log1p", evaluate: Math.log1p, partials: (_, x) => [div(1, add(1, x))] };

const VOLUME_KEYS = ["nu", "bulk_modulus", "penalty"] as const;

const KEYS = {
  nu: field
    .number("Poisson's ratio at small strain, for a compressible material")
    .within({ min: 0, below: 0.5 })
    .optional(),
  bulk_modulus: field.number("at small strain, in place of nu", "Pa").positive().optional(),
  penalty: field.number("k of the energy k (J - 1)^2 / 2, in place of nu", "Pa").positive().optional(),
  stress_free: field.boolean("false gives the published law, which is stressed when undeformed").default(true),
  ...SOLID_KEYS,
};

type Given = Props<typeof KEYS>;

function volumeKeyOf(props: Given, context: BuildContext): (typeof VOLUME_KEYS)[number] {
  const given = VOLUME_KEYS.filter((key) => props[key] !== undefined);
  if (given.length === 1) return given[0];
  return context.fail(
    "exactly one of nu, bulk_modulus and penalty must say how the material resists a change of volume",
    {
      key: given[1],
      hint: given.length === 0 ? "for rubber, add nu = 0.499" : `keep either ${given.join(" or ")}`,
    },
  );
}

/** The energy, in invariants of the Green strain, which keep the digits of a small one. */
function energyOf(c10: number, c01: number, volume: number, props: Given): (strain: Mat3) => Scalar {
  return (strain) => {
    const first = mat.trace(strain);
    const second = mat.trace(mat.cofactor(strain));
    const growth = add(mul(2, first), mul(4, second), mul(8, mat.determinant(strain)));
    const logVolume = mul(0.5, call(LOG_OF_ONE_PLUS, growth));
    const swelling = props.penalty === undefined ? logVolume : div(growth, add(1, sqrt(add(1, growth))));
    return add(
      mul(parameter(2 * c10 + 4 * c01), props.stress_free ? sub(first, logVolume) : first),
      c01 === 0 ? 0 : mul(parameter(4 * c01), second),
      mul(parameter(volume / 2), square(swelling)),
    );
  };
}

function rubber(c10: number, c01: number, props: Given, context: BuildContext): Material {
  const key = volumeKeyOf(props, context);
  const { nu, bulk_modulus: bulk, penalty } = props;
  const G = 2 * (c10 + c01);
  const volume = penalty ?? (nu === undefined ? bulk! - (2 * G) / 3 : (2 * G * nu) / (1 - 2 * nu)) - 4 * c01;
  const lambda = volume + 4 * c01;
  if (volume < 0 || lambda + (2 * G) / 3 <= 0) {
    context.fail(`${key} is so small that the material is unstable when its volume changes`, {
      key,
      hint: `raise ${key}`,
    });
  }
  if (!props.stress_free) warnOfRestStress(2 * c10 + 4 * c01, penalty, context);
  const poissonsRatio = lambda / (2 * (lambda + G));
  return {
    ...solidOf(props, context),
    youngsModulus: 2 * G * (1 + poissonsRatio),
    shearModulus: G,
    poissonsRatio,
    law: { energy: energyOf(c10, c01, volume, props) },
  };
}

function warnOfRestStress(stress: number, penalty: number | undefined, context: BuildContext): void {
  const key = "stress_free";
  if (penalty === undefined || penalty < 10 * stress) {
    context.fail("the published law is unstable unless a large penalty holds its volume", {
      key,
      hint: `leave stress_free out, or give a penalty above ${(10 * stress).toPrecision(2)} Pa`,
    });
  }
  const loss = Number(((100 * stress) / penalty).toPrecision(2));
  context.warn(
    `the published law is stressed when undeformed: the body shrinks by about ${loss} % of its volume, and rings`,
    {
      key,
      hint: "leave stress_free out",
    },
  );
}

/** The shear modulus that gives a Young's modulus. */
function shearFor(E: number, props: Given, context: BuildContext): number {
  const key = volumeKeyOf(props, context);
  const value = props[key]!;
  if (key === "nu") return E / (2 + 2 * value);
  if (key === "penalty") return (2 * E * value) / (3 * value - E + Math.sqrt((3 * value - E) ** 2 + 8 * E * value));
  if (3 * value < E) context.fail("bulk_modulus must be at least E / 3", { key, hint: "raise bulk_modulus" });
  return (3 * value * E) / (9 * value - E);
}

export const neoHookean = define("material", {
  name: "neo_hookean",
  summary: "Rubber at large strain, with the energy G (I1 - 3) / 2 - G ln J and a term for its volume.",
  source: "Grossi and Shabana (2019)",
  keys: {
    E: field.number("Young's modulus at small strain", "Pa").positive().optional(),
    G: field.number("the shear modulus at small strain, in place of E", "Pa").positive().optional(),
    ...KEYS,
  },
  create(props, context) {
    const { E, G } = props;
    if ((E === undefined) === (G === undefined)) {
      context.fail("a neo-Hookean material needs one of E and G", {
        key: G ? "G" : undefined,
        hint: "give E or G, and not both",
      });
    }
    return rubber((G ?? shearFor(E!, props, context)) / 2, 0, props, context);
  },
});

export const mooneyRivlin = define("material", {
  name: "mooney_rivlin",
  summary:
    "Rubber at large strain, with the energy c10 (I1 - 3) + c01 (I2 - 3) - (2 c10 + 4 c01) ln J and a term for its volume.",
  source: "Grossi and Shabana (2019)",
  keys: {
    c10: field.number("the factor on the first invariant", "Pa"),
    c01: field.number("the factor on the second; the shear modulus is 2 (c10 + c01)", "Pa"),
    ...KEYS,
  },
  create(props, context) {
    const { c10, c01 } = props;
    const key = c01 < c10 ? "c01" : "c10";
    if (c10 + c01 <= 0) {
      context.fail("c10 and c01 make the material unstable: its shear modulus, 2 (c10 + c01), is not positive", {
        key,
        hint: `raise ${key}`,
      });
    }
    if (props[key] < 0) {
      context.warn(`with a negative ${key} the material becomes unstable at large strain`, {
        key,
        hint: "stay within the strains that it was fitted to",
      });
    }
    return rubber(c10, c01, props, context);
  },
});
