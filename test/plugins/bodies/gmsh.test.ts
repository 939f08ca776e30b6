import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MeshFileError } from "../../../plugins/bodies/gmsh/cursor.ts";
import { readGmsh } from "../../../plugins/bodies/gmsh/reader.ts";
import { near, refusal } from "../models.ts";
import { bodyIn, DENSITY, solid } from "../solids.ts";

const bytesOf = (name) => readFileSync(new URL(`meshes/${name}.msh`, import.meta.url));
const ring = (element) => solid(element, 'mesh("ring.msh", 1 mm)', undefined, { options: "evaluation = quadrature" });
const elementOf = (name) => (name.startsWith("tet") ? "ancf_tet" : "ancf_brick");

// The wedge has three chords of 30 degrees on each arc. A parabola adds two thirds of its base times its height.
const CHORDS = 1.5 * Math.sin(Math.PI / 6);
const PARABOLAS = CHORDS + 4 * Math.sin(Math.PI / 12) * (1 - Math.cos(Math.PI / 12));

test.each([
  ["tet1-22-text", CHORDS, 1e-8],
  ["hex1-41-text", CHORDS, 1e-8],
  ["hex20-22-text", PARABOLAS, 1e-8],
  ["hex27-41-binary", PARABOLAS, 1e-8],
  ...["22-text", "22-binary", "41-text", "41-binary"].map((format) => [`tet2-${format}`, Math.PI / 4, 1e-3]),
])("%s has the volume and the groups that were drawn", (name, sector, tolerance) => {
  const body = bodyIn(ring(elementOf(name)), "b", { "ring.msh": bytesOf(name) });
  const group = (title) => body.place("group", { name: title });
  near(body.mass, DENSITY * 1.5 * sector, tolerance);
  near(group("ring").integral.measure(), 1.5 * sector, tolerance);
  near(group("surface 7").integral.measure() / group("inner wall").integral.measure(), 2, 1e-6);
  near(
    group("edge")
      .samples()
      .reduce((total, { weight }) => total + weight, 0),
    1,
  );
  near(group("corner").reference, [2, 0, 0]);
});

const TEXT = bytesOf("tet1-22-text").toString();

test.each([
  [
    "an inverted cell",
    TEXT.replace("15 4 2 1 1 1 2 12", "15 4 2 1 1 2 1 12"),
    /element 15 of "ring.msh" at .* inside out/,
  ],
  [
    "a pyramid",
    TEXT.replace("15 4 2 1 1 1 2 12 16", "15 7 2 1 1 1 2 9 12 16"),
    /element 15 of "ring.msh" is a pyramid/,
  ],
  ["a cell of third order", TEXT.replace("15 4 2", "15 29 2"), /element 15 of Gmsh's type 29/],
  ["a missing node", TEXT.replace("15 4 2 1 1 1 2", "15 4 2 1 1 99 2"), /lacks node 99/],
  ["a word for a number", TEXT.replace("2 2000 0 0", "2 wide 0 0"), /damaged at line 15/],
  ["a count beyond all bounds", TEXT.replace("$Nodes\n16", "$Nodes\n1e15"), /damaged at line 30/],
  ["another version", TEXT.replace("2.2 0 8", "4 0 8"), /version 4, and only 2.2 and 4.1/],
  ["no content", "", /not a Gmsh mesh/],
  ["hexahedra", bytesOf("hex1-41-text"), /use ancf_brick/],
  [
    "surfaces alone",
    TEXT.replace("$Elements\n50", "$Elements\n14").replace(/^15 4 [^$]*/m, ""),
    /no cells of a volume/,
  ],
])("a file with %s is refused", (_, contents, message) => {
  expect(refusal(ring("ancf_tet"), { files: { "ring.msh": contents } })).toMatch(message);
});

test.each([
  ["triangles", TEXT, /element 3 of "ring.msh" is a triangle/],
  ["a fold", TEXT.replace(/\$Elements[^$]*/, "$Elements\n2\n1 3 0 1 2 9 12\n2 3 0 2 1 5 6\n"), /at a fold/],
])("a plate with %s is refused", (_, contents, message) => {
  const source = `material stuff: elastic { E = 1 }; element sheet: ancf_plate { material = stuff; thickness = 0.1 }
    body p: plate { element = sheet; surface = mesh("ring.msh") }`;
  expect(refusal(source, { files: { "ring.msh": contents } })).toMatch(message);
});

test.each(["22-text", "22-binary", "41-text", "41-binary"])("damage to a file of %s is never a crash", (format) => {
  const whole = bytesOf(`tet2-${format}`);
  const outcome = (bytes) => {
    try {
      return readGmsh(bytes).elements.length;
    } catch (error) {
      return error instanceof MeshFileError ? 0 : error;
    }
  };
  for (let at = 0; at < whole.length - 2; at += 197) {
    expect(outcome(whole.subarray(0, at))).toBe(0);
    expect(outcome(Uint8Array.from(whole).fill(at % 2 ? 255 : 57, at, at + 3))).toBeTypeOf("number");
  }
});
