import { expect, test } from "vitest";
import { mesh } from "../../../plugins/bodies/rigid/mesh.ts";
import { create, difference } from "../direct.ts";
import { INSTANT, near, simulate, SPACE } from "../models.ts";

const [o, a, b, c] = [
  [10, 20, 30],
  [11, 20, 30],
  [10, 21, 30],
  [10, 20, 31],
];
const TETRAHEDRON = [
  [o, b, a],
  [o, a, c],
  [o, c, b],
  [a, b, c],
];

function text(triangles) {
  const loops = triangles.map((corners) => corners.map((corner) => `vertex ${corner.join(" ")}`).join("\r\n"));
  const facets = loops.map((loop) => `facet normal 0 0 0\nouter loop\n${loop}\nendloop\nendfacet\n`);
  return new TextEncoder().encode(`solid vertex test part\n${facets.join("")}endsolid vertex test part\n`);
}

function binary(triangles) {
  const bytes = Buffer.alloc(84 + 50 * triangles.length);
  bytes.write("solid, though binary");
  bytes.writeUInt32LE(triangles.length, 80);
  triangles.forEach((corners, t) => corners.flat().forEach((x, k) => bytes.writeFloatLE(x, 96 + 50 * t + 4 * k)));
  return bytes;
}

const shapeOf = (bytes, scale = 1) => create(mesh, { file: { name: "part.stl", bytes }, scale });

test.each([
  ["text", text(TETRAHEDRON)],
  ["binary", binary(TETRAHEDRON)],
  ["inside-out", text(TETRAHEDRON.map((corners) => corners.toReversed()))],
])("a %s STL gives the volume, centroid and inertia of a tetrahedron", (_, bytes) => {
  const { volume, centroid, gyration } = shapeOf(bytes, 2);
  const [moment, product] = [4 * (3 / 40), 4 * (1 / 80)];
  expect(volume).toBeCloseTo(8 / 6, 12);
  expect(difference(centroid, [20.5, 40.5, 60.5])).toBeLessThan(1e-12);
  expect(
    difference(
      gyration,
      [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? moment : product))),
    ),
  ).toBeLessThan(1e-12);
});

test.each([
  ["a hole", text(TETRAHEDRON.slice(1)), "not a closed surface: 3 edges"],
  ["one flipped triangle", text([[o, a, b], ...TETRAHEDRON.slice(1)]), "not a closed surface"],
  [
    "a sheet",
    text([
      [o, a, b],
      [o, b, a],
    ]),
    "encloses no volume",
  ],
  ["cut-off text", text(TETRAHEDRON).slice(0, 300), "not a whole STL file"],
  ["cut-off binary", binary(TETRAHEDRON).subarray(0, 250), "not a whole STL file"],
  ["no bytes", new Uint8Array(0), "not a whole STL file"],
])("a file with %s is refused", (_, bytes, message) => {
  expect(() => shapeOf(bytes)).toThrow(message);
});

test("a mesh stays where it is drawn, unless its body has a centre", () => {
  const source = `${SPACE}
    body drawn: rigid { shape = mesh("part.stl", 100 mm); density = 6000; velocity = [2, 0, 0] }
    body moved: rigid { shape = mesh("part.stl"); center = [1, 2, 3]; mass = 1 }
    output here = position(drawn)
    output there = position(moved)
    output kinetic = kinetic_energy()
    ${INSTANT}`;
  const { first } = simulate(source, { files: { "part.stl": binary(TETRAHEDRON) } });
  near(first.here, [1.025, 2.025, 3.025]);
  near(first.there, [1, 2, 3]);
  near(first.kinetic, 2);
});
