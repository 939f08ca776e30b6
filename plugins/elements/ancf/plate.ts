import {
  type BuildContext,
  define,
  type DiscretePlate,
  div,
  field,
  gaussLegendre,
  mat,
  type Motion,
  type PlateElement,
  type PlateMesh,
  type SectionForces,
  vec,
} from "../../../core/index.ts";
import { type BasisPoint, type CellRule, Continuum, CONTINUUM_KEYS, type WeightedPoint } from "../continuum/index.ts";
import { warnOfIdleOptions } from "./beam-form.ts";
import { type AncfPlateCell, type CellPoint, plateCells, squareRule } from "./plate-cell.ts";
import { perWidth } from "./plate-sheet.ts";
import { poseAt, slopesAt } from "./plate-sites.ts";
import { SplitPlate } from "./plate-split.ts";
import { MASS_RULE, PLATE_KEYS } from "./thin-plate.ts";

const DEFAULT_QUADRATURE = [5, 5, 3];
/** Exact for the linear stiffness. Fewer points leave motions that take no energy. */
const LEAST_QUADRATURE = [4, 4, 2];
/** The length over the thickness beyond which a `continuum` element is said to lock in shear. */
const SLENDER = 5;

const allNodes = ({ nodes, directors }: AncfPlateCell): { nodes: AncfPlateCell["nodes"] } => ({
  nodes: [...nodes, ...directors],
});

/** The sixteen shapes at a height above a point of the mid-surface. */
export function basisAt(cell: AncfPlateCell, u: number, v: number, height: number): BasisPoint {
  const along = (byU: 0 | 1, byV: 0 | 1): number[] => [
    ...cell.cubic(u, v, byU, byV),
    ...cell.bilinear(u, v, byU, byV).map((shape) => height * shape),
  ];
  const upwards = [...cell.nodes.map(() => 0), ...cell.bilinear(u, v, 0, 0)];
  return { shapes: along(0, 0), gradients: [along(1, 0), along(0, 1), upwards] };
}

function volumePoints(
  cell: AncfPlateCell,
  rule: readonly CellPoint[],
  layers: number,
  thickness: number,
): WeightedPoint[] {
  return rule.flatMap(({ u, v, weight }) =>
    gaussLegendre(layers).map((layer) => ({
      ...basisAt(cell, u, v, (layer.at - 0.5) * thickness),
      weight: weight * layer.weight * thickness,
    })),
  );
}

function solidMotion(
  solid: Continuum,
  thickness: number,
  cell: AncfPlateCell,
  [u, v, height]: readonly number[],
): Motion {
  const [atU, atV] = cell.isCollapsed ? [0.5, 0.5] : [u, v];
  const stateAt = (z: number): ReturnType<Continuum["stateAt"]> =>
    solid.stateAt(allNodes(cell), basisAt(cell, atU, atV, z));
  function sectionForces(): SectionForces {
    const slopes = slopesAt(cell, atU, atV);
    const layers = gaussLegendre(2).map(({ at, weight }) => {
      const z = (at - 0.5) * thickness;
      return { z, force: mat.scale(weight * thickness, stateAt(z).localStress()) };
    });
    const total = mat.add(...layers.map(({ force }) => force));
    const shear = vec.add(...slopes.map((slope, i) => vec.scale(total[i][2], slope)));
    return {
      membrane: perWidth(slopes, total),
      moment: perWidth(slopes, mat.add(...layers.map(({ z, force }) => mat.scale(z, force)))),
      shear: vec.scale(div(1, vec.norm(vec.cross(slopes[0], slopes[1]))), shear),
    };
  }
  return { ...poseAt(cell, u, v, height), ...stateAt(height), sectionForces };
}

function checkQuadrature(counts: readonly number[], isSplit: boolean, context: BuildContext): void {
  const key = "quadrature";
  if (isSplit)
    context.fail("the split energy has its own points", { key, hint: "leave it out, or add energy = continuum" });
  if (counts.every((count, k) => count >= LEAST_QUADRATURE[k])) return;
  const hint = `write at least [${LEAST_QUADRATURE.join(", ")}]`;
  context.warn("with so few points the plate is too soft, and may have motions that take no energy", { key, hint });
}

function warnOfShearLocking({ cells }: PlateMesh, thickness: number, body: BuildContext): void {
  const widest = cells.reduce((most, cell) => {
    const { du, dv } = cell.at(0.5, 0.5);
    return Math.max(most, vec.norm(du), vec.norm(dv));
  }, 0);
  if (widest <= SLENDER * thickness) return;
  const ratio = Math.round(widest / thickness);
  body.warn(`elements are up to ${ratio} times as long as thick, where the continuum energy locks in shear`, {
    key: "divisions",
    hint: "where bending matters, use more divisions, energy = split or ancf_thin_plate",
  });
}

export const ancfPlate = define("element", {
  name: "ancf_plate",
  summary:
    "A thick or thin plate or shell for large motion, with a position and three slopes at each of four nodes. " +
    "It shears, and its thickness changes.",
  source: "Mikkola and Shabana (2003); Langerholc, Slavič and Boltežar (2013)",
  family: "plate",
  conformance: {
    variants: [
      {
        options: "energy = continuum",
        notClaimed: {
          locking: "the published element locks in shear",
          convergence: "the published element is too stiff in bending unless nu is 0",
        },
      },
    ],
  },
  keys: {
    ...PLATE_KEYS,
    energy: field
      .word("`split` does not lock; `continuum` is the published solid, which does", ["split", "continuum"])
      .default("split"),
    quadrature: field
      .list(
        field
          .integer("for `continuum`, the Gauss points each way and through the thickness; [5, 5, 3]")
          .within({ min: 1, max: 12 }),
        3,
      )
      .optional(),
    ...CONTINUUM_KEYS,
  },
  create({ material, thickness, energy, quadrature, evaluation }, context): PlateElement {
    const solid = new Continuum({ material, evaluation, section: { of: "plate", energy } }, context);
    const split = solid.isSplit ? new SplitPlate(material, thickness) : undefined;
    warnOfIdleOptions({ evaluation: solid.isSplit && evaluation !== "auto" }, energy, context);
    if (quadrature) checkQuadrature(quadrature, solid.isSplit, context);
    const counts = quadrature ?? DEFAULT_QUADRATURE;
    const rule = squareRule(gaussLegendre(counts[0]), gaussLegendre(counts[1]));

    function addCell(cell: AncfPlateCell, body: BuildContext): void {
      split?.addCell(cell, body);
      const points = (): CellRule => {
        const massPoints = volumePoints(cell, MASS_RULE, 2, thickness);
        return split
          ? { points: massPoints, parts: [] }
          : { points: volumePoints(cell, rule, counts[2], thickness), massPoints };
      };
      solid.addCell({ ...allNodes(cell), signature: cell.signature, rule: points }, body);
    }

    function discretise(mesh: PlateMesh, body: BuildContext): DiscretePlate {
      const { cells, recoveryAt } = plateCells(mesh, body, true);
      if (!split) warnOfShearLocking(mesh, thickness, body);
      for (const cell of cells) addCell(cell, body);
      return {
        motion: (cell, ...at) =>
          split?.motion(cells[cell.index], at, recoveryAt(cell, at[0], at[1])) ??
          solidMotion(solid, thickness, cells[cell.index], at),
        midSurface: ({ index }) => cells[index],
      };
    }
    return { family: "plate", material, thickness, discretise };
  },
});
