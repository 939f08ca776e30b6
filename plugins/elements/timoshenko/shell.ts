import {
  add,
  type BuildContext,
  define,
  type DiscretePlate,
  field,
  type Matrix3,
  mul,
  parameter,
  type Physics,
  type PlateElement,
  type PlateMesh,
  type PlateVertex,
  type Scalar,
  square,
  sum,
  vec,
  type Vec3,
  withRayleigh,
} from "../../../core/index.ts";
import { axialViscosity } from "../../materials/response.ts";
import { snap } from "../../common/geometry.ts";
import { scaledPhysics, Sheet } from "../ancf/plate-sheet.ts";
import { PLATE_KEYS } from "../ancf/thin-plate.ts";
import { inertiaOf } from "../continuum/inertia.ts";
import { fromUnit } from "../rods/turns.ts";
import { energyOf, upperTriangle } from "./frame-energy.ts";
import { areaAt, bilinear, GAUSS_POINTS, type Outline, PARTS, ShellCell, type ShellVertex } from "./shell-cell.ts";
import { samplesOf, type ShearOptions } from "./shell-shear.ts";
import { ShellSites, type StiffCell } from "./shell-sites.ts";
import { type ShellStiffness, shellStiffness } from "./shell-stiffness.ts";
import { geometryOf, type ShellGeometry, shellStrains } from "./shell-strains.ts";

const FAULTS = {
  selective: "leaves two motions of each element without stiffness, so results may zigzag",
  full: "locks, so a thin shell is far too stiff",
};

/** The inertia of a turn about the normal, as a share of that of the others. It only keeps the mass regular. */
const DRILLING_INERTIA = 1e-8;

type Fields = Record<"xi" | "eta" | "twist" | `turn${0 | 1 | 2 | 3}`, Vec3>;
type Data = ShellGeometry & Record<"diagonal" | "bending" | "shear", readonly Scalar[]> & { area: Scalar };
type Pointwise = (fields: Fields, data: Data) => Physics;

const SHAPES = { xi: PARTS.xi, eta: PARTS.eta, twist: PARTS.twist, turn0: [1], turn1: [1], turn2: [1], turn3: [1] };

function physicsOf(sheet: Sheet, options: ShearOptions): Pointwise {
  const retardation = axialViscosity(options.material) / options.material.youngsModulus;
  return ({ xi, eta, twist, turn0, turn1, turn2, turn3 }, data) => {
    const motion = { parts: [xi, eta, twist], turns: [turn0, turn1, turn2, turn3].map(fromUnit) };
    const strains = shellStrains(motion, data, samplesOf(options));
    const single = [...strains.rises.slice(0, 2), ...strains.drilling];
    const strainEnergy = add(
      sum(single.map((strain, k) => mul(mul(0.5, data.diagonal[k]), square(strain)))),
      energyOf(data.bending, strains.rises.slice(2)),
      energyOf(data.shear, strains.shear),
    );
    const rest = withRayleigh({ strainEnergy }, { mass: 0, stiffness: retardation });
    return scaledPhysics(1, [scaledPhysics(data.area, [sheet.physics(strains)]), rest]);
  };
}

function addElasticity({ cell, stiffness }: StiffCell, physics: Pointwise, body: BuildContext): void {
  const { nodes, directors, area } = cell;
  const [turn0, turn1, turn2, turn3] = directors.map((node) => [node]);
  const [bending, shear] = [stiffness.bending, stiffness.shear].map(upperTriangle);
  const data = { ...geometryOf(cell), area, diagonal: stiffness.diagonal, bending, shear };
  const fields = { xi: nodes, eta: nodes, twist: nodes, turn0, turn1, turn2, turn3 };
  body.addIntegral({ fields, points: [{ weight: 1, shapes: SHAPES, data }], physics });
}

