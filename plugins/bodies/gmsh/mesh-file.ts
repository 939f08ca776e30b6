import { type BuildContext, field, type MeshGroup, type Props, vec, type Vector3 } from "../../../core/index.ts";
import { formatPoint } from "../../common/geometry.ts";
import { MeshFileError } from "./cursor.ts";
import { nameOf } from "./groups.ts";
import { type GmshFile, readGmsh } from "./reader.ts";

export const MESH_FILE_KEYS = {
  file: field.file("the Gmsh file"),
  scale: field.number("the length of one unit of the file, such as 1 mm", "m").positive().default(1),
};

export interface GmshCell {
  readonly shape: string;
  readonly label: string;
  /** Indices of vertices. */
  readonly corners: readonly number[];
  /** Of all its nodes, corners first. */
  readonly points: readonly Vector3[];
}

/** The cells of one dimension, with their corners alone as vertices. */
export interface GmshBody {
  readonly vertices: readonly Vector3[];
  readonly cells: readonly GmshCell[];
  readonly groups: ReadonlyMap<string, MeshGroup>;
}

const ENTITIES = ["point", "curve", "surface", "volume"];

/** A group without a name of its own, or whose name one of a higher dimension has, is called as in `surface 3`. */
function groupsOf({ elements, names }: GmshFile, vertexOf: ReadonlyMap<number, number>): Map<string, MeshGroup> {
  const groups = new Map<string, { dimension: number; members: number[][] }>();
  for (const { dimension, physicals, nodes, corners } of elements.toSorted((a, b) => b.dimension - a.dimension)) {
    for (const tag of physicals) {
      const given = names.get(`${dimension} ${tag}`);
      const isFree = given && (groups.get(given)?.dimension ?? dimension) === dimension;
      const name = isFree ? given : `${ENTITIES[dimension]} ${tag}`;
      if (!groups.has(name)) groups.set(name, { dimension, members: [] });
      groups.get(name)!.members.push(nodes.slice(0, corners).map((node) => vertexOf.get(node) ?? -1));
    }
  }
  return groups;
}

function bodyIn(file: GmshFile, name: string, dimension: number, scale: number): GmshBody {
  const vertices: Vector3[] = [];
  const vertexOf = new Map<number, number>();
  // Version 2.2 repeats a cell for each group that it is in.
  const cells = new Map<string, GmshCell>();
  for (const { tag, shape, nodes, corners: count } of file.elements.filter((each) => each.dimension === dimension)) {
    const missing = nodes.find((node) => !file.nodes.has(node));
    if (missing !== undefined) throw new MeshFileError(`lacks node ${missing}, which element ${tag} has`);
    const points = nodes.map((node) => vec.scale(scale, file.nodes.get(node)!));
    const corners = nodes.slice(0, count).map((node, k) => {
      if (!vertexOf.has(node)) vertexOf.set(node, vertices.push(points[k]) - 1);
      return vertexOf.get(node)!;
    });
    const key = nameOf(corners);
    if (!cells.has(key)) cells.set(key, { shape, label: `element ${tag} of "${name}"`, corners, points });
  }
  if (cells.size === 0) {
    const entity = ENTITIES[dimension];
    const hint = `mesh it with gmsh -${dimension}; if it has physical groups, the ${entity} must be in one too`;
    throw new MeshFileError(`has no cells of a ${entity}`, hint);
  }
  return { vertices, cells: [...cells.values()], groups: groupsOf(file, vertexOf) };
}

function warnOfTwins({ vertices }: GmshBody, name: string, context: BuildContext): void {
  const seen = new Set<string>();
  const twin = vertices.find((vertex) => seen.size === seen.add(vertex.map(Math.fround).join()).size);
  if (!twin) return;
  context.warn(`"${name}" has two nodes at ${formatPoint(twin, 3)}, so its cells are not joined there`, {
    key: "file",
    hint: "unless that is a crack, join the parts in Gmsh with Coherence or BooleanFragments",
  });
}

/** Reads the surfaces (2) or volumes (3) of a file, or refuses it. */
export function meshFileOf(
  { file, scale }: Props<typeof MESH_FILE_KEYS>,
  dimension: number,
  context: BuildContext,
): GmshBody {
  try {
    const body = bodyIn(readGmsh(file.bytes), file.name, dimension, scale);
    warnOfTwins(body, file.name, context);
    return body;
  } catch (error) {
    if (!(error instanceof MeshFileError)) throw error;
    return context.fail(`"${file.name}" ${error.message}`, { key: "file", hint: error.hint });
  }
}

export function refuseDivisions(divisions: readonly number[] | undefined, body: BuildContext): void {
  if (divisions) body.fail("a mesh file has its own cells", { key: "divisions", hint: "leave `divisions` out" });
}
