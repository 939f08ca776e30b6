import {
  type BuildContext,
  define,
  field,
  type Field,
  mat,
  type Scalar,
  type SectionMatrices,
  type Vector3,
} from "../../core/index.ts";
import { formatNumber } from "../common/geometry.ts";
import { BEND_Y, BEND_Z, isPositiveDefinite, type Matrix6, matrix6, STRETCH } from "./matrices.ts";
import { finiteAt, sectionOf, SHEAR_FACTOR_Z, size } from "./sizes.ts";

type Rows = readonly (readonly Scalar[])[];

/** How far entries that were typed with few digits may differ from what they must equal. */
const TYPED = 1e-4;

const offset = (summary: string): Field<readonly Scalar[] | undefined> =>
  field.list(field.number(summary, "m").varying("s"), 2).optional();

const rows = (summary: string): Field<Rows> => field.list(field.list(field.number(summary).varying("s"), 6), 6);

const EXTENT = {
  height: size("along local y, for contact and stress; by default that of a like rectangle", "m").optional(),
  width: size("along local z, likewise", "m").optional(),
};

const estimatedTorsion = (area: number, polar: number): number => area ** 4 / (4 * Math.PI ** 2 * polar);

export const general = define("section", {
  name: "general",
  summary: "Any section of one material, by its properties. The second moments are about its centroid.",
  keys: {
    area: size("its area", "m^2"),
    Iy: size("the second moment about local y; a planar model needs none", "m^4").optional(),
    Iz: size("the second moment about local z, for bending in the plane", "m^4"),
    Iyz: field.number("the integral of y z, if the local axes are not principal", "m^4").varying("s").default(0),
    centroid: offset("its local y and z, from the path of the beam"),
    shear_center: offset("its local y and z, from the path of the beam; by default at the centroid"),
    ...EXTENT,
    shear_factor: size("the share of the area that carries shear", "").default(5 / 6),
    shear_factor_z: SHEAR_FACTOR_Z,
    J: size("the torsion constant; by default Saint-Venant's estimate, exact for an ellipse", "m^4").optional(),
  },
  create({ Iyz: product, centroid = [0, 0], shear_center: shearCenter = centroid, ...sizes }, context) {
    if (sizes.Iy === undefined && (context.space === "spatial" || product !== 0)) {
      const which = product === 0 ? "in space" : "with `Iyz`";
      context.fail(`a general section ${which} needs \`Iy\``, { hint: "add Iy = …, the second moment about local y" });
    }
    const pointAt = ([y, z]: readonly Scalar[], s: number, key: string): Vector3 => [
      0,
      finiteAt(y, s, key, context),
      finiteAt(z, s, key, context),
    ];
    const others = [product, ...centroid, ...shearCenter];
    const isPlain = others.every((value) => value === 0);
    const section = sectionOf(
      sizes,
      context,
      ({ area, Iz, shear_factor: shearFactor, ...given }, s) => {
        const height = given.height ?? Math.sqrt((12 * Iz) / area);
        const width = given.width ?? (given.Iy === undefined ? area / height : Math.sqrt((12 * given.Iy) / area));
        const Iy = given.Iy ?? (area * width ** 2) / 12;
        const plain = { area, Iy, Iz, J: estimatedTorsion(area, Iy + Iz), shearFactor, height, width };
        if (isPlain) return plain;
        const Iyz = finiteAt(product, s, "Iyz", context);
        if (Iyz ** 2 >= Iy * Iz) {
          const hint = `its size must be less than sqrt(Iy * Iz) = ${formatNumber(Math.sqrt(Iy * Iz))} m^4`;
          context.fail("no section has so large a product of inertia", { key: "Iyz", hint });
        }
        return {
          ...plain,
          Iyz,
          centroid: pointAt(centroid, s, "centroid"),
          shearCenter: pointAt(shearCenter, s, "shear_center"),
        };
      },
      others,
    );
    return isPlain
      ? section
      : { ...section, coupling: "a product of inertia, or a centroid or shear centre off the axis" };
  },
});

function symmetricAt(given: Rows, s: number, key: string, context: BuildContext): Matrix6 {
  const a = matrix6((i, j) => finiteAt(given[i][j], s, key, context));
  return matrix6((i, j) => {
    if (Math.abs(a[i][j] - a[j][i]) <= TYPED * Math.sqrt(Math.abs(a[i][i] * a[j][j]))) return (a[i][j] + a[j][i]) / 2;
    return context.fail(`row ${i + 1}, column ${j + 1} differs from row ${j + 1}, column ${i + 1}`, {
      key,
      hint: "write the whole symmetric matrix",
    });
  });
}

/** A mass matrix holds no more than a mass, its centre and an inertia. */
function massOf(a: Matrix6, context: BuildContext): Omit<SectionMatrices, "stiffness"> {
  const [[mass]] = a;
  const massCenter: Vector3 = [0, -a[0][5] / mass, a[0][4] / mass];
  const arm = mat.skew(massCenter);
  const squared = mat.product(arm, arm);
  const inertia = mat.build((i, j) => a[3 + i][3 + j] + mass * squared[i][j]);
  const expected = (i: number, j: number): number => (j < 3 ? mass * Number(i === j) : -mass * arm[i][j - 3]);
  const fits = a
    .slice(0, 3)
    .every((row, i) => row.every((entry, j) => Math.abs(entry - expected(i, j)) <= TYPED * Math.sqrt(mass * a[j][j])));
  if (!(mass > 0 && fits && inertia.every((row, i) => row[i] >= -TYPED * a[3 + i][3 + i]))) {
    context.fail("this is not the mass matrix of a cross-section", {
      key: "mass",
      hint: "its first rows are [m, 0, 0, 0, m z, -m y], [0, m, 0, -m z, 0, 0] and [0, 0, m, m y, 0, 0], and its inertias are about the axis",
    });
  }
  return { mass, massCenter, inertia };
}

export const matrix = define("section", {
  name: "matrix",
  summary:
    "A composite section, by its 6 x 6 matrices: for stretch, shear along y and z, twist, and bending about y and z.",
  keys: {
    stiffness: rows("six rows of six, in SI; it replaces the moduli of the material"),
    mass: rows("six rows of six per length, in SI; by default the material fills the height and width").optional(),
    ...EXTENT,
  },
  create({ stiffness: stiffnessRows, mass, ...sizes }, context) {
    const section = sectionOf(
      sizes,
      context,
      (extent, s) => {
        const stiffness = symmetricAt(stiffnessRows, s, "stiffness", context);
        if (!isPositiveDefinite(stiffness)) {
          context.fail(`some strain meets no stiffness, or a negative one, at s = ${formatNumber(s)} m`, {
            key: "stiffness",
            hint: "the diagonal must be positive, and each coupling less than the root of its two diagonal entries",
          });
        }
        const side = (k: number): number => Math.sqrt((12 * stiffness[k][k]) / stiffness[STRETCH][STRETCH]);
        const { height = side(BEND_Z), width = side(BEND_Y) } = extent;
        const area = height * width;
        const [Iy, Iz] = [width, height].map((length) => (area * length ** 2) / 12);
        const given = { stiffness, ...(mass && massOf(symmetricAt(mass, s, "mass", context), context)) };
        return { area, Iy, Iz, J: estimatedTorsion(area, Iy + Iz), shearFactor: 5 / 6, height, width, given };
      },
      [...stiffnessRows, ...(mass ?? [])].flat(),
    );
    return { ...section, coupling: "a stiffness matrix of its own" };
  },
});
