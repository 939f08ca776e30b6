import {
  add,
  type BuildContext,
  hermite,
  mat,
  type Matrix3,
  mul,
  type Node,
  parameter,
  type Physics,
  type Scalar,
  type SectionMatrices,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { fromUnit, turned } from "../rods/turns.ts";
import { END_SHAPES, endFields, type FrameCell, isPlanar, unpacked } from "./frame-cell.ts";
import { FRAME_RULE, shareOf } from "./frame-theory.ts";

type Data = Record<"base" | "armA" | "armB" | "levers" | "axes", readonly Scalar[]>;

/** A unit mass on the cubic that leaves each end along the centre line. */
function movingMass(fields: Record<string, Vec3 | undefined>, { base, armA, armB, levers, axes }: Data): Physics {
  const [, up, across] = unpacked(axes);
  const arms = ["A", "B"].map((end, k) => {
    const [turn, [alongY, alongZ]] = [fields[`turn${end}`]!, fields[`shear${end}`] ?? vec.ZERO];
    const lean = vec.add(vec.scale(mul(levers[k], alongY), up), vec.scale(mul(levers[k], alongZ), across));
    const arm = vec.add(vec.from([armA, armB][k]), lean);
    return isPlanar(axes) ? mat.apply(mat.rotation(vec.Z, turn[0]), arm) : turned(fromUnit(turn), arm);
  });
  return { masses: [{ mass: 1, position: vec.add(vec.from(base), fields.position!, ...arms) }] };
}

function addTranslation(frame: FrameCell, sections: readonly SectionMatrices[], body: BuildContext): void {
  const { cell, ends, length, axes, packedAxes } = frame;
  const position = ends.map((end) => end.position);
  const points = FRAME_RULE.map(({ at, weight }, p) => {
    const [shareA, leverA, shareB, leverB] = hermite(at, length);
    const center = mat.apply(mat.transpose(axes), sections[p].massCenter);
    const [armA, armB, base] = [
      ...[leverA, leverB].map((lever, end) => vec.add(vec.scale(lever, axes[0]), vec.scale(shareOf(end, at), center))),
      vec.add(position[0].reference, vec.scale(shareB * length, axes[0])),
    ].map((vector) => vector.slice(0, body.dimension));
    return {
      weight: weight * cell.length * sections[p].mass,
      shapes: { ...END_SHAPES, position: [shareA, shareB] },
      data: { base, armA, armB, levers: [leverA, leverB], axes: packedAxes },
    };
  });
  const fields: Record<string, readonly Node[]> = { position, ...endFields(ends) };
  body.addIntegral({ fields, points, physics: movingMass });
}

/** The angular velocity, in the axes that turn with each end, is linear between them. */
function addRotation({ cell, ends, axes }: FrameCell, sections: readonly SectionMatrices[], body: BuildContext): void {
  const spins = ends.map(({ turn }): Vec3 => (turn.size === 1 ? [0, 0, turn.velocity[0]] : vec.from(turn.velocity)));
  const between = (a: number, b: number): Scalar => {
    const shares = FRAME_RULE.map(({ at, weight }) => weight * cell.length * shareOf(a, at) * shareOf(b, at));
    const local = mat.add(...sections.map(({ inertia }, p) => mat.scale(shares[p], inertia)));
    const world: Matrix3 = mat.product(mat.product(mat.transpose(axes), local), axes);
    const inertia = mat.build((i, j) => parameter(world[i][j]));
    return vec.dot(spins[a], mat.apply(inertia, spins[b]));
  };
  body.addTerm({ kineticEnergy: add(mul(0.5, add(between(0, 0), between(1, 1))), between(0, 1)) });
}

/** The consistent mass of Schwab and Meijaard (2010). */
export function addInertia(frame: FrameCell, sectionAt: (u: number) => SectionMatrices, body: BuildContext): void {
  const sections = FRAME_RULE.map(({ at }) => sectionAt(at));
  if (sections.every(({ mass }) => mass === 0)) return;
  addTranslation(frame, sections, body);
  addRotation(frame, sections, body);
}
