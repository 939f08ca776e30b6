/** A space of B-splines. The knots never fall, and the first and last each stand `degree` + 1 times. */
export interface SplineSpace {
  readonly degree: number;
  readonly knots: readonly number[];
}

/** The `degree` + 1 functions that are not zero at a point, from number `first` on. */
export interface SplineBasis {
  readonly first: number;
  /** Their values, and then each derivative by the parameter. */
  readonly derivatives: readonly (readonly number[])[];
}

/** A control value of one space, as weights of those of another from number `first` on. */
export interface SplineShare {
  readonly first: number;
  readonly shares: readonly number[];
}

export const splineCount = ({ degree, knots }: SplineSpace): number => knots.length - degree - 1;

/** The different knots, which are the ends of the elements. */
export const breaksOf = ({ knots }: SplineSpace): number[] => [...new Set(knots)];

export const multiplicityOf = ({ knots }: SplineSpace, knot: number): number =>
  knots.filter((other) => other === knot).length;

/** The smoothest space with elements between these parameters. */
export function smoothSpace(degree: number, breaks: readonly number[]): SplineSpace {
  const repeated = (knot: number): number[] => Array<number>(degree).fill(knot);
  return { degree, knots: [...repeated(breaks[0]), ...breaks, ...repeated(breaks.at(-1)!)] };
}

/** The control values that make a spline equal to its parameter. */
export function grevillePoints(space: SplineSpace): number[] {
  const { degree, knots } = space;
  return Array.from(
    { length: splineCount(space) },
    (_, i) => knots.slice(i + 1, i + 1 + degree).reduce((sum, knot) => sum + knot) / degree,
  );
}

/** The index of the knot that starts the element about a parameter. At a knot that is the later element. */
export function knotSpan(space: SplineSpace, at: number): number {
  let [low, high] = [space.degree, splineCount(space) - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (space.knots[middle] <= at) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The recursion of Cox and de Boor, with an argument for each degree. One that is left out differentiates. */
function blossom({ knots }: SplineSpace, span: number, args: readonly (number | undefined)[]): number[] {
  const values = [1];
  args.forEach((at, level) => {
    let carried = 0;
    for (let j = 0; j <= level; j++) {
      const [left, right] = [knots[span - level + j], knots[span + 1 + j]];
      const share = values[j] / (right - left);
      values[j] = carried + share * (at === undefined ? -(level + 1) : right - at);
      carried = share * (at === undefined ? level + 1 : at - left);
    }
    values.push(carried);
  });
  return values;
}

/** The B-splines at a parameter, with derivatives up to `order`. `span` chooses the side of a knot. */
export function splineBasis(space: SplineSpace, at: number, order = 0, span = knotSpan(space, at)): SplineBasis {
  const { degree } = space;
  const derivatives = Array.from({ length: order + 1 }, (_, k) => {
    if (k > degree) return Array<number>(degree + 1).fill(0);
    const args = Array.from({ length: degree }, (_unused, level) => (level < degree - k ? at : undefined));
    return blossom(space, span, args);
  });
  return { first: span - degree, derivatives };
}

function subsets(items: readonly number[], size: number): number[][] {
  if (size === 0) return [[]];
  return items.flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest]));
}

/**
 * The control values in a space that holds all of another, or all of it over a part of its range. Each is the blossom
 * at its own knots (Ramshaw, 1989), which serves for knot insertion and degree elevation alike.
 */
export function splineTransfer(from: SplineSpace, to: SplineSpace): SplineShare[] {
  return Array.from({ length: splineCount(to) }, (_, i) => {
    const span = knotSpan(from, (to.knots[i] + to.knots[i + to.degree + 1]) / 2);
    const terms = subsets(to.knots.slice(i + 1, i + 1 + to.degree), from.degree).map((args) =>
      blossom(from, span, args),
    );
    const shares = terms[0].map((_share, j) => terms.reduce((sum, term) => sum + term[j], 0) / terms.length);
    return { first: span - from.degree, shares };
  });
}

/** The space of a higher degree with the same smoothness, and then with more knots. */
export function refinedSpace(space: SplineSpace, degree: number, added: readonly number[] = []): SplineSpace {
  const { knots } = space;
  if (degree < space.degree) throw new RangeError(`a spline of degree ${space.degree} has none of degree ${degree}`);
  const raised = breaksOf(space).flatMap((knot) => Array<number>(degree - space.degree).fill(knot));
  const refined = { degree, knots: [...knots, ...raised, ...added].sort((a, b) => a - b) };
  const bad = added.find(
    (knot) => !(knot > knots[0] && knot < knots.at(-1)!) || multiplicityOf(refined, knot) > degree,
  );
  if (bad !== undefined) throw new RangeError(`the knot ${bad} must lie inside, and stand at most ${degree} times`);
  return refined;
}

/**
 * Solves with the matrix of splines at points. It is totally positive, so elimination needs no
 * pivoting (de Boor and Pinkus, 1977). No row may start or end before the one above it.
 */
export function solveCollocation(matrix: readonly SplineShare[], right: readonly number[]): number[] {
  const rows = matrix.map(({ first, shares }) => ({ first, entries: [...shares], end: first + shares.length }));
  const x = [...right];
  rows.forEach(({ first, entries }, i) => {
    for (let k = first; k < i; k++) {
      const pivot = rows[k];
      const factor = entries[k - first] / pivot.entries[k - pivot.first];
      for (let j = k; j < pivot.end; j++) entries[j - first] -= factor * pivot.entries[j - pivot.first];
      x[i] -= factor * x[k];
    }
  });
  for (let i = rows.length - 1; i >= 0; i--) {
    const { first, entries, end } = rows[i];
    for (let j = i + 1; j < end; j++) x[i] -= entries[j - first] * x[j];
    x[i] /= entries[i - first];
  }
  return x;
}
