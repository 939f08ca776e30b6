import Papa from "papaparse";
import { call, type Primitive, type SourceLocation } from "../../core/index.ts";
import { fail } from "../report/mistake.ts";
import { counted, suggest } from "../report/suggest.ts";
import { plainSigns } from "../syntax/tokens.ts";
import { BARE, conform, isBare, type Measure, quantity, type Quantity, writtenUnit } from "./quantity.ts";
import { asConstant, asNumber, type Located } from "./value.ts";

interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

interface Column {
  readonly values: readonly number[];
  readonly measure: Measure;
}

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const HEADING = /^(.*?)\s*(?:\[(.*)\]|\((.*)\))$/;

/** Straight lines through the points, held at the first and last value. At a point, the slope is the next piece's. */
function interpolant(name: string, xs: readonly number[], ys: readonly number[]): Primitive {
  const piece = (x: number): number => {
    let [low, high] = [0, xs.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (xs[middle] <= x) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  const slopes = [...xs.map((x, i) => (i === 0 ? 0 : (ys[i] - ys[i - 1]) / (x - xs[i - 1]))), 0];
  const slope: Primitive = { name: `slope of ${name}`, evaluate: (x) => slopes[piece(x)], partials: () => [0], piece };
  const evaluate = (x: number): number => {
    const i = piece(x);
    const from = Math.max(i - 1, 0);
    return ys[from] + slopes[i] * (x - xs[from]);
  };
  return { name, evaluate, partials: (_, x) => [call(slope, x)], piece };
}

function splitRows(text: string): Row[] {
  const lines = text.split(/\r\n?|\n/).map((line) => (line.trimStart().startsWith("#") ? "" : line));
  const sample = lines.findLast((line) => /\d/.test(line)) ?? "";
  // Where commas are decimal, a semicolon or a tab parts the cells.
  const delimiter = [";", "\t"].find((candidate) => sample.trim().includes(candidate)) ?? ",";
  return Papa.parse<string[]>(lines.join("\n"), { delimiter, newline: "\n" })
    .data.map((cells, i) => ({ line: i + 1, cells: cells.map((cell) => cell.trim()) }))
    .filter(({ cells }) => cells.some((cell) => cell !== ""))
    .map((row) => (delimiter === "," ? row : { ...row, cells: row.cells.map(withDecimalPoint) }));
}

const withDecimalPoint = (cell: string): string => cell.replace(/^([-+−]?\d*),(?=\d)/, "$1.");

/** Measured data: a first column that rises, and columns of values against it. */
export class Table {
  private readonly name: string;
  private readonly headings: readonly string[];
  private readonly rows: readonly Row[];
  private readonly curves = new Map<number, { primitive: Primitive; from: Measure; to: Measure }>();

  constructor(name: string, text: string) {
    const rows = splitRows(text);
    const hasHeader = rows.length > 0 && !NUMBER.test(plainSigns(rows[0].cells[0]));
    this.name = name;
    this.headings = hasHeader ? rows[0].cells : (rows[0]?.cells.map(() => "") ?? []);
    this.rows = rows.slice(Number(hasHeader));
  }

  /** The value at an argument. Mistakes in the data are marked at `location`, and name their line. */
  lookUp(argument: Located, choice: Located | undefined, location: SourceLocation): Quantity {
    if (this.rows.length === 0 || this.headings.length < 2) {
      fail(location, `"${this.name}" needs two columns of numbers`, 'separate them with ",", ";" or a tab');
    }
    const index = choice ? this.indexOf(choice) : 1;
    if (!this.curves.has(index)) {
      const [xs, ys] = [this.abscissa(location), this.column(index, location)];
      this.curves.set(index, {
        primitive: interpolant(this.name, xs.values, ys.values),
        from: xs.measure,
        to: ys.measure,
      });
    }
    const { primitive, from, to } = this.curves.get(index)!;
    const { value, measure } = asNumber(argument);
    if (!isBare(from)) conform(measure, from, argument.location, `the first column of "${this.name}"`);
    return quantity(call(primitive, value), to);
  }

  private indexOf(choice: Located): number {
    const { value, location } = choice;
    const { length } = this.headings;
    if (value.is !== "text" && value.is !== "word") {
      const number = asConstant(choice, "the column");
      if (Number.isInteger(number) && number >= 1 && number <= length) return number - 1;
      return fail(location, `"${this.name}" has no column ${number}`, `write a number from 2 to ${length}`);
    }
    const titles = this.headings.map((heading) => HEADING.exec(heading)?.[1] ?? heading);
    const index = titles.findIndex((title, i) => title === value.text || this.headings[i] === value.text);
    if (index >= 0) return index;
    const hint = suggest(value.text, titles.slice(1).filter(Boolean)) ?? "give its number";
    return fail(location, `"${this.name}" has no column "${value.text}"`, hint);
  }

  private abscissa(location: SourceLocation): Column {
    const column = this.column(0, location);
    const fall = column.values.findIndex((x, i) => i > 0 && x <= column.values[i - 1]);
    if (fall < 0) return column;
    const message = `the first column of "${this.name}" does not rise at line ${this.rows[fall].line}`;
    return fail(location, message, "sort the rows, and give each its own first value");
  }

  private column(index: number, location: SourceLocation): Column {
    const [, , square, round] = HEADING.exec(this.headings[index]) ?? [];
    const unit = (square ?? round ?? "").trim().replace(/^-$/, "");
    const { factor, measure } = unit ? writtenUnit(unit, location) : { factor: 1, measure: BARE };
    const values = this.rows.map(({ line, cells }) => {
      if (cells.slice(this.headings.length).some(Boolean)) {
        const message = `line ${line} of "${this.name}" has more than ${counted(this.headings.length, "cell")}`;
        fail(location, message, 'with decimal commas, separate the cells with ";"');
      }
      const cell = plainSigns(cells[index] ?? "");
      if (NUMBER.test(cell) && Number.isFinite(Number(cell))) return Number(cell) * factor;
      const message = `line ${line} of "${this.name}" has ${cell ? `"${cell}"` : "nothing"} in column ${index + 1}`;
      return fail(location, message, "write a number there; a unit goes in the header, as in force [kN]");
    });
    return { values, measure };
  }
}
