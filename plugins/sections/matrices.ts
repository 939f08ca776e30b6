import {
  mat,
  type Material,
  mul,
  type Scalar,
  type Section,
  type SectionMatrices,
  type SectionProperties,
  type Six,
  sum,
  vec,
} from "../../core/index.ts";

export type Matrix6 = Six<Six<number>>;

/** The place of each generalised strain, and of its force or moment. */
export const [STRETCH, SHEAR_Y, SHEAR_Z, TWIST, BEND_Y, BEND_Z] = [0, 1, 2, 3, 4, 5];
const SIX = [0, 1, 2, 3, 4, 5];

export const matrix6 = (entry: (i: number, j: number) => number): Matrix6 =>
  SIX.map((i) => SIX.map((j) => entry(i, j)));

export const times6 = (matrix: Six<Six>, x: Six): Scalar[] =>
  matrix.map((row) => sum(row.map((entry, j) => mul(entry, x[j]))));

/** Multiplied by the generalised strains, the stretch of the fibre at y and z. */
export const fibreRow = (y: number, z: number): Six<number> => [1, 0, 0, 0, z, -y];

/** The sum of springs, each of which resists one combination of the generalised strains. */
export function springs(list: readonly (readonly [stiffness: number, row: Six<number>])[]): Matrix6 {
  return matrix6((i, j) => list.reduce((total, [stiffness, row]) => total + stiffness * row[i] * row[j], 0));
}

/** Solves for the strain `k`, by one step of Gauss and Jordan. No pivoting is needed, so no scale is too small. */
function exchange(a: Matrix6, k: number): Matrix6 {
  return matrix6((i, j) => {
    if (i === k) return (j === k ? 1 : -a[k][j]) / a[k][k];
    return j === k ? a[i][k] / a[k][k] : a[i][j] - (a[i][k] * a[k][j]) / a[k][k];
  });
}

/** Of a positive definite matrix. */
export const inverse6 = (a: Matrix6): Matrix6 => SIX.reduce(exchange, a);

export const isPositiveDefinite = (a: Matrix6): boolean =>
  SIX.every((k) => SIX.slice(0, k).reduce(exchange, a)[k][k] > 1e-12 * Math.abs(a[k][k]));

/** The stiffness against the other strains where the shear forces are zero. */
export function withoutShear(stiffness: Matrix6): Matrix6 {
  const isShear = (k: number): boolean => k === SHEAR_Y || k === SHEAR_Z;
  const condensed = exchange(exchange(stiffness, SHEAR_Y), SHEAR_Z);
  return matrix6((i, j) => (isShear(i) || isShear(j) ? 0 : condensed[i][j]));
}

/** Of a section that is all of one material. */
export function uniformMatrices(material: Material, properties: SectionProperties): SectionMatrices {
  const { youngsModulus: E, shearModulus: G, density } = material;
  const { area, Iy, Iz, J, shearFactor, shearFactorZ = shearFactor, Iyz = 0 } = properties;
  const { centroid = vec.ZERO, shearCenter = centroid } = properties;
  const stiffness = springs([
    [E * area, fibreRow(centroid[1], centroid[2])],
    [shearFactor * G * area, [0, 1, 0, -shearCenter[2], 0, 0]],
    [shearFactorZ * G * area, [0, 0, 1, shearCenter[1], 0, 0]],
    [G * J, [0, 0, 0, 1, 0, 0]],
    [E * Iy, [0, 0, 0, 0, 1, -Iyz / Iy]],
    [E * (Iz - Iyz ** 2 / Iy), [0, 0, 0, 0, 0, 1]],
  ]);
  const inertia = mat.scale(density, [
    [Iy + Iz, 0, 0],
    [0, Iy, -Iyz],
    [0, -Iyz, Iz],
  ]);
  return { stiffness, mass: density * area, massCenter: centroid, inertia };
}

const known = new WeakMap<Material, WeakMap<SectionProperties, SectionMatrices>>();

/** What the section gives outright, else what the material makes of it, else what E, G and the density do. */
export function sectionMatrices(material: Material, section: Section, s: number): SectionMatrices {
  const properties = section.at(s);
  if (!known.has(material)) known.set(material, new WeakMap());
  const ofMaterial = known.get(material)!;
  if (!ofMaterial.has(properties)) {
    const own = material.overSection?.(section, s) ?? uniformMatrices(material, properties);
    ofMaterial.set(properties, { ...own, ...properties.given });
  }
  return ofMaterial.get(properties)!;
}

/** In a plane, the strains out of it are held at zero. */
export function complianceIn(dimension: number, stiffness: Matrix6): Matrix6 {
  const free = dimension === 3 ? SIX : [STRETCH, SHEAR_Y, BEND_Z];
  const solved = free.reduce(exchange, stiffness);
  return matrix6((i, j) => (free.includes(i) && free.includes(j) ? solved[i][j] : 0));
}

/** The elastic strain and stress along the beam, at any fibre of a section that carries these forces and moments. */
export function fibreStates(
  material: Material,
  matrices: SectionMatrices,
  resultants: Six,
  dimension: number,
): (y: number, z: number) => { strain: Scalar; stress: Scalar } {
  const strains = times6(complianceIn(dimension, matrices.stiffness), resultants);
  return (y, z) => {
    const [strain] = times6([fibreRow(y, z)], strains);
    return { strain, stress: mul(matrices.modulusAt?.(y, z) ?? material.youngsModulus, strain) };
  };
}
