import { type Likeness, mat, type PlateCell, type PlateGeometry, vec } from "../../../core/index.ts";

/** A cell is known by its size, and by its nodes and their shapes in its own axes. */
function ownLikeness(plate: PlateGeometry, cell: PlateCell): Likeness {
  const surface = plate.midSurface(cell);
  const nodes = [...surface.nodes, ...(surface.directors ?? [])];
  const axes = plate.axesAt(cell, 0.5, 0.5);
  const [toLocal, { position, du }] = [mat.transpose(axes), cell.at(0.5, 0.5)];
  const size = vec.norm(du);
  const numbers = surface.shapes(0.3, 0.4).value.map((shape, a) => shape / (nodes[a].kind === "position" ? 1 : size));
  for (const { kind, reference } of nodes) {
    const drawn = kind === "position" ? vec.scale(1 / size, vec.sub(reference, position)) : reference;
    numbers.push(...mat.apply(toLocal, drawn));
  }
  // The offset keeps round numbers away from where the rounding flips.
  return { key: [Math.log(size), ...numbers].map((x) => Math.floor(1e8 * x + 0.382)).join(), nodes, axes };
}

/** For each vertex, the cell that has it as each of its corners, or -1. All are -1 if that is not unique. */
function cellsAbout({ vertices, cells }: PlateGeometry): number[][] {
  const about = vertices.map(() => [-1, -1, -1, -1]);
  const irregular = new Set<number>();
  for (const { corners, index } of cells) {
    corners.forEach((vertex, corner) => {
      if (about[vertex][corner] >= 0) irregular.add(vertex);
      about[vertex][corner] = index;
    });
  }
  for (const vertex of irregular) about[vertex].fill(-1);
  return about;
}

/** An element may recover its stresses from the cells about it, so cells are alike only if those are too. */
export function likenessesOf(plate: PlateGeometry): Likeness[] {
  const numbers = new Map<string, number>();
  const own = plate.cells.map((cell) => {
    const { key, nodes, axes } = ownLikeness(plate, cell);
    return { shape: numbers.get(key) ?? numbers.set(key, numbers.size).size - 1, nodes, axes };
  });
  const about = cellsAbout(plate);
  return plate.cells.map(({ corners, index }) => {
    const near = [index, ...corners.flatMap((vertex) => about[vertex])];
    const nodes = [...new Set([...new Set(near)].flatMap((k) => own[k]?.nodes ?? []))];
    return { key: `${nodes.length} ${near.map((k) => own[k]?.shape).join()}`, nodes, axes: own[index].axes };
  });
}
