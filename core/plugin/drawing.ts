import type { Scalar } from "../expression/expr.ts";
import type { Mat3, Matrix3 } from "../expression/matrix.ts";
import type { Vec3, Vector3 } from "../expression/vector.ts";
import type { Node } from "../terms/node.ts";

/** Corners go counter-clockwise as seen from outside. A solid lists a base as seen from inside, then its top. */
export type CellShape = "vertex" | "line" | "triangle" | "quad" | "polygon" | "tetrahedron" | "hexahedron";

/** The fields of a drawn point, in world axes: numbers, vectors and symmetric tensors. `stress` gives `von_mises`. */
export interface PointFields {
  readonly displacement: Vec3;
  /** Left out, the rate of the displacement. */
  readonly velocity?: Vec3;
  readonly [name: string]: Scalar | Vec3 | Mat3 | undefined;
}

/** Within a body, parts with the same key differ by a rigid motion alone, and so share their formulas. */
export interface Likeness {
  readonly key: string;
  /** Positions, directions and rotations in space, each once and in the same order for each part. */
  readonly nodes: readonly Node[];
  /** Undeformed axes that lie alike in each part, as columns. */
  readonly axes: Matrix3;
}

/** What a body draws itself with. A point that is described several times takes the mean. */
export interface Pen {
  /** From 0 to 1: how finely to subdivide. It falls in a model of many bodies. */
  readonly detail: number;
  /** Adds a point of the undeformed model, and returns its number. */
  point(reference: Vector3): number;
  cell(shape: CellShape, points: readonly number[]): void;
  /** Gives each point its fields. `fields` is called only once for all parts that are alike. */
  describe(points: readonly number[], fields: () => readonly PointFields[], like?: Likeness): void;
  /** Gives many points one formula, of a few numbers that each has, such as its offset from a site. */
  describeAll(
    points: readonly number[],
    data: readonly (readonly number[])[],
    fields: (data: readonly Scalar[]) => PointFields,
  ): void;
}

/** Some numbers for each point, which are NaN on a body that has no such field. */
export interface FrameField {
  readonly name: string;
  /** 1, 3, or 6 for a symmetric tensor: xx, yy, zz, xy, yz, xz. */
  readonly size: number;
  readonly values: Float64Array;
}

export interface Frame {
  /** Three numbers a point. */
  readonly positions: Float64Array;
  readonly fields: readonly FrameField[];
}

/** A small motion about the current state, with an entry for each unknown. */
export interface ModeShape {
  /** Such as its `frequency`. */
  readonly values: Readonly<Record<string, number>>;
  readonly real: Float64Array;
  readonly imaginary?: Float64Array;
}

export interface DrawnCells {
  readonly shapes: readonly CellShape[];
  /** The points of all cells, end to end, and where those of each cell end. */
  readonly points: readonly number[];
  readonly ends: readonly number[];
  /** For each cell, an index into the names of the bodies. */
  readonly bodies: readonly number[];
}

/** All bodies as one mesh. */
export interface Drawing {
  readonly bodies: readonly string[];
  /** The undeformed points, three numbers each. */
  readonly reference: Float64Array;
  readonly cells: DrawnCells;
  /** The current state. The arrays are reused. */
  frame(): Frame;
  /** The current state moved by a mode, far enough to see. Its `displacement` is that of the mode alone. */
  modeFrame(mode: ModeShape): Frame;
}
