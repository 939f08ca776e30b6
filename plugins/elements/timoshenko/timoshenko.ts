import {
  BEAM_KEYS,
  type BeamCell,
  type BeamMesh,
  type BuildContext,
  cellNodes,
  define,
  gaussLegendre,
  mat,
  type Motion,
  mul,
  type Physics,
  type Scalar,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { SectionLaw, type SectionState } from "../../sections/law.ts";
import { type Values, valuesAt } from "../../sections/points.ts";
import { bodyLoad, HeardLoads } from "../rods/heard-loads.ts";
import { carriedOffset, inertiaData, isEccentric, rotaryEnergy, spinOfNode } from "../rods/inertia.ts";
import { axesFrom, poseOf, poseOfNode, rotationNode, watchRotations } from "../rods/kinematics.ts";
import { fibreStrainIn, type Loading, type Reading, recover } from "../rods/recovery.ts";
import { turned } from "../rods/turns.ts";
import { finiteRotation, LagrangeCell, merged, nodalRotations, type Sampled, smallRotation } from "./cell.ts";
import { checkOptions, TIMOSHENKO_KEYS, type TimoshenkoProps, treatedStiffness, withDefaults } from "./options.ts";
import { strainPoints, strainsOf } from "./strains.ts";

function axisSampling({ allman }: TimoshenkoProps, element: LagrangeCell, u: number): Sampled {
  return allman ? merged(element.axis(u), element.sample(" middle", 0.5)) : element.axis(u);
}

function positionOf({ allman, kinematics }: TimoshenkoProps, fields: Values, data: Values): Vec3 {
  const position = vec.add(vec.from(data.drawn), vec.from(fields.moved));
  if (!allman) return position;
  const tag = " middle";
  const [[tangent], [length]] = [axesFrom(data[`axes${tag}`]), data[`length${tag}`]];
  const height = mul(0.5, length, length, ...data.shapes);
  if (kinematics !== "finite") {
    return vec.add(position, vec.scale(height, vec.cross(tangent, smallRotation(fields, data, tag).bend)));
  }
  const { turn, bend } = finiteRotation(fields, data, tag);
  const chord = vec.add(tangent, vec.from(fields[`slope${tag}`]));
  return vec.add(position, vec.scale(height, vec.cross(chord, turned(turn, bend))));
}

/** The angular velocities are interpolated in the turning axes, which is exact for any rigid motion. */
function inertiaOf(props: TimoshenkoProps): (fields: Values, data: Values) => Physics {
  return (fields, data) => {
    const rotations = nodalRotations(fields);
    const offset = carriedOffset(props.kinematics, rotations, data.shapes, data.massCenter);
    const spin = vec.add(...rotations.map((rotation, a) => vec.scale(data.shapes[a], spinOfNode(rotation))));
    return {
      masses: [{ mass: data.mass[0], position: vec.add(positionOf(props, fields, data), offset) }],
      kineticEnergy: rotaryEnergy(data.inertia, spin),
    };
  };
}

function poseAt(props: TimoshenkoProps, element: LagrangeCell, u: number): Motion {
  const station = element.cell.at(u);
  const a = u * props.order;
  if (Number.isInteger(u)) return poseOfNode(station, element.positions[a], element.rotations[a]);
  const sampled = merged(axisSampling(props, element, u), element.sample("", u));
  const [fields, data] = valuesAt(sampled.fields, sampled);
  const turn = element.dimension === 2 ? { angle: fields.turn[0] } : finiteRotation(fields, data, "").turn;
  return poseOf(station, positionOf(props, fields, data), turn);
}

/** In world axes, where they vary least. Small rotations leave those axes as they were drawn. */
function forcesAt(props: TimoshenkoProps, element: LagrangeCell, { at, resultants }: SectionState): Vec3[] {
  const { axes } = element.geometry(at);
  const [force, moment] = [0, 3].map((k) => mat.apply(axes, vec.from<Scalar>(resultants.slice(k, k + 3))));
  const drawn = [force, vec.add(moment, vec.cross(element.shift(props.curvature_correction), force))];
  if (props.kinematics !== "finite") return drawn;
  const { rotation } = poseAt(props, element, at);
  return drawn.map((vector) => mat.apply(rotation!, vector));
}

function discretise(props: TimoshenkoProps, mesh: BeamMesh, body: BuildContext): (cell: BeamCell, u: number) => Motion {
  const law = new SectionLaw(props, mesh, body, { stiffness: (...args) => treatedStiffness(props, ...args) });
  const positions = cellNodes(mesh, props.order, ({ position }) => body.node("position", position));
  const rotations = cellNodes(mesh, props.order, () => rotationNode(body));
  watchRotations(props.kinematics, [...new Set(mesh.cells.flatMap(rotations))], body);
  const [strains, inertia, eccentric] = [strainsOf(props), inertiaOf(props), isEccentric(law, mesh)];
  const elements = mesh.cells.map((cell) => new LagrangeCell(cell, positions(cell), rotations(cell)));
  const states = elements.map((element) => {
    const { cell } = element;
    const masses = gaussLegendre(props.order + (props.allman ? 2 : 1)).map(({ at, weight }) => {
      const own = { ...element.nodal(), data: inertiaData(law, cell, at, body.dimension, eccentric) };
      return { ...merged(axisSampling(props, element, at), own), weight: weight * cell.length };
    });
    body.addIntegral({ fields: masses[0].fields, points: masses, physics: inertia });
    const points = strainPoints(props, element);
    return law.add(cell, points[0].fields, points, strains);
  });
  const forces: { at: number; values: Vec3[] }[][] = [];
  const read = ({ ends: [i] }: BeamCell, part: number): Reading[] => {
    forces[i] ??= states[i]().map((state) => ({ at: state.at, values: forcesAt(props, elements[i], state) }));
    return forces[i].map(({ at, values }) => ({ at, value: values[part] }));
  };
  const ownLoad = (cell: BeamCell): Vec3 =>
    bodyLoad(law.matricesAt(cell, 0.5).mass, poseAt(props, elements[cell.ends[0]], 0.5).position, body);
  // With linear kinematics, a few elements show their own best fit, which is what `energy_error` is to measure.
  const loads = new HeardLoads(mesh, props.order === 2 && props.kinematics !== "linear" ? ownLoad : undefined);
  return (cell, u) => {
    const pose = poseAt(props, elements[cell.ends[0]], u);
    const recovered = (part: number): Vec3 => {
      const loading: Loading = { quantity: part === 0 ? "force" : "moment", loads, tangent: pose.tangent! };
      const { value } = recover(mesh, cell, u, (other) => read(other, part), loading);
      return props.kinematics === "finite" ? value : mat.apply(pose.rotation!, value);
    };
    const fibreStrain = fibreStrainIn(states[cell.ends[0]], u);
    return loads.listening(
      { ...pose, fibreStrain, resultants: () => ({ force: recovered(0), moment: recovered(1) }) },
      cell,
      u,
    );
  };
}

const SMALL = { rigid_motion: "its rotations are small" };

export const timoshenko = define("element", {
  name: "timoshenko",
  summary:
    "A beam with shear and rotary inertia, for any section and any motion. Each node has a position and a rotation.",
  source: "Reissner (1972); Simo (1985); Mukherjee and Prathap (2002); Wisniewski (2010), chapter 13",
  family: "beam",
  inelastic: true,
  conformance: {
    order: 3,
    variants: [
      { options: "order = 1; shear = rbf; allman = true", spaces: ["planar"], order: 2 },
      { options: "kinematics = von_karman; integration = selective", spaces: ["planar"], notClaimed: SMALL },
    ],
  },
  keys: { ...BEAM_KEYS, ...TIMOSHENKO_KEYS },
  create(given, context) {
    const props = withDefaults(given);
    checkOptions(props, context);
    const { material, section } = props;
    return { family: "beam", material, section, discretise: (mesh, body) => discretise(props, mesh, body) };
  },
});
