import { define, type Vector3 } from "../../../core/index.ts";
import { REFERENCE_CELLS } from "../../bodies/solid/cells.ts";
import type { Jet, SolidShapes } from "./solid-basis.ts";
import { ancfSolid, SOLID_KEYS } from "./solid.ts";

/** Each is the corner's trilinear function times a quadratic of the distances from that corner. */
function ofCorner(corner: number, local: Vector3): Jet[] {
  const at = REFERENCE_CELLS.hexahedron.corners[corner];
  const [su, sv, sw] = at.map((x) => 1 - 2 * x);
  const [p, q, s] = [su * (local[0] - at[0]), sv * (local[1] - at[1]), sw * (local[2] - at[2])];
  const trilinear = (1 - p) * (1 - q) * (1 - s);
  const times = (value: number, byP: number, byQ: number, byS: number): Jet => [
    trilinear * value,
    su * (trilinear * byP - (1 - q) * (1 - s) * value),
    sv * (trilinear * byQ - (1 - p) * (1 - s) * value),
    sw * (trilinear * byS - (1 - p) * (1 - q) * value),
  ];
  return [
    times(1 + p + q + s - 2 * (p * p + q * q + s * s), 1 - 4 * p, 1 - 4 * q, 1 - 4 * s),
    times(p * (1 - p), 1 - 2 * p, 0, 0),
    times(q * (1 - q), 0, 1 - 2 * q, 0),
    times(s * (1 - s), 0, 0, 1 - 2 * s),
  ];
}

export const BRICK_SHAPES: SolidShapes = { shape: "hexahedron", ofCorner };

export const ancfBrick = define("element", {
  name: "ancf_brick",
  summary:
    "A cubic brick for solids and liquids in large motion, with a position and three slopes at each of eight nodes.",
  source: "Olshevskiy, Dmitrochenko and Kim (2014); Zhang, Grossi and Shabana (2020)",
  family: "solid",
  inelastic: true,
  spaces: ["spatial"],
  keys: SOLID_KEYS,
  create: (props, context) => ancfSolid(BRICK_SHAPES, props, context),
});
