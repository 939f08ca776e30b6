import { type BuildContext, define, field, vec, type Volume } from "../../../core/index.ts";
import { gridCells, latticeMesh } from "./lattice.ts";

/** A cell has about twelve unknowns of its own. More than this many would exhaust the memory before any message. */
const MOST_CELLS = 100_000;

export function threeDivisions(divisions: readonly number[] | undefined, body: BuildContext): readonly number[] {
  const hint = "write divisions = [nx, ny, nz], the numbers of cells along x, y and z";
  if (divisions?.length !== 3) return body.fail("this volume needs three divisions", { key: "divisions", hint });
  const count = divisions[0] * divisions[1] * divisions[2];
  if (count <= MOST_CELLS) return divisions;
  return body.fail(`${count} cells are more than the ${MOST_CELLS} that a solid may have`, {
    key: "divisions",
    hint: "use fewer divisions: the elements are cubic, so a few each way go far",
  });
}

export const block = define("volume", {
  name: "block",
  summary: "A box with its edges along x, y and z.",
  keys: {
    corner: field.vector("its corner with the least x, y and z", "m"),
    size: field.list(field.number("its three lengths", "m").positive(), 3),
  },
  positional: ["corner", "size"],
  create: ({ corner, size }): Volume => ({
    mesh(divisions, shape, body) {
      const cells = gridCells(threeDivisions(divisions, body), (fractions) =>
        vec.from(fractions.map((fraction, k) => corner[k] + fraction * size[k])),
      );
      return latticeMesh(cells, shape, false);
    },
  }),
});
