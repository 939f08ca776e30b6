import {
  type DiscretePlate,
  mat,
  type Pen,
  type PlateCell,
  type PlateGeometry,
  type PointFields,
  undeformed,
  vec,
} from "../../../core/index.ts";
import { likenessesOf } from "./drawing-likeness.ts";

/** A plate is drawn with about this many bricks, and at least one for each cell. */
const BRICKS = 600;
const MOST_PIECES = 4;
/** Of all cells that differ in shape. If their corners are more than this, each is measured in its middle alone. */
const MOST_SPOTS = 200;

type Spot = readonly [u: number, v: number];

/** Names a point of the grid, so that the cells that share it give it the same name. */
function nameOf({ corners, index }: PlateCell, i: number, j: number, pieces: number): string {
  const side = [j === 0, i === pieces, j === pieces, i === 0].indexOf(true);
  if (side < 0) return `${index}:${i}:${j}`;
  const [from, to, step] = [corners[side], corners[(side + 1) % 4], [i, j, pieces - i, pieces - j][side]];
  if (from === to || step % pieces === 0) return String(step === 0 ? from : to);
  return from < to ? `${from} ${to} ${step}` : `${to} ${from} ${pieces - step}`;
}

/** For each spot, the fields at the bottom and at the top. The shear force is best known in the middle of a cell. */
function fieldsOf(
  discrete: DiscretePlate,
  cell: PlateCell,
  spots: Spot[],
  half: number,
  isCoarse: boolean,
): PointFields[] {
  const middle = discrete.motion(cell, 0.5, 0.5, 0).sectionForces?.();
  const stateAt = (u: number, v: number): Omit<PointFields, "displacement">[] => {
    const forces = isCoarse ? middle : discrete.motion(cell, u, v, 0).sectionForces?.();
    const section = { membrane_force: forces?.membrane, plate_moment: forces?.moment, plate_shear: middle?.shear };
    return [-half, half].map((height) => {
      const motion = discrete.motion(cell, u, v, height);
      return { strain: motion.strain?.(), stress: motion.stress?.(), ...section };
    });
  };
  const common = isCoarse ? stateAt(0.5, 0.5) : undefined;
  return spots.flatMap(([u, v]) =>
    (common ?? stateAt(u, v)).map((state, face) => {
      const { position } = discrete.motion(cell, u, v, face === 0 ? -half : half);
      return { displacement: vec.sub(position, vec.from(undeformed(position))), ...state };
    }),
  );
}

/** Draws one layer of bricks. Where cells meet, their fields are averaged. */
export function drawPlate(pen: Pen, plate: PlateGeometry, discrete: DiscretePlate): void {
  const { cells, thickness } = plate;
  const likenesses = likenessesOf(plate);
  const affordable = Math.sqrt(MOST_SPOTS / new Set(likenesses.map(({ key }) => key)).size) - 1;
  const wanted = Math.min(Math.sqrt((BRICKS * pen.detail) / cells.length), MOST_PIECES);
  const pieces = Math.max(Math.floor(Math.min(wanted, affordable)), 1);
  const isCoarse = affordable < 1;
  const row = pieces + 1;
  const grid = Array.from({ length: row * row }, (_, k) => [k % row, Math.floor(k / row)] as const);
  const spots = grid.map(([i, j]): Spot => [i / pieces, j / pieces]);
  const known = new Map<string, number[]>();
  for (const cell of cells) {
    const pairs = grid.map(([i, j], k) => {
      const name = nameOf(cell, i, j, pieces);
      if (!known.has(name)) {
        const [{ position }, normal] = [cell.at(...spots[k]), mat.column(plate.axesAt(cell, ...spots[k]), 2)];
        known.set(
          name,
          [-0.5, 0.5].map((side) => pen.point(vec.add(position, vec.scale(side * thickness, normal)))),
        );
      }
      return known.get(name)!;
    });
    grid.forEach(([i, j], k) => {
      if (i === pieces || j === pieces) return;
      pen.cell(
        "hexahedron",
        [0, 1].flatMap((face) => [k, k + 1, k + row + 1, k + row].map((at) => pairs[at][face])),
      );
    });
    pen.describe(pairs.flat(), () => fieldsOf(discrete, cell, spots, thickness / 2, isCoarse), likenesses[cell.index]);
  }
}
