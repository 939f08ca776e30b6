import * as core from "../../core/index.ts";
import { add, div, mul, neg, type Scalar, sub, vec } from "../../core/index.ts";
import { fail, mapAll } from "../report/mistake.ts";
import { combine, PURE } from "../units/dimension.ts";
import { larger, magnitude, smaller, transition } from "./kinks.ts";
import { type Site, uniform, zip } from "./operators.ts";
import { common, conform, HERTZ_HINT, product, pureFrom, quantity, type Quantity, UNITLESS } from "./quantity.ts";
import { asNumber, asVector, type Located, mapNumbers, mismatch, numbersIn, type Value, vector } from "./value.ts";

export interface BuiltIn {
  /** A call of it, to show where the arguments are wrong. */
  readonly usage: string;
  readonly arity: readonly [least: number, most: number];
  apply(args: readonly Located[], site: Site, name: string): Value;
}

function fixed(parameters: string, apply: BuiltIn["apply"]): BuiltIn {
  const count = parameters.split(",").length;
  return { usage: parameters, arity: [count, count], apply };
}

/** A function of one pure number. Rounding is one too: of a length, it would depend on the unit. */
const ofPure = (apply: (a: Scalar) => Scalar, takesAngle = false): BuiltIn =>
  fixed("a", ([arg], _, name) => {
    const number = asNumber(arg);
    conform(number.measure, UNITLESS, arg.location, name);
    if (takesAngle && number.measure.flavour === "hertz") {
      fail(arg.location, `${name} takes an angle, but Hz times a time counts turns`, HERTZ_HINT);
    }
    return quantity(apply(number.value), pureFrom([number]));
  });

/** A function of numbers that share one dimension, which the result keeps or loses. */
const ofAlike = (parameters: string, keeps: boolean, apply: (values: Scalar[], site: Site) => Scalar): BuiltIn =>
  fixed(parameters, (args, site, name) => {
    const numbers = mapAll(args, asNumber);
    const measure = common(numbers, site.location, `take ${name} of`);
    const value = apply(
      numbers.map((number) => number.value),
      site,
    );
    return quantity(value, keeps ? measure : pureFrom(numbers));
  });

const rising = (shape: (fraction: Scalar) => Scalar): BuiltIn =>
  ofAlike("t, t0, t1", false, ([at, start, end], { location }) => {
    if (typeof start === "number" && typeof end === "number" && end < start) {
      fail(location, "this rise ends before it starts", "put the earlier time first; for a fall, subtract it from 1");
    }
    return transition(at, start, end, shape(div(sub(at, start), sub(end, start))));
  });

const ofMany = (apply: (values: Scalar[]) => Scalar): BuiltIn => ({
  usage: "a, b, …",
  arity: [1, Infinity],
  apply(args, { location }, name) {
    const numbers: Quantity[] = args.length === 1 ? numbersIn(args[0]) : mapAll(args, asNumber);
    if (numbers.length === 0) mismatch(args[0], "at least one number");
    return quantity(apply(numbers.map(({ value }) => value)), common(numbers, location, `take the ${name} of`));
  },
});

function vectorPair(args: readonly Located[]): { a: Scalar[]; b: Scalar[]; measure: Quantity["measure"] } {
  const [a, b] = mapAll(args, asVector);
  const { measure } = product(quantity(1, a.measure), quantity(1, b.measure));
  return { a: a.components, b: b.components, measure };
}

function dot(args: readonly Located[], site: Site): Value {
  const { a, b, measure } = vectorPair(args);
  const terms = zip(vector(a, UNITLESS), vector(b, UNITLESS), site, "take the dot product of", mul);
  return quantity(core.sum(asVector({ value: terms, location: site.location }).components), measure);
}

function cross(args: readonly Located[], site: Site): Value {
  const { a, b, measure } = vectorPair(args);
  const planar = site.isPlanar();
  [a, b].forEach(({ length }, i) => {
    if (length !== 3 && !(planar && length === 2)) mismatch(args[i], `a vector of ${planar ? 2 : 3} components`);
  });
  const result = vec.cross(vec.from(a), vec.from(b));
  if (a.length === 2 && b.length === 2) return quantity(result[2], measure);
  return vector(a.length !== b.length && result[2] === 0 ? result.slice(0, 2) : result, measure);
}

function norm([arg]: readonly Located[]): Value {
  if (arg.value.is === "number") return quantity(magnitude(arg.value.value), arg.value.measure);
  const { components, measure } = asVector(arg);
  const squared = core.sum(components.map(core.square));
  return quantity(core.select(core.equal(squared, 0), 0, core.sqrt(squared)), measure);
}

function squareRoot([arg]: readonly Located[]): Value {
  const { value, measure } = asNumber(arg);
  return quantity(core.sqrt(value), { dimension: combine(PURE, measure.dimension, 0.5), certainty: measure.certainty });
}

/** A constant that misses a whole number only by rounding, such as 0.3 / 0.1, counts as that number. */
function floor(a: Scalar): Scalar {
  const isWhole = typeof a === "number" && Math.abs(a - Math.round(a)) <= 4 * Number.EPSILON * Math.abs(a);
  return isWhole ? Math.round(a) : core.floor(a);
}

export const FUNCTIONS: ReadonlyMap<string, BuiltIn> = new Map(
  Object.entries({
    sin: ofPure(core.sin, true),
    cos: ofPure(core.cos, true),
    tan: ofPure(core.tan, true),
    asin: ofPure(core.asin),
    acos: ofPure(core.acos),
    atan: ofPure(core.atan),
    sinh: ofPure(core.sinh),
    cosh: ofPure(core.cosh),
    tanh: ofPure(core.tanh),
    exp: ofPure(core.exp),
    log: ofPure(core.log),
    log10: ofPure((a) => (typeof a === "number" ? Math.log10(a) : mul(Math.LOG10E, core.log(a)))),
    floor: ofPure(floor),
    ceil: ofPure((a) => neg(floor(neg(a)))),
    round: ofPure((a) => mul(core.sign(a), floor(add(core.abs(a), 0.5)))),
    sign: ofAlike("a", false, ([a]) => core.sign(a)),
    atan2: ofAlike("y, x", false, ([y, x]) => core.atan2(y, x)),
    mod: ofAlike("a, b", true, ([a, b]) => sub(a, mul(b, floor(div(a, b))))),
    ramp: rising((fraction) => fraction),
    smooth: rising((fraction) => core.square(core.sin(mul(Math.PI / 2, fraction)))),
    min: ofMany((values) => values.reduce((a, b) => smaller(a, b))),
    max: ofMany((values) => values.reduce((a, b) => larger(a, b))),
    mean: ofMany((values) => div(core.sum(values), values.length)),
    abs: fixed("a", ([arg]) => mapNumbers(uniform(arg), ({ value, measure }) => quantity(magnitude(value), measure))),
    sqrt: fixed("a", squareRoot),
    norm: fixed("v", norm),
    dot: fixed("a, b", dot),
    cross: fixed("a, b", cross),
  }),
);
