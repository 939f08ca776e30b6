import {
  type BuildContext,
  define,
  type DiscretePlate,
  div,
  field,
  gaussLegendre,
  interpolate,
  mat,
  type Mat3,
  type Motion,
  type Node,
  type Physics,
  type PlateElement,
  type PlateMesh,
  type Scalar,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { inertiaOf } from "../continuum/inertia.ts";
import type { CellTerm } from "../continuum/quadrature.ts";
import {
  type AncfPlateCell,
  type CellPoint,
  mixed,
  onceForEachShape,
  plateCells,
  type Recovery,
  squareRule,
} from "./plate-cell.ts";
import { membraneStrain, type Moved, now, Sheet, type SheetStrains } from "./plate-sheet.ts";
import { movedAt, poseAt, type SheetPoint, sheetPointAt, sheetState, slopesAt } from "./plate-sites.ts";

/** Exact for the mass of a flat cell. */
export const MASS_RULE = squareRule(gaussLegendre(4));

export const PLATE_KEYS = {
  material: field.reference("what it is made of; its own axes are the plate's", "material"),
  thickness: field.number("its thickness", "m").positive(),
};

/** The first and second derivatives of the position by the lengths along the two local tangents. */
const NAMES = ["d1", "d2", "d11", "d22", "d12"] as const;
type Name = (typeof NAMES)[number];
type Data<T> = Record<Name | "curvature", readonly T[]>;

const byName = <T>(values: readonly T[]): Record<Name, T> =>
  Object.fromEntries(NAMES.map((name, k) => [name, values[k]])) as Record<Name, T>;
const fieldsOf = (nodes: readonly Node[]): Record<Name, readonly Node[]> => byName(NAMES.map(() => nodes));

function strainsOf(fields: Record<Name, Vec3>, data: Data<Scalar>): SheetStrains {
  const [first, second, ...bends] = NAMES.map((name): Moved => [vec.from(data[name]), fields[name]]);
  const area = vec.cross(now(first), now(second));
  const normal = vec.scale(div(1, vec.norm(area)), area);
  const curvature = vec.from(bends.map((bend) => vec.dot(normal, now(bend))));
  return { membrane: membraneStrain(first, second), bending: vec.sub(vec.from(data.curvature), curvature) };
}

function pointOf(
  cell: AncfPlateCell,
  { u, v, weight }: CellPoint,
): { weight: number; shapes: Record<Name, number[]>; data: Data<number> } {
  const frame = cell.frame(u, v);
  const [a, b] = frame.rates;
  const second = [cell.cubic(u, v, 2, 0), cell.cubic(u, v, 0, 2), cell.cubic(u, v, 1, 1)];
  const bends = [
    [a, a],
    [b, b],
    [a, b],
  ].map(([p, q]) => mixed([p[0] * q[0], p[1] * q[1], p[0] * q[1] + p[1] * q[0]], second));
  const [first, across, normal] = mat.transpose(frame.axes);
  const drawn = bends.map((shapes) => cell.derivative(shapes));
  return {
    weight: weight * frame.area,
    shapes: byName([...cell.slopes(u, v, frame), ...bends]),
    data: { ...byName([first, across, ...drawn]), curvature: drawn.map((bend) => vec.dot(normal, bend)) },
  };
}

function strainsAt(cell: AncfPlateCell, u: number, v: number): SheetStrains {
  const { shapes, data } = pointOf(cell, { u, v, weight: 1 });
  return strainsOf(byName(NAMES.map((name) => interpolate(cell.nodes, shapes[name]))), data);
}

function motionOf(sheet: Sheet, cell: AncfPlateCell, [u, v, height]: readonly number[], recover: Recovery): Motion {
  const point = (): SheetPoint => sheetPointAt(cell, u, v, strainsAt);
  const shear = (): Vec3 => recover((near) => shearOf(sheet, near));
  return { ...poseAt(cell, u, v, height), ...sheetState(sheet, point, height, shear) };
}

/** The divergence of the moment in the middle of a cell, which is all that its cubic knows of the shear force. */
function shearOf(sheet: Sheet, cell: AncfPlateCell): Vec3 {
  const [low, high] = gaussLegendre(2).map(({ at }) => at);
  const momentAt = (u: number, v: number): Mat3 => sheet.resultants(strainsAt(cell, u, v), slopesAt(cell, u, v)).moment;
  const rise = (to: Mat3, from: Mat3): Mat3 => mat.scale(1 / (high - low), mat.add(to, mat.scale(-1, from)));
  const rises = [rise(momentAt(high, 0.5), momentAt(low, 0.5)), rise(momentAt(0.5, high), momentAt(0.5, low))];
  const [du, dv] = [cell.cubic(0.5, 0.5, 1, 0), cell.cubic(0.5, 0.5, 0, 1)].map((shapes) => now(movedAt(cell, shapes)));
  const area = vec.cross(du, dv);
  const duals = [vec.cross(dv, area), vec.cross(area, du)];
  const divergence = vec.add(...rises.map((tensor, k) => mat.apply(tensor, duals[k])));
  return vec.reject(vec.scale(div(1, vec.dot(area, area)), divergence), vec.unit(area));
}

export const ancfThinPlate = define("element", {
  name: "ancf_thin_plate",
  summary:
    "A Kirchhoff plate or shell for large motion, with a position and two slopes at each of four nodes. " +
    "It has no transverse shear.",
  source: "Dmitrochenko and Pogorelov (2003); Dufva and Shabana (2005)",
  family: "plate",
  keys: PLATE_KEYS,
  create({ material, thickness }): PlateElement {
    const sheet = new Sheet(material, thickness);
    const physics = (fields: Record<Name, Vec3>, data: Data<Scalar>): Physics => sheet.physics(strainsOf(fields, data));
    const termsOf = onceForEachShape((cell): CellTerm[] => {
      const points = cell.rule.map((point) => pointOf(cell, point));
      const elasticity: CellTerm = (body, nodes) => body.addIntegral({ fields: fieldsOf(nodes), points, physics });
      if (material.density === 0) return [elasticity];
      const masses = MASS_RULE.map(({ u, v, weight }) => ({
        mass: material.density * thickness * weight * cell.frame(u, v).area,
        shapes: cell.cubic(u, v, 0, 0),
      }));
      return [elasticity, inertiaOf(masses, cell.nodes)];
    });

    function discretise(mesh: PlateMesh, body: BuildContext): DiscretePlate {
      const { cells, recoveryAt } = plateCells(mesh, body, false);
      for (const cell of cells) for (const addTo of termsOf(cell)) addTo(body, cell.nodes);
      return {
        motion: (cell, u, v, height) => motionOf(sheet, cells[cell.index], [u, v, height], recoveryAt(cell, u, v)),
        midSurface: ({ index }) => cells[index],
      };
    }
    return { family: "plate", material, thickness, discretise };
  },
});
