import {
  add,
  type BuildContext,
  define,
  div,
  field,
  mat,
  mul,
  type Scalar,
  type Site,
  sub,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import { areParallel, isZero, offsetBetween } from "../common/geometry.ts";
import { ENDS } from "../common/keys.ts";
import { undeformedTangent } from "../common/kinematics.ts";
import type { Pair } from "../common/pair.ts";
import { meanPoint } from "../common/places.ts";
import { fromRotationVector, skewPart } from "../common/rotations.ts";
import { heldSites, hold, slopeOf } from "./hold.ts";

const SHIFTS = ["x", "y", "z"];
const TURNS = ["rx", "ry", "rz"];

function checkWords(fix: readonly string[], site: Site, context: BuildContext): void {
  const planar = context.space === "planar";
  const turns = (site.rotation ?? site.tangent) ? TURNS.slice(planar ? 2 : 0) : [];
  const own = [...SHIFTS.slice(0, context.dimension), ...turns, ...Object.keys(site.components ?? {})];
  const detail = { key: "fix", hint: `choose from ${own.join(", ")}` };
  const unknown = fix.find((word) => ![...SHIFTS, ...TURNS, ...own].includes(word));
  if (unknown) context.fail(`a site of "${site.body.name}" has no "${unknown}" to fix`, detail);
  if (!fix.some((word) => own.includes(word))) {
    context.fail(`the support holds nothing, because "${site.body.name}" cannot move that way`, detail);
  }
  if (planar || site.rotation || !site.tangent) return;
  const twist = TURNS.find((word, i) => fix.includes(word) && areParallel(mat.IDENTITY[i], undeformedTangent(site)));
  if (!twist) return;
  context.warn(`"${twist}" holds nothing, because "${site.body.name}" has no twist`, {
    key: "fix",
    hint: "leave it out, or use an element with torsion",
  });
}

function heldTurns(pair: Pair, held: readonly boolean[]): Scalar[] {
  const count = held.filter(Boolean).length;
  if (count === 3) return pair.locked();
  if (count === 2) return pair.hinged(mat.IDENTITY[held.indexOf(false)]);
  return count === 1 ? [pair.heldAbout(held.indexOf(true))] : [];
}

/** A slope is held in the axes of `to`. Against the ground that leaves single unknowns, which can be eliminated. */
function heldComponents(pair: Pair, fix: readonly string[], context: BuildContext): Scalar[] {
  const held = Object.entries(pair.on.components ?? {}).filter(([word]) => fix.includes(word));
  return held.map(([word, value]) => {
    const found = pair.to.body === context.ground ? undefined : slopeOf(pair.on, word);
    if (!found) return value;
    const [slope, axis] = found;
    return add(value, sub(vec.dot(slope, pair.inTo(mat.IDENTITY[axis])), slope[axis]));
  });
}

export const support = define("joint", {
  name: "support",
  summary: "Holds some motions of a site or region, in the axes of `to`, and leaves the others free.",
  keys: { ...ENDS, fix: field.list(field.word("any of x, y, z, rx, ry and rz, or an element's own components")) },
  create({ fix, ...ends }, context) {
    checkWords(fix, heldSites(ends.on, context)[0], context);
    const shifts = mat.IDENTITY.filter((_, i) => i < context.dimension && fix.includes(SHIFTS[i]));
    const turns = TURNS.map((word) => fix.includes(word));
    return hold(ends, context, (pair) => ({
      lengths: shifts.length === context.dimension ? pair.gap : shifts.map((axis) => pair.gapAlong(axis)),
      angles: [...heldTurns(pair, turns), ...heldComponents(pair, fix, context)],
    }));
  },
});

/** The axis and angle of a rotation vector that plainly keeps its direction. */
function aboutFixedAxis(rotation: Vec3): [axis: Vector3, angle: Scalar] | undefined {
  const used = [0, 1, 2].filter((i) => rotation[i] !== 0);
  if (used.length === 1) return [mat.IDENTITY[used[0]], rotation[used[0]]];
  if (rotation.some((component) => typeof component !== "number")) return undefined;
  return [vec.unit(rotation as Vector3), vec.norm(rotation)];
}

function turnedBy(pair: Pair, rotation: Vec3, level: Scalar): Scalar[] {
  if (isZero(rotation)) return pair.locked();
  const simple = aboutFixedAxis(rotation);
  if (simple) return [...pair.hinged(simple[0]), sub(pair.turn(simple[0], "rotation"), mul(level, simple[1]))];
  const target = fromRotationVector(vec.scale(level, rotation));
  const error = mat.product(mat.transpose(target), pair.rotation("rotation"));
  // Twice the tangent of half the angle: unlike its sine, this is not zero again at half a turn.
  return [...vec.scale(div(2, add(1, mat.trace(error))), skewPart(error))];
}

export const prescribed = define("joint", {
  name: "prescribed",
  summary: "Moves a site, or a region as a rigid whole about its middle. What is left out is held at zero.",
  keys: {
    ...ENDS,
    displacement: field.vector("since the undeformed model, in the axes of `to`", "m").varying("t").default(vec.ZERO),
    rotation: field.axial("an angle when planar, else the axis times the angle", "rad").varying("t").default(vec.ZERO),
  },
  create({ displacement, rotation, ...ends }, context) {
    const { level } = context;
    const sites = heldSites(ends.on, context);
    const middle = meanPoint(sites.map(({ reference }) => reference));
    const turn = isZero(rotation) ? mat.IDENTITY : fromRotationVector(vec.scale(level, rotation));
    return hold(ends, context, (pair) => {
      const { on, to } = pair;
      const arm = offsetBetween(middle, on.reference);
      const swing = vec.sub(mat.apply(turn, arm), arm);
      const target = vec.add(offsetBetween(to.reference, on.reference), vec.scale(level, displacement), swing);
      const turnsByItsPoints = sites.length > 1 && !on.rotation && !on.tangent;
      return {
        lengths: isZero(target) ? pair.gap : vec.sub(pair.gap, pair.inTo(target)),
        angles: turnsByItsPoints ? [] : [...turnedBy(pair, rotation, level), ...pair.distortions],
      };
    });
  },
});
