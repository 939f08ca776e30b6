import { RowElimination } from "./elimination.ts";
import type { Method, Outcome } from "./factorisation.ts";
import { positionsIn, RoundingEstimate, seededNoise } from "./matrix.ts";
import type { SaddlePoint } from "./saddle-point.ts";
import { unknownScales } from "./scaling.ts";
import { Role } from "./types.ts";

const EQUILIBRATION_SWEEPS = 20;
/** A scaled constraint row of which less than this remains depends on the others. */
const DEPENDENT = 1e-12;

/** Sparse LU with equilibration and threshold pivoting: slow, but it needs nothing of the diagonal. */
export class PivotingMethod implements Method {
  readonly dependentRows: number[] = [];
  readonly unstableDirections = -1;
  singularRow = -1;
  private readonly system: SaddlePoint;
  /** The rows that take part, and the place of each among them. The rest of the class works by place. */
  private rows: Int32Array = new Int32Array(0);
  private position: Int32Array = new Int32Array(0);
  private rowScales: Float64Array = new Float64Array(0);
  private columnScales: Float64Array = new Float64Array(0);
  private values: Float64Array = new Float64Array(0);
  private elimination = new RowElimination(0);

  constructor(system: SaddlePoint) {
    this.system = system;
  }

  factor(values: Float64Array): Outcome {
    const { order, ignored } = this.system;
    this.values = values;
    this.dependentRows.length = 0;
    this.select(order.filter((row) => !ignored[row]));
    this.singularRow = this.nonFiniteRow();
    if (this.singularRow >= 0) return "singular";
    this.rowScales = unknownScales(this.system, values);
    this.columnScales = this.rowScales.slice();
    // Dependent rows would draw many sweeps ever further from balance.
    this.equilibrate(2);
    this.removeDependentRows();
    this.equilibrate(EQUILIBRATION_SWEEPS);
    this.singularRow = this.eliminate();
    if (this.singularRow < 0) this.singularRow = this.undeterminedRow();
    return this.singularRow < 0 ? "solved" : "singular";
  }

  solve(rightHandSide: Float64Array, solution: Float64Array): void {
    const { rows, rowScales, columnScales } = this;
    const x = this.substitute(Float64Array.from(rows, (row) => rightHandSide[row] * rowScales[row]));
    solution.fill(0, 0, this.position.length);
    rows.forEach((row, i) => (solution[row] = x[i] * columnScales[row]));
  }

  private select(rows: Int32Array): void {
    this.rows = rows;
    this.position = positionsIn(rows, this.system.pattern.size);
  }

  /** Calls back with the place and the scaled value of each entry in a row. */
  private visit(place: number, take: (column: number, value: number) => void): void {
    const { rowStart, columns } = this.system.pattern;
    const { position, values, columnScales } = this;
    const row = this.rows[place];
    const scale = this.rowScales[row];
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (position[columns[k]] >= 0) take(position[columns[k]], scale * values[k] * columnScales[columns[k]]);
    }
  }

  private nonFiniteRow(): number {
    const { rowStart, columns } = this.system.pattern;
    for (const row of this.rows) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        if (this.position[columns[k]] >= 0 && !Number.isFinite(this.values[k])) return row;
      }
    }
    return -1;
  }

  /** Brings the sum of each row and column near 1 (Sinkhorn and Knopp 1967), whatever the units were. */
  private equilibrate(sweeps: number): void {
    const { rows } = this;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const inColumn = new Float64Array(rows.length);
      rows.forEach((row, i) => {
        let inRow = 0;
        this.visit(i, (_, value) => (inRow += Math.abs(value)));
        this.rowScales[row] /= inRow || 1;
        this.visit(i, (j, value) => (inColumn[j] += Math.abs(value)));
      });
      rows.forEach((row, j) => (this.columnScales[row] /= inColumn[j] || 1));
    }
  }

  private removeDependentRows(): void {
    const constraints = new RowElimination(this.rows.length);
    const independent = this.rows.filter((row, place) => {
      if (this.system.roles[row] !== Role.Multiplier) return true;
      this.visit(place, (j, value) => constraints.add(j, value));
      if (constraints.finishRow((largest) => largest <= DEPENDENT)) return true;
      this.dependentRows.push(row);
      return false;
    });
    this.select(independent);
  }

  /** Returns an unknown that got no pivot, or -1. */
  private eliminate(): number {
    const elimination = (this.elimination = new RowElimination(this.rows.length));
    for (let place = 0; place < this.rows.length; place++) {
      this.visit(place, (j, value) => elimination.add(j, value));
      elimination.finishRow();
    }
    const pivoted = new Set(elimination.pivotColumns);
    return this.rows.find((_, place) => !pivoted.has(place)) ?? -1;
  }

  private substitute(rightHandSide: Float64Array): Float64Array {
    const { lower, upper, pivots, pivotColumns } = this.elimination;
    const y = rightHandSide.slice();
    const x = new Float64Array(y.length);
    for (let step = 0; step < y.length; step++) y[step] -= lower.dot(step, y);
    for (let step = y.length - 1; step >= 0; step--) {
      x[pivotColumns[step]] = (y[step] - upper.dot(step, x)) / pivots[step];
    }
    return x;
  }

  /** Finds the softest motion by inverse iteration. If only round-off resists it, returns its largest unknown. */
  private undeterminedRow(): number {
    const { rows } = this;
    let motion: Float64Array = Float64Array.from(rows, seededNoise());
    let stiffness = Infinity;
    for (let iteration = 0; iteration < 2; iteration++) {
      const response = this.substitute(motion);
      const norm = Math.sqrt(response.reduce((sum, value) => sum + value * value, 0));
      stiffness = Math.min(stiffness, (iteration === 0 ? Math.sqrt(rows.length) : 1) / norm);
      motion = response.map((value) => value / norm);
    }
    const estimate = new RoundingEstimate();
    let largest = 0;
    for (let i = 0; i < rows.length; i++) {
      this.visit(i, (j, value) => estimate.add(value * motion[j] ** 2));
      if (Math.abs(motion[i]) > Math.abs(motion[largest])) largest = i;
    }
    return stiffness > estimate.error ? -1 : rows[largest];
  }
}
