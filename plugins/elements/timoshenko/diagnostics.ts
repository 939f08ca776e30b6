import { gaussLegendre, lagrange } from "../../../core/index.ts";

/** A straight, planar, linear element. Its unknowns are the deflection and the rotation of each node in turn. */
export interface LinearTimoshenko {
  readonly order: number;
  readonly integration: "reduced" | "full";
  readonly length: number;
  readonly EI: number;
  /** With the shear factor. */
  readonly GA: number;
}

/** The curvature and the shear strain, w' less the rotation, at a fraction of an element. */
export type StrainField = (u: number) => readonly [curvature: number, shear: number];

const RULE = gaussLegendre(10);
/** A field that keeps less than this share of its squared norm after a projection lies in the space. */
const NULL_SHARE = 1e-20;

/** The inner product of Mukherjee and Prathap (2002). That of a field with itself is twice its strain energy. */
export function strainProduct({ length, EI, GA }: LinearTimoshenko, a: StrainField, b: StrainField): number {
  return RULE.reduce((total, { at, weight }) => {
    const [x, y] = [a(at), b(at)];
    return total + weight * length * (EI * x[0] * y[0] + GA * x[1] * y[1]);
  }, 0);
}

function combination(terms: readonly (readonly [factor: number, field: StrainField])[]): StrainField {
  return (u) =>
    terms.reduce<[number, number]>(
      (total, [factor, field]) => {
        const [curvature, shear] = field(u);
        return [total[0] + factor * curvature, total[1] + factor * shear];
      },
      [0, 0],
    );
}

const difference = (a: StrainField, b: StrainField): StrainField =>
  combination([
    [1, a],
    [-1, b],
  ]);

/** The strains of each unknown. A reduced element sees the polynomial through their values at its points. */
function columnsOf({ order, integration, length }: LinearTimoshenko): StrainField[] {
  const points = gaussLegendre(integration === "full" ? order + 1 : order).map(({ at }) => at);
  const shareOf = (own: number, u: number): number =>
    points.reduce((share, other) => (other === own ? share : (share * (u - other)) / (own - other)), 1);
  return Array.from({ length: order + 1 }, (_, a): StrainField[] => {
    const slope = (u: number): number => lagrange(order, u, length, 1)[a];
    const shape = (u: number): number =>
      points.reduce((total, at) => total + shareOf(at, u) * lagrange(order, at, length)[a], 0);
    return [(u) => [0, slope(u)], (u) => [slope(u), -shape(u)]];
  }).flat();
}

const projected = (element: LinearTimoshenko, basis: readonly StrainField[], field: StrainField): StrainField =>
  combination(basis.map((unit) => [strainProduct(element, unit, field), unit]));

/** The same polynomial from its values, so that it no longer calls those that it was made of. */
function tabulated(degree: number, field: StrainField): StrainField {
  const values = Array.from({ length: degree + 1 }, (_, a) => field(a / degree));
  return (u) => combination(lagrange(degree, u, 1).map((shape, a) => [shape, () => values[a]]))(u);
}

/** An orthonormal basis of the strains that the element can take. */
export function strainBasis(element: LinearTimoshenko): StrainField[] {
  const basis: StrainField[] = [];
  for (const column of columnsOf(element)) {
    const rest = tabulated(element.order, difference(column, projected(element, basis, column)));
    const squared = strainProduct(element, rest, rest);
    if (squared > NULL_SHARE * strainProduct(element, column, column))
      basis.push(combination([[squared ** -0.5, rest]]));
  }
  return basis;
}

/** The best fit of a strain field that the element can give. It finds just this, if `spuriousLoad` is zero. */
export const strainProjection = (element: LinearTimoshenko, exact: StrainField): StrainField =>
  projected(element, strainBasis(element), exact);

/** The share of a field's energy that the best fit misses: 0 if the element holds it, and near 1 if it locks. */
export function projectionError(
  element: LinearTimoshenko,
  field: StrainField = (u) => [(2 * u - 1) ** (element.order - 1), 0],
): number {
  const error = difference(field, strainProjection(element, field));
  return strainProduct(element, error, error) / strainProduct(element, field, field);
}

/** Whether the element holds each curvature and each shear of a degree below its order, without the other. */
export function isFieldConsistent(element: LinearTimoshenko): boolean {
  // The space does not depend on the stiffnesses, and like ones keep all digits.
  const even = { ...element, length: 1, EI: 1, GA: 1 };
  return Array.from({ length: element.order }, (_, n): StrainField[] => [(u) => [u ** n, 0], (u) => [0, u ** n]])
    .flat()
    .every((field) => projectionError(even, field) < NULL_SHARE);
}

/** By unknown, the load that makes a reduced element miss the best fit of these exact strains. */
export function spuriousLoad(element: LinearTimoshenko, exact: StrainField): number[] {
  const own = columnsOf(element);
  return columnsOf({ ...element, integration: "full" }).map((column, k) =>
    strainProduct(element, difference(column, own[k]), exact),
  );
}
