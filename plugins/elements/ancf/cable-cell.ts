import {
  type BeamCell,
  div,
  type QuadratureRule,
  hermite,
  interpolate,
  type Material,
  type Node,
  parameter,
  type Scalar,
  type Section,
  square,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import type { SectionState } from "../../sections/law.ts";

export type Derivative = 0 | 1 | 2;

/** A cell reads its section this far inside its ends, so that at a step it finds its own and not its neighbour's. */
const INSET = 1e-9;

export interface Strains {
  readonly stretch: Scalar;
  /** The rate at which the tangent turns, by undeformed length, in world axes. */
  readonly curvature: Vec3;
}

/** Measures in which stretching a curved cable does not bend it. */
export function strainsOf(slope: Vec3, bend: Vec3): Strains {
  const stretch = vec.norm(slope);
  return { stretch, curvature: vec.scale(square(div(1, stretch)), vec.cross(slope, bend)) };
}

/** What all the cells of one mesh have in common. */
export interface CableProperties {
  readonly material: Material;
  readonly section: Section;
  readonly dimension: number;
  readonly straightAtRest: boolean;
  readonly strainRule: QuadratureRule;
}

/** The unknowns of one cell, and its undeformed shape as the Hermite curve through its ends. */
export class CableCell {
  readonly nodes: readonly Node[];
  readonly length: number;
  /** At its strain points, if the material is inelastic. */
  states: readonly SectionState[] | undefined;
  private readonly start: number;
  private readonly isStraight: boolean;
  private readonly properties: CableProperties;

  constructor(cell: BeamCell, nodes: readonly Node[], properties: CableProperties) {
    const middle = cell.at(0.5);
    this.nodes = nodes;
    this.length = cell.length;
    this.start = middle.s - cell.length / 2;
    this.properties = properties;
    this.isStraight =
      vec.norm(middle.curvature) === 0 && nodes[1].reference.every((part, k) => part === nodes[3].reference[k]);
  }

  get strainRule(): QuadratureRule {
    return this.properties.strainRule;
  }

  shapes(u: number, derivative: Derivative): number[] {
    return hermite(u, this.length, derivative);
  }

  /** A derivative of the undeformed position, with as many components as the model has. */
  reference(u: number, derivative: Derivative): number[] {
    const { nodes } = this;
    // Exact values on a straight piece let all its elements share their numbers.
    if (this.isStraight && derivative > 0)
      return (derivative === 1 ? nodes[1].reference : vec.ZERO).slice(0, this.properties.dimension);
    const shapes = this.shapes(u, derivative);
    const component = (k: number): number => nodes.reduce((total, node, a) => total + shapes[a] * node.reference[k], 0);
    return this.properties.dimension === 2 ? [component(0), component(1)] : [component(0), component(1), component(2)];
  }

  /** A derivative of the position by undeformed length. Inside a cell no number folds, so that sites share kernels. */
  current(u: number, derivative: Derivative): Vec3 {
    return vec.add(unfolded(this.reference(u, derivative), u), interpolate(this.nodes, this.shapes(u, derivative)));
  }

  /** The stiffnesses, and the stretch and the planar curvature at which the cable is free of stress. */
  elasticity(u: number): Record<"EA" | "EI" | "restStretch" | "restCurvature", number> {
    const { material, section, straightAtRest } = this.properties;
    const { area, Iz } = section.at(this.start + Math.min(Math.max(u, INSET), 1 - INSET) * this.length);
    const [EA, EI] = [material.youngsModulus * area, material.youngsModulus * Iz];
    if (this.isStraight) return { EA, EI, restStretch: 1, restCurvature: 0 };
    const { stretch, curvature } = strainsOf(vec.from(this.reference(u, 1)), vec.from(this.reference(u, 2)));
    return { EA, EI, restStretch: stretch as number, restCurvature: straightAtRest ? 0 : (curvature as Vector3)[2] };
  }

  massPerLength(u: number): number {
    return this.properties.material.density * this.properties.section.at(this.start + u * this.length).area;
  }
}

/** Undeformed values at a fraction of a cell: plain on a node, where a support may then be eliminated. */
export const unfolded = (values: readonly number[], u: number): Vec3 =>
  vec.from<Scalar>(u === 0 || u === 1 ? values : values.map(parameter));
