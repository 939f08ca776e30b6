import { Krylov } from "./krylov.ts";
import { Pencil, positiveRange } from "./pencil.ts";
import { separatedEigenpairs } from "./projected.ts";
import { type EigenContext, EigenError, type RealMode } from "./types.ts";
import { combine, euclidean, modulus, norm, scale, weighted, withUnitPeak } from "./vectors.ts";

/** A conjugate pair this close to the real axis is a double root that round-off has split. */
const NEARLY_REAL = 1e-7;
/** The search for real roots gives up after this many complex ones. */
const MOST_COMPLEX = 100;

/**
 * The real roots of (K + value Kg) x = 0 that are least in size, with their signs; each vector peaks at 1.
 * Neither matrix need be symmetric. Returns fewer than `count` if there are no more.
 */
export function bucklingModes(
  context: EigenContext,
  stiffness: Float64Array,
  geometric: Float64Array,
  count: number,
): RealMode[] {
  if (count < 1) return [];
  const pencil = new Pencil(context, stiffness);
  const load = pencil.restrict(geometric);
  if (!pencil.factor()) {
    throw new EigenError("the structure can move without any load; support it", context.solver.singularRow);
  }
  const sizes = pencil.columnSizes(load);
  const own = pencil.diagonalSizes(pencil.stiffness);
  const weights = sizes.map(Math.sqrt);
  const inverses = weights.map((weight) => (weight > 0 ? -1 / weight : 0));
  const respond = (x: Float64Array): Float64Array => pencil.solve(pencil.times(load, weighted(inverses, x)));
  const krylov = new Krylov({
    size: weights.length,
    apply: (x) => weighted(weights, respond(x)),
    metric: euclidean,
    isSymmetric: false,
    floor: 1e-12 * (positiveRange(sizes.map((size, row) => size / own[row]))?.least ?? 0),
    relativeFloor: 1e-11,
  });
  return realRoots(krylov, count).map(({ value, vector }) => {
    const shape = respond(combine(krylov.locked, vector));
    return { value, vector: withUnitPeak({ re: shape, im: new Float64Array(shape.length) }, weights).re };
  });
}

/** With vectors in the locked basis. */
function realRoots(krylov: Krylov, count: number): RealMode[] {
  let roots: RealMode[] = [];
  for (;;) {
    const [largest] = krylov.advance(count - roots.length);
    if (!largest) break;
    roots = separatedEigenpairs(krylov.reducedMatrix()).flatMap(({ value, vector }) => {
      if (value.im > NEARLY_REAL * modulus(value)) return [];
      const parts = value.im > 0 ? [vector.re, vector.im] : [vector.re];
      return parts.map((part) => ({ value: 1 / value.re, vector: scale(part, 1 / norm(part)) }));
    });
    if (roots.length >= count && Math.abs(roots[count - 1].value) * modulus(largest) <= 1 + 1e-8) break;
    if (krylov.locked.length - roots.length > MOST_COMPLEX) {
      throw new EigenError("the load has no buckling factors among its lowest roots; look for flutter in its modes");
    }
  }
  return roots.slice(0, count);
}
