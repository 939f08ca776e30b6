import {
  add,
  type BeamCell,
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  mat,
  mul,
  parameter,
  type Physics,
  rate,
  type Scalar,
  type Section,
  type SectionMatrices,
  type SectionPlace,
  type SectionPoint,
  type Six,
  sum,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { axialViscosity } from "../materials/response.ts";
import { type Matrix6, matrix6, sectionMatrices, times6 } from "./matrices.ts";
import { type NodeLists, type Sampling, type Values, valuesAt } from "./points.ts";

/** A cell reads its section this far inside its ends, so that at a step it finds its own and not its neighbour's. */
const INSET = 1e-9;

/** A point of a quadrature rule over a cell. */
export interface Place {
  readonly at: number;
  readonly weight: number;
  /** The length that the element gives the beam here per true length, if it cuts the corners of a curve. */
  readonly stretch?: number;
}

/** One evaluation of an element's kinematics. It gives the strains at one or more places, which are part of a rule. */
export interface StrainPoint extends Sampling {
  readonly places: readonly Place[];
}

/** The change of the six strains since the beam was drawn, for each place of a point. It is traced once. */
export type StrainsOf = (fields: Values, data: Values) => readonly Six[];

/** A cross-section at a quadrature point, in its own axes. */
export interface SectionState {
  readonly at: number;
  readonly strains: Six;
  readonly resultants: Six;
}

export interface LawOptions {
  /** Changes the stiffness that the element uses, as a treatment of shear does. */
  stiffness?(matrix: Matrix6, cell: BeamCell, u: number): Matrix6;
}

type Entry = readonly [number, number];
type Pointwise = (fields: Values, data: Values) => Physics;

const ENTRIES = [0, 1, 2, 3, 4, 5].flatMap((i) => [0, 1, 2, 3, 4, 5].slice(i).map((j): Entry => [i, j]));

const users = new WeakMap<Section, Set<string>>();

/** Whether this body has read the whole of the section and its material, through a `SectionLaw`. */
export const usesSectionLaw = (section: Section, body: string): boolean => users.get(section)?.has(body) ?? false;

const prebent = (strains: Six, [y = 0, z = 0]: readonly Scalar[]): Six =>
  strains.map((strain, k) => add(strain, [0, 0, 0, 0, y, z][k]));

function elasticPoint({ stiffness }: SectionPlace): SectionPoint {
  return (strains) => {
    const resultants = times6(stiffness, strains);
    return {
      resultants,
      physics: { strainEnergy: mul(0.5, sum(resultants.map((force, k) => mul(force, strains[k])))) },
    };
  };
}

function weighted(weight: Scalar, physics: ReturnType<SectionPoint>["physics"]): Physics {
  const { strainEnergy, dissipation, forces = [], reports = {} } = physics;
  const scaled = (value: Scalar | Vec3): Scalar | Vec3 =>
    Array.isArray(value) ? vec.scale(weight, value as Vec3) : mul(weight, value as Scalar);
  return {
    ...physics,
    strainEnergy: mul(weight, strainEnergy ?? 0),
    dissipation: dissipation === undefined ? undefined : mul(weight, dissipation),
    forces: forces.map(({ value, along }) => ({ value: scaled(value), along })),
    reports: { ...reports, strainEnergy: mul(weight, reports.strainEnergy ?? 0) },
  };
}

/**
 * The energy, mass and section forces of a stretch of beam, from its generalised strains. It adds the curvature of a
 * beam that is straight at rest. The beam body turns the material's damping into a damper on this energy.
 */
export class SectionLaw {
  private readonly props: BeamProps;
  private readonly mesh: BeamMesh;
  private readonly body: BuildContext;
  private readonly options: LawOptions;
  private readonly traced = new Map<StrainsOf, Map<string, Pointwise>>();

  constructor(props: BeamProps, mesh: BeamMesh, body: BuildContext, options: LawOptions = {}) {
    this.props = props;
    this.mesh = mesh;
    this.body = body;
    this.options = options;
    users.set(props.section, (users.get(props.section) ?? new Set<string>()).add(body.name));
  }

  /** The stiffness and mass at a fraction of a cell. */
  matricesAt(cell: BeamCell, u: number): SectionMatrices {
    return sectionMatrices(this.props.material, this.props.section, this.lengthAt(cell, u));
  }

  /** The stiffness that the element uses. */
  stiffnessAt(cell: BeamCell, u: number): Matrix6 {
    const { stiffness } = this.matricesAt(cell, u);
    return this.options.stiffness?.(stiffness, cell, u) ?? stiffness;
  }

  /** Adds the internal forces of a cell. The result gives the state at each place, in order, for sites. */
  add(cell: BeamCell, fields: NodeLists, points: readonly StrainPoint[], strainsOf: StrainsOf): () => SectionState[] {
    const each = <T>(use: (place: Place, strains: Six) => T): T[] =>
      points.flatMap((point) => {
        const strains = strainsOf(...valuesAt(fields, point));
        return point.places.map((place, k) =>
          use(place, prebent(strains[k], this.prebend(cell, place).map(parameter))),
        );
      });
    if (this.props.material.sectionPoint) {
      const states = each((place, strains) => this.addPoint(cell, place, strains));
      return () => states;
    }
    this.addElastic(cell, fields, points, strainsOf);
    let states: SectionState[] | undefined;
    return () => (states ??= each(({ at }, strains) => ({ at, strains, resultants: this.resist(cell, at, strains) })));
  }

  /** Adds one place as a term of its own, so that a site can read what it remembers. */
  addPoint(cell: BeamCell, { at, weight }: Place, strains: Six): SectionState {
    const { material, section } = this.props;
    const place = { section, s: this.lengthAt(cell, at), stiffness: this.stiffnessAt(cell, at) };
    const { resultants, physics } = (material.sectionPoint?.(place, this.body) ?? elasticPoint(place))(strains);
    this.body.addTerm(weighted(parameter(weight * cell.length), physics));
    const viscous = this.viscous(cell, at, strains);
    return { at, strains, resultants: resultants.map((resultant, k) => add(resultant, viscous[k])) };
  }

  private lengthAt(cell: BeamCell, u: number): number {
    return cell.at(Math.min(Math.max(u, INSET), 1 - INSET)).s;
  }

  private prebend(cell: BeamCell, { at, stretch = 1 }: Place): number[] {
    if (!this.mesh.straightAtRest) return [];
    const { axes, curvature } = cell.at(at);
    const [, towardsY, towardsZ] = mat.apply(mat.transpose(axes), curvature);
    return [-towardsZ / stretch, towardsY / stretch];
  }

  private resist(cell: BeamCell, u: number, strains: Six): Six {
    const viscous = this.viscous(cell, u, strains);
    return times6(this.stiffnessAt(cell, u), strains).map((force, k) => add(force, viscous[k]));
  }

  private viscous(cell: BeamCell, u: number, strains: Six): Six {
    const { material } = this.props;
    const time = material.viscosity || material.retardation ? axialViscosity(material) / material.youngsModulus : 0;
    const rates = time === 0 ? [] : rate(strains);
    return times6(
      this.stiffnessAt(cell, u),
      strains.map((_, k) => mul(time, rates[k] ?? 0)),
    );
  }

  private addElastic(cell: BeamCell, fields: NodeLists, points: readonly StrainPoint[], strainsOf: StrainsOf): void {
    const matrices = points.map(({ places }) => places.map(({ at }) => this.stiffnessAt(cell, at)));
    const all = matrices.flat();
    const entries = ENTRIES.filter(([i, j]) => all.some((matrix) => matrix[i][j] !== 0));
    const withLaw = ({ shapes, data, places }: StrainPoint, p: number): Sampling & { weight: number } => {
      const own = { ...data };
      places.forEach((place, k) => {
        own[`stiffness ${k}`] = entries.map(([i, j]) => place.weight * matrices[p][k][i][j]);
        own[`prebend ${k}`] = this.prebend(cell, place);
      });
      return { weight: cell.length, shapes, data: own };
    };
    this.body.addIntegral({ fields, points: points.map(withLaw), physics: this.physicsOf(strainsOf, entries) });
  }

  /** Entries that are zero cost nothing, so each pattern has its own function. */
  private physicsOf(strainsOf: StrainsOf, entries: readonly Entry[]): Pointwise {
    const byPattern = this.traced.get(strainsOf) ?? new Map<string, Pointwise>();
    this.traced.set(strainsOf, byPattern);
    const pattern = entries.join();
    if (!byPattern.has(pattern)) {
      const index = matrix6((i, j) => entries.findIndex(([a, b]) => a === Math.min(i, j) && b === Math.max(i, j)));
      byPattern.set(pattern, (fields, data) => {
        const doubled = strainsOf(fields, data).flatMap((change, k) => {
          const strains = prebent(change, data[`prebend ${k}`]);
          const stiffness = index.map((row) => row.map((n) => data[`stiffness ${k}`][n] ?? 0));
          return times6(stiffness, strains).map((force, i) => mul(force, strains[i]));
        });
        return { strainEnergy: mul(0.5, sum(doubled)) };
      });
    }
    return byPattern.get(pattern)!;
  }
}
