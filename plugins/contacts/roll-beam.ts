import {
  type BeamGeometry,
  type Body,
  type BuildContext,
  div,
  mat,
  max,
  parameter,
  rate,
  type Scalar,
  type Site,
  sum,
  type Term,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { materialSpin, materialVelocity, sectionAxes, spinOf } from "../common/kinematics.ts";
import { isRound } from "./plane-surface.ts";
import { type GivenLaw, lawOf, rollPoint } from "./roll-point.ts";
import { type Carried, planarTouch, type Roll, type RollFeeler, spatialTouch } from "./roll-touch.ts";

/** Two points an element, as in Pechstein and Gerstmayr (2013): a cubic can meet a circle at that many. */
const FRACTIONS = [0.25, 0.75];
const SINKING_SHARE = 1 / 300;
/** As shares of a flat face's width. They resist its twist as an even bed does. */
const ACROSS = [-1, 1].map((side) => side / Math.sqrt(12));

/** A cross-section that can touch, and the length that it stands for. */
interface Slice {
  readonly s: number;
  readonly site: Site;
  readonly length: number;
}

interface ContactPoint extends Slice {
  /** For each roll. */
  readonly faces: readonly { readonly area: number; readonly terms: readonly Term[] }[];
}

/** Whether the beam shows a roll its side and not its top or bottom, judged where it is drawn nearest. */
function showsSide(slices: readonly Slice[], { center, axis }: Roll): boolean {
  const distance = ({ site }: Slice): number => vec.norm(vec.sub(site.reference, center.reference));
  const { site } = slices.reduce((a, b) => (distance(b) < distance(a) ? b : a));
  const [, up, across] = mat.apply(mat.transpose(site.station!.axes), axis);
  return Math.abs(up) > Math.abs(across) + 1e-9;
}

function feelersAt(site: Site, round: boolean, onSide: boolean, thickness: number, width: number): RollFeeler[] {
  const drawn = mat.transpose(site.station!.axes);
  const axes = sectionAxes(site).map((now, k): Carried => [now, drawn[k]]);
  const flow: readonly [Vec3, Vec3] | undefined = site.flow && [
    vec.sub(materialVelocity(site), rate(site.position)),
    vec.sub(materialSpin(site)!, spinOf(site)!),
  ];
  const halfThickness = thickness / 2;
  if (round) {
    const directions = site.rotation ? axes : [axes[0]];
    return [{ position: [site.position, site.reference], directions, halfThickness, width, flow }];
  }
  const [facing, across] = onSide ? [axes[2], axes[1]] : [axes[1], axes[2]];
  return ACROSS.map((share) => ({
    position: [
      vec.add(site.position, vec.scale(parameter(share * width), across[0])),
      vec.add(site.reference, vec.scale(share * width, across[1])),
    ],
    directions: [facing],
    halfThickness,
    width: width / ACROSS.length,
    flow,
  }));
}

function addProfiles(body: string, points: readonly ContactPoint[], context: BuildContext): void {
  const add = (quantity: string, unit: string, value: (point: ContactPoint) => Scalar, states?: string[]): void =>
    context.addProfile({
      body,
      quantity,
      unit,
      states,
      points: () => points.map((point) => ({ s: point.s, value: value(point) })),
    });
  if (points[0].site.resultants)
    add("tension", "N", ({ site }) => site.tension?.() ?? vec.dot(site.resultants!().force, site.tangent!));
  add("contact pressure", "Pa", ({ faces }) =>
    sum(faces.flatMap(({ terms, area }) => terms.map((term) => div(term.report("push"), area)))),
  );
  add(
    "contact state",
    "",
    ({ faces }) => faces.flatMap(({ terms }) => terms.map((term) => term.report("state"))).reduce(max),
    ["open", "stick", "slip"],
  );
}

function warnOfCoarseMesh(
  points: readonly ContactPoint[],
  rolls: readonly Roll[],
  beam: BeamGeometry,
  context: BuildContext,
): void {
  const { body, flow } = points[0].site;
  const lengths = beam.boundaries.slice(1).map((end, e) => end - beam.boundaries[e]);
  const smallest = rolls.reduce((a, b) => (b.radius < a.radius ? b : a));
  const danger = `"${smallest.center.body.name}", which can slip between its points of contact`;
  if (lengths.every((length) => length > smallest.radius)) {
    context.warn(`every element of "${body.name}" is longer than the radius of ${danger}`, {
      key: "on",
      hint: "raise its divisions",
    });
  } else if (beam.closed && !flow && lengths.some((length) => length > 2 * smallest.radius)) {
    context.warn(`if "${body.name}" runs, it brings round elements longer than the diameter of ${danger}`, {
      key: "on",
      hint: "raise its divisions, or keep the mesh in place with transport_speed",
    });
  }
}

export function addBeamOnRolls(body: Body, rolls: readonly Roll[], given: GivenLaw, context: BuildContext): void {
  const beam = body.beam!;
  const { youngsModulus, density } = beam.material;
  if (!(beam.section.at(0).height > 0 && beam.section.at(0).width > 0)) {
    context.fail(`the section of "${body.name}" has no height and width to touch with`, { key: "on" });
  }
  const slices = beam.boundaries.slice(1).flatMap((end, e) =>
    FRACTIONS.map((fraction): Slice => {
      const start = beam.boundaries[e];
      const s = start + fraction * (end - start);
      return { s, site: beam.siteAt(s), length: (end - start) / FRACTIONS.length };
    }),
  );
  const onSide = rolls.map((roll) => showsSide(slices, roll));
  const faceOf = ({ s, site, length }: Slice, roll: Roll, r: number): ContactPoint["faces"][number] => {
    const section = beam.section.at(s);
    const [thickness, width] = onSide[r] ? [section.width, section.height] : [section.height, section.width];
    const touches =
      context.space === "planar"
        ? [planarTouch(site, roll, thickness / 2)]
        : feelersAt(site, isRound(site, section), onSide[r], thickness, width).map((each) => spatialTouch(each, roll));
    const area = width * length;
    const law = {
      ...lawOf(
        { youngsModulus, density, thickness, sinkingShare: SINKING_SHARE },
        area / touches.length,
        roll.radius,
        given,
      ),
      axialStiffness: youngsModulus * section.area,
    };
    return { area, terms: touches.map((touch) => context.addTerm(rollPoint(touch, law, context))) };
  };
  const points = slices.map((slice) => ({ ...slice, faces: rolls.map((roll, r) => faceOf(slice, roll, r)) }));
  warnOfCoarseMesh(points, rolls, beam, context);
  addProfiles(body.name, points, context);
}
