import {
  type BuildContext,
  field,
  interpolate,
  mat,
  type Mat3,
  type Material,
  type Motion,
  type Node,
  type Scalar,
  type SolidBasis,
  type SolidCell,
  type SolidMesh,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { pointOf } from "../ancf/solid-basis.ts";
import { centred, combination, geometryOf } from "../continuum/geometry.ts";
import { greenStrain } from "../continuum/kinematics.ts";
import { affineBasis } from "./fit.ts";
import { type Form, formOf, measure } from "./form.ts";
import { LiquidLaw, swellingOf } from "./law.ts";
import { Pool } from "./pool.ts";

export const LIQUID_KEYS = {
  penalty: field
    .word("for a liquid: `split`, the default, holds a linear fit of the change of volume; `full` locks", [
      "split",
      "full",
    ])
    .optional(),
};

export function hasSplitPenalty(
  { material, penalty }: { material: Material; penalty: "split" | "full" | undefined },
  context: BuildContext,
): boolean {
  const detail = { key: "penalty", hint: "leave `penalty` out" };
  if (penalty && !material.fluid) context.fail("only a liquid has a penalty on its volume", detail);
  if (penalty === "full") {
    context.warn(
      "the full penalty stiffens a liquid: tetrahedra lock, and fine meshes of bricks slosh wrongly",
      detail,
    );
  }
  return penalty !== "full";
}

export interface LiquidOptions {
  readonly material: Material;
  readonly isSplit: boolean;
  readonly isHydrostatic: boolean;
}

/** The fitted change of volume at a point, and the multiplier that holds it. */
interface Anchor {
  readonly fitted: Node;
  readonly balance: Node;
}

/**
 * Makes the cells of one body a liquid. Under the split penalty the fit is linear in each cell: a brick has its own,
 * and tetrahedra share theirs at the corners, since a fit of their own would lock them.
 */
export class Liquid {
  readonly pool: Pool;
  private readonly body: BuildContext;
  private readonly bases: readonly SolidBasis[];
  private readonly law: LiquidLaw;
  private readonly forms = new Map<number, Form>();
  private readonly anchorsOfVertices = new Map<number, Anchor>();
  private readonly fittedOfCells: Node[][] = [];

  constructor(options: LiquidOptions, mesh: SolidMesh, bases: readonly SolidBasis[], body: BuildContext) {
    const { material, isSplit, isHydrostatic } = options;
    const typicalVolume = measure(mesh.shape, bases[0], 2).reduce((total, { volume }) => total + volume, 0);
    this.body = body;
    this.bases = bases;
    this.pool = new Pool(material, mesh.vertices, body.gravity, isHydrostatic);
    this.law = new LiquidLaw(this.pool.constants(isSplit, Math.cbrt(typicalVolume)), body);
    const traits = { density: material.density, typicalVolume, isThin: this.pool.isThin };
    for (const cell of mesh.cells) {
      const { likeness, nodes } = bases[cell.index];
      const form = this.forms.get(likeness) ?? formOf(mesh.shape, bases[cell.index], traits, body);
      this.forms.set(likeness, form);
      this.pool.sink(nodes);
      for (const node of nodes) body.giveDisplacement(node, this.pool.displacementOf(node));
      form.inertia(body, nodes);
      const fields = { x: nodes, y: nodes, z: nodes };
      if (material.viscosity) body.addIntegral({ fields, points: form.coarse, physics: this.law.friction });
      if (isSplit) this.addSplitPenalty(cell, form);
      else body.addIntegral({ fields, points: form.points, physics: this.law.compression });
    }
    body.addWaves(this.pool.waves);
    body.addGuard({
      report: "inverted",
      message: "an element of the liquid turns inside out",
      hint: "a mesh that moves with the liquid cannot represent breaking, splashing or lasting swirl; the results until then are kept",
    });
  }

  readonly state = ({ index }: SolidCell, local: Vector3): Pick<Motion, "stress" | "strain"> => {
    const basis = this.bases[index];
    const moved = (): Vec3[] =>
      geometryOf(basis)(pointOf(basis, local)).slopes.map((slopes) => interpolate(basis.nodes, slopes));
    const stress = (): Mat3 => {
      const [x, y, z] = moved();
      return this.law.stress(mat.fromColumns(x, y, z), this.fittedAt(index, local));
    };
    return { stress, strain: () => greenStrain({ drawn: mat.IDENTITY, moved: moved(), isPrestrained: false }) };
  };

  private fittedAt(cell: number, local: Vector3): Scalar {
    const [basis, fitted] = [this.bases[cell], this.fittedOfCells[cell]];
    if (!fitted) return 0;
    const position = combination(centred(basis.nodes), basis.at(local).shapes);
    return interpolate(fitted, affineBasis(this.forms.get(basis.likeness)!.anchors)(position))[0];
  }

  private addSplitPenalty({ index, corners }: SolidCell, form: Form): void {
    const { body, law, pool } = this;
    const { nodes } = this.bases[index];
    const starts = form.anchors.map((at) => -pool.pressureAt(vec.add(nodes[0].reference, at)) / pool.bulkModulus);
    const anchors = starts.map((start, k) => this.anchorAt(corners.length === 4 ? corners[k] : undefined, start));
    const [fitted, balance] = [anchors.map((anchor) => anchor.fitted), anchors.map((anchor) => anchor.balance)];
    const sunk = nodes.map((node) => pool.displacementOf(node));
    const points = form.points.map(({ weight, shapes }) => {
      const [x, y, z] = [shapes.x, shapes.y, shapes.z].map((slopes) => combination(sunk, slopes));
      const wanted = starts.reduce((total, start, k) => total + start * shapes.fitted[k], 0);
      return { weight, shapes, data: { misfit: (swellingOf(mat.fromColumns(x, y, z)) as number) - wanted } };
    });
    const fields = { x: nodes, y: nodes, z: nodes };
    body.addIntegral({ fields: { ...fields, warp: nodes, fitted, balance }, points, physics: law.compression });
    this.fittedOfCells[index] = fitted;
  }

  private anchorAt(vertex: number | undefined, start: number): Anchor {
    const known = vertex === undefined ? undefined : this.anchorsOfVertices.get(vertex);
    if (known) return known;
    const anchor = { fitted: this.body.node("other", 1), balance: this.body.constraintRow("angles") };
    this.body.giveDisplacement(anchor.fitted, [start]);
    if (vertex !== undefined) this.anchorsOfVertices.set(vertex, anchor);
    return anchor;
  }
}
