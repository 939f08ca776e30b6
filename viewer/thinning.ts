/**
 * Picks the points of a chart from a stream of known length. It cuts the stream into stretches, and keeps from each
 * the points where any line is lowest or highest, so that no peak is lost. The ends are kept too.
 */
export class Thinner {
  /** The abscissas, then the values of each line. */
  readonly columns: number[][];
  private readonly points: number;
  private readonly lines: number;
  private readonly stretch: number;
  /** For each line, its lowest point in this stretch and then its highest, each as a whole point. */
  private readonly extremes: { index: number; readonly point: Float64Array }[];
  private seen = 0;
  private lastKept = -1;

  constructor(points: number, lines: number, stretches: number) {
    this.points = points;
    this.lines = lines;
    // Up to four points a stretch, thinning would save little.
    this.stretch = points <= 4 * stretches ? 1 : Math.ceil(points / stretches);
    this.columns = Array.from({ length: 1 + lines }, () => []);
    this.extremes = Array.from({ length: 2 * lines }, () => ({ index: -1, point: new Float64Array(1 + lines) }));
  }

  /** The next point. Its values start at `values[at]`. */
  add(x: number, values: ArrayLike<number>, at: number): void {
    const index = this.seen++;
    // The first and the last point are stretches of their own.
    const opens = index === 0 || (index - 1) % this.stretch === 0 || index === this.points - 1;
    for (let slot = 0; slot < this.extremes.length; slot++) {
      const extreme = this.extremes[slot];
      const line = slot >> 1;
      const best = extreme.point[1 + line];
      const beats = slot & 1 ? values[at + line] > best : values[at + line] < best;
      if (!opens && !beats && Number.isFinite(best)) continue;
      extreme.index = index;
      extreme.point[0] = x;
      for (let i = 0; i < this.lines; i++) extreme.point[1 + i] = values[at + i];
    }
    if (index % this.stretch === 0 || index >= this.points - 2) this.keepExtremes();
  }

  private keepExtremes(): void {
    for (const { index, point } of this.extremes.toSorted((a, b) => a.index - b.index)) {
      if (index === this.lastKept) continue;
      this.lastKept = index;
      this.columns.forEach((column, i) => column.push(point[i]));
    }
  }
}
