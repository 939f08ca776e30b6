import {
  type AnalysisInfo,
  define,
  type FileSink,
  fileStems,
  type Frame,
  type ModeShape,
  type SimulationView,
  type Writer,
} from "../../../core/index.ts";
import { collection, Grid } from "./xml.ts";

/** An analysis in time has a frame for at most each of this many equal stretches, and one at its start. */
const STRETCHES = 100;
/** With `record` it may have more, while all frames together have no more points than this, some 100 MB. */
const STRETCHES_WITH_RECORD = [1000, 500, 200];
const MOST_POINTS = 500_000;

interface Series {
  readonly analysis: string;
  readonly stem: string;
  readonly abscissa: AnalysisInfo["abscissa"];
  /** The time, load factor or number of each frame. */
  readonly steps: number[];
  samples: number;
  /** The stretch of the last frame. */
  stretch: number;
  /** Whether the last sample has no frame. */
  isBehind: boolean;
}

const frameName = ({ stem }: Series, index: number): string => `${stem}_${String(index).padStart(4, "0")}.vtu`;

class VtkWriter implements Writer {
  private readonly simulation: SimulationView;
  private readonly files: FileSink;
  /** One for each analysis so far. It is kept in checkpoints. */
  private readonly all: Series[];
  private grid: Grid | undefined;

  constructor(simulation: SimulationView, files: FileSink, saved: Series[] = []) {
    this.simulation = simulation;
    this.files = files;
    this.all = saved;
  }

  private get series(): Series {
    return this.all[this.all.length - 1];
  }

  private get mostStretches(): number {
    const points = this.simulation.drawing.reference.length / 3;
    return STRETCHES_WITH_RECORD.find((count) => count * points <= MOST_POINTS) ?? STRETCHES;
  }

  save(): Series[] {
    return this.all;
  }

  analysisStart({ name, abscissa }: AnalysisInfo): void {
    const stem = fileStems([...this.all.map(({ analysis }) => analysis), name]).at(-1)!;
    this.all.push({ analysis: name, stem, abscissa, steps: [], samples: 0, stretch: -1, isBehind: false });
  }

  sample(row: Float64Array): void {
    const { series, simulation } = this;
    series.samples++;
    if (series.abscissa === "time") {
      const stretches = simulation.interval === undefined ? STRETCHES : this.mostStretches;
      const stretch = Math.floor(simulation.fraction * stretches + 1e-6);
      series.isBehind = stretch === series.stretch;
      series.stretch = stretch;
    }
    if (!series.isBehind) this.writeState(row[0]);
  }

  /** Frame 0 is the state that the modes are about, and each mode has its own number. */
  mode(mode: ModeShape): void {
    const number = this.series.steps.length;
    this.write(this.simulation.drawing.modeFrame(mode), number, { mode: number, ...mode.values });
  }

  analysisEnd(): void {
    const { series } = this;
    const { steps } = series;
    // After a failure, the last state is the one to look at.
    if (series.isBehind) this.writeState(this.simulation.time);
    if (steps.length === 0) return;
    const first = series.abscissa === undefined && steps.length > 1 ? 1 : 0;
    // ParaView sorts a series, so a path that turns back is played by the numbers of its frames.
    const rises = steps.every((step, k) => k === 0 || step > steps[k - 1]);
    const entries = steps.map((step, k) => ({ step: rises ? step : k, file: frameName(series, k) }));
    this.files.append(`${series.stem}.pvd`, collection(entries.slice(first)));
  }

  finish(): void {
    for (const { stem, steps, samples } of this.all.filter((series) => series.steps.length < series.samples)) {
      this.files.note?.(
        `${stem}.pvd is thinned to ${steps.length} frames of ${samples} samples; ` +
          `\`record\` in the analysis sets their interval, for up to ${this.mostStretches + 1} frames of this model`,
      );
    }
  }

  private writeState(abscissa: number): void {
    const { series, simulation } = this;
    const values = { ...(series.abscissa === "loadFactor" && { load_factor: abscissa }), time: simulation.time };
    this.write(simulation.drawing.frame(), abscissa, values);
  }

  private write(frame: Frame, step: number, values: Readonly<Record<string, number>>): void {
    const name = frameName(this.series, this.series.steps.length);
    this.grid ??= new Grid(this.simulation.drawing);
    for (const piece of this.grid.write(frame, values)) this.files.append(name, piece);
    this.series.steps.push(step);
  }
}

export const vtk = define("format", {
  name: "vtk",
  summary:
    "For each analysis, a .pvd series of .vtu files that ParaView opens: the bodies with their fields, or the modes.",
  keys: {},
  create: () => ({
    canResume: true,
    start: (simulation, files, saved) => new VtkWriter(simulation, files, saved as Series[] | undefined),
  }),
});
