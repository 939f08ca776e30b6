import { mat, type Matrix3, type Node, vec, type Vector3 } from "../../../core/index.ts";

/** The basis of a cell at one point, in whatever coordinates the element likes. */
export interface BasisPoint {
  /** One value for each node. */
  readonly shapes: readonly number[];
  /** Their derivatives by each coordinate: two lists in a planar model, three in space. */
  readonly gradients: readonly (readonly number[])[];
  /**
   * The local axes of the stress-free cell, as columns. Left out, x follows the first coordinate and z is normal to
   * the first two.
   */
  readonly axes?: Matrix3;
}

export interface WeightedPoint extends BasisPoint {
  /** Its share of the volume in those coordinates, with the thickness of a planar cell. The Jacobian is added here. */
  readonly weight: number;
}

/** The nodal vectors of a cell: `position` and `direction` nodes, each with one scalar shape function. */
export interface CellNodes {
  readonly nodes: readonly Node[];
  /** Their values when free of stress, if those are not the values as drawn. */
  readonly rest?: readonly Vector3[];
}

export interface PointGeometry {
  /** For each local axis, the derivatives of the shapes by the stress-free length along it. */
  readonly slopes: readonly number[][];
  /** The deformation gradient as drawn, from local to world axes. It is a rotation unless `rest` is given. */
  readonly drawn: Matrix3;
  readonly jacobian: number;
}

/** Differences this small between cells, relative to their size, are the round-off of their coordinates. */
const GRAIN = 2 ** -40;

/** The nodal vectors with the first position moved to the origin, so that a cell far from it keeps its digits. */
export function centred(nodes: readonly Node[], vectors = nodes.map(({ reference }) => reference)): Vector3[] {
  const origin = vectors[nodes.findIndex(({ kind }) => kind === "position")];
  return vectors.map((vector, a) => (nodes[a].kind === "position" ? vec.sub(vector, origin) : vector));
}

export function combination(vectors: readonly Vector3[], shapes: readonly number[]): Vector3 {
  const total: [number, number, number] = [0, 0, 0];
  for (let a = 0; a < vectors.length; a++) for (let k = 0; k < 3; k++) total[k] += shapes[a] * vectors[a][k];
  return total;
}

const gradientOf = (vectors: readonly Vector3[], lists: readonly (readonly number[])[]): Matrix3 =>
  mat.fromColumns(
    combination(vectors, lists[0]),
    combination(vectors, lists[1]),
    lists[2] ? combination(vectors, lists[2]) : vec.Z,
  );

function axesAlong(jacobian: Matrix3): Matrix3 {
  const x = vec.unit(mat.column(jacobian, 0));
  const z = vec.unit(vec.cross(x, mat.column(jacobian, 1)));
  return mat.fromColumns(x, vec.cross(z, x), z);
}

/** Gives the geometry of any point of a cell. */
export function geometryOf({ nodes, rest }: CellNodes): (point: BasisPoint) => PointGeometry {
  const drawn = centred(nodes);
  const stressFree = rest ? centred(nodes, [...rest]) : drawn;
  return ({ gradients, axes: given }) => {
    const jacobian = gradientOf(stressFree, gradients);
    const axes = given ?? axesAlong(jacobian);
    const toCoordinates = mat.product(mat.inverse(jacobian), axes);
    const slopes = gradients.map((_, i) =>
      nodes.map((_node, a) => gradients.reduce((total, list, k) => total + list[a] * toCoordinates[k][i], 0)),
    );
    return { slopes, drawn: rest ? gradientOf(drawn, slopes) : axes, jacobian: mat.determinant(jacobian) };
  };
}

/** Equal for cells that differ by a translation alone. */
export function shapeKey({ nodes, rest }: CellNodes, signature: readonly number[]): string {
  const numbers = [centred(nodes), ...(rest ? [centred(nodes, [...rest])] : [])].flatMap((vectors) => {
    const reach = Math.max(...vectors.map((vector, a) => (nodes[a].kind === "position" ? vec.norm(vector) : 0)));
    const size = 2 ** Math.round(Math.log2(reach));
    const scaled = vectors.flatMap((vector, a) =>
      nodes[a].kind === "position" ? vec.scale(1 / size, vector) : vector,
    );
    return [size, ...scaled.map((value) => Math.round(value / GRAIN))];
  });
  return `${numbers.join()} ${signature.map((value) => value.toPrecision(12)).join()}`;
}
