import {
  add,
  type BeamCell,
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  defineBeam,
  div,
  field,
  interpolateCurrent,
  interpolateReference,
  less,
  mat,
  type Mat3,
  type Motion,
  mul,
  parameter,
  planarMotion,
  type Scalar,
  type Six,
  type Station,
  sum,
  undeformed,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { SectionLaw, type SectionState, type StrainsOf } from "../../sections/law.ts";
import { inverse6, type Matrix6, matrix6, SHEAR_Y, SHEAR_Z } from "../../sections/matrices.ts";
import { type NodeLists, type Sampling, type Values, valuesAt } from "../../sections/points.ts";
import { toRotationVector } from "../../common/rotations.ts";
import {
  blend,
  fromAngle,
  fromUnit,
  fromVector,
  matrixOf,
  product,
  reversed,
  type Turn,
  turned,
} from "../rods/turns.ts";
import { differenceOf, normalised, recovered, screwBetween } from "./intrinsic-poses.ts";
import { central, type Point, pointAt, staggered, type Support } from "./intrinsic-supports.ts";

const KEYS = {
  stencil: field
    .word("where the strains lie: between the points, or as published at them", ["staggered", "central"])
    .default("staggered"),
};

const turnOf = (unknowns: readonly Scalar[]): Turn =>
  unknowns.length === 4 ? fromUnit(unknowns) : fromAngle(unknowns[0]);

/** The turn between the undeformed axes of two stations. In a plane it has two numbers. */
function turnBetween(from: Station, to: Station, isPlanar: boolean): number[] {
  const { w, v } = normalised(fromVector(toRotationVector(mat.product(to.axes, mat.transpose(from.axes)))));
  return (isPlanar ? [w, v[2]] : [w, ...v]) as number[];
}

const unpacked = (turn: readonly Scalar[]): Turn => fromUnit(turn.length === 2 ? [turn[0], 0, 0, turn[1]] : turn);

/** How the ends and the frame of a support are turned from the undeformed axes of its place, and its chord. */
function posesOf(fields: Values, data: Values): Record<"from" | "to" | "frame", Turn> & { chord: Vec3 } {
  const turns = data.from.map((_, k) => product(turnOf(fields[`turn${k}`]), unpacked(data[`drawn${k}`])));
  const [from, to, frame] = [data.from, data.to, data.frame].map((shares) => normalised(blend(turns, shares)));
  return { from, to, frame, chord: vec.add(vec.from(data.chord), vec.from(fields.chord)) };
}

const axesIn = ({ axes }: Values): Mat3 =>
  axes.length === 2 ? [vec.from(axes), vec.perp(vec.from(axes)), vec.Z] : mat.build((i, j) => axes[3 * i + j]);

const strainsOf: StrainsOf = (fields, data) => {
  const { from, to, frame, chord } = posesOf(fields, data);
  const { shift, turn } = screwBetween(from, to, chord, frame);
  const strains = [shift, turn].flatMap((part) => mat.apply(axesIn(data), part));
  const drawn = strains.map((strain, k) => (strain === 0 ? 0 : (data.strains[k] ?? 0)));
  return [differenceOf(strains, drawn).map((strain) => div(strain, data.length[0]))];
};

function samplingOf(support: Support, isPlanar: boolean): { fields: NodeLists; sampling: Sampling } {
  const { points, from, to, frame, cell, at } = support;
  const [station, positions] = [cell.at(at), points.map(({ position }) => position)];
  const chord = to.map((share, k) => share - from[k]);
  const each = <T>(name: string, value: (point: Point) => T): Record<string, T> =>
    Object.fromEntries(points.map((point, k) => [`${name}${k}`, value(point)]));
  const rows = mat.transpose(station.axes);
  const data = {
    from,
    to,
    frame,
    length: [support.length],
    chord: interpolateReference(positions, chord),
    ...each("drawn", (point) => turnBetween(station, point.station, isPlanar)),
    axes: isPlanar ? rows[0].slice(0, 2) : rows.flat(),
  };
  const still = { chord: vec.ZERO, ...each("turn", () => [0]) };
  const [strains] = strainsOf(still, { ...data, strains: [], length: [1] });
  return {
    fields: { chord: positions, ...each("turn", ({ turn }) => [turn]) },
    sampling: { shapes: { chord, ...each("turn", () => [1]) }, data: { ...data, strains: strains as Six<number> } },
  };
}

/** Each point carries the mass of the half cells beside it. */
function addInertia({ position, turn }: Point, cell: BeamCell, end: number, law: SectionLaw, body: BuildContext): void {
  const { mass, massCenter, inertia } = law.matricesAt(cell, end);
  if (mass === 0) return;
  const { axes } = cell.at(end);
  const inWorld = mat.scale(cell.length / 4, mat.product(mat.product(axes, inertia), mat.transpose(axes)));
  const spin: Vec3 = turn.size === 1 ? [0, 0, turn.velocity[0]] : vec.from(turn.velocity);
  const arm = turned(turnOf(turn.displacement), mat.apply(axes, massCenter));
  const halfInertia = mat.build((i, j) => parameter(inWorld[i][j]));
  body.addTerm({
    masses: [{ mass: parameter((mass * cell.length) / 2), position: vec.add(position.current, arm) }],
    kineticEnergy: vec.dot(spin, mat.apply(halfInertia, spin)),
  });
}

interface Placed {
  readonly support: Support;
  readonly fields: NodeLists;
  readonly sampling: Sampling;
  readonly states: () => SectionState[];
}

/** The pose of a cross-section at a fraction of a support, recovered from its constant strains. */
function poseAt({ support, fields, sampling }: Placed, station: Station, fraction: number): Motion {
  const { points, from, to, cell, at } = support;
  const isPlanar = points[0].turn.size === 1;
  const shares = from.map((share, k) => share + fraction * (to[k] - share));
  const own = Number.isInteger(fraction) ? points[shares.indexOf(1)] : undefined;
  const pose = (position: Vec3, turn: Turn, angle: Scalar): Motion => {
    if (isPlanar) return planarMotion(station, position, angle);
    const rotation = matrixOf(turn);
    return { position, rotation, tangent: mat.apply(rotation, vec.from(mat.column(station.axes, 0).map(parameter))) };
  };
  if (own) return pose(own.position.current, turnOf(own.turn.displacement), own.turn.displacement[0]);
  const poses = posesOf(...valuesAt(fields, sampling));
  const { turn, offset } = recovered(poses.from, poses.to, poses.chord, parameter(fraction));
  const position = vec.add(
    interpolateCurrent(
      points.map((point) => point.position),
      from,
    ),
    offset,
  );
  const drawn = normalised(fromUnit(undeformed([turn.w, ...turn.v])));
  const since = product(turn, reversed(fromUnit([drawn.w, ...drawn.v].map((part) => parameter(part as number)))));
  // On a curved path the recovered line misses the true one a little, and the site rides on it.
  const isCurved = vec.norm(cell.at(at).curvature) > 0;
  const miss = vec.sub(station.position, vec.from(undeformed(position))).slice(0, isPlanar ? 2 : 3);
  const arm = isCurved ? turned(since, vec.from(miss.map(parameter))) : vec.ZERO;
  const angle = sum(points.map((point, k) => mul(parameter(shares[k]), point.turn.displacement[0])));
  return pose(vec.add(position, vec.from(arm.slice(0, isPlanar ? 2 : 3))), since, angle);
}

function siteAt(placed: Placed, station: Station): Motion {
  const { support, fields, sampling, states } = placed;
  const exact = (station.s - support.start) / support.length;
  const fraction = Math.abs(exact - Math.round(exact)) < 1e-9 ? Math.round(exact) : exact;
  const pose = poseAt(placed, station, fraction);
  const resultants = (): { force: Vec3; moment: Vec3 } => {
    const { frame, chord } = posesOf(...valuesAt(fields, sampling));
    const [{ resultants: local }] = states();
    const { axes } = support.cell.at(support.at);
    const [force, moment] = [0, 3].map((k) => turned(frame, mat.apply(axes, vec.from(local.slice(k, k + 3)))));
    const lever = (support.cell.at(support.at).s - station.s) / support.length;
    return { force, moment: vec.add(moment, vec.cross(vec.scale(parameter(lever), chord), force)) };
  };
  return { ...pose, resultants };
}

function watchTurn({ fields, sampling }: Placed, body: BuildContext): void {
  const { from, to } = posesOf(...valuesAt(fields, sampling));
  const isBeyond = less(add(mul(from.w, to.w), vec.dot(from.v, to.v)), Math.cos(0.26 * Math.PI));
  body.warnIf(isBeyond, `"${body.name}" turns by more than 90 deg between two points`, "use more divisions");
}

/** A shear force bends a cell into an S, which constant strains cannot show. They shear by as much instead. */
function withResidualBending(stiffness: Matrix6, { length }: BeamCell): Matrix6 {
  const compliance = inverse6(stiffness);
  const bending = (i: number, j: number): number =>
    [i, j].every((k) => k === SHEAR_Y || k === SHEAR_Z) ? (i === j ? 1 : -1) * compliance[6 - i][6 - j] : 0;
  return inverse6(matrix6((i, j) => compliance[i][j] + (length ** 2 / 12) * bending(i, j)));
}

function discretise(
  mesh: BeamMesh,
  body: BuildContext,
  props: BeamProps<typeof KEYS>,
): (cell: BeamCell, u: number) => Motion {
  const law = new SectionLaw(props, mesh, body, props.stencil === "central" ? {} : { stiffness: withResidualBending });
  const points = mesh.stations.map((station) => pointAt(station, body));
  if (props.stencil === "central") {
    body.warn("the central stencil gives each mode a false twin, and its section forces zigzag in a transient", {
      key: "element",
      hint: "leave `stencil` out",
    });
  }
  const stencil = props.stencil === "central" ? central(mesh, points, body) : staggered(mesh, points);
  const placed = stencil.supports.map((support): Placed => {
    const { cell, at, length } = support;
    const { fields, sampling } = samplingOf(support, body.space === "planar");
    const states = law.add(cell, fields, [{ ...sampling, places: [{ at, weight: length / cell.length }] }], strainsOf);
    return { support, fields, sampling, states };
  });
  for (const each of placed) watchTurn(each, body);
  for (const cell of mesh.cells) cell.ends.forEach((index, end) => addInertia(points[index], cell, end, law, body));
  return (cell, u) => siteAt(placed[stencil.indexAt(cell, u)], cell.at(u));
}

export const intrinsicBeam = defineBeam({
  name: "intrinsic_beam",
  summary: "The intrinsic equations of an exact beam at points, without quadrature. Poses follow the exponential map.",
  source: "He, Wu, Wang and He (2019)",
  keys: KEYS,
  conformance: { notClaimed: { rotary_inertia: "its mass lies at its points" } },
  discretise,
});
