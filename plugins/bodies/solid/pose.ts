import {
  interpolate,
  interpolateCurrent,
  mat,
  type Mat3,
  type Motion,
  type Scalar,
  type SolidBasis,
  type SolidVertex,
  sub,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { drawnAt } from "./locator.ts";

/** The rotation of the polar decomposition, to second order in the strain: the cofactor undoes the stretch. */
export function rotationIn(gradient: Mat3): Mat3 {
  const [x, y] = mat.transpose(mat.add(gradient, mat.cofactor(gradient)));
  const first = vec.unit(x);
  const second = vec.unit(vec.reject(y, first));
  return mat.fromColumns(first, second, vec.cross(first, second));
}

function withSlopes(position: Motion["position"], gradient: Mat3): Motion {
  const slopes = mat.transpose(gradient).map((slope, i) => [`slope${i + 1}`, slope] as const);
  const components = slopes.flatMap(([name, slope], i) =>
    slope.map((part, k): [string, Scalar] => [`${name}_${"xyz"[k]}`, sub(part, Number(i === k))]),
  );
  return { position, gradient, slopes: Object.fromEntries(slopes), components: Object.fromEntries(components) };
}

/** In the unknowns themselves, so that a support there is eliminated. */
export const poseOfVertex = ({ nodes, gradient }: SolidVertex): Motion => withSlopes(nodes[0].current, gradient);

export function poseInside(basis: SolidBasis, local: Vector3): Motion {
  const { shapes, gradients } = basis.at(local);
  const [x, y, z] = mat.transpose(mat.inverse(drawnAt(basis, local).jacobian)).map((rates, i) => {
    const slopes = shapes.map((_, a) => rates.reduce((total, factor, k) => total + factor * gradients[k][a], 0));
    return vec.add(mat.IDENTITY[i], interpolate(basis.nodes, slopes));
  });
  return withSlopes(interpolateCurrent(basis.nodes, shapes), mat.fromColumns(x, y, z));
}
