import { type BuildContext, field, type MeshGroup, type Signature } from "../../../core/index.ts";

export const GROUP_PLACE: Signature = {
  summary: "A physical group of its mesh file: points, curves, surfaces or volumes.",
  keys: { name: field.text('its name, or as in "surface 3" if it has none') },
  positional: ["name"],
};

/** The same for all orders of the same vertices. */
export const nameOf = (vertices: readonly number[]): string => vertices.toSorted((a, b) => a - b).join();

/** Some corners of a cell. */
interface Part {
  readonly cell: { readonly corners: readonly number[] };
  readonly corners: readonly number[];
}

export const verticesOf = ({ cell, corners }: Part): number[] => corners.map((corner) => cell.corners[corner]);

/** The members of a group, each as one of the body's points, edges, faces or cells, which `partsOf` lists. */
export function groupNamed<P extends Part>(
  body: string,
  groups: ReadonlyMap<string, MeshGroup> | undefined,
  name: string,
  context: BuildContext,
  partsOf: (dimension: number) => P[],
): { dimension: number; parts: P[] } {
  const names = [...(groups?.keys() ?? [])].map((each) => `"${each}"`);
  const hint = names.length > 0 ? `choose from ${names.join(", ")}` : "groups are the physical groups of a mesh file";
  const { dimension, members } = groups?.get(name) ?? context.fail(`"${body}" has no group "${name}"`, { hint });
  const byName = new Map(partsOf(dimension).map((part) => [nameOf(verticesOf(part)), part]));
  const refuse = (): never =>
    context.fail(`a part of the group "${name}" does not lie on the cells of "${body}"`, {
      hint: "embed its points, curves and surfaces in what is meshed",
    });
  return { dimension, parts: [...new Set(members.map((member) => byName.get(nameOf(member)) ?? refuse()))] };
}
