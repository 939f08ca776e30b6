import { add, mat, type Mat3, mul, type Scalar, sub, vec, type Vec3 } from "../../../core/index.ts";

/** The columns of the deformation gradient as drawn, and of the displacement gradient: one for each local axis. */
export interface Gradients {
  readonly drawn: readonly Vec3[];
  readonly moved: readonly Vec3[];
  /** Whether the cell is strained as drawn. */
  readonly isPrestrained: boolean;
}

/** Formed from the displacement gradient, so that a small strain keeps its digits. */
export function greenStrain({ drawn, moved, isPrestrained }: Gradients): Mat3 {
  const halfway = drawn.map((column, i) => vec.add(column, vec.scale(0.5, moved[i])));
  const component = (i: number, j: number): Scalar => {
    if (j >= drawn.length) return 0;
    const initial = isPrestrained ? mul(0.5, sub(vec.dot(drawn[i], drawn[j]), Number(i === j))) : 0;
    if (i === j) return add(initial, vec.dot(halfway[i], moved[i]));
    return add(initial, mul(0.5, add(vec.dot(vec.add(drawn[i], moved[i]), moved[j]), vec.dot(moved[i], drawn[j]))));
  };
  const upper = mat.build((i, j) => (i <= j ? component(i, j) : 0));
  return mat.build((i, j) => upper[Math.min(i, j)][Math.max(i, j)]);
}
