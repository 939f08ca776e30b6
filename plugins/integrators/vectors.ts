import { Role, type System } from "../../core/index.ts";

/** Takes sizes in the model's own scales. The result is a field, since a double that is returned is allocated. */
export class Gauge {
  /** The size last taken; NaN if an entry is not finite. */
  size = 0.5;
  /** The index of the entry that gave it. */
  at = -1;
  private readonly system: System;

  constructor(system: System) {
    this.system = system;
  }

  coordinates(vector: Float64Array): void {
    this.take(vector, 0, this.system.state.coordinates);
  }

  conditions(vector: Float64Array): void {
    this.take(vector, this.system.state.coordinates, vector.length);
  }

  private take(vector: Float64Array, start: number, end: number): void {
    const { weights } = this.system.scales;
    let size = 0;
    let check = 0;
    for (let i = start; i < end; i++) {
      const entry = Math.abs(vector[i]) * weights[i];
      check += entry;
      if (entry > size) {
        size = entry;
        this.at = i;
      }
    }
    this.size = size;
    if (!Number.isFinite(check)) this.size = NaN;
  }
}

/** Clears the entries of held coordinates and of multipliers. */
export function keepFree({ constraints: { roles } }: System, vector: Float64Array): void {
  for (let i = 0; i < vector.length; i++) if (roles[i] !== Role.Free) vector[i] = 0;
}

/** Completes a state whose free coordinates have been written. */
export function completeState({ constraints, state }: System): void {
  for (let order = 0; order < 3; order++) constraints.impose(order);
  state.turn();
}

/** The equations of motion, with the joints' conditions on the accelerations. `scratch` is overwritten. */
export function indexOneResidual({ assembler, constraints }: System, into: Float64Array, scratch: Float64Array): void {
  const { rows } = constraints;
  assembler.residual(into);
  if (rows.length === 0) return;
  assembler.conditions(2, scratch);
  for (let k = 0; k < rows.length; k++) into[rows[k]] = scratch[rows[k]];
}
