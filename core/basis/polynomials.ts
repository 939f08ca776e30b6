/**
 * The cubic Hermite functions of (value, slope) at the start and (value, slope) at the end of an element, or a
 * derivative of them by length, at a fraction `u` of that length.
 */
export function hermite(u: number, length: number, derivative: 0 | 1 | 2 | 3 = 0): number[] {
  const L = length;
  // The two value functions are exact opposites in every derivative, so a translation strains nothing.
  const pair = (end: number, first: number, second: number): number[] => [-end, first, end, second];
  switch (derivative) {
    case 0:
      return [1 - u * u * (3 - 2 * u), L * u * (1 - u) ** 2, u * u * (3 - 2 * u), L * u * u * (u - 1)];
    case 1:
      return pair((6 * u * (1 - u)) / L, (1 - u) * (1 - 3 * u), u * (3 * u - 2));
    case 2:
      return pair((6 - 12 * u) / (L * L), (6 * u - 4) / L, (6 * u - 2) / L);
    case 3:
      return pair(-12 / L ** 3, 6 / (L * L), 6 / (L * L));
  }
}

/** The Lagrange functions of `degree` + 1 evenly spaced nodes, or their slopes, at a fraction `u` of the length. */
export function lagrange(degree: number, u: number, length: number, derivative: 0 | 1 = 0): number[] {
  return Array.from({ length: degree + 1 }, (_, a) => {
    let [value, slope] = [1, 0];
    for (let b = 0; b <= degree; b++) {
      if (b === a) continue;
      const factor = (degree * u - b) / (a - b);
      slope = slope * factor + (value * degree) / ((a - b) * length);
      value *= factor;
    }
    return derivative === 0 ? value : slope;
  });
}
