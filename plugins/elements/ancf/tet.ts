import { define, field, type Vector3 } from "../../../core/index.ts";
import { REFERENCE_CELLS } from "../../bodies/solid/cells.ts";
import type { Jet, SolidShapes } from "./solid-basis.ts";
import { ancfSolid, SOLID_KEYS } from "./solid.ts";
import { smoothUnknowns } from "./tet-continuity.ts";

/** How much of a slope reaches the middles of the faces beside its edge. Only 1/2 reproduces quadratic fields. */
const FACE_SHARE = { quadratic: 1 / 2, published: -1 / 3 };

export function tetShapes(variant: keyof typeof FACE_SHARE): SolidShapes {
  const share = FACE_SHARE[variant];
  function ofCorner(corner: number, [u, v, w]: Vector3): Jet[] {
    const volumes = [1 - u - v - w, u, v, w];
    const others = REFERENCE_CELLS.tetrahedron.neighbours[corner];
    const [own, a, b, c] = [corner, ...others].map((k) => volumes[k]);
    const rest = a + b + c;
    // From the derivatives by the four volume coordinates: the corner's own, and that of each neighbour.
    const jet = (value: number, byOwn: number, byOther: (other: number) => number): Jet => {
      const by = volumes.map((_, k) => (k === corner ? byOwn : byOther(k)));
      return [value, by[1] - by[0], by[2] - by[0], by[3] - by[0]];
    };
    const pairs = 2 * (a * b + a * c + b * c);
    const position = jet(
      own * (own * own + 3 * own * rest + pairs),
      3 * own * own + 6 * own * rest + pairs,
      (k) => own * (3 * own + 2 * (rest - volumes[k])),
    );
    const slopes = others.map((end) => {
      const [far, blend] = [volumes[end], own + share * (rest - volumes[end])];
      return jet(own * far * blend, far * (blend + own), (k) => own * (k === end ? blend : share * far));
    });
    return [position, ...slopes];
  }
  return { shape: "tetrahedron", ofCorner };
}

export const ancfTet = define("element", {
  name: "ancf_tet",
  summary:
    "A cubic tetrahedron for solids and liquids in large motion, with a position and three slopes at each of four nodes.",
  source: "Pappalardo, Wang and Shabana (2017); Zhang, Grossi and Shabana (2020)",
  family: "solid",
  inelastic: true,
  spaces: ["spatial"],
  conformance: {
    variants: [
      {
        options: "shape = published",
        notClaimed: { locking: "the published shapes hold no quadratic field" },
      },
    ],
  },
  keys: {
    ...SOLID_KEYS,
    shape: field
      .word("`quadratic` holds every quadratic field; `published` holds linear ones only, and locks", [
        "quadratic",
        "published",
      ])
      .default("quadratic"),
    continuity: field
      .word("`curvature` also ties second derivatives across the diagonal of each cell's top", ["slope", "curvature"])
      .default("slope"),
  },
  create({ shape, continuity, ...props }, context) {
    if (shape === "published") {
      context.warn("the published tetrahedron holds no quadratic field, so it locks in bending and as a liquid", {
        key: "shape",
        hint: "leave `shape` out",
      });
    }
    return ancfSolid(tetShapes(shape), props, context, continuity === "curvature" ? smoothUnknowns : undefined);
  },
});
