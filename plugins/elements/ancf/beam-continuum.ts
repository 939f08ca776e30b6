import {
  type BeamMesh,
  type BuildContext,
  mat,
  type QuadratureRule,
  type Section,
  sectionAt,
  type Fibre,
  gaussLegendre,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { fibresOf } from "../../sections/fibres.ts";
import {
  type BasisPoint,
  type CellNodes,
  type CellRule,
  Continuum,
  type ContinuumOptions,
  type Response,
  type WeightedPoint,
} from "../continuum/index.ts";
import type { SlopeCell } from "./beam-cell.ts";
import type { BeamForm } from "./beam-form.ts";

/** Where a material response is integrated: at these points of the axis, with so many across each way. */
export interface Sampling {
  readonly along: QuadratureRule;
  /** 1 puts the whole section on the centre line. */
  readonly across: number;
  readonly response: Response;
}

/** A cell reads its section this far inside its ends, so that at a step it finds its own and not its neighbour's. */
const inside = (u: number): number => Math.min(Math.max(u, 1e-9), 1 - 1e-9);

function basisAt(cell: SlopeCell, u: number, { y, z }: Pick<Fibre, "y" | "z">): BasisPoint {
  const [values, slopes] = ([0, 1] as const).map((derivative) => [
    ...cell.axis(u, derivative).shapes,
    ...cell.directors(u, derivative).flatMap(({ shapes }, k) => shapes.map((shape) => shape * [y, z][k])),
  ]);
  const directors = cell.directors(u);
  const across = directors.map((_, k) => [
    ...cell.axisNodes.map(() => 0),
    ...directors.flatMap(({ shapes }, j) => shapes.map((shape) => (j === k ? shape : 0))),
  ]);
  return { shapes: values, gradients: [slopes, ...across] };
}

function pointsOf(cell: SlopeCell, section: Section, along: QuadratureRule, across: number): WeightedPoint[] {
  const dimension = cell.directorNodes.length + 1;
  return along.flatMap(({ at, weight }) => {
    const fibres =
      across === 1
        ? [{ y: 0, z: 0, area: sectionAt(section, cell.drawn, at).area }]
        : fibresOf(section, cell.drawn.at(inside(at)).s, across, dimension);
    return fibres.map((fibre) => ({ ...basisAt(cell, at, fibre), weight: weight * cell.length * fibre.area }));
  });
}

function nodesOf(cell: SlopeCell, { straightAtRest }: BeamMesh): CellNodes {
  const { nodes, axisNodes, directorNodes, length } = cell;
  if (!straightAtRest || cell.isStraight) return { nodes };
  const positions = axisNodes.filter(({ kind }) => kind === "position");
  const axis = axisNodes.map((node): Vector3 =>
    node.kind === "position" ? vec.scale((length * positions.indexOf(node)) / cell.degree, vec.X) : vec.X,
  );
  return { nodes, rest: [...axis, ...directorNodes.flatMap((row, k) => row.map(() => mat.IDENTITY[k + 1]))] };
}

/** A beam as a solid. `divide` says which of the material's responses acts where, given the section's shear factor. */
export function continuumForm(
  options: ContinuumOptions,
  section: Section,
  divide: (responses: readonly Response[], shearFactor: number) => readonly Sampling[],
  context: BuildContext,
): BeamForm {
  const chosen = new Continuum(options, context);
  const plain = new Continuum({ ...options, evaluation: "quadrature" }, { ...context, warn() {} });
  const divisions = new Map<number, readonly Sampling[]>();
  const adding =
    (continuum: Continuum): BeamForm["addCell"] =>
    (cell, mesh, body) => {
      const { shearFactor } = sectionAt(section, cell.drawn, 0.5);
      if (!divisions.has(shearFactor)) divisions.set(shearFactor, divide(chosen.responses, shearFactor));
      const samplings = divisions.get(shearFactor)!;
      const massRule = gaussLegendre(cell.axisNodes.length);
      const sizes = [massRule, ...samplings.map(({ along }) => along)].flat().flatMap(({ at }) => {
        const { area, Iy, Iz } = sectionAt(section, cell.drawn, at);
        return [area, Iy, Iz];
      });
      const rule = (): CellRule => ({
        points: pointsOf(cell, section, massRule, 2),
        parts: samplings.map(({ along, across, response }) => ({
          response,
          points: pointsOf(cell, section, along, across),
        })),
      });
      continuum.addCell({ ...nodesOf(cell, mesh), signature: [cell.length, shearFactor, ...sizes], rule }, body);
    };
  return {
    addCell: adding(chosen),
    addPlainCell: adding(plain),
    state: (cell, mesh, u) => chosen.stateAt(nodesOf(cell, mesh), basisAt(cell, u, { y: 0, z: 0 })),
  };
}
