import {
  add,
  type BeamCell,
  beamData,
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  cellNodes,
  type Conformance,
  gaussLegendre,
  interpolateCurrent,
  mat,
  type Motion,
  mul,
  type Node,
  type Physics,
  planarMotion,
  rate,
  type Scalar,
  square,
  sub,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { axialViscosity } from "../../materials/response.ts";
import { SectionLaw } from "../../sections/law.ts";
import { BEND_Z, SHEAR_Y, STRETCH } from "../../sections/matrices.ts";
import { type NodeLists, type Sampling, type Values, valuesAt } from "../../sections/points.ts";
import { watchRotations } from "../rods/kinematics.ts";
import { bowingEnergy, Chord, type SmallKinematics } from "./mixed-chord.ts";

/**
 * One of the two-node models with stresses as unknowns. Each cell has its own, and they are eliminated in closed form,
 * which leaves a more flexible shear. The balance of the nodes' angles makes the moment continuous, so the answers are
 * those of a model with nodal moments, while supports, joints and loads are those of a displacement model.
 */
export interface ChordModel {
  readonly hasShear: boolean;
  /** What a moment that varies along a cell adds to the flexibility in shear, in h^2 / EI. */
  readonly bendingShare: number;
  /** Whether that EI is about the neutral axis, as where the tension is an unknown, or about the beam's own. */
  readonly aboutNeutralAxis?: boolean;
  /** The section forces that vary along a cell: none, the moment, or all, by the loads on the cell. */
  readonly varying: "none" | "moment" | "all";
  /** The share of the second node in a load at a fraction of a cell; by default that fraction. */
  loadShare?(u: number): number;
  /** Per length; by default the strain energy. */
  resistance?(chord: Chord): Physics;
}

export type ChordProps = BeamProps & { readonly kinematics: SmallKinematics };

export const CHORD_CLAIMS: Conformance = { notClaimed: { rigid_motion: "its rotations are small" } };

const MASS_RULE = gaussLegendre(2);
const SHAPES = { start: [1], end: [1], startAngle: [1], endAngle: [1] };

const between = (ends: readonly Scalar[], u: Scalar): Scalar => add(mul(sub(1, u), ends[0]), mul(u, ends[1]));

/** The nodes of a cell, the numbers of its `Chord`, and the forces that are spread over it. */
interface ChordCell extends Sampling {
  readonly fields: NodeLists;
  readonly loads: Vec3[];
}

function chordData(model: ChordModel, law: SectionLaw, cell: BeamCell, prebend: number): Sampling["data"] {
  const span = vec.sub(cell.at(1).position, cell.at(0).position);
  const length = vec.norm(span);
  const { stiffness } = law.matricesAt(cell, 0.5);
  const [A, B, D] = [stiffness[STRETCH][STRETCH], stiffness[STRETCH][BEND_Z], stiffness[BEND_Z][BEND_Z]];
  const ofBending = (model.bendingShare * length ** 2) / (model.aboutNeutralAxis ? D - (B * B) / A : D);
  return {
    geometry: [length, 1 / length, prebend],
    tangent: vec.unit(span).slice(0, 2),
    stiffness: [A, B, D, 1 / (ofBending + (model.hasShear ? 1 / stiffness[SHEAR_Y][SHEAR_Y] : 0))],
  };
}

/** Per undeformed length. The mass of a point is `data.share` of the way along the cell. */
function inertiaOf(model: ChordModel, fields: Values, data: Values): Physics {
  const { moves, angles, tangent, normal, length, kinks } = new Chord("linear", fields, data);
  const [[mass, offset, rotary], [u]] = [data.inertia, data.share];
  const angle = between(angles, u);
  const onAxis = vec.add(vec.from(data.drawn), vec.scale(sub(1, u), moves[0]), vec.scale(u, moves[1]));
  const arm = vec.scale(offset, vec.sub(normal, vec.scale(angle, tangent)));
  return {
    masses: [{ mass, position: vec.add(onAxis, arm) }],
    kineticEnergy: model.hasShear ? mul(0.5, rotary, square(rate(angle))) : bowingEnergy(mass, length, kinks),
  };
}

class ChordBeam {
  private readonly model: ChordModel;
  private readonly props: ChordProps;
  private readonly body: BuildContext;
  private readonly law: SectionLaw;
  private readonly cells: readonly ChordCell[];

  constructor(model: ChordModel, props: ChordProps, mesh: BeamMesh, body: BuildContext) {
    this.model = model;
    this.props = props;
    this.body = body;
    this.law = new SectionLaw(props, mesh, body);
    const positions = cellNodes(mesh, 1, ({ position }) => body.node("position", position));
    const angles = cellNodes(mesh, 1, () => body.node("angle"));
    watchRotations(props.kinematics, [...new Set(mesh.cells.flatMap(angles))], body);
    this.cells = mesh.cells.map((cell) => {
      const [start, end, startAngle, endAngle] = [...positions(cell), ...angles(cell)].map((node): Node[] => [node]);
      const prebend = mesh.straightAtRest ? beamData(props, mesh, cell, 0.5).prebendZ : 0;
      const data = chordData(model, this.law, cell, prebend);
      return { fields: { start, end, startAngle, endAngle }, shapes: SHAPES, data, loads: [] };
    });
    this.integrate((chord) => model.resistance?.(chord) ?? { strainEnergy: chord.energy });
    if (props.kinematics === "von_karman") {
      body.whenSecant((isOn) => this.integrate((chord) => ({ forces: chord.secantForces(isOn) })));
    }
    this.addInertia(mesh);
  }

  motion(cell: BeamCell, u: number): Motion {
    const { fields, loads } = this.cells[cell.ends[0]];
    const pointAt = (share: number): Vec3 => interpolateCurrent([fields.start[0], fields.end[0]], [1 - share, share]);
    const angles = [fields.startAngle, fields.endAngle].map(([{ displacement }]) => displacement[0]);
    const pose = planarMotion(cell.at(u), pointAt(u), between(angles, u));
    return {
      ...pose,
      resultants: () => this.resultants(cell, u, pose.tangent!),
      receive: (force): Vec3 => {
        if (this.model.varying === "all") loads.push(force);
        return this.model.loadShare ? pointAt(this.model.loadShare(u)) : pose.position;
      },
    };
  }

  private integrate(physicsOf: (chord: Chord) => Physics): void {
    const physics = (fields: Values, data: Values): Physics =>
      physicsOf(new Chord(this.props.kinematics, fields, data));
    for (const { fields, shapes, data } of this.cells) {
      this.body.addIntegral({ fields, points: [{ weight: data.geometry[0], shapes, data }], physics });
    }
  }

  private addInertia(mesh: BeamMesh): void {
    const physics = (fields: Values, data: Values): Physics => inertiaOf(this.model, fields, data);
    for (const cell of mesh.cells) {
      const { fields, shapes, data } = this.cells[cell.ends[0]];
      const points = MASS_RULE.map(({ at, weight }) => {
        const { mass, massCenter, inertia } = this.law.matricesAt(cell, at);
        const drawn = vec.add(vec.scale(1 - at, fields.start[0].reference), vec.scale(at, fields.end[0].reference));
        const own = { inertia: [mass, massCenter[1], inertia[2][2]], share: [at], drawn: drawn.slice(0, 2) };
        return { weight: weight * cell.length, shapes, data: { ...data, ...own } };
      });
      this.body.addIntegral({ fields, points, physics });
    }
  }

  /** All that acts on a cell between its nodes, with its weight and inertia. */
  private loadOn(cell: BeamCell, { moves }: Chord): Vec3 {
    const { level, gravity } = this.body;
    const acceleration = rate(rate(vec.scale(0.5, vec.add(...moves))));
    const mass = cell.length * this.law.matricesAt(cell, 0.5).mass;
    return vec.add(
      vec.scale(mass, vec.sub(vec.scale(level, gravity), acceleration)),
      ...this.cells[cell.ends[0]].loads,
    );
  }

  private resultants(cell: BeamCell, u: number, tangent: Vec3): { force: Vec3; moment: Vec3 } {
    const { material, kinematics } = this.props;
    const { varying } = this.model;
    const own = this.cells[cell.ends[0]];
    const chord = new Chord(kinematics, ...valuesAt(own.fields, own));
    const time = axialViscosity(material) / material.youngsModulus;
    const [tension, shear, moment] = [chord.tension, chord.shear, chord.moment].map((x) => add(x, mul(time, rate(x))));
    const load = varying === "all" ? vec.scale(0.5 - u, this.loadOn(cell, chord)) : vec.ZERO;
    const local = vec.add([tension, shear, 0], mat.apply([chord.tangent, chord.normal, vec.ZERO], load));
    return {
      force: vec.add(vec.scale(local[0], tangent), vec.scale(local[1], vec.perp(tangent))),
      moment: [0, 0, add(moment, mul(varying === "none" ? 0 : 0.5 - u, chord.length, shear))],
    };
  }
}

export function discretiseChords(
  model: ChordModel,
  props: ChordProps,
  mesh: BeamMesh,
  body: BuildContext,
): (cell: BeamCell, u: number) => Motion {
  const beam = new ChordBeam(model, props, mesh, body);
  return (cell, u) => beam.motion(cell, u);
}
