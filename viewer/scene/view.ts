import { formatNumber } from "../format.ts";
import { Bodies } from "./bodies.ts";
import { Controls, element, legendOf, setOptions } from "./controls.ts";
import { type Clip, type SceneMesh, UNDEFORMED } from "./data.ts";
import { type Framing, framingOf } from "./framing.ts";
import { Glyphs } from "./glyphs.ts";
import { colourRange, type ColourRange, framePoses, magnification, modePoses, type Poses } from "./poses.ts";
import { Stage } from "./stage.ts";

const POSES_PER_SECOND = 24;
/** A clip of few frames is slowed to last this long. */
const SHORTEST_SECONDS = 1.5;
const NO_WEBGL = "This browser has no WebGL, so the model is not drawn.";

interface Shown {
  readonly mesh: SceneMesh;
  readonly clip: Clip;
  readonly bodies: Bodies;
  readonly glyphs: Glyphs;
  poses: Poses;
  framing: Framing;
  range: ColourRange;
}

/** A model in three dimensions, with its player and legend. Its styles are in `scene.css`. */
export class SceneView {
  /** Hears the time or load factor when the scene is played or scrubbed. */
  onSeek: ((at: number) => void) | undefined;
  private readonly controls = new Controls();
  private readonly stage: Stage | undefined;
  private shown: Shown | undefined;
  private animation: number | undefined;

  /** Without WebGL it says so, and its methods do nothing. */
  constructor(holder: HTMLElement) {
    const { root, canvas, play, slider, mode, colour, scale, flat, glyphs, fit } = this.controls;
    holder.append(root);
    this.stage = Stage.within(canvas);
    if (!this.stage) {
      root.replaceChildren(element("p", {}, NO_WEBGL));
      return;
    }
    play.addEventListener("click", () => (this.animation === undefined ? this.play() : this.pause()));
    slider.addEventListener("input", () => {
      this.pause();
      this.goTo(slider.valueAsNumber);
    });
    mode.addEventListener("change", () => this.choosePoses());
    colour.addEventListener("change", () => this.paint());
    glyphs.addEventListener("change", () => this.draw());
    for (const input of [scale, flat]) input.addEventListener("change", () => this.fit());
    fit.addEventListener("click", () => this.fit());
  }

  /** Replaces what is shown. */
  show(mesh: SceneMesh, clip: Clip = UNDEFORMED): void {
    if (!this.stage) return;
    const { mode, flat, glyphs: showsGlyphs, scale } = this.controls;
    const allLoads = clip.frames.map(({ loads }) => loads);
    const [bodies, glyphs] = [new Bodies(mesh), new Glyphs(mesh.glyphs, clip.analysis, allLoads)];
    const poses = framePoses(mesh, clip);
    this.pause();
    this.stage.setContent(bodies, glyphs);
    const framing = framingOf(mesh.reference, poses, 1);
    this.shown = { mesh, clip, bodies, glyphs, poses, framing, range: { low: 0, high: 1, trough: 0, peak: 1 } };
    setOptions(
      mode,
      clip.modes.map(({ label }) => label),
    );
    flat.checked = mesh.isPlanar;
    flat.parentElement!.hidden = !mesh.isPlanar;
    showsGlyphs.parentElement!.hidden = mesh.glyphs.length === 0;
    const isStatic = clip.abscissa !== "time" && clip.modes.length === 0 && clip.frames.length > 0;
    scale.valueAsNumber = isStatic ? magnification(poses, framing.size) : 1;
    this.choosePoses();
  }

  /** Shows the frame nearest to a time or load factor, unless it is playing. */
  seek(at: number): void {
    const distances = this.shown?.clip.frames.map((frame) => Math.abs(frame.at - at));
    if (!distances || this.animation !== undefined) return;
    const index = distances.indexOf(Math.min(...distances));
    if (index < 0 || index === this.controls.slider.valueAsNumber) return;
    this.controls.slider.valueAsNumber = index;
    this.draw();
  }

