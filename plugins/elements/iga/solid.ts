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
import { Continuum, type WeightedPoint } from "../continuum/index.ts";

const { corners: CORNERS } = REFERENCE_CELLS.hexahedron;
const WORLD_AXES = [vec.X, vec.Y, vec.Z] as const;

function trilinear(local: Vector3): ReturnType<SolidBasis["at"]> {
  const list = (by: number): number[] =>
    CORNERS.map((corner) =>
      corner.reduce((product, end, k) => product * (k === by ? 2 * end - 1 : end ? local[k] : 1 - local[k]), 1),
    );
  return { shapes: list(-1), gradients: [0, 1, 2].map(list) };
}

const pointAt = (local: Vector3, weight = 0): WeightedPoint => ({ ...trilinear(local), axes: WORLD_AXES, weight });

function discretise(mesh: SolidMesh, body: BuildContext, continuum: Continuum): DiscreteSolid {
  const nodes = mesh.vertices.map((vertex) => body.node("position", vertex));
  const points = cellRule("hexahedron", 2).map(({ local, weight }) => pointAt(local, weight));
  const kinds = new Map<string, number>();
  const unknowns: SolidVertex[] = [];
  const bases = mesh.cells.map(({ corners }): SolidBasis => {
    const own = corners.map((vertex) => nodes[vertex]);
    const key = shapeKey({ nodes: own }, []);
    kinds.set(key, kinds.get(key) ?? kinds.size);
    const basis = { nodes: own, likeness: kinds.get(key)!, at: trilinear };
    continuum.addCell({ nodes: own, signature: [], rule: () => ({ points }) }, body);
    corners.forEach((vertex, k) => {
      unknowns[vertex] ??= { nodes: [own[k]], gradient: poseInside(basis, CORNERS[k]).gradient! };
    });
    return basis;
  });
  return {
    unknowns,
    bases,
    state({ index }, local) {
      const { stress, strain } = continuum.stateAt(bases[index], pointAt(local));
      return { stress, strain };
    },
  };
}

export const igaSolid = define("element", {
  name: "iga_solid",
  summary: "The plain trilinear solid, for the blocks in which solid beams meet. It locks in bending.",
  source: "Shafqat, Weeger and Xu (2024)",
  family: "solid",
  conformance: { required: "degree = 1", notClaimed: { locking: "a plain solid of degree 1 has no cure for it" } },
  keys: {
    material: field.reference("what it is made of", "material"),
    degree: field.integer("of its splines; it must be 1").positive(),
  },
  create({ material, degree }, context) {
    if (degree > 1) {
      context.fail("a solid body takes splines of degree 1 only", {
        key: "degree",
        hint: "use iga_solid_beam with section_degree for a bar, or ancf_brick for any other solid",
      });
    }
    if (material.fluid) context.fail("iga_solid takes no liquid", { key: "material", hint: "use ancf_brick" });
    context.warn("a solid of degree 1 is too stiff in bending unless its cells are many and about cubes", {
      key: "degree",
      hint: "keep it for the blocks in which beams meet, and use ancf_brick for a solid that bends",
    });
    const continuum = new Continuum({ material, evaluation: "auto" }, context);
    return {
      family: "solid",
      material,
      shape: "hexahedron",
      discretise: (mesh, body) => discretise(mesh, body, continuum),
    };
  },
});
