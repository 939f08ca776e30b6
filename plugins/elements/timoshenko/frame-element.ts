import {
  abs,
  type BeamCell,
  beamData,
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  gradient,
  less,
  type Motion,
  mul,
  type Node,
  type Physics,
  type Scalar,
  sub,
  sum,
  type Vec3,
} from "../../../core/index.ts";
import { axialViscosity } from "../../materials/response.ts";
import { SectionLaw } from "../../sections/law.ts";
import { type Matrix6, matrix6, SHEAR_Y, SHEAR_Z, withoutShear } from "../../sections/matrices.ts";
import { bodyLoad, HeardLoads } from "../rods/heard-loads.ts";
import { END_SHAPES, endFields, type FrameCell, frameCell, frameMotion, frameNode } from "./frame-cell.ts";
import { energyOf, upperTriangle } from "./frame-energy.ts";
import { addInertia } from "./frame-inertia.ts";
import type { FrameElement } from "./frame-forces.ts";
import { frameSite } from "./frame-sites.ts";
import {
  deformationsOf,
  type FrameSection,
  type FrameStiffness,
  frameStiffness,
  type FrameTheory,
} from "./frame-theory.ts";

type Data = Record<"axes" | "stiffness" | "drawn", readonly Scalar[]> & { length: Scalar };
type Pointwise = (fields: Record<string, Vec3>, data: Data) => Physics;

const SHAPES = { ...END_SHAPES, chord: [-1, 1] };

/** For each theory, its physics by the entries of the stiffness that are not zero. The others cost nothing. */
const traced = new WeakMap<FrameTheory, Map<string, Pointwise>>();

function elasticity(theory: FrameTheory, isUsed: readonly boolean[]): Pointwise {
  return (fields, { length, axes, stiffness, drawn }) => {
    const motion = frameMotion(fields, length, axes);
    const deformations = deformationsOf(theory, motion, drawn);
    const coefficients = stiffness.map((entry, k) => (isUsed[k] ? entry : 0));
    const energy = (strains: readonly Scalar[]): Scalar => energyOf(coefficients, strains);
    return {
      strainEnergy: energy(deformations),
      forces: theory.steering?.(motion, deformations, gradient(energy, deformations)),
    };
  };
}

function addElasticity(
  theory: FrameTheory,
  frame: FrameCell,
  { matrix, drawn }: FrameStiffness,
  body: BuildContext,
): void {
  const stiffness = upperTriangle(matrix);
  const isBent = drawn.some((deformation) => deformation !== 0);
  const isUsed = stiffness.map((entry) => entry !== 0);
  const key = `${isUsed.map(Number).join("")} ${isBent}`;
  const known = traced.get(theory) ?? new Map<string, Pointwise>();
  traced.set(theory, known.set(key, known.get(key) ?? elasticity(theory, isUsed)));
  const data = { length: frame.length, axes: frame.packedAxes, stiffness, drawn: isBent ? drawn : [] };
  const fields: Record<string, readonly Node[]> = {
    chord: frame.ends.map(({ position }) => position),
    ...endFields(frame.ends),
  };
  body.addIntegral({ fields, points: [{ weight: 1, shapes: SHAPES, data }], physics: known.get(key)! });
}

/** Without shear strains a section twists about its shear centre, where the shear forces play no part. */
function unsheared(stiffness: Matrix6): Matrix6 {
  const condensed = withoutShear(stiffness);
  return matrix6((i, j) => (i === j && (i === SHEAR_Y || i === SHEAR_Z) ? stiffness : condensed)[i][j]);
}

function watchTurn({ largestTurn }: FrameTheory, { ends }: FrameCell, body: BuildContext): void {
  const [start, end] = ends.map(({ turn }) => turn.displacement);
  const limit = (largestTurn * Math.PI) / 180;
  const isBeyond =
    body.space === "planar"
      ? less(limit, abs(sub(end[0], start[0])))
      : less(sum(start.map((part, k) => mul(part, end[k]))), Math.cos(limit / 2));
  body.warnIf(
    isBeyond,
    `an element of "${body.name}" bends or twists by more than ${largestTurn} deg`,
    "use more divisions, unless the analysis has linear = true",
  );
}

/** Adds straight two-node elements on the chords of a mesh. */
export function discretiseFrame(
  theory: FrameTheory,
  mesh: BeamMesh,
  body: BuildContext,
  props: BeamProps,
): (cell: BeamCell, u: number) => Motion {
  const law = new SectionLaw(props, mesh, body, theory.shear === "none" ? { stiffness: unsheared } : {});
  const retardation = axialViscosity(props.material) / props.material.youngsModulus;
  const nodes = mesh.stations.map((station) => frameNode(station, body, theory.shear === "nodal"));
  const loads = new HeardLoads(mesh, (cell) =>
    bodyLoad(law.matricesAt(cell, 0.5).mass, siteOf(cell, 0.5).position, body),
  );
  const elements = mesh.cells.map((cell): FrameElement => {
    const frame = frameCell(cell, [nodes[cell.ends[0]], nodes[cell.ends[1]]]);
    const sectionAt = (u: number): FrameSection => {
      const { prebendY, prebendZ } = beamData(props, mesh, cell, u);
      const curvatures = [prebendY, prebendZ].map((curvature) => (curvature * cell.length) / frame.length);
      return { stiffness: law.stiffnessAt(cell, u), prestrain: [0, 0, 0, 0, ...curvatures] };
    };
    const stiffness = frameStiffness(theory, frame.length, sectionAt, body.space === "planar");
    addElasticity(theory, frame, stiffness, body);
    addInertia(frame, (u) => law.matricesAt(cell, u), body);
    watchTurn(theory, frame, body);
    return { theory, frame, stiffness, retardation, loads };
  });
  const siteOf = (cell: BeamCell, u: number): Motion => frameSite(elements[cell.ends[0]], u, elements);
  return (cell, u) => loads.listening(siteOf(cell, u), cell, u);
}
