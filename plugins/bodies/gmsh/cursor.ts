/** Its message continues the name of the file. */
export class MeshFileError extends Error {
  readonly hint: string;

  constructor(problem: string, hint = "save it again from Gmsh, with -format msh41 or msh22") {
    super(problem);
    this.hint = hint;
  }
}

const NEW_LINE = 10;
const SPACE = 32;
/** No number or keyword is longer. */
const LONGEST_WORD = 400;

const decoder = new TextDecoder();

/** Reads the words and numbers of a Gmsh file. Each read moves on or throws, so no loop over a count can hang. */
export class Cursor {
  /** For messages. */
  section = "its first line";
  isLittleEndian = true;
  /** The bytes of a count or a tag in a binary file of version 4. */
  sizeBytes = 8;
  private isBinary = false;
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get isAtEnd(): boolean {
    while (this.bytes[this.at] <= SPACE) this.at++;
    return this.at >= this.bytes.length;
  }

  damaged(what: string): never {
    const line = (): number => this.bytes.subarray(0, this.at).filter((byte) => byte === NEW_LINE).length + 1;
    throw new MeshFileError(`is damaged at ${this.isBinary ? `byte ${this.at}` : `line ${line()}`}: ${what}`);
  }

  word(): string {
    if (this.isAtEnd) this.cutShort();
    let word = "";
    while (this.bytes[this.at] > SPACE && word.length < LONGEST_WORD)
      word += String.fromCharCode(this.bytes[this.at++]);
    return word;
  }

  restOfLine(): string {
    const found = this.bytes.indexOf(NEW_LINE, this.at);
    const [start, end] = [this.at, found < 0 ? this.bytes.length : found];
    this.at = end + 1;
    return decoder.decode(this.bytes.subarray(start, end)).trim();
  }

  /** Reads the numbers that start on the next line as binary, or as text. */
  numbers(isBinary: boolean, read: () => void): void {
    if (isBinary) this.restOfLine();
    this.isBinary = isBinary;
    read();
    this.isBinary = false;
  }

  real(): number {
    const value = this.isBinary ? this.view.getFloat64(this.take(8), this.isLittleEndian) : this.written();
    return Number.isFinite(value) ? value : this.damaged(`${this.section} has a value that is not a number`);
  }

  integer(): number {
    const value = this.isBinary ? this.view.getInt32(this.take(4), this.isLittleEndian) : this.written();
    return Number.isInteger(value) ? value : this.damaged(`${this.section} needs a whole number there`);
  }

  size(): number {
    const isLong = this.isBinary && this.sizeBytes === 8;
    const value = isLong ? Number(this.view.getBigUint64(this.take(8), this.isLittleEndian)) : this.integer();
    return value >= 0 ? value : this.damaged(`${this.section} has a negative count or tag`);
  }

  /** A list grows as it is read, so a wrong count cannot exhaust the memory. */
  list<T>(count: number, read: () => T): T[] {
    const items: T[] = [];
    while (items.length < count) items.push(read());
    return items;
  }

  /** Moves to the start of the next place that has this text. */
  skipTo(text: string): void {
    const codes = new TextEncoder().encode(text);
    for (; (this.at = this.bytes.indexOf(codes[0], this.at)) >= 0; this.at++) {
      if (codes.every((code, k) => this.bytes[this.at + k] === code)) return;
    }
    this.cutShort();
  }

  private written(): number {
    return Number(this.word());
  }

  private take(count: number): number {
    if (this.at + count > this.bytes.length) this.cutShort();
    return (this.at += count) - count;
  }

  private cutShort(): never {
    throw new MeshFileError(`is cut short: it ends inside ${this.section}`);
  }
}
