import {
  type Body,
  type BuildContext,
  gaussLegendre,
  type PlateGeometry,
  vec,
  type Vector3,
} from "../../core/index.ts";
import { type PlateSpot, poseOf, spotAt } from "./plate-points.ts";
import { type GivenLaw, lawOf, rollPoint } from "./roll-point.ts";
import { type Roll, type RollFeeler, spatialTouch } from "./roll-touch.ts";

/** Two points each way, as on a beam. Those of Gauss leave a web straight across its width under an even pressure. */
const RULE = gaussLegendre(2);
/** More than a beam's, because the points of a web keep striking the roll, and on a harder one they rattle. */
const SINKING_SHARE = 1 / 30;

function widthAlong({ du, dv }: PlateSpot, axis: Vector3): number {
  const asDrawn = Math.abs(vec.dot(du, axis)) + Math.abs(vec.dot(dv, axis));
  return Math.max(asDrawn, Math.min(vec.norm(du), vec.norm(dv))) / RULE.length;
}

function warnOfCoarseMesh(name: string, spots: readonly PlateSpot[], roll: Roll, context: BuildContext): void {
  const { center, radius, length, axis } = roll;
  const lengthRound = ({ du, dv }: PlateSpot): number =>
    Math.max(...[du, dv].map((side) => vec.norm(vec.reject(side, axis))));
  const warn = (fault: string): void =>
    context.warn(
      `every element of "${name}" is ${fault} "${center.body.name}", which can slip between its points of contact`,
      { key: "on", hint: "raise its divisions" },
    );
  if (spots.every((spot) => lengthRound(spot) > radius)) warn("longer than the radius of");
  else if (spots.every((spot) => widthAlong(spot, axis) > length)) warn("more than twice as wide as");
}

export function addPlateOnRolls(body: Body, rolls: readonly Roll[], given: GivenLaw, context: BuildContext): void {
  const plate: PlateGeometry = body.plate!;
  const { thickness, material } = plate;
  const spots = plate.cells.flatMap((cell) =>
    RULE.flatMap((a) => RULE.map((b) => spotAt(plate, cell, a.at, b.at, a.weight * b.weight))),
  );
  const layer = {
    youngsModulus: material.youngsModulus,
    density: material.density,
    thickness,
    sinkingShare: SINKING_SHARE,
  };
  const poses = spots.map((spot) => poseOf(plate, spot));
  for (const roll of rolls) {
    warnOfCoarseMesh(body.name, spots, roll, context);
    spots.forEach((spot, k) => {
      const feeler: RollFeeler = {
        position: [poses[k].position, spot.position],
        directions: [[poses[k].normal, spot.normal]],
        halfThickness: thickness / 2,
        width: widthAlong(spot, roll.axis),
      };
      context.addTerm(rollPoint(spatialTouch(feeler, roll), lawOf(layer, spot.area, roll.radius, given), context));
    });
  }
}
