import { type LinearSolver, Role } from "../sparse/types.ts";
import type { Blueprint, HeldCoordinate, Owner, Phase } from "./blueprint.ts";
import type { State } from "./state.ts";

/** Which unknowns are free, held or multipliers while some phases act. */
export class Constraints {
  /** A `Role` for each unknown. */
  readonly roles: Uint8Array;
  readonly held: readonly HeldCoordinate[];
  /** The multipliers that act, and those of them whose condition is on velocities. */
  readonly rows: Int32Array;
  readonly speedRows: Int32Array;
  private readonly state: State;
  private readonly blueprint: Blueprint;
  private readonly makeSolver: (roles: Uint8Array) => LinearSolver;
  private knownSolver: LinearSolver | undefined;

  /** @internal */
  constructor(
    blueprint: Blueprint,
    state: State,
    acts: (phase: Phase) => boolean,
    makeSolver: (roles: Uint8Array) => LinearSolver,
  ) {
    this.state = state;
    this.blueprint = blueprint;
    this.makeSolver = makeSolver;
    this.held = blueprint.held.filter(({ owner }) => acts(owner.phase));
    this.rows = Int32Array.from(
      blueprint.rows.flatMap(({ owner }, r) => (acts(owner.phase) ? [state.coordinates + r] : [])),
    );
    this.speedRows = this.rows.filter((row) => blueprint.rows[row - state.coordinates].measure === "speeds");
    this.roles = new Uint8Array(state.size).fill(Role.Free, 0, state.coordinates);
    for (const { index } of this.held) this.roles[index] = Role.Held;
    for (const row of this.rows) this.roles[row] = Role.Multiplier;
  }

  get count(): number {
    return this.held.length + this.rows.length;
  }

  get solver(): LinearSolver {
    return (this.knownSolver ??= this.makeSolver(this.roles));
  }

  /** Makes the solver as it was when new, so that nothing of an earlier analysis shows in the bits of the next. */
  resetSolver(): void {
    this.knownSolver?.ignored.fill(0);
    this.knownSolver?.recall?.([]);
  }

  /** The joint that holds a coordinate, or that a multiplier belongs to. */
  ownerOf(index: number): Owner | undefined {
    if (index >= this.state.coordinates) return this.blueprint.rows[index - this.state.coordinates].owner;
    return this.held.find((held) => held.index === index)?.owner;
  }

  /** Sets each held coordinate's position (0), velocity (1) or acceleration (2) to what its joint prescribes now. */
  impose(order: number): void {
    const { held, state } = this;
    for (let k = 0; k < held.length; k++)
      state.all[order * state.size + held[k].index] = state.slots[held[k].slot + order];
  }

  /** Writes by how much each held coordinate's position (0), velocity (1) or acceleration (2) exceeds that. */
  heldErrors(order: number, into: Float64Array): void {
    const { held, state } = this;
    for (let k = 0; k < held.length; k++) {
      into[held[k].index] = state.all[order * state.size + held[k].index] - state.slots[held[k].slot + order];
    }
  }
}
