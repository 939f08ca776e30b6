import { type BuildContext, define, type SolidCell, type SolidMesh, vec, type Volume } from "../../../core/index.ts";
import { offsetBetween } from "../../common/geometry.ts";
import { type GmshBody, MESH_FILE_KEYS, meshFileOf, refuseDivisions } from "../gmsh/mesh-file.ts";

/** The edges whose middles follow the corners in a cell of second order. */
const EDGES = {
  tetrahedron: "01 12 02 03 23 13".split(" "),
  hexahedron: "01 03 04 12 15 23 26 37 45 47 56 67".split(" "),
};

const OTHER_ELEMENT: Readonly<Record<string, string>> = { tetrahedron: "ancf_tet", hexahedron: "ancf_brick" };

function cellsOf({ cells }: GmshBody, shape: SolidMesh["shape"], body: BuildContext): SolidCell[] {
  const stranger = cells.find((cell) => cell.shape !== shape);
  if (stranger) {
    const other = cells.every((cell) => cell.shape === stranger.shape) && OTHER_ELEMENT[stranger.shape];
    body.fail(`${stranger.label} is a ${stranger.shape}, but the element needs a ${shape}`, {
      key: "volume",
      hint: other ? `use ${other}` : "mesh the volume with tetrahedra alone, or with hexahedra alone",
    });
  }
  return cells.map(({ corners, points, label }, index) => ({
    index,
    corners,
    label,
    tangent(from, to) {
      const chord = offsetBetween(points[from], points[to]);
      const middle = points[corners.length + EDGES[shape].indexOf(from < to ? `${from}${to}` : `${to}${from}`)];
      if (!middle) return chord;
      const bulge = vec.sub(vec.sub(middle, points[from]), vec.scale(0.5, chord));
      return vec.norm(bulge) < 1e-9 * vec.norm(chord) ? chord : vec.add(chord, vec.scale(4, bulge));
    },
  }));
}

export const volumeMesh = define("volume", {
  name: "mesh",
  summary: "The tetrahedra or hexahedra of a Gmsh file: version 2.2 or 4.1, text or binary, of first or second order.",
  keys: MESH_FILE_KEYS,
  positional: ["file", "scale"],
  create(props, context): Volume {
    const read = meshFileOf(props, 3, context);
    return {
      mesh(divisions, shape, body) {
        refuseDivisions(divisions, body);
        return { shape, vertices: read.vertices, cells: cellsOf(read, shape, body), groups: read.groups };
      },
    };
  },
});
