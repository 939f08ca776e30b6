import {
  add,
  type BeamCell,
  type BuildContext,
  div,
  gaussLegendre,
  hermite,
  mat,
  type Matrix3,
  type Motion,
  mul,
  type Node,
  type Scalar,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { type NodeLists, type Sampling, type Values, valuesAt } from "../../sections/points.ts";
import { fromRotationVector, toRotationVector } from "../../common/rotations.ts";
import { axesFrom, type Kinematics, packed, packedAxes, poseOf, poseOfNode, swingOf } from "../rods/kinematics.ts";
import { fromVector, product, reversed, type Turn } from "../rods/turns.ts";
import { axialFrom, type CellShape, currentShape, finiteShape, finiteStrains, smallShape, turnAt } from "./shape.ts";

export const STRAIN_RULE = gaussLegendre(2);
/** From the middle of a cell. */
export const STRAIN_PLACES = STRAIN_RULE.map(({ at }) => at - 0.5);

export interface Theory {
  readonly kinematics: Kinematics;
  readonly membrane: "reduced" | "full";
}

/** The cubic through the ends of a cell and along their tangents, which stretch as its chord does. */
export function positionOf({ kinematics }: Theory, fields: Values, data: Values): Vec3 {
  const [drawn, moved] = [vec.from(data.chord), vec.from(fields.chord)];
  const chord = vec.add(drawn, moved);
  const [first, second, bubble] = data.hermite;
  const isFinite = kinematics === "finite";
  const stretch = isFinite ? div(vec.norm(chord), vec.norm(drawn)) : div(vec.dot(chord, drawn), vec.dot(drawn, drawn));
  const excess = (end: "start" | "end", share: Scalar): Vec3 => {
    const tangent = vec.from(data[`${end} tangent`]);
    const swung = vec.scale(isFinite ? stretch : 1, swingOf(kinematics, fields[end], tangent));
    return vec.scale(share, vec.sub(vec.add(vec.scale(stretch, tangent), swung), chord));
  };
  const slide = vec.scale(mul(bubble, fields.taper?.[0] ?? 0), chord);
  return vec.add(vec.from(data.line), vec.from(fields.line), excess("start", first), excess("end", second), slide);
}

/** The nodes of one cell, and the numbers that its formulas need. */
export class HermiteCell {
  readonly cell: BeamCell;
  readonly fields: NodeLists;
  /** Halfway between those of its ends. */
  readonly axes: Matrix3;
  private readonly theory: Theory;
  private readonly dimension: number;
  private readonly drawn: CellShape;
  private readonly common: Sampling;

  constructor(cell: BeamCell, positions: Node[], [start, end]: Node[], theory: Theory, body: BuildContext) {
    const { dimension } = body;
    const [from, to] = [cell.at(0), cell.at(1)];
    if (vec.dot(mat.column(from.axes, 0), mat.column(to.axes, 0)) < -0.9) {
      body.fail("one element of this type cannot bend through half a turn", { key: "divisions", hint: "use more" });
    }
    const turn = toRotationVector(mat.product(to.axes, mat.transpose(from.axes))) as Vector3;
    const angle = vec.norm(turn);
    const chord = vec.scale(1 / cell.length, vec.sub(to.position, from.position));
    this.cell = cell;
    this.theory = theory;
    this.dimension = dimension;
    this.axes = mat.product(fromRotationVector(vec.scale(0.5, turn)), from.axes) as Matrix3;
    this.drawn = finiteShape(...([chord, turn].map((x) => mat.apply(mat.transpose(this.axes), x)) as [Vec3, Vec3]));
    // With these the stretch and the twist vary along a cell, as its curvature does, and all converge alike.
    const isFinite = theory.kinematics === "finite";
    const inner = {
      ...(isFinite && theory.membrane === "reduced" && { taper: [body.node("other", 1, 1)] }),
      ...(dimension === 3 && { twist: [body.node("other", 1, 1)] }),
    };
    this.fields = { chord: positions, line: positions, start: [start], end: [end], ...inner };
    this.common = {
      shapes: {
        chord: [-1 / cell.length, 1 / cell.length],
        line: [0.5, 0.5],
        start: [1],
        end: [1],
        taper: [1],
        twist: [1],
      },
      data: {
        length: [cell.length],
        axes: packedAxes(this.axes, dimension),
        chord: packed(chord, dimension),
        bend: this.packedAxial(this.drawn.bend),
        halfTurn: [Math.cos(angle / 4), ...vec.scale(angle === 0 ? 0 : Math.sin(angle / 4) / angle, turn)],
      },
    };
  }

  /** For `strainsAt`. */
  strainSampling(): Sampling {
    const drawn = STRAIN_PLACES.map(
      (x, k) =>
        [
          `drawn ${k}`,
          finiteStrains(this.drawn, x, this.cell.length, this.theory.membrane === "full") as number[],
        ] as const,
    );
    return { ...this.common, data: { ...this.common.data, ...Object.fromEntries(drawn) } };
  }

  /** For `positionOf`. */
  sampling(u: number): Sampling {
    const { cell, dimension, common } = this;
    const [from, to] = [cell.at(0), cell.at(1)];
    const [, first, , second] = hermite(u, cell.length);
    const data = {
      ...common.data,
      line: packed(vec.add(vec.scale(1 - u, from.position), vec.scale(u, to.position)), dimension),
      hermite: [first, second, (cell.length * u * (u - 1)) / 2],
      "start tangent": packed(mat.column(from.axes, 0), dimension),
      "end tangent": packed(mat.column(to.axes, 0), dimension),
      shapes: [1 - u, u],
      x: [u - 0.5],
      turn: this.packedAxial(turnAt(this.drawn, u - 0.5)),
    };
    return { shapes: { ...common.shapes, line: data.shapes }, data };
  }

  poseAt(u: number): Motion {
    const station = this.cell.at(u);
    if (Number.isInteger(u)) return poseOfNode(station, this.fields.line[u], this.fields[u === 0 ? "start" : "end"][0]);
    const [fields, data] = valuesAt(this.fields, this.sampling(u));
    return poseOf(station, positionOf(this.theory, fields, data), this.turnOf(fields, data));
  }

  private turnOf(fields: Values, data: Values): Turn | { angle: Scalar } {
    const toWorld = (local: Vec3): Vec3 => mat.apply(mat.transpose(axesFrom(data.axes)), local);
    if (this.theory.kinematics !== "finite") {
      const shape = smallShape(fields, data);
      const own = turnAt(shape, data.x[0]);
      const vector = vec.add(shape.mean, own, vec.scale(0.5, vec.cross(axialFrom(data.turn), own)));
      return this.dimension === 2 ? { angle: vector[2] } : fromVector(toWorld(vector));
    }
    const shape = currentShape(fields, data);
    const [now, drawn] = [turnAt(shape, data.x[0]), axialFrom(data.turn)];
    if (this.dimension === 2)
      return { angle: add(mul(0.5, add(fields.start[0], fields.end[0])), vec.sub(now, drawn)[2]) };
    return product(shape.middle, product(fromVector(toWorld(now)), reversed(fromVector(toWorld(drawn)))));
  }

  private packedAxial(vector: Vec3): number[] {
    return vector.slice(this.dimension === 2 ? 2 : 0) as number[];
  }
}
