import { formatNumber, labelled } from "../format.ts";
import { colourOfState, GRADIENT } from "./colours.ts";
import type { Field } from "./data.ts";
import type { ColourRange } from "./poses.ts";

const ROUND_OFF = 1e-6;

/** Strings among the children stay text. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function setOptions(select: HTMLSelectElement, labels: readonly string[]): void {
  select.replaceChildren(...labels.map((label) => new Option(label)));
  select.parentElement!.hidden = labels.length < 2;
}

function swatch(className: string, background: string): HTMLElement {
  const made = element("i", { className });
  made.style.background = background;
  return made;
}

export function legendOf({ name, unit, states }: Field, range: ColourRange): (Node | string)[] {
  const { low, high, trough, peak } = range;
  const title = element("b", {}, labelled(name, unit));
  if (states) return [title, ...states.flatMap((state, k) => [swatch("scene-state", colourOfState(k)), state])];
  const [from, to, least, most] = [low, high, trough, peak].map((value) =>
    formatNumber(Math.abs(value) < ROUND_OFF * (high - low) ? 0 : value, 3),
  );
  const bar = element("span", { className: "scene-row" }, from, swatch("scene-ramp", GRADIENT), to);
  if (trough < low) return [title, bar, `(extremes: ${least} and ${most})`];
  return high < peak ? [title, bar, `and above, up to ${most}`] : [title, bar];
}

/** The elements of a scene. */
export class Controls {
  readonly canvas = element("div", { className: "scene-canvas", role: "img", ariaLabel: "The model" });
  readonly legend = element("div", { className: "scene-legend" });
  readonly play = element("button", { type: "button" }, "Play");
  readonly slider = element("input", { type: "range", min: "0", ariaLabel: "Frame" });
  readonly readout = element("output");
  readonly mode = element("select", { ariaLabel: "Mode" });
  readonly colour = element("select", { ariaLabel: "Colour" });
  readonly scale = element("input", { type: "number", min: "0", step: "any", ariaLabel: "Deformation scale" });
  readonly flat = element("input", { type: "checkbox" });
  readonly glyphs = element("input", { type: "checkbox", checked: true });
  readonly fit = element("button", { type: "button" }, "Reset view");
  readonly player = element("div", { className: "scene-row" }, this.play, this.slider, this.readout);
  readonly root = element(
    "div",
    { className: "scene" },
    this.canvas,
    this.legend,
    this.player,
    element(
      "div",
      { className: "scene-row scene-options" },
      element("label", {}, "Show", this.mode),
      element("label", {}, "Colour", this.colour),
      element("label", {}, "Deformation ×", this.scale),
      element("label", {}, this.flat, "Flat"),
      element("label", {}, this.glyphs, "Joints and loads"),
      this.fit,
    ),
  );
}
