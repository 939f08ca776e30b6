import { mat, type Matrix3, type Physics, type Six, vec } from "../../../core/index.ts";
import { type Matrix6, matrix6 } from "../../sections/matrices.ts";
import type { Values } from "../../sections/points.ts";
import { carriedOffset, rotaryEnergy, spinOfNode } from "../rods/inertia.ts";
import { axesFrom } from "../rods/kinematics.ts";
import { reversed, swing } from "../rods/turns.ts";
import { finiteRotation, nodalRotations } from "../timoshenko/cell.ts";

/** The strains of Reissner and Simo. The rotation is a blend of quaternions, which is objective and has no history. */
export function exactStrains(fields: Values, data: Values): Six[] {
  const { turn, bend } = finiteRotation(fields, data, "");
  const [axes, moved] = [axesFrom(data.axes), vec.from(fields.slope)];
  const stretching = vec.add(moved, swing(reversed(turn), vec.add(axes[0], moved)));
  return [[...vec.add(mat.apply(axes, stretching), vec.from(fields.enhanced ?? [])), ...mat.apply(axes, bend)]];
}

export function splineInertia(fields: Values, { drawn, shapes, mass, massCenter, inertia }: Values): Physics {
  const rotations = nodalRotations(fields);
  const position = vec.add(
    vec.from(drawn),
    vec.from(fields.moved),
    carriedOffset("finite", rotations, shapes, massCenter),
  );
  const spins = rotations.map((rotation, a) => vec.scale(shapes[a], spinOfNode(rotation)));
  return { masses: [{ mass: mass[0], position }], kineticEnergy: rotaryEnergy(inertia, vec.add(...spins)) };
}

/** The stiffness against twist and bending when no force acts. It holds no stretch or shear, so it cannot lock. */
export function bendingPart(stiffness: Matrix6): Matrix6 {
  const block = (row: number, column: number): Matrix3 => mat.build((i, j) => stiffness[row + i][column + j]);
  const relief = mat.product(block(3, 0), mat.product(mat.inverse(block(0, 0)), block(0, 3)));
  return matrix6((i, j) => (i < 3 || j < 3 ? 0 : stiffness[i][j] - relief[i - 3][j - 3]));
}

/** The rest. Unless the section couples forces and moments, that is the stiffness against stretch and shear. */
export function stretchingPart(stiffness: Matrix6): Matrix6 {
  const bending = bendingPart(stiffness);
  return matrix6((i, j) => stiffness[i][j] - bending[i][j]);
}