  dispose(): void {
    this.pause();
    this.stage?.dispose();
    this.controls.root.remove();
  }

  private get scale(): number {
    const { valueAsNumber } = this.controls.scale;
    return Number.isFinite(valueAsNumber) ? valueAsNumber : 1;
  }

  private play(): void {
    const { slider, play } = this.controls;
    const { count } = this.shown!.poses;
    const [first, start] = [slider.valueAsNumber, performance.now()];
    const rate = Math.min(POSES_PER_SECOND, count / SHORTEST_SECONDS) / 1000;
    const tick = (): void => {
      const index = (first + Math.floor((performance.now() - start) * rate)) % count;
      this.animation = requestAnimationFrame(tick);
      if (index !== slider.valueAsNumber) this.goTo(index);
    };
    play.textContent = "Pause";
    tick();
  }

  private pause(): void {
    if (this.animation !== undefined) cancelAnimationFrame(this.animation);
    this.animation = undefined;
    this.controls.play.textContent = "Play";
  }

  private goTo(index: number): void {
    const { frames, modes } = this.shown!.clip;
    this.controls.slider.valueAsNumber = index;
    this.draw();
    if (modes.length === 0 && frames.length > 0) this.onSeek?.(frames[index].at);
  }

  private choosePoses(): void {
    const shown = this.shown!;
    const { mode, colour, slider, player } = this.controls;
    const isMode = shown.clip.modes.length > 0;
    if (isMode) shown.poses = modePoses(shown.mesh, shown.clip, mode.selectedIndex);
    const { fields, count } = shown.poses;
    setOptions(colour, [...fields.map(({ name }) => name), "none"]);
    if (!isMode && shown.mesh.surfaces.every(({ finish }) => finish === "rigid")) colour.selectedIndex = fields.length;
    slider.max = String(count - 1);
    slider.valueAsNumber = isMode ? 0 : count - 1;
    player.hidden = count < 2;
    this.paint();
    this.fit();
  }

  private paint(): void {
    const shown = this.shown!;
    const { colour, legend } = this.controls;
    const field = shown.poses.fields.at(colour.selectedIndex);
    if (field) shown.range = colourRange(shown.poses, colour.selectedIndex);
    legend.replaceChildren(...(field ? legendOf(field, shown.range) : []));
    shown.bodies.paintBy(field);
    this.draw();
  }

  private fit(): void {
    const shown = this.shown!;
    shown.framing = framingOf(shown.mesh.reference, shown.poses, this.scale);
    // Drawing places the arrows, which the camera must see too.
    this.draw();
    this.stage!.frame([...shown.framing.cloud, ...shown.glyphs.tips], shown.mesh, this.controls.flat.checked);
    this.draw();
  }

  private draw(): void {
    const { mesh, clip, bodies, glyphs, poses, framing, range } = this.shown!;
    const { slider, colour, readout } = this.controls;
    const [index, field] = [slider.valueAsNumber, colour.selectedIndex];
    const moved = poses.moved(index, this.scale);
    const origin = framing.origin(moved).toArray();
    moved.forEach((value, k) => (bodies.positions[k] = mesh.reference[k] + value - origin[k % 3]));
    bodies.update(field < poses.fields.length ? poses.values(index, field) : undefined, range);
    glyphs.visible = this.controls.glyphs.checked;
    glyphs.place(bodies.positions, poses.loads(index), framing.size);
    readout.textContent = captionOf(clip, index);
    this.stage!.draw();
  }
}

function captionOf({ abscissa, frames, modes }: Clip, index: number): string {
  if (modes.length > 0) return modes.length === 1 ? modes[0].label : "";
  if (frames.length === 0) return "";
  const at = formatNumber(frames[index].at, 4);
  return abscissa === "time" ? `t = ${at} s` : `load factor ${at}`;
}
