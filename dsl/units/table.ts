import { type Dimension, dimension, LENGTH, PURE, RATE, TIME } from "./dimension.ts";

/** What a dimension does not tell: Hz from rad/s, an angle or π from a number, and a share from an amount. */
export type Flavour = "hertz" | "angular" | "angle" | "percent";

export interface Unit {
  /** Its size in SI. */
  readonly factor: number;
  readonly dimension: Dimension;
  readonly flavour?: Flavour;
}

const MASS = dimension(1);
const FORCE = dimension(1, 1, -2);
const PRESSURE = dimension(1, -1, -2);
const ENERGY = dimension(1, 2, -2);
const POWER = dimension(1, 2, -3);
const SPEED = dimension(0, 1, -1);
const VOLUME = dimension(0, 3);

// The international yard and pound, and standard gravity, are exact by definition.
const INCH = 0.0254;
const FOOT = 0.3048;
const POUND = 0.45359237;
const GRAVITY = 9.80665;
const POUND_FORCE = POUND * GRAVITY;

type Row = readonly [names: string, factor: number, dimension: Dimension, flavour?: Flavour];

const WITH_PREFIXES: readonly Row[] = [
  ["m", 1, LENGTH],
  ["g", 1e-3, MASS],
  ["s", 1, TIME],
  ["K", 1, dimension(0, 0, 0, 1)],
  ["A", 1, dimension(0, 0, 0, 0, 1)],
  ["V", 1, dimension(1, 2, -3, 0, -1)],
  ["N", 1, FORCE],
  ["Nm J", 1, ENERGY],
  ["Pa", 1, PRESSURE],
  ["bar", 1e5, PRESSURE],
  ["W", 1, POWER],
  ["Hz", 1, RATE, "hertz"],
  ["rad", 1, PURE, "angle"],
  ["L l", 1e-3, VOLUME],
];

const WITHOUT_PREFIXES: readonly Row[] = [
  ["1", 1, PURE],
  ["%", 0.01, PURE, "percent"],
  ["deg °", Math.PI / 180, PURE, "angle"],
  ["rev", 2 * Math.PI, PURE, "angle"],
  ["rpm", Math.PI / 30, RATE, "angular"],
  ["min", 60, TIME],
  ["h hr", 3600, TIME],
  ["day", 86400, TIME],
  ["t tonne", 1000, MASS],
  ["kgf", GRAVITY, FORCE],
  ["Nmm", 1e-3, ENERGY],
  ["atm", 101325, PRESSURE],
  ["cP", 1e-3, dimension(1, -1, -1)],
  ["cSt", 1e-6, dimension(0, 2, -1)],
  ["inch", INCH, LENGTH],
  ["mil thou", INCH / 1000, LENGTH],
  ["ft", FOOT, LENGTH],
  ["yd", 3 * FOOT, LENGTH],
  ["mi", 5280 * FOOT, LENGTH],
  ["mph", (5280 * FOOT) / 3600, SPEED],
  ["knot", 1852 / 3600, SPEED],
  ["gal", 231 * INCH ** 3, VOLUME],
  ["lb lbm", POUND, MASS],
  ["oz", POUND / 16, MASS],
  ["slug", POUND_FORCE / FOOT, MASS],
  ["lbf", POUND_FORCE, FORCE],
  ["ozf", POUND_FORCE / 16, FORCE],
  ["kip", 1000 * POUND_FORCE, FORCE],
  ["psi", POUND_FORCE / INCH ** 2, PRESSURE],
  ["ksi", (1e3 * POUND_FORCE) / INCH ** 2, PRESSURE],
  ["Msi", (1e6 * POUND_FORCE) / INCH ** 2, PRESSURE],
  ["psf", POUND_FORCE / FOOT ** 2, PRESSURE],
  ["hp", 550 * FOOT * POUND_FORCE, POWER],
];

/** Micro is written u, or with the micro sign, or with the Greek letter. */
const PREFIXES = {
  "": 0,
  k: 3,
  M: 6,
  G: 9,
  m: -3,
  c: -2,
  T: 12,
  h: 2,
  d: -1,
  u: -6,
  µ: -6,
  μ: -6,
  n: -9,
  p: -12,
  f: -15,
};

function entries(rows: readonly Row[], prefix = "", exponent = 0): [string, Unit][] {
  return rows.flatMap(([names, size, of, flavour]) => {
    const factor = Number(`1e${exponent}`) * size;
    return names.split(" ").map((name): [string, Unit] => [prefix + name, { factor, dimension: of, flavour }]);
  });
}

export const UNITS: ReadonlyMap<string, Unit> = new Map([
  ...Object.entries(PREFIXES).flatMap(([prefix, exponent]) => entries(WITH_PREFIXES, prefix, exponent)),
  ...entries(WITHOUT_PREFIXES),
]);

/** Spellings that people try, and the unit that they mean. */
export const MISSPELT: ReadonlyMap<string, string> = new Map(
  Object.entries({
    inch: "in inches",
    s: "sec secs second seconds",
    m: "meter meters metre metres",
    deg: "degree degrees",
    rad: "radian radians",
    ft: "foot feet",
    lb: "lbs",
    kg: "kgs",
    K: "°C °F",
    "km/h": "kph kmh",
    "N*s": "Ns",
    "N*m*s": "Nms",
    "Pa*s": "Pas",
  }).flatMap(([unit, spellings]) => spellings.split(" ").map((spelling): [string, string] => [spelling, unit])),
);
