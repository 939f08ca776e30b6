import {
  add,
  type BuildContext,
  div,
  gaussLobatto,
  interpolate,
  mat,
  type Mat3,
  type Material,
  type Motion,
  mul,
  type Node,
  parameter,
  type Physics,
  type Scalar,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { type Moduli, moduliOf } from "../../materials/response.ts";
import { tensorOf, voigtMatrix } from "../../materials/voigt.ts";
import { Behaviour, type Response } from "../continuum/behaviour.ts";
import { type AncfPlateCell, type CellPoint, onceForEachShape, type Recovery, squareRule } from "./plate-cell.ts";
import { changeOfDot, membraneStrain, type Moved, scaledPhysics, Sheet, type SheetStrains } from "./plate-sheet.ts";
import { poseAt, type SheetPoint, sheetPointAt, sheetState, slopesAt } from "./plate-sites.ts";

const SHEAR_FACTOR = 5 / 6;
const TRANSVERSE = [3, 4];
/** Between its nodes the director of a bent plate is short, which is no strain of the thickness. */
const CORNER_RULE = squareRule(gaussLobatto(2));

/** One point of a term: the shapes of each of its vectors, and any other numbers. */
interface Table {
  readonly shapes: Record<string, number[]>;
  readonly data: Record<string, readonly number[]>;
}
type Numbers = Readonly<Record<string, readonly Scalar[]>>;
type Vectors = (name: string) => Moved;

function tableOf(cell: AncfPlateCell, shapes: Table["shapes"], more: Table["data"] = {}): Table {
  const drawn = Object.entries(shapes).map(([name, list]) => [name, cell.derivative(list)] as const);
  return { shapes, data: { ...Object.fromEntries(drawn), ...more } };
}

const nodesFor = (cell: AncfPlateCell, shapes: readonly number[]): readonly Node[] =>
  shapes.length === 4 ? cell.directors : cell.nodes;

const vectorsAt =
  (cell: AncfPlateCell, { shapes, data }: Table): Vectors =>
  (name) => [vec.from(data[name]), interpolate(nodesFor(cell, shapes[name]), shapes[name])];

function layerTable(cell: AncfPlateCell, u: number, v: number): Table {
  const frame = cell.frame(u, v);
  const [[r1, r2], [n1, n2]] = [cell.slopes(u, v, frame), cell.slopes(u, v, frame, "bilinear")];
  return tableOf(cell, { r1, r2, n1, n2 });
}

function layerStrains(vectors: Vectors): SheetStrains {
  const [r1, r2, n1, n2] = ["r1", "r2", "n1", "n2"].map(vectors);
  const twist = mul(0.5, add(changeOfDot(r1, n2), changeOfDot(r2, n1)));
  return { membrane: membraneStrain(r1, r2), bending: [changeOfDot(r1, n1), changeOfDot(r2, n2), twist] };
}

const strainsAt = (cell: AncfPlateCell, u: number, v: number): SheetStrains =>
  layerStrains(vectorsAt(cell, layerTable(cell, u, v)));

/** Each shear strain is taken on the two sides along which it acts, and blended across (Dvorkin and Bathe, 1984). */
function shearTable(cell: AncfPlateCell, u: number, v: number): Table {
  const sides = [
    [u, 0, 1, 0],
    [u, 1, 1, 0],
    [0, v, 0, 1],
    [1, v, 0, 1],
  ] as const;
  const shapes = sides.flatMap(([atU, atV, byU, byV], k): [string, number[]][] => [
    [`r${k}`, cell.cubic(atU, atV, byU, byV)],
    [`n${k}`, cell.bilinear(atU, atV, 0, 0)],
  ]);
  const [first, second] = cell.frame(u, v).rates.map(([ofU, ofV]) => [ofU * (1 - v), ofU * v, ofV * (1 - u), ofV * u]);
  return tableOf(cell, Object.fromEntries(shapes), { first, second });
}

/** The engineering shear strains 13 and 23. */
function shearStrains(vectors: Vectors, { first, second }: Numbers): Scalar[] {
  const onSides = [0, 1, 2, 3].map((k) => changeOfDot(vectors(`r${k}`), vectors(`n${k}`)));
  return [first, second].map((shares) => add(...onSides.map((strain, k) => mul(shares[k], strain))));
}

function thicknessTable(cell: AncfPlateCell, u: number, v: number): Table {
  const [r1, r2] = cell.slopes(u, cell.isCollapsed ? 0.5 : v, cell.frame(u, cell.isCollapsed ? 0.5 : v));
  return tableOf(cell, { r1, r2, n: cell.bilinear(u, v, 0, 0) });
}

/** With some more damping: that of a viscosity at small strain. */
function withViscosity({ stiffness, damping }: Moduli, extra: (i: number, j: number) => number): Response {
  const total = voigtMatrix((i, j) => (damping?.[i][j] ?? 0) + extra(i, j));
  return { moduli: { stiffness, damping: total.flat().some(Boolean) ? total : undefined } };
}

interface SplitTerm {
  readonly rule: (cell: AncfPlateCell) => readonly CellPoint[];
  readonly table: (cell: AncfPlateCell, u: number, v: number) => Table;
  readonly physics: (vectors: Vectors, numbers: Numbers) => Physics;
}

/** Adds a term to any cell. */
function adding({ rule, table, physics: pointwise }: SplitTerm): (cell: AncfPlateCell, body: BuildContext) => void {
  const physics = (fields: Record<string, Vec3>, data: Numbers): Physics =>
    pointwise((name) => [vec.from(data[name]), fields[name]], data);
  const pointsOf = onceForEachShape((cell) =>
    rule(cell).map(({ u, v, weight }) => ({
      ...table(cell, u, v),
      weight: weight * cell.frame(u, cell.isCollapsed && Number.isInteger(v) ? 0.5 : v).area,
    })),
  );
  return (cell, body) => {
    const points = pointsOf(cell);
    const fields = Object.entries(points[0].shapes).map(([name, shapes]) => [name, nodesFor(cell, shapes)] as const);
    body.addIntegral({ fields: Object.fromEntries(fields), points, physics });
  };
}

/** The energy of a thick plate in three parts: its layers in plane stress, its shear, and its change of thickness. */
export class SplitPlate {
  private readonly sheet: Sheet;
  private readonly solid: Behaviour;
  private readonly shear: Response;
  private readonly terms: readonly ReturnType<typeof adding>[];

  constructor(material: Material, thickness: number) {
    const { viscosity = 0 } = material;
    const sheet = (this.sheet = new Sheet(material, thickness));
    const solid = (this.solid = new Behaviour(material, false));
    const shear = (this.shear = withViscosity(moduliOf(material, TRANSVERSE), (i, j) =>
      i === j && TRANSVERSE.includes(i) ? viscosity : 0,
    ));
    const rest = thicknessModuli(solid.whole.moduli!);
    const squeeze = withViscosity(rest, (i, j) => (2 * viscosity * rest.stiffness[i][j]) / rest.stiffness[2][2]);
    const terms: SplitTerm[] = [
      { rule: (cell) => cell.rule, table: layerTable, physics: (vectors) => sheet.physics(layerStrains(vectors)) },
      {
        rule: (cell) => cell.rule,
        table: shearTable,
        physics(vectors, numbers) {
          const strain = shearTensor(shearStrains(vectors, numbers));
          return scaledPhysics(parameter(SHEAR_FACTOR * thickness), [solid.physics(shear, strain)]);
        },
      },
      {
        rule: () => CORNER_RULE,
        table: thicknessTable,
        physics(vectors) {
          const [e11, e22, e12] = membraneStrain(vectors("r1"), vectors("r2"));
          const e33 = mul(0.5, changeOfDot(vectors("n"), vectors("n")));
          return scaledPhysics(parameter(thickness), [solid.physics(squeeze, tensorOf([e11, e22, e33, 0, 0, e12], 1))]);
        },
      },
    ];
    this.terms = terms.map(adding);
  }

  addCell(cell: AncfPlateCell, body: BuildContext): void {
    for (const addTo of this.terms) addTo(cell, body);
  }

  motion(cell: AncfPlateCell, [u, v, height]: readonly number[], recover: Recovery): Motion {
    const point = (): SheetPoint => {
      const { strains, ...frame } = sheetPointAt(cell, u, v, strainsAt);
      return { ...frame, strains: { ...strains, bending: recover((near) => strainsAt(near, 0.5, 0.5).bending) } };
    };
    const shear = (): Vec3 => recover((near) => this.shearForce(near));
    return { ...poseAt(cell, u, v, height), ...sheetState(this.sheet, point, height, shear) };
  }

  /** The mean of a cell, since single points swing about it in a thin plate. */
  private shearForce(cell: AncfPlateCell): Vec3 {
    const strains = cell.rule.map(({ u, v, weight }) => {
      const table = shearTable(cell, u, v);
      return mat.scale(weight, shearTensor(shearStrains(vectorsAt(cell, table), table.data)));
    });
    const [, , , s23, s13] = this.solid.stress(this.shear, mat.add(...strains));
    const [first, second] = slopesAt(cell, 0.5, 0.5);
    const factor = div(SHEAR_FACTOR * this.sheet.thickness, vec.norm(vec.cross(first, second)));
    return vec.scale(factor, vec.add(vec.scale(s13, first), vec.scale(s23, second)));
  }
}

const shearTensor = ([g13, g23]: readonly Scalar[]): Mat3 => tensorOf([0, 0, 0, g23, g13, 0], 0.5);

/** What a thickness costs that is not the one at which the faces are free of stress. */
function thicknessModuli({ stiffness, damping }: Moduli): Moduli {
  const row = stiffness[2];
  const own = voigtMatrix((i, j) => (row[i] * row[j]) / row[2]);
  return { stiffness: own, damping: damping && voigtMatrix((i, j) => (own[i][j] * damping[2][2]) / row[2]) };
}
