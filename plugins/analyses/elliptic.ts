/** The steps of the arithmetic-geometric mean of 1 and sqrt(1 - m): each mean, and half the difference before it. */
function meansOf(m: number): (readonly [mean: number, gap: number])[] {
  let [a, b] = [1, Math.sqrt(1 - m)];
  // For m below 1/2, five steps reach round-off.
  return Array.from({ length: 6 }, () => {
    const gap = (a - b) / 2;
    [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
    return [a, gap];
  });
}

/** The exact free vibration of a pinned beam whose ends cannot approach (Woinowsky-Krieger, 1950). */
export interface EllipticSolution {
  /** Its frequency over the linear one. */
  readonly frequencyRatio: number;
  /** At midspan, in radii of gyration. `phase` is the time times the linear circular frequency. */
  deflection(phase: number): number;
}

/** After a release from rest in a half sine of this amplitude, in radii of gyration. */
export function ellipticSolution(amplitude: number): EllipticSolution {
  const hardening = amplitude ** 2 / 4;
  const means = meansOf(hardening / (2 * (1 + hardening)));
  const frequencyRatio = Math.sqrt(1 + hardening) * means.at(-1)![0];
  const halved = (angle: number, [mean, gap]: readonly number[]): number =>
    (angle + Math.asin((gap / mean) * Math.sin(angle))) / 2;
  return {
    frequencyRatio,
    deflection: (phase) => amplitude * Math.cos(means.reduceRight(halved, 2 ** means.length * frequencyRatio * phase)),
  };
}
