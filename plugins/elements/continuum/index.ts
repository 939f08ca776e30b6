import {
  add,
  type BuildContext,
  div,
  field,
  interpolate,
  mat,
  type Mat3,
  type Material,
  type Motion,
  parameter,
  sqrt,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { rightCauchyGreen } from "../../materials/response.ts";
import { carried, tensorOf } from "../../materials/voigt.ts";
import { Behaviour, type Response } from "./behaviour.ts";
import { type Evaluation, InternalForces } from "./forces.ts";
import { type BasisPoint, type CellNodes, geometryOf, shapeKey, type WeightedPoint } from "./geometry.ts";
import { inertiaOf } from "./inertia.ts";
import { type Gradients, greenStrain } from "./kinematics.ts";
import { addWitness, FLOW_HISTORY, flowPhysics } from "./plasticity.ts";
import { byQuadrature, type CellTerm, type PointPhysics, type VolumePoint } from "./quadrature.ts";

export type { Response } from "./behaviour.ts";
export type { BasisPoint, CellNodes, WeightedPoint } from "./geometry.ts";

/** The keys that every continuum element has. */
export const CONTINUUM_KEYS = {
  evaluation: field
    .word("how the elastic forces are found; `auto` takes the faster", ["auto", "invariants", "quadrature"])
    .default("auto"),
};

export interface ContinuumOptions {
  readonly material: Material;
  readonly evaluation: Evaluation;
  /** Left out for a solid, which has no section to lock. */
  readonly section?: { readonly of: "beam" | "plate"; readonly energy: "split" | "continuum" };
  /** In a planar model, which of the two is zero across the plane. The default is the stress. */
  readonly plane?: "stress" | "strain";
}

/** Some points, and what the material does there. Keep one `response` object for all cells: it is traced once. */
export interface Part {
  readonly points: readonly WeightedPoint[];
  readonly response: Response;
}

export interface CellRule {
  /** All through the cell. */
  readonly points: readonly WeightedPoint[];
  /** For `split`: on the centre line or mid-surface, each weighted with its whole section. */
  readonly centre?: readonly WeightedPoint[];
  /** For the mass, if not `points`. */
  readonly massPoints?: readonly WeightedPoint[];
  /** An element's own division of the energy, in place of the material at `points` and `centre`. */
  readonly parts?: readonly Part[];
}

export interface Cell extends CellNodes {
  /** Every number that `rule` depends on, such as the cell's lengths and its section. */
  readonly signature: readonly number[];
  /** Called once for all the cells that have the same signature and differ by a translation alone. */
  rule(): CellRule;
}

/** Functions, since most sites need none. Spread it into a `Motion`. */
export interface MaterialState {
  /** From the local axes of the stress-free cell to world axes. */
  readonly deformationGradient: () => Mat3;
  /** The Green strain, in the world axes of the undeformed model. */
  readonly strain: () => Mat3;
  /** The Cauchy stress, elastic and viscous, in world axes. */
  readonly stress: () => Mat3;
  /** The second Piola-Kirchhoff stress, in local axes. */
  readonly localStress: () => Mat3;
}

/** Gives cells their mass, weight and internal forces. Make one in an element's `create`, for all its cells. */
export class Continuum {
  /** Whether cells need `centre` points. A material with a nonlinear law cannot be split. */
  readonly isSplit: boolean;
  /** What acts at a rule's `points`, and if it is split, at its `centre`. */
  readonly responses: readonly Response[];
  private readonly material: Material;
  private readonly behaviour: Behaviour;
  private readonly forces: InternalForces;
  private readonly flow: PointPhysics | undefined;
  private readonly terms = new Map<string, CellTerm[]>();

  constructor({ material, evaluation, section, plane = "stress" }: ContinuumOptions, context: BuildContext) {
    const isPlaneStress = context.space === "planar" && plane === "stress";
    if (!isPlaneStress && !material.stiffness && material.poissonsRatio === 0.5) {
      context.fail("with nu = 0.5 the material has no finite stiffness against a change of volume", {
        key: "material",
        hint: "write nu = 0.499 or less",
      });
    }
    const { inelastic } = material;
    if (inelastic && !inelastic.solid) {
      context.fail(`a solid cannot follow a material of the type ${inelastic.name}`, {
        key: "material",
        hint: "use an elastic, hyperelastic or elastic_plastic material here, or a bar or beam",
      });
    }
    this.flow = inelastic?.solid && flowPhysics(inelastic.solid);
    this.material = material;
    this.behaviour = new Behaviour(material, isPlaneStress);
    this.forces = new InternalForces(material, this.behaviour, evaluation, context);
    this.isSplit = section?.energy === "split" && !material.law;
    this.responses = this.isSplit ? this.behaviour.split(section!.of) : [this.behaviour.whole];
    if (section && !this.isSplit) this.warnOfLocking(section, context);
  }

  addCell(cell: Cell, body: BuildContext): void {
    const key = shapeKey(cell, cell.signature);
    if (!this.terms.has(key)) this.terms.set(key, this.prepare(cell, body));
    for (const addTo of this.terms.get(key)!) addTo(body, cell.nodes);
  }

  /** The state at a point of a cell. If the energy is split, `centre` is the point in the middle of its section. */
  stateAt(cell: CellNodes, point: BasisPoint, centre = point, responses = this.responses): MaterialState {
    const { behaviour } = this;
    const localStress = (): Mat3 => {
      const parts = responses.map((response, k) =>
        behaviour.stress(response, greenStrain(gradientsAt(cell, k === 0 ? point : centre))),
      );
      return tensorOf(
        parts[0].map((_, i) => add(...parts.map((part) => part[i]))),
        1,
      );
    };
    const deformationGradient = (): Mat3 => {
      const gradients = gradientsAt(cell, point);
      const [x, y, z] = gradients.drawn.map((column, i) => vec.add(column, gradients.moved[i]));
      const thickness = (): Vec3 => [0, 0, sqrt(rightCauchyGreen(behaviour.complete(greenStrain(gradients)))[2][2])];
      return mat.fromColumns(x, y, z ?? thickness());
    };
    const strain = (): Mat3 => {
      const gradients = gradientsAt(cell, point);
      const x = vec.unit(gradients.drawn[0]);
      const y = vec.unit(vec.reject(gradients.drawn[1], x));
      return carried(mat.fromColumns(x, y, vec.cross(x, y)), behaviour.complete(greenStrain(gradients)));
    };
    const stress = (): Mat3 => {
      const F = deformationGradient();
      return mat.scale(div(1, mat.determinant(F)), carried(F, localStress()));
    };
    return { deformationGradient, strain, stress, localStress };
  }

  /** The state at a point of a solid. Plastic flow makes its stress depend on its past. */
  solidStateAt(cell: CellNodes, point: BasisPoint): Pick<Motion, "stress" | "strain" | "plasticState"> {
    const { stress, strain, deformationGradient } = this.stateAt(cell, point);
    const flow = this.material.inelastic?.solid;
    if (!flow) return { stress, strain };
    const plasticState: Motion["plasticState"] = (context) => {
      const state = addWitness(flow, greenStrain(gradientsAt(cell, point)), context);
      const F = deformationGradient();
      const relief = mat.scale(div(1, mat.determinant(F)), carried(F, tensorOf(state.stress, 1)));
      return { stress: mat.add(stress(), relief), plasticStrain: state.accumulated };
    };
    return { strain, plasticState };
  }

  private prepare(cell: Cell, body: BuildContext): CellTerm[] {
    const { points, centre = [], massPoints = points, parts } = cell.rule();
    const geometryAt = geometryOf(cell);
    const measured = (point: WeightedPoint): VolumePoint => {
      const geometry = geometryAt(point);
      if (!(geometry.jacobian > 0)) {
        body.fail("an element is turned inside out when free of stress", {
          hint: "make the body thinner than its radius of curvature, or use more divisions",
        });
      }
      return { ...geometry, volume: point.weight * geometry.jacobian };
    };
    const ownParts = parts ?? this.responses.map((response, k) => ({ response, points: k === 0 ? points : centre }));
    if (ownParts.some((part) => part.points.length === 0))
      throw new TypeError("a part of a cell's energy has no points");
    const terms = this.forces.termsOf(
      cell,
      ownParts.map((part) => ({ ...part, points: part.points.map(measured) })),
    );
    if (this.flow) terms.push(byQuadrature(points.map(measured), this.flow, FLOW_HISTORY));
    const { density } = this.material;
    if (density === 0) return terms;
    const masses = massPoints.map((point) => ({ mass: density * measured(point).volume, shapes: point.shapes }));
    return [...terms, inertiaOf(masses, cell.nodes)];
  }

  private warnOfLocking({ of, energy }: NonNullable<ContinuumOptions["section"]>, context: BuildContext): void {
    const [through] = this.behaviour.split(of);
    const ratios = (of === "beam" ? [0] : [0, 1]).map(
      (i) => this.behaviour.whole.moduli!.stiffness[i][i] / through.moduli!.stiffness[i][i],
    );
    const ratio = Math.max(...ratios);
    if (ratio < 1 + 1e-6) return;
    const excess =
      ratio < 2 ? `${Number((100 * (ratio - 1)).toPrecision(2))} %` : `${Number(ratio.toPrecision(3))} times`;
    const locks = `locks when nu is not 0: the ${of} is ${excess} too stiff in bending, however fine the mesh`;
    if (energy === "continuum" && !this.material.law) {
      return context.warn(`the continuum energy ${locks}`, { key: "energy", hint: "write energy = split" });
    }
    context.warn(`a nonlinear material needs the continuum energy, which ${locks}`, {
      key: "material",
      hint: "where bending matters and strains are small, use an elastic material with energy = split",
    });
  }
}

function gradientsAt(cell: CellNodes, point: BasisPoint): Gradients {
  const { slopes, drawn } = geometryOf(cell)(point);
  return {
    drawn: slopes.map((_, i) => vec.from(mat.column(drawn, i).slice(0, slopes.length).map(parameter))),
    moved: slopes.map((list) => interpolate(cell.nodes, list)),
    isPrestrained: cell.rest !== undefined,
  };
}
