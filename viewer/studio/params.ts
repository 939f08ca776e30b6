import type { Param, ParamValue } from "../../dsl/index.ts";
import { formatNumber } from "../format.ts";
import { element } from "../scene/controls.ts";

function written(value: ParamValue): string {
  if (typeof value === "object") return `[${value.map(written).join(", ")}]`;
  return typeof value === "number" ? formatNumber(value) : String(value);
}

/** A control for each param. Like `--set`, they leave the text as it is. */
export class ParamControls {
  private readonly holder: HTMLElement;
  private readonly changed: () => void;
  private readonly settings = new Map<string, string>();
  private shown = "";

  constructor(holder: HTMLElement, changed: () => void) {
    this.holder = holder;
    this.changed = changed;
  }

  get overrides(): Record<string, string> {
    return Object.fromEntries(this.settings);
  }

  clear(): void {
    this.settings.clear();
    this.show([]);
  }

  /** Controls stay in place while the defaults do, so that the one in use keeps the focus. */
  show(params: readonly Param[]): void {
    const signature = JSON.stringify(params);
    if (signature === this.shown) return;
    this.shown = signature;
    this.holder.replaceChildren(...params.map((param) => element("label", {}, param.name, this.controlOf(param))));
  }

  private controlOf({ name, value, unit }: Param): HTMLInputElement {
    const setting = this.settings.get(name);
    const isSwitch = typeof value === "boolean" && [undefined, "true", "false"].includes(setting);
    const placeholder = `${written(value)} ${unit}`.trim();
    const input = isSwitch
      ? element("input", { type: "checkbox", checked: (setting ?? placeholder) === "true" })
      : element("input", {
          placeholder,
          value: setting ?? "",
          size: Math.max(6, placeholder.length),
          spellcheck: false,
        });
    input.addEventListener("input", () => {
      const typed = isSwitch ? String(input.checked) : input.value.trim();
      if (typed === "" || (isSwitch && input.checked === value)) this.settings.delete(name);
      else this.settings.set(name, typed);
      this.changed();
    });
    return input;
  }
}