/** The mass of the mid-surface is consistent, and the rotary inertia of the thickness is lumped at the nodes. */
function addInertia(cells: readonly ShellCell[], { material, thickness }: ShearOptions, body: BuildContext): void {
  const masses = new Map<ShellVertex, number>();
  for (const cell of cells) {
    const points = GAUSS_POINTS.map((point) => ({
      mass: material.density * thickness * areaAt(cell, point),
      shapes: bilinear((1 + point[0]) / 2, (1 + point[1]) / 2).value,
    }));
    inertiaOf(points, cell.nodes)(body, cell.nodes);
    cell.vertices.forEach((vertex, k) => {
      const total = points.reduce((all, { mass, shapes }) => all + mass * shapes[k], masses.get(vertex) ?? 0);
      masses.set(vertex, total);
    });
  }
  for (const [{ rotation, axes }, mass] of masses) {
    const spins = axes.map((axis) => vec.dot(vec.from(axis.map(parameter)), vec.from(rotation.velocity)));
    const squares = spins.map((spin, k) => mul(k < 2 ? 1 : DRILLING_INERTIA, square(spin)));
    body.addTerm({ kineticEnergy: mul(parameter((mass * thickness ** 2) / 24), sum(squares)) });
  }
}

function vertexOf({ position, directions: [first], normal }: PlateVertex, body: BuildContext): ShellVertex {
  const axes: Matrix3 = [first, snap(vec.cross(normal, first)), normal];
  return { position: body.node("position", position), rotation: body.node("rotation"), axes };
}

function remembered<T>(known: Map<string, T>, key: string, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}

function likeness({ sides: [a, b], taper }: Outline): string {
  // The offset keeps round numbers away from where the rounding flips.
  return [Math.log(a[0]), Math.log(b[1]), b[0] / b[1], ...taper].map((x) => Math.floor(1e11 * x + 0.382)).join();
}

function shellOf(options: ShearOptions): PlateElement {
  const { material, thickness } = options;
  const sheet = new Sheet(material, thickness);
  const [laws, stiffnesses] = [new Map<string, Pointwise>(), new Map<string, ShellStiffness>()];
  function discretise(mesh: PlateMesh, body: BuildContext): DiscretePlate {
    const vertices = mesh.vertices.map((vertex) => vertexOf(vertex, body));
    const cells = mesh.cells.map(({ corners }) => new ShellCell(corners.map((k) => vertices[k])));
    const stiff = cells.map((cell) => {
      const stiffness = remembered(stiffnesses, likeness(cell), () => shellStiffness(cell, options));
      // A cell at a pole has a node twice, so it is traced apart from the others.
      const repeats = cell.nodes.map((node) => cell.nodes.indexOf(node)).join();
      const physics = remembered(laws, repeats, () => physicsOf(sheet, options));
      addElasticity({ cell, stiffness }, physics, body);
      return { cell, stiffness };
    });
    if (material.density > 0) addInertia(cells, options, body);
    const sites = new ShellSites(mesh, stiff, sheet, samplesOf(options));
    return {
      motion: (cell, u, v, height) => sites.motion({ cell, u, v }, height),
      midSurface: ({ index }) => cells[index],
    };
  }
  return { family: "plate", material, thickness, discretise };
}

export const reissnerShell = define("element", {
  name: "reissner_shell",
  summary: "A shell of any thickness for large rotations, with a position and a rotation at each of four nodes.",
  source: "Wisniewski (2010), chapter 13; Dvorkin and Bathe (1984)",
  family: "plate",
  keys: {
    ...PLATE_KEYS,
    shear: field
      .word("the transverse shear: sampled on the sides, also enhanced, in the middle, or at 2 x 2 points", [
        "ans",
        "eas",
        "selective",
        "full",
      ])
      .default("ans"),
    rbf: field
      .either(
        "adds to the shear the residual bending flexibility, which a linear element lacks",
        field.boolean("true is remainder"),
        field.word("how the varying part of the shear is treated", ["remainder", "split", "naive"]),
      )
      .default(false),
    rbf_coefficient: field
      .number("the share of that flexibility in the varying part of the shear")
      .within({ min: 0, max: 1 })
      .default(0.04),
  },
  create(options, context) {
    const { shear, rbf } = options;
    if (shear === "selective" || shear === "full") {
      context.warn(`shear = ${shear} ${FAULTS[shear]}`, { key: "shear", hint: "leave it out, or write ans" });
    }
    if (rbf === "naive") context.warn("rbf = naive is too soft in twist", { key: "rbf", hint: "write rbf = true" });
    return shellOf(options);
  },
});
