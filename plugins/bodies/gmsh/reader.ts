import type { Vector3 } from "../../../core/index.ts";
import { Cursor, MeshFileError } from "./cursor.ts";

export interface GmshShape {
  readonly shape: string;
  readonly dimension: number;
  readonly corners: number;
}

export interface GmshElement extends GmshShape {
  readonly tag: number;
  /** The tags of its nodes, corners first. */
  readonly nodes: readonly number[];
  readonly physicals: readonly number[];
}

export interface GmshFile {
  readonly nodes: Map<number, Vector3>;
  readonly elements: GmshElement[];
  /** Of physical groups, by dimension and tag with a space between. */
  readonly names: Map<string, string>;
}

/** Each shape with its dimension, and the node counts of its types of first and second order, fewest first. */
const SHAPES: readonly (readonly [string, number, Readonly<Record<number, number>>])[] = [
  ["point", 0, { 15: 1 }],
  ["line", 1, { 1: 2, 8: 3 }],
  ["triangle", 2, { 2: 3, 9: 6 }],
  ["quadrilateral", 2, { 3: 4, 16: 8, 10: 9 }],
  ["tetrahedron", 3, { 4: 4, 11: 10 }],
  ["hexahedron", 3, { 5: 8, 17: 20, 12: 27 }],
  ["prism", 3, { 6: 6, 18: 15, 13: 18 }],
  ["pyramid", 3, { 7: 5, 19: 13, 14: 14 }],
];

const TYPES = new Map(
  SHAPES.flatMap(([shape, dimension, types]) =>
    Object.entries(types).map(([type, count]) => {
      const corners = Math.min(...Object.values(types));
      return [Number(type), { shape, dimension, corners, count }] as const;
    }),
  ),
);

class Reader {
  private readonly file: GmshFile = { nodes: new Map(), elements: [], names: new Map() };
  /** The physical groups of each entity, by its dimension and tag. */
  private readonly entities = new Map<string, number[]>();
  private readonly cursor: Cursor;
  private isBinary = false;
  private isOld = false;

  constructor(bytes: Uint8Array) {
    this.cursor = new Cursor(bytes);
  }

  read(): GmshFile {
    const { cursor } = this;
    for (let isFirst = true; isFirst || !cursor.isAtEnd; isFirst = false) {
      const name = cursor.isAtEnd ? "" : cursor.word().replace(/^\xef\xbb\xbf/, "");
      if (isFirst && name !== "$MeshFormat") throw new MeshFileError("is not a Gmsh mesh: it lacks $MeshFormat");
      if (!/^\$\w+$/.test(name)) cursor.damaged(`a section should start after ${cursor.section}`);
      cursor.section = name;
      this.readSection(name.slice(1));
      if (cursor.word() !== `$End${name.slice(1)}`) cursor.damaged(`${name} does not end where its counts say`);
    }
    return this.file;
  }

  private readSection(name: string): void {
    const { cursor, isOld, isBinary } = this;
    if (name === "MeshFormat") return this.format();
    if (name === "PhysicalNames") return this.physicalNames();
    if (name === "PartitionedEntities") throw new MeshFileError("is partitioned", "save it without partitions");
    if (name === "Entities") return cursor.numbers(isBinary, () => this.entityList());
    if (name !== "Nodes" && name !== "Elements") return cursor.skipTo(`$End${name}`);
    const count = isOld ? cursor.size() : 0;
    cursor.numbers(isBinary, () => {
      if (!isOld) this.blocks(name === "Nodes" ? this.nodeBlock : this.elementBlock);
      else if (name === "Elements") this.oldElements(count);
      else cursor.list(count, () => this.node(cursor.integer()));
    });
  }

  private format(): void {
    const { cursor } = this;
    const version = cursor.real();
    this.isOld = version >= 2 && version <= 2.2;
    if (!this.isOld && version !== 4.1)
      throw new MeshFileError(`has version ${version}, and only 2.2 and 4.1 are read`);
    this.isBinary = cursor.integer() === 1;
    cursor.sizeBytes = cursor.integer();
    if (!this.isBinary) return;
    cursor.numbers(true, () => {
      const one = cursor.integer();
      if (one !== 1 && one !== 2 ** 24) cursor.damaged("the byte order is not marked");
      cursor.isLittleEndian = one === 1;
    });
  }

  private physicalNames(): void {
    const { cursor } = this;
    cursor.list(cursor.size(), () =>
      this.file.names.set(`${cursor.integer()} ${cursor.integer()}`, cursor.restOfLine().replace(/^"|"$/g, "")),
    );
  }

  private entityList(): void {
    const { cursor } = this;
    const tags = (): number[] => cursor.list(cursor.size(), () => Math.abs(cursor.integer()));
    cursor
      .list(4, () => cursor.size())
      .forEach((count, dimension) =>
        cursor.list(count, () => {
          const tag = cursor.integer();
          cursor.list(dimension === 0 ? 3 : 6, () => cursor.real());
          this.entities.set(`${dimension} ${tag}`, tags());
          if (dimension > 0) tags();
        }),
      );
  }

  private node(tag: number): void {
    const { cursor, file } = this;
    if (file.nodes.has(tag)) cursor.damaged(`node ${tag} is given twice`);
    file.nodes.set(tag, [cursor.real(), cursor.real(), cursor.real()]);
  }

  private element(tag: number, type: number, physicals: readonly number[], readNode: () => number): void {
    const known = TYPES.get(type);
    if (!known) {
      throw new MeshFileError(
        `has element ${tag} of Gmsh's type ${type}, which is not of first or second order`,
        "mesh it with -order 1 or -order 2",
      );
    }
    const { count, ...shape } = known;
    this.file.elements.push({ ...shape, tag, physicals, nodes: this.cursor.list(count, readNode) });
  }

  /** A binary file gives the type and the number of tags once for a run of elements. */
  private oldElements(count: number): void {
    const { cursor, file } = this;
    const integer = (): number => cursor.integer();
    const rest = (tag: number, type: number, tags: number): void => {
      const [physical] = cursor.list(tags, integer);
      this.element(tag, type, physical ? [Math.abs(physical)] : [], integer);
    };
    for (const end = file.elements.length + count; file.elements.length < end;) {
      const [first, second, tags] = cursor.list(3, integer);
      if (this.isBinary) cursor.list(second, () => rest(integer(), first, tags));
      else rest(first, second, tags);
    }
  }

  private blocks(readBlock: (dimension: number, entity: number, kind: number, count: number) => void): void {
    const { cursor } = this;
    const [blocks] = cursor.list(4, () => cursor.size());
    cursor.list(blocks, () => readBlock(cursor.integer(), cursor.integer(), cursor.integer(), cursor.size()));
  }

  private readonly nodeBlock = (dimension: number, _entity: number, isParametric: number, count: number): void => {
    const { cursor } = this;
    for (const tag of cursor.list(count, () => cursor.size())) {
      this.node(tag);
      cursor.list(isParametric ? dimension : 0, () => cursor.real());
    }
  };

  private readonly elementBlock = (dimension: number, entity: number, type: number, count: number): void => {
    const size = (): number => this.cursor.size();
    const physicals = this.entities.get(`${dimension} ${entity}`) ?? [];
    this.cursor.list(count, () => this.element(size(), type, physicals, size));
  };
}

/** Reads versions 2.2 and 4.1, as text or binary. Throws a `MeshFileError` for anything else. */
export const readGmsh = (bytes: Uint8Array): GmshFile => new Reader(bytes).read();
