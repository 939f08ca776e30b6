import type { CellShape, Drawing, Frame } from "../../../core/index.ts";

/** Of what the arrays are called and mean. */
const LIMBER_FORMAT = 1;

const CELL_TYPES: Readonly<Record<CellShape, number>> = {
  vertex: 1,
  line: 3,
  triangle: 5,
  polygon: 7,
  quad: 9,
  tetrahedron: 10,
  hexahedron: 12,
};

type Piece = string | Uint8Array;
type Numbers = Float64Array | Float32Array | Int32Array | Uint8Array;

const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);
const DIGITS = utf8("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const PADDING = "=".charCodeAt(0);
const BYTE_ORDER = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1 ? "LittleEndian" : "BigEndian";

const escaped = (text: string): string => text.replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`);

function opening(type: string): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n<VTKFile type="${type}" version="1.0" byte_order="${BYTE_ORDER}" header_type="UInt32">\n`;
}

/** The count of the bytes and then the bytes, in base64. */
function encoded({ buffer, byteOffset, byteLength }: Numbers): Uint8Array {
  const length = 4 + byteLength;
  const bytes = new Uint8Array(3 * Math.ceil(length / 3));
  bytes.set(new Uint8Array(Uint32Array.of(byteLength).buffer));
  bytes.set(new Uint8Array(buffer, byteOffset, byteLength), 4);
  const text = new Uint8Array((4 * bytes.length) / 3);
  for (let from = 0, to = 0; from < length; from += 3) {
    const group = (bytes[from] << 16) | (bytes[from + 1] << 8) | bytes[from + 2];
    for (let shift = 18; shift >= 0; shift -= 6) text[to++] = DIGITS[(group >> shift) & 63];
  }
  return text.fill(PADDING, text.length - (bytes.length - length));
}

function array(type: string, name: string, values: Numbers, shape: string, tag = "DataArray"): Piece[] {
  return [`<${tag} type="${type}" Name="${escaped(name)}" ${shape} format="binary">`, encoded(values), `</${tag}>\n`];
}

const components = (count: number): string => `NumberOfComponents="${count}"`;
const tuples = (count: number): string => `NumberOfTuples="${count}"`;

/** Writes frames of a drawing as unstructured grids. What they have in common is encoded once. */
export class Grid {
  private readonly names: Piece[];
  private readonly counts: string;
  private readonly cells: Piece[];

  constructor({ bodies, reference, cells }: Drawing) {
    const names = utf8(bodies.map((name) => `${name}\0`).join(""));
    this.names = array("String", "body_names", names, tuples(bodies.length), "Array");
    this.counts = `NumberOfPoints="${reference.length / 3}" NumberOfCells="${cells.ends.length}"`;
    this.cells = [
      "<CellData>\n",
      ...array("Int32", "body", Int32Array.from(cells.bodies), components(1)),
      "</CellData>\n<Cells>\n",
      ...array("Int32", "connectivity", Int32Array.from(cells.points), components(1)),
      ...array("Int32", "offsets", Int32Array.from(cells.ends), components(1)),
      ...array(
        "UInt8",
        "types",
        Uint8Array.from(cells.shapes, (shape) => CELL_TYPES[shape]),
        components(1),
      ),
      "</Cells>\n",
    ];
  }

  /** A `.vtu` file, piece by piece. `values` are numbers of the whole frame. */
  write({ positions, fields }: Frame, values: Readonly<Record<string, number>>): Piece[] {
    const numbers = Object.entries({ limber_format: LIMBER_FORMAT, ...values });
    return [
      `${opening("UnstructuredGrid")}<UnstructuredGrid>\n<FieldData>\n`,
      ...numbers.flatMap(([name, value]) => array("Float64", name, Float64Array.of(value), tuples(1))),
      ...this.names,
      `</FieldData>\n<Piece ${this.counts}>\n<PointData Vectors="displacement">\n`,
      ...fields.flatMap((field) =>
        array("Float32", field.name, new Float32Array(field.values), components(field.size)),
      ),
      "</PointData>\n<Points>\n",
      ...array("Float64", "position", positions, components(3)),
      "</Points>\n",
      ...this.cells,
      "</Piece>\n</UnstructuredGrid>\n</VTKFile>\n",
    ];
  }
}

/** A `.pvd` file. */
export function collection(entries: readonly { readonly step: number; readonly file: string }[]): string {
  const lines = entries.map(({ step, file }) => `<DataSet timestep="${step}" part="0" file="${escaped(file)}"/>\n`);
  return `${opening("Collection")}<Collection>\n${lines.join("")}</Collection>\n</VTKFile>\n`;
}
