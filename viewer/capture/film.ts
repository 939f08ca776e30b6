import type { AnalysisInfo, AnalysisStats, ModeShape, Simulation } from "../../core/index.ts";
import type { Clip, SceneFrame, SceneMesh, SceneMode } from "../scene/data.ts";
import { Camera } from "./camera.ts";

/** An analysis has a frame for at most each of this many equal stretches, and one at its start. */
const STRETCHES = [100, 50, 40, 25, 20, 10, 5, 4, 2, 1];
/** The mesh and all frames fit in this, and the frames of an analysis work out no more points than this. */
const MOST_BYTES = 10e6;
const MOST_POINTS = 250_000;
const MOST_MODES = 30;
/** A browser draws only so many scenes in a page. These are the first analyses and the last. */
const MOST_CLIPS = 8;

/** A clip while it is taken. */
interface Take extends Clip {
  frames: SceneFrame[];
  readonly modes: SceneMode[];
  samples: number;
  modesFound: number;
  /** In time, the stretch of the last frame. */
  stretch: number;
  /** Out of time, every so many samples have a frame. */
  stride: number;
  /** The abscissa of the last sample, if that has no frame. */
  behind: number | null;
  /** The wall time of taking it. */
  seconds: number;
  hasEnded?: boolean;
}

/** All that a film needs to go on from a checkpoint. Its keys are part of the stored format. */
export interface FilmState {
  readonly takes: Take[];
  /** Why there is no scene. */
  fault?: string;
}

export interface Footage {
  /** Left out if there is nothing to draw. */
  readonly mesh?: SceneMesh;
  /** Each with what has been left out of it, for the reader. */
  readonly clips: readonly (Clip & { readonly notes: readonly string[] })[];
  readonly fault?: string;
}

/**
 * Films a simulation that was built with `{ drawing: true }`, in bounded memory. It takes its own time out of each
 * analysis's `seconds`, so make it before whatever else listens.
 */
export class Film {
  readonly state: FilmState;
  private readonly simulation: Simulation;
  private readonly filmed: readonly string[];
  private equipment: { readonly camera: Camera; readonly stretches: number; readonly modes: number } | undefined;
  private take: Take | undefined;

  constructor(simulation: Simulation, state: FilmState = { takes: [] }) {
    const { model, events } = simulation;
    const names = model.declarations.filter(({ kind }) => kind === "analysis").map(({ name }) => name);
    const hasBodies = model.declarations.some(({ kind }) => kind === "body");
    this.simulation = simulation;
    this.state = state;
    this.filmed = hasBodies ? names.filter((_, k) => k < MOST_CLIPS - 1 || k === names.length - 1) : [];
    this.take = state.takes.find(({ hasEnded }) => !hasEnded);
    events.on("analysisStart", (info) => this.start(info));
    events.on("sample", (row) => this.sample(row));
    events.on("mode", (shape) => this.mode(shape));
    events.on("analysisEnd", (_, stats) => this.end(stats));
  }

  get footage(): Footage {
    const { takes } = this.state;
    const clips: Footage["clips"][number][] = [];
    for (const take of takes.filter(({ frames, modes }) => frames.length + modes.length > 0)) {
      const { analysis, abscissa, frames, modes } = take;
      this.attempt(take, (camera) => {
        clips.push({ analysis, abscissa, frames, modes, notes: [...notesOn(take), ...camera.notes] });
      });
    }
    const { fault } = this.state;
    return fault === undefined ? { mesh: this.equipment?.camera.mesh, clips } : { clips: [], fault };
  }

  private start({ name: analysis, abscissa }: AnalysisInfo): void {
    if (!this.filmed.includes(analysis)) return;
    const counts = { samples: 0, modesFound: 0, stretch: -1, stride: 1, seconds: 0 };
    this.state.takes.push((this.take = { analysis, abscissa, frames: [], modes: [], behind: null, ...counts }));
  }

  /** Most samples pass through with nothing allocated. */
  private sample(row: Float64Array): void {
    const { take } = this;
    if (!take || this.state.fault !== undefined) return;
    if (!this.equipment) this.equip(take);
    const stretches = this.equipment?.stretches ?? 1;
    const stretch = Math.floor(this.simulation.fraction * stretches + 1e-6);
    const isDue = take.abscissa === "time" ? stretch !== take.stretch : take.samples % take.stride === 0;
    take.samples++;
    take.stretch = stretch;
    take.behind = row[0];
    if (isDue) this.shoot(take);
    // The length of a path is not known beforehand, so its frames are halved whenever they are too many.
    if (take.abscissa !== "time" && take.frames.length > stretches + 1) this.halve(take, row[0]);
  }

  private halve(take: Take, at: number): void {
    if (take.frames.length % 2 === 0) take.behind = at;
    take.frames = take.frames.filter((_, k) => k % 2 === 0);
    take.stride *= 2;
  }

  private shoot(take: Take): void {
    const at = take.behind!;
    take.behind = null;
    this.attempt(take, (camera) => take.frames.push(camera.frame(at, take.abscissa === "loadFactor" ? at : 1)));
  }

  private mode(shape: ModeShape): void {
    const { take } = this;
    if (!take) return;
    take.modesFound++;
    this.attempt(take, (camera) => {
      if (take.modes.length < this.equipment!.modes) take.modes.push(camera.mode(shape, take.modesFound));
    });
  }

  private end(stats: AnalysisStats): void {
    const { take } = this;
    if (!take) return;
    stats.seconds = Math.max(0, stats.seconds - take.seconds);
    // After a failure, the last state is the one to look at.
    if (take.behind !== null && take.abscissa === "time") take.behind = this.simulation.time;
    if (take.behind !== null) this.shoot(take);
    if (take.modes.length > 0) take.frames = [];
    take.hasEnded = true;
    this.take = undefined;
  }

  private equip(take: Take): void {
    this.attempt(take, () => undefined);
  }

  /** A body that cannot be drawn costs the scene, never the run. */
  private attempt(take: Take, work: (camera: Camera) => unknown): void {
    if (this.state.fault !== undefined) return;
    const start = performance.now();
    try {
      this.equipment ??= equipmentFor(this.simulation, this.filmed.length);
      work(this.equipment.camera);
    } catch (error) {
      this.state.fault = error instanceof Error ? error.message : String(error);
    }
    take.seconds += (performance.now() - start) / 1000;
  }
}

function equipmentFor(simulation: Simulation, clips: number): NonNullable<Film["equipment"]> {
  const camera = new Camera(simulation);
  const bytes = (MOST_BYTES - JSON.stringify(camera.mesh).length) / clips;
  // The start and a last state come on top of the stretches.
  const fitting = STRETCHES.filter((count) => (count + 2) * camera.frameBytes <= bytes);
  if (fitting.length === 0) throw new Error("it has too many points for a report; --vtk writes them all");
  const stretches = fitting.find((count) => count * camera.points <= MOST_POINTS) ?? 1;
  return { camera, stretches, modes: Math.min(MOST_MODES, Math.floor(bytes / camera.modeBytes)) };
}

function notesOn({ frames, modes, samples, modesFound }: Take): string[] {
  if (modes.length > 0) return modes.length < modesFound ? [`Shows ${modes.length} of ${modesFound} modes.`] : [];
  return frames.length < samples ? [`Thinned from ${samples} samples to ${frames.length} frames.`] : [];
}
