import type { Body } from "../plugin/body.ts";
import type { Drawing, DrawnCells, Frame, FrameField, ModeShape } from "../plugin/drawing.ts";
import type { Gauge, Gauges } from "../system/gauges.ts";
import type { System } from "../system/system.ts";
import { modeFrameOf } from "./modes.ts";
import { type Patch, Sketch } from "./sketch.ts";
import { turned } from "./turning.ts";

/** A state that is linear in a factor, as `recordLinear` gives it. */
export interface LinearState {
  readonly place: (factor: number) => void;
  readonly smallFactor: number;
  readonly factor: number;
}

interface AveragedField extends FrameField {
  /** How often each point is described. */
  readonly counts: Uint16Array;
}

function writeVonMises(stress: Float64Array, into: Float64Array): void {
  for (let point = 0, k = 0; point < into.length; point++, k += 6) {
    const normal =
      (stress[k] - stress[k + 1]) ** 2 + (stress[k + 1] - stress[k + 2]) ** 2 + (stress[k + 2] - stress[k]) ** 2;
    into[point] = Math.sqrt(normal / 2 + 3 * (stress[k + 3] ** 2 + stress[k + 4] ** 2 + stress[k + 5] ** 2));
  }
}

/** Reads frames of a model's bodies. */
export class ModelDrawing implements Drawing {
  readonly bodies: readonly string[];
  readonly reference: Float64Array;
  readonly cells: DrawnCells;
  private readonly system: System;
  private readonly linearState: () => LinearState | undefined;
  private readonly patches: readonly Patch[];
  private readonly others: Gauge;
  private readonly fields = new Map<string, AveragedField>();
  private readonly positions: Float64Array;
  private readonly vonMises: FrameField | undefined;

  constructor(bodies: readonly Body[], system: System, gauges: Gauges, linearState: () => LinearState | undefined) {
    const sketch = new Sketch(bodies, system.state);
    const count = sketch.reference.length / 3;
    this.bodies = bodies.map(({ name }) => name);
    this.reference = Float64Array.from(sketch.reference);
    this.positions = new Float64Array(3 * count);
    this.cells = sketch.cells;
    this.system = system;
    this.linearState = linearState;
    this.patches = sketch.patches;
    this.others = gauges.gauge([...sketch.others.keys()]);
    for (const [name, size] of sketch.sizes) {
      this.fields.set(name, { name, size, values: new Float64Array(size * count), counts: new Uint16Array(count) });
    }
    for (const { names, points } of this.patches) {
      for (const name of names) for (const point of points) this.fields.get(name)!.counts[point]++;
    }
    if (sketch.sizes.get("stress") === 6)
      this.vonMises = { name: "von_mises", size: 1, values: new Float64Array(count) };
  }

  frame(): Frame {
    const { positions, reference, vonMises } = this;
    const linear = this.linearState();
    if (linear) this.evaluateLinear(linear);
    else this.evaluate();
    const displacement = this.fields.get("displacement")!.values;
    for (let k = 0; k < positions.length; k++) positions[k] = reference[k] + displacement[k];
    const fields: FrameField[] = [...this.fields.values()].map(({ name, size, values }) => ({ name, size, values }));
    if (!vonMises) return { positions, fields };
    writeVonMises(this.fields.get("stress")!.values, vonMises.values);
    return { positions, fields: [...fields, vonMises] };
  }

  modeFrame(mode: ModeShape): Frame {
    return modeFrameOf(mode, this.system, this.reference, () => {
      this.evaluate();
      return this.fields.get("displacement")!.values.slice();
    });
  }

  private evaluate(): void {
    const others = this.others.read();
    for (const { values } of this.fields.values()) values.fill(0);
    for (const patch of this.patches) this.accumulate(patch, others);
    for (const { size, values, counts } of this.fields.values()) {
      for (let k = 0; k < values.length; k++) values[k] /= counts[Math.floor(k / size)];
    }
  }

  /** At the full factor, the formulas would take a linear rotation for a stretch. */
  private evaluateLinear({ place, smallFactor, factor }: LinearState): void {
    const fields = [...this.fields.values()];
    const [behind, ahead] = [-smallFactor, smallFactor].map((small) => {
      place(small);
      this.evaluate();
      return fields.map(({ values }) => values.slice());
    });
    place(0);
    this.evaluate();
    fields.forEach(({ values }, f) => {
      for (let k = 0; k < values.length; k++) values[k] += (factor * (ahead[f][k] - behind[f][k])) / (2 * smallFactor);
    });
    place(factor);
  }

  private accumulate(patch: Patch, others: Float64Array): void {
    const { structure, points, data, turn } = patch;
    const fields = patch.names.map((name) => this.fields.get(name)!);
    structure.numbers.set(patch.numbers);
    patch.others.forEach((index, k) => (structure.others[k] = others[index]));
    structure.prepare(this.system.state.all, patch.sources, turn);
    for (let p = 0; p < points.length;) {
      const width = structure.data.length;
      for (let k = 0; k < width; k++) structure.data[k] = data[p * width + k];
      const results = structure.ofPoint.run();
      for (let r = 0; r < results.length; p++) {
        for (let f = 0; f < fields.length; f++) {
          const { size, values } = fields[f];
          for (let k = 0; k < size; k++)
            values[size * points[p] + k] += turn ? turned(turn, results, r, size, k) : results[r + k];
          r += size;
        }
      }
    }
  }
}
