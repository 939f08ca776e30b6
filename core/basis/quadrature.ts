/** Points on the interval from 0 to 1, in rising order. The weights sum to 1. */
export type QuadratureRule = readonly { readonly at: number; readonly weight: number }[];

/** The Legendre polynomial of degree `n` and its slope, inside the interval from -1 to 1. */
function legendre(n: number, x: number): [value: number, slope: number] {
  let [previous, value] = [1, x];
  for (let k = 2; k <= n; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  return [value, (n * (x * value - previous)) / (x * x - 1)];
}

const rules: QuadratureRule[] = [];

/** Exact for polynomials up to degree 2 `count` - 1. */
export function gaussLegendre(count: number): QuadratureRule {
  return (rules[count] ??= Array.from({ length: count }, (_, i) => {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (count + 0.5));
    for (let iteration = 0; iteration < 8; iteration++) {
      const [value, slope] = legendre(count, x);
      x -= value / slope;
    }
    return { at: (1 + x) / 2, weight: 1 / ((1 - x * x) * legendre(count, x)[1] ** 2) };
  }));
}

/** With points at both ends; exact for polynomials up to degree 2 `count` - 3. */
export function gaussLobatto(count: number): QuadratureRule {
  const n = count - 1;
  return Array.from({ length: count }, (_, i) => {
    if (i === 0 || i === n) return { at: i / n, weight: 1 / (n * count) };
    let x = -Math.cos((Math.PI * i) / n);
    for (let iteration = 0; iteration < 8; iteration++) {
      const [value, slope] = legendre(n, x);
      x -= (slope * (1 - x * x)) / (2 * x * slope - n * count * value);
    }
    return { at: (1 + x) / 2, weight: 1 / (n * count * legendre(n, x)[0] ** 2) };
  });
}
