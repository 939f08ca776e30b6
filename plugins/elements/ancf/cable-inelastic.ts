import { type BeamMesh, type BeamProps, type BuildContext, type Scalar, sub } from "../../../core/index.ts";
import { SectionLaw, type SectionState } from "../../sections/law.ts";
import { type CableCell, strainsOf } from "./cable-cell.ts";

/** Refuses a cable whose material could not keep its history. */
export function checkInelastic({ material }: BeamProps, transport: Scalar, context: BuildContext): void {
  if (!material.inelastic) return;
  const key = "material";
  const { name } = material.inelastic;
  if (context.space === "spatial") {
    context.fail(`a cable in space has no twist, so it cannot follow the fibres of ${name}`, {
      key,
      hint: "use euler_bernoulli, timoshenko or bar, or a planar model",
    });
  }
  if (transport === 0) return;
  context.fail(`the history of ${name} cannot flow through the mesh`, { key, hint: "leave transport_speed out" });
}

/** Adds the internal forces of a planar cable, and returns the states at the strain points of each cell. */
export function addInelastic(
  props: BeamProps,
  mesh: BeamMesh,
  cells: readonly CableCell[],
  body: BuildContext,
): SectionState[][] {
  const law = new SectionLaw(props, mesh, body);
  return cells.map((cell, k) =>
    cell.strainRule.map((place) => {
      const { restStretch, restCurvature } = cell.elasticity(place.at);
      const { stretch, curvature } = strainsOf(cell.current(place.at, 1), cell.current(place.at, 2));
      const strains = [sub(stretch, restStretch), 0, 0, 0, 0, sub(curvature[2], restCurvature)];
      return law.addPoint(mesh.cells[k], place, strains);
    }),
  );
}
