import { EigenvalueDecomposition } from "ml-matrix";
import { type BuildContext, field, mat, type Matrix3, type Props, vec } from "../../../core/index.ts";
import { formatNumber, snap } from "../../common/geometry.ts";
import { diagonal } from "./shapes.ts";

const entry = field.number("an entry of the tensor", "kg*m^2");

export const INERTIA_KEYS = {
  shape: field.reference("the solid that gives its volume and inertia", "shape").optional(),
  density: field.number("the mass per volume of its shape", "kg/m^3").notNegative().optional(),
  mass: field.number("its mass, in place of a density; it may be 0", "kg").notNegative().optional(),
  inertia: field
    .either(
      "about the centre, in body axes, in place of the shape's: one value when planar, else 3 or 3 x 3",
      entry.notNegative(),
      field.list(entry.notNegative(), 3),
      field.list(field.list(entry, 3), 3),
    )
    .optional(),
};

type InertiaProps = Props<typeof INERTIA_KEYS>;

export function massOf({ shape, density, mass }: InertiaProps, context: BuildContext): number {
  if (density === undefined) {
    return mass ?? context.fail("a rigid body needs a mass", { hint: "add `mass`, or `shape` and `density`" });
  }
  const key = "density";
  if (mass !== undefined) context.fail("both `mass` and `density` are given", { key, hint: "keep one of them" });
  if (!shape) context.fail("a density needs a shape", { key, hint: "add `shape`, or write `mass` instead" });
  return density * shape.volume;
}

/** The tensor about the centre, in the world axes of the undeformed model. */
export function inertiaOf(props: InertiaProps, mass: number, orientation: Matrix3, context: BuildContext): Matrix3 {
  const own = tensorInBodyAxes(props, mass, context);
  const [a, b, c] = mat.product(orientation, mat.product(own, mat.transpose(orientation)));
  const size = mat.trace(own);
  return [snap(a, size), snap(b, size), snap(c, size)];
}

function tensorInBodyAxes({ shape, inertia }: InertiaProps, mass: number, context: BuildContext): Matrix3 {
  if (inertia === undefined) {
    if (shape) return mat.scale(mass, shape.gyration);
    if (mass > 0)
      context.warn(`"${context.name}" has no inertia against turning`, { hint: "add `shape` or `inertia`" });
    return diagonal(vec.ZERO);
  }
  if (typeof inertia === "number") {
    if (context.space === "planar" || inertia === 0) return diagonal([0, 0, inertia]);
    return context.fail("in space, one value does not say what axis the inertia is about", {
      key: "inertia",
      hint: "write three values, [Ixx, Iyy, Izz], or three rows of three",
    });
  }
  const tensor = mat.build((i, j) => {
    const row = inertia[i];
    return typeof row === "number" ? (i === j ? row : 0) : row[j];
  });
  return checked(tensor, context);
}

function checked(tensor: Matrix3, context: BuildContext): Matrix3 {
  const key = "inertia";
  const slack = 1e-9 * Math.sqrt(mat.contract(tensor, tensor));
  if (tensor.some((row, i) => row.some((value, j) => Math.abs(value - tensor[j][i]) > slack))) {
    context.fail("the inertia tensor is not symmetric", { key, hint: "make each row equal to its column" });
  }
  const symmetric = mat.build((i, j) => (tensor[i][j] + tensor[j][i]) / 2);
  const { realEigenvalues } = new EigenvalueDecomposition(symmetric.map((row) => [...row]));
  const [least, middle, most] = realEigenvalues.toSorted((a, b) => a - b);
  const moments = `the principal moments of inertia are ${[least, middle, most].map(formatNumber).join(", ")} kg*m^2`;
  if (least < -slack) {
    context.fail(`${moments}, but none can be negative`, { key, hint: "check the entries off the diagonal" });
  }
  if (context.space === "spatial" && least + middle < most - slack) {
    context.warn(`${moments}, but in a real body none exceeds the sum of the others`, { key, hint: "check them" });
  }
  return symmetric;
}
