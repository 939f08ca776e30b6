import { posix } from "node:path";
import { expect } from "vitest";
import { API_VERSION, define, defineFunction, field, mul, Registry, substitute, time } from "../../core/index.ts";
import { compileModel } from "../../dsl/index.ts";

const { number, integer, vector, axial, direction, place, reference, list, either, word } = field;

const type = (kind, name, keys, extras = {}) =>
  define(kind, { name, summary: "", keys, regime: "static", create: () => 0, ...extras });
const callable = (kind, name, keys, extras = {}) =>
  type(kind, name, keys, { positional: Object.keys(keys), ...extras });
const output = (name, shape, unit, keys = { of: place("") }) =>
  callable("output", name, keys, { result: { shape, unit } });
const signature = (keys = {}) => ({ summary: "", keys, positional: Object.keys(keys) });

const length = number("", "m").positive();
const point = vector("", "m");
const velocity = vector("", "m/s").optional();
const ends = { on: place(""), to: place("").optional() };
const element = { material: reference("", "material"), section: reference("", "section").optional() };
const contact = { on: place(""), to: list(reference("", "body")) };

const types = [
  type("material", "elastic", {
    E: number("", "Pa").positive(),
    nu: number("").within({ above: -1, below: 0.5 }).default(0.3),
    density: number("", "kg/m^3").optional(),
  }),
  type("material", "fluid", { density: number("", "kg/m^3"), viscosity: number("", "Pa*s") }),
  callable("section", "rectangle", { width: length.varying("s"), height: length.varying("s") }),
  type("element", "ancf_cable", { ...element, transport_speed: number("", "m/s").varying("t").optional() }),
  type("element", "ancf_brick", element),
  type("element", "timoshenko", { ...element, kinematics: word("", ["finite", "linear"]).optional() }),
  callable("path", "line", { from: point, to: point }),
  callable("path", "polyline", { points: list(point) }),
  callable("path", "join", { paths: list(reference("", "path")) }),
  callable("path", "around", { pulleys: list(reference("", "body")) }),
  callable("shape", "box", { size: vector("", "m").positive() }),
  callable("shape", "cylinder", { radius: length, length, axis: direction("") }),
  callable("shape", "mesh", { file: field.file("") }),
  callable("volume", "fill", { tank: reference("", "body"), depth: length }),
  type(
    "body",
    "rigid",
    {
      center: point.optional(),
      shape: reference("", "shape").optional(),
      mass: number("", "kg").optional(),
      density: number("", "kg/m^3").optional(),
      inertia: either(
        "",
        number("", "kg*m^2"),
        list(number("", "kg*m^2"), 3),
        list(list(number("", "kg*m^2"), 3), 3),
      ).optional(),
      velocity,
    },
    { places: { center: signature(), at: signature({ point }) } },
  ),
  type(
    "body",
    "beam",
    {
      element: reference("", "element"),
      path: reference("", "path"),
      divisions: list(integer("").positive()).optional(),
    },
    {
      places: {
        start: signature(),
        end: signature(),
        at: signature({ where: either("", number("").within({ min: 0, max: 1 }), point) }),
      },
    },
  ),
  type(
    "body",
    "solid",
    { element: reference("", "element"), volume: reference("", "volume"), divisions: list(integer(""), 3), velocity },
    { places: {} },
  ),
  type("joint", "revolute", {
    ...ends,
    axis: direction("").optional(),
    speed: number("", "rad/s").varying("t").optional(),
    displacement: point.varying("t").optional(),
  }),
  type("joint", "spherical", ends),
  type("joint", "prescribed", { ...ends, displacement: point.varying("t") }),
  type("joint", "support", { ...ends, fix: list(word("", ["x", "y", "z", "rx", "ry", "rz"])) }),
  type("load", "force", { on: place(""), value: vector("", "N").varying("t"), follower: field.boolean("").optional() }),
  type("load", "moment", { on: place(""), value: axial("", "N*m").varying("t") }),
  type("load", "pressure", { on: place(""), value: number("", "Pa") }),
  type("contact", "roll", {
    ...contact,
    stiffness: number("", "N/m^3"),
    creep: number("", "N*s/m^3"),
    friction: number(""),
  }),
  type("contact", "container", contact),
  type("integrator", "hht", { alpha: number("").optional() }),
  type("integrator", "generalized_alpha", { spectral_radius: number("") }),
  type("analysis", "static", {}),
  type("analysis", "dynamic", {
    duration: number("", "s").optional(),
    step: number("", "s").optional(),
    record: number("", "s").optional(),
    integrator: reference("", "integrator").default("hht"),
  }),
  type(
    "analysis",
    "modal",
    { modes: integer("").optional(), below: number("", "Hz").optional() },
    { findings: { frequency: { key: "frequencies", unit: "Hz" } } },
  ),
  output("position", "vector", "m"),
  output("velocity", "vector", "m/s"),
  output("center_of_mass", "vector", "m"),
  output("angular_velocity", "axial", "rad/s"),
  output("volume", "number", "m^3"),
  output("pressure", "number", "Pa"),
  output("energy", "number", "J", {}),
  output("reaction", "vector", "N", { of: reference("", "joint") }),
  output("reaction_moment", "axial", "N*m", { of: reference("", "joint") }),
  output("contact_force", "vector", "N", { of: reference("", "contact") }),
  defineFunction({
    name: "gust",
    summary: "",
    unit: "m/s",
    keys: { at: number("", "s").varying("t"), growth: number("", "m/s^2").default(2) },
    positional: ["at", "growth"],
    evaluate: ({ at, growth }) => mul(growth, at),
  }),
];

export const registry = new Registry([{ name: "mocks", apiVersion: API_VERSION, types }]);

export const filesOf = (contents) => ({
  resolve: (name, from) => posix.join(posix.dirname(from), name),
  read(path) {
    if (!(path in contents)) throw new Error("there is no such file");
    return typeof contents[path] === "string" ? new TextEncoder().encode(contents[path]) : contents[path];
  },
});

export const compile = (source, options = {}) => compileModel(source, { file: "m.mbs", registry, ...options });

/** Compiles a model that must have no diagnostics. */
export function sound(source, options = {}) {
  const compiled = compile(source, options);
  expect(compiled.diagnostics).toEqual([]);
  return compiled;
}

export const keysOf = ({ model }, name) => model.declarations.find((each) => each.name === name).values;

/** The one diagnostic of a model, as `marked text | message | hint`. */
export function onlyError(source, options = {}) {
  const { diagnostics, sources } = compile(source, options);
  expect(diagnostics).toHaveLength(1);
  const [{ location, message, hint }] = diagnostics;
  const line = location && sources.get(location.file).split(/\r?\n/)[location.line - 1];
  return `${line?.slice(location.column - 1, location.column - 1 + location.length) ?? ""} | ${message} | ${hint}`;
}

export const outputOf = (expression, before = "", options = {}) =>
  sound(`${before}\noutput it = ${expression}`, options).model.outputs.at(-1);

export const at = (formula, t) => substitute([formula], new Map([[time, t]]))[0];

export const PLANAR = 'model "m" { space = planar }\n';
