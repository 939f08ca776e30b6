import {
  type BuildContext,
  type DiscreteSolid,
  field,
  type Material,
  type Props,
  type SolidBasis,
  type SolidElement,
  type SolidCell,
  type SolidMesh,
  vec,
} from "../../../core/index.ts";
import { Continuum, CONTINUUM_KEYS, type CellRule } from "../continuum/index.ts";
import { hasSplitPenalty, Liquid, LIQUID_KEYS } from "../liquid/index.ts";
import { actingAt, cellShapes, type SolidShapes, solidUnknowns, volumePoints } from "./solid-basis.ts";

export const SOLID_KEYS = {
  material: field.reference("what it is made of; its own axes are the world's", "material"),
  ...CONTINUUM_KEYS,
  ...LIQUID_KEYS,
};

/** Adds the terms of a mesh's cells to a body, and gives the state of the material in them. */
type SolidPhysics = (mesh: SolidMesh, bases: readonly SolidBasis[], body: BuildContext) => DiscreteSolid["state"];

/** Gauss points each way that are exact for the mass, and for the linear stiffness, of a cell with straight edges. */
const MASS_POINTS = 4;
const STIFFNESS_POINTS = { hexahedron: 4, tetrahedron: 3 };
/** Tetrahedra whose longest edge is more than this many times the shortest lock in bending. */
const SLENDER = 5;

function warnOfSlenderTetrahedra({ vertices, cells }: SolidMesh, body: BuildContext): void {
  const isSlender = ({ corners }: SolidCell): boolean => {
    const edges = corners.flatMap((a, k) =>
      corners.slice(0, k).map((b) => vec.norm(vec.sub(vertices[a], vertices[b]))),
    );
    return Math.max(...edges) > SLENDER * Math.min(...edges);
  };
  if (cells.filter(isSlender).length <= cells.length / 2) return;
  body.warn(`most tetrahedra are over ${SLENDER} times as long as wide, which makes them too stiff in bending`, {
    hint: "use more cells along their length, or ancf_brick",
  });
}

function elasticPhysics(props: Props<typeof SOLID_KEYS>, context: BuildContext): SolidPhysics {
  const continuum = new Continuum(props, context);
  let meshes = 0;
  return (drawn, bases, body) => {
    const { shape } = drawn;
    const mesh = meshes++;
    if (shape === "tetrahedron") warnOfSlenderTetrahedra(drawn, body);
    for (const basis of bases) {
      const rule = (): CellRule => ({
        points: volumePoints(shape, basis, STIFFNESS_POINTS[shape]),
        massPoints: volumePoints(shape, basis, MASS_POINTS),
      });
      continuum.addCell({ nodes: basis.nodes, signature: [mesh, basis.likeness], rule }, body);
    }
    return ({ index }, local) => continuum.solidStateAt(...actingAt(bases[index], local));
  };
}

/** An element with a position and three slopes at each corner. */
export function ancfSolid(
  shapes: SolidShapes,
  props: Props<typeof SOLID_KEYS>,
  context: BuildContext,
  unknownsOf = solidUnknowns,
): SolidElement {
  const material: Material = props.material;
  const isSplit = hasSplitPenalty(props, context);
  const physics = material.fluid ? undefined : elasticPhysics(props, context);
  return {
    family: "solid",
    material,
    shape: shapes.shape,
    discretise(mesh, body, isUnstressed) {
      const { unknowns, bases } = unknownsOf(mesh, cellShapes(shapes, mesh, body), body);
      if (physics) return { unknowns, bases, state: physics(mesh, bases, body) };
      const { state, pool } = new Liquid({ material, isSplit, isHydrostatic: !isUnstressed }, mesh, bases, body);
      return { unknowns, bases, state, liquid: pool };
    },
  };
}
