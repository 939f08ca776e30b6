import {
  type BuildContext,
  define,
  type DiscreteSolid,
  field,
  type SolidBasis,
  type SolidMesh,
  type SolidVertex,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { cellRule, REFERENCE_CELLS } from "../../bodies/solid/cells.ts";
import { poseInside } from "../../bodies/solid/pose.ts";
import { shapeKey } from "../continuum/geometry.ts";
import { type BasisPoint, Continuum } from "../continuum/index.ts";
import { blockSplines } from "./solid-block.ts";

const { corners: CORNERS } = REFERENCE_CELLS.hexahedron;
const WORLD_AXES = [vec.X, vec.Y, vec.Z] as const;

function trilinear(local: Vector3): ReturnType<SolidBasis["at"]> {
  const list = (by: number): number[] =>
    CORNERS.map((corner) =>
      corner.reduce((product, end, k) => product * (k === by ? 2 * end - 1 : end ? local[k] : 1 - local[k]), 1),
    );
  return { shapes: list(-1), gradients: [0, 1, 2].map(list) };
}

type Layout = Omit<DiscreteSolid, "state">;

/** Splines of degree 1 pass through the vertices, so they fit any mesh of bricks. */
function trilinearCells(mesh: SolidMesh, body: BuildContext): Layout {
  const nodes = mesh.vertices.map((vertex) => body.node("position", vertex));
  const kinds = new Map<string, number>();
  const unknowns: SolidVertex[] = [];
  const bases = mesh.cells.map(({ corners }): SolidBasis => {
    const own = corners.map((vertex) => nodes[vertex]);
    const key = shapeKey({ nodes: own }, []);
    kinds.set(key, kinds.get(key) ?? kinds.size);
    const basis = { nodes: own, likeness: kinds.get(key)!, at: trilinear };
    corners.forEach((vertex, k) => {
      unknowns[vertex] ??= { nodes: [own[k]], gradient: poseInside(basis, CORNERS[k]).gradient! };
    });
    return basis;
  });
  return { unknowns, bases };
}

const pointAt = (basis: SolidBasis, local: Vector3): BasisPoint => ({ ...basis.at(local), axes: WORLD_AXES });

function discretise(mesh: SolidMesh, body: BuildContext, degree: number, continuum: Continuum): DiscreteSolid {
  const layout = degree === 1 ? trilinearCells(mesh, body) : { unknowns: [], ...blockSplines(mesh, degree, body) };
  const { bases } = layout;
  const rule = cellRule("hexahedron", degree + 1);
  for (const basis of bases) {
    const points = (): (BasisPoint & { weight: number })[] =>
      rule.map(({ local, weight }) => ({ ...pointAt(basis, local), weight }));
    continuum.addCell({ nodes: basis.nodes, signature: [basis.likeness], rule: () => ({ points: points() }) }, body);
  }
  return {
    ...layout,
    state({ index }, local) {
      const { stress, strain } = continuum.stateAt(bases[index], pointAt(bases[index], local));
      return { stress, strain };
    },
  };
}

export const igaSolid = define("element", {
  name: "iga_solid",
  summary: "The plain spline solid: of any degree on a block, and of degree 1 on any mesh of bricks.",
  source: "Shafqat, Weeger and Xu (2024)",
  family: "solid",
  keys: {
    material: field.reference("what it is made of", "material"),
    degree: field.integer("of its splines, in all directions").within({ min: 1, max: 5 }).default(3),
  },
  create({ material, degree }, context) {
    if (material.fluid) context.fail("iga_solid takes no liquid", { key: "material", hint: "use ancf_brick" });
    if (degree === 1) {
      context.warn("a solid of degree 1 is too stiff in bending unless its cells are many and about cubes", {
        key: "degree",
        hint: "keep it for the blocks in which beams meet, and raise it for a solid that bends",
      });
    }
    const continuum = new Continuum({ material, evaluation: "auto" }, context);
    return {
      family: "solid",
      material,
      shape: "hexahedron",
      discretise: (mesh, body) => discretise(mesh, body, degree, continuum),
    };
  },
});
