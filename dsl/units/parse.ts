import type { SourceLocation } from "../../core/index.ts";
import { fail } from "../report/mistake.ts";
import { listed, nearest } from "../report/suggest.ts";
import { plainSigns } from "../syntax/tokens.ts";
import { combine, PURE, RATE, sameDimension } from "./dimension.ts";
import { type Flavour, MISSPELT, type Unit, UNITS } from "./table.ts";

export interface Factor {
  readonly name: string;
  power: number;
  /** Where its name starts in the unit's text. */
  readonly offset: number;
}

const PIECE = /([*/·⋅]?)(\(?)([^*/·⋅()^⁻⁰¹²³⁴-⁹]+)|(\))|\^\(([^)]+)\)|\^([-+−]?[\d.]+)|([⁻⁰¹²³⁴-⁹]+)/gy;

/** The factors of a unit such as `kg/(m*s^2)`, or nothing if it is malformed. */
export function factorsOf(text: string): Factor[] | undefined {
  const factors: Factor[] = [];
  let group = { start: 0, sign: 1 };
  let raisedFrom = 0;
  let read = 0;
  for (const [piece, operator, opens, name, closes, ...powers] of text.matchAll(PIECE)) {
    read += piece.length;
    if (name) {
      const sign = operator === "/" ? -group.sign : group.sign;
      if (opens) group = { start: factors.length, sign };
      raisedFrom = factors.push({ name, power: sign, offset: read - name.length }) - 1;
    } else if (closes) {
      raisedFrom = group.start;
      group = { start: 0, sign: 1 };
    } else {
      const [above, below = "1"] = plainSigns(powers.join("")).split("/");
      for (const factor of factors.slice(raisedFrom)) factor.power *= Number(above) / Number(below);
    }
  }
  return read === text.length && factors.every(({ power }) => Number.isFinite(power)) ? factors : undefined;
}

function hintFor(name: string): string {
  const alike = [...UNITS.keys()].filter((unit) => unit.toLowerCase() === name.toLowerCase());
  if (alike.length > 0)
    return `did you mean ${listed(alike.map((unit) => `"${unit}"`))}? Letter case matters in a unit`;
  const [, stem, digit] = /^(.+?)([2-4])$/.exec(name) ?? [];
  const match = UNITS.has(stem) ? `${stem}^${digit}` : (MISSPELT.get(name) ?? nearest(name, UNITS.keys()));
  return match ? `did you mean "${match}"?` : "write an SI or US customary unit, such as mm, kN, MPa, inch or psi";
}

function flavourOf(parts: readonly { unit: Unit; power: number }[], whole: Unit["dimension"]): Flavour | undefined {
  const flavour = parts.find(({ unit, power }) => unit.flavour && power === 1)?.unit.flavour;
  if (sameDimension(whole, RATE)) return flavour === "angle" ? "angular" : flavour;
  return sameDimension(whole, PURE) ? flavour : undefined;
}

const known = new Map<string, Unit>([["", { factor: 1, dimension: PURE }]]);

export function parseUnit(text: string, location: SourceLocation): Unit {
  const cached = known.get(text);
  if (cached) return cached;
  const factors = factorsOf(text) ?? fail(location, `"${text}" is not a unit`, "write it like kg/m^3 or N*m");
  const parts = factors.map(({ name, power }) => {
    return { unit: UNITS.get(name) ?? fail(location, `unknown unit "${name}"`, hintFor(name)), power };
  });
  const factor = parts.reduce((product, { unit, power }) => product * unit.factor ** power, 1);
  const dimension = parts.reduce((product, { unit, power }) => combine(product, unit.dimension, power), PURE);
  const unit = { factor, dimension, flavour: flavourOf(parts, dimension) };
  known.set(text, unit);
  return unit;
}
