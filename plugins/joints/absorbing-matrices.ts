/** Pade's approximation of a square root about the wavenumber `k0`, as Zheng and Pang (2024) use it. */
export interface PadeTerms {
  /** The number of terms, doubled, plus one. */
  readonly order: number;
  readonly kappa: readonly number[];
  readonly gamma: readonly number[];
}

export function padeTerms(terms: number, k0: number): PadeTerms {
  const order = 2 * terms + 1;
  const angles = Array.from({ length: terms }, (_, j) => ((j + 1) * Math.PI) / order);
  return {
    order,
    kappa: angles.map((angle) => (2 * k0) / (order * Math.cos(angle) ** 2)),
    gamma: angles.map((angle) => 2 / (order * k0 * Math.sin(angle) ** 2)),
  };
}

export interface AbsorbingEnd {
  readonly terms: number;
  /** Of the wave that it takes whole, in 1/m. */
  readonly wavenumber: number;
  readonly EI: number;
  /** Per length. */
  readonly mass: number;
}

/** What the end adds to M a + C v, for its deflection, its outward slope, and its inner unknowns a and then b. */
export function absorbingMatrices({
  terms,
  wavenumber: k0,
  EI,
  mass,
}: AbsorbingEnd): Record<"damping" | "mass", number[][]> {
  const { order, kappa, gamma } = padeTerms(terms, k0);
  const [impedance, arm, size] = [Math.sqrt(EI * mass), order / k0, 2 + 2 * terms];
  const [C, M] = [0, 1].map(() => Array.from({ length: size }, () => Array.from({ length: size }, () => 0)));
  C[0][0] = impedance * order * k0;
  C[1][1] = impedance * arm;
  kappa.forEach((k, j) => {
    const [a, b] = [2 + j, 2 + terms + j];
    C[0][a] = C[a][0] = -impedance * k;
    C[a][a] = impedance * k;
    C[b][1] = impedance * arm;
    C[b][b] = impedance;
    M[a][b] = -mass * gamma[j];
    for (const row of [1, ...kappa.map((_, l) => 2 + terms + l)]) M[row][a] = mass * arm * gamma[j];
    M[b][a] += (mass * gamma[j]) / k;
  });
  return { damping: C, mass: M };
}

/** The share of a bending wave's amplitude that comes back from an absorbing end, at a frequency over the end's own. */
export function reflectionCoefficient(frequencyRatio: number, terms: number): number {
  const ratio = Math.sqrt(frequencyRatio);
  return Math.abs((ratio - 1) / (ratio + 1)) ** (2 * terms + 1);
}
