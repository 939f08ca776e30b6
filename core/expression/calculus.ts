import { arcLength, type Expr, type Scalar, variable } from "./expr.ts";
import { Graph } from "./graph.ts";

/** The formulas with some of their variables replaced. */
export function substitute(formulas: readonly Scalar[], values: ReadonlyMap<Expr, Scalar>): Scalar[] {
  return new Graph(formulas).map((node) => values.get(node));
}

/** A model's expression at the undeformed length `s` along a beam. */
export function along(formula: Scalar, s: number): Scalar {
  return typeof formula === "number" ? formula : substitute([formula], new Map([[arcLength, s]]))[0];
}

/** The exact time derivative: of a position its velocity, of a velocity its acceleration. */
export function rate(formula: Scalar): Scalar;
export function rate<T extends readonly Scalar[]>(formulas: T): { [K in keyof T]: Scalar };
export function rate(formulas: Scalar | readonly Scalar[]): Scalar | readonly Scalar[] {
  const roots = Array.isArray(formulas) ? (formulas as readonly Scalar[]) : [formulas as Scalar];
  const rates = new Graph(roots).forward((leaf) => leaf.leaf!.rate?.() ?? 0);
  return Array.isArray(formulas) ? rates : rates[0];
}

/** The derivative of a formula by one of its variables. */
export function derivative(formula: Scalar, by: Expr): Scalar {
  return new Graph([formula]).forward((leaf) => (leaf === by ? 1 : 0))[0];
}

/** The gradient of `f` at the point `at`: for example the stress from an energy density and the strain. */
export function gradient(f: (x: Scalar[]) => Scalar, at: readonly Scalar[]): Scalar[] {
  const x = at.map((_, i) => variable(`x${i + 1}`));
  const partials = new Graph([f(x)]).reverse([1]);
  return substitute(
    x.map((leaf) => partials.get(leaf) ?? 0),
    new Map(x.map((leaf, i) => [leaf, at[i]])),
  );
}
