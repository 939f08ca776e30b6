export const I32 = 0x7f;
export const F64 = 0x7c;
export const V128 = 0x7b;
export type ValueType = typeof I32 | typeof F64 | typeof V128;

/** Instructions without operands, by their names in the WebAssembly specification. */
const PLAIN = {
  drop: [0x1a],
  select: [0x1b],
  return: [0x0f],
  "i32.eqz": [0x45],
  "i32.eq": [0x46],
  "i32.ne": [0x47],
  "i32.lt_s": [0x48],
  "i32.lt_u": [0x49],
  "i32.gt_s": [0x4a],
  "i32.gt_u": [0x4b],
  "i32.ge_s": [0x4e],
  "i32.ge_u": [0x4f],
  "f64.lt": [0x63],
  "f64.gt": [0x64],
  "i32.add": [0x6a],
  "i32.sub": [0x6b],
  "i32.mul": [0x6c],
  "i32.and": [0x71],
  "i32.or": [0x72],
  "i32.shl": [0x74],
  "i32.shr_u": [0x76],
  "f64.abs": [0x99],
  "f64.neg": [0x9a],
  "f64.add": [0xa0],
  "f64.sub": [0xa1],
  "f64.mul": [0xa2],
  "f64.div": [0xa3],
  "f64.max": [0xa5],
  "f64x2.splat": [0xfd, 0x14],
  "f64x2.eq": [0xfd, 0x47],
  "f64x2.ne": [0xfd, 0x48],
  "f64x2.lt": [0xfd, 0x49],
  "f64x2.le": [0xfd, 0x4b],
  "v128.and": [0xfd, 0x4e],
  "v128.andnot": [0xfd, 0x4f],
  "v128.bitselect": [0xfd, 0x52],
  "v128.any_true": [0xfd, 0x53],
  "f64x2.floor": [0xfd, 0x75],
  "f64x2.abs": [0xfd, 0xec, 0x01],
  "f64x2.neg": [0xfd, 0xed, 0x01],
  "f64x2.sqrt": [0xfd, 0xef, 0x01],
  "f64x2.add": [0xfd, 0xf0, 0x01],
  "f64x2.sub": [0xfd, 0xf1, 0x01],
  "f64x2.mul": [0xfd, 0xf2, 0x01],
  "f64x2.div": [0xfd, 0xf3, 0x01],
  "f64x2.pmax": [0xfd, 0xf7, 0x01],
} as const;

/** Instructions that take a memory offset. */
const MEMORY = {
  "i32.load": [0x28],
  "f64.load": [0x2b],
  "i32.store": [0x36],
  "f64.store": [0x39],
  "v128.load": [0xfd, 0x00],
  "v128.load64_splat": [0xfd, 0x0a],
  "v128.store": [0xfd, 0x0b],
  "v128.load64_zero": [0xfd, 0x5d],
} as const;

export type Instruction = keyof typeof PLAIN;

export function writeUnsigned(bytes: number[], value: number): void {
  let rest = value >>> 0;
  for (; rest >= 0x80; rest >>>= 7) bytes.push((rest & 0x7f) | 0x80);
  bytes.push(rest);
}

/** The body of one WebAssembly function, written instruction by instruction. Its parameters are locals 0, 1, … */
export class Code {
  readonly bytes: number[] = [];
  readonly locals: ValueType[] = [];
  readonly parameters: readonly ValueType[];
  readonly results: readonly ValueType[];

  constructor(parameters: readonly ValueType[], results: readonly ValueType[] = []) {
    this.parameters = parameters;
    this.results = results;
  }

  local(type: ValueType): number {
    return this.parameters.length + this.locals.push(type) - 1;
  }

  op(name: Instruction): this {
    return this.raw(PLAIN[name]);
  }

  get(local: number): this {
    return this.indexed(0x20, local);
  }

  set(local: number): this {
    return this.indexed(0x21, local);
  }

  tee(local: number): this {
    return this.indexed(0x22, local);
  }

  call(functionIndex: number): this {
    return this.indexed(0x10, functionIndex);
  }

  i32(value: number): this {
    this.bytes.push(0x41);
    let rest = value | 0;
    for (; rest < -64 || rest > 63; rest >>= 7) this.bytes.push((rest & 0x7f) | 0x80);
    this.bytes.push(rest & 0x7f);
    return this;
  }

  f64(value: number): this {
    return this.raw([0x44, ...new Uint8Array(Float64Array.of(value).buffer)]);
  }

  memory(name: keyof typeof MEMORY, offset = 0): this {
    return this.raw(MEMORY[name]).indexed(0, offset);
  }

  /** Takes an address and a vector, and loads one double into a lane of it. */
  loadLane(lane: number, offset = 0): this {
    return this.raw([0xfd, 0x57]).indexed(0, offset).raw([lane]);
  }

  extractLane(lane: number): this {
    return this.raw([0xfd, 0x21, lane]);
  }

  replaceLane(lane: number): this {
    return this.raw([0xfd, 0x22, lane]);
  }

  /** Takes two vectors, and picks two of their four lanes. */
  shuffle(low: number, high: number): this {
    return this.raw([0xfd, 0x0d, ...Array.from({ length: 16 }, (_, byte) => 8 * (byte < 8 ? low : high) + (byte % 8))]);
  }

  /** Adds a constant to an integer local. */
  increment(local: number, amount: number): this {
    return this.get(local).i32(amount).op("i32.add").set(local);
  }

  /** Runs `body` if the integer on the stack is not zero. */
  when(body: () => void): this {
    this.raw([0x04, 0x40]);
    body();
    return this.raw([0x0b]);
  }

  /** Runs `body` at least once, and again while it leaves a non-zero integer on the stack. */
  repeat(body: () => void): this {
    this.raw([0x03, 0x40]);
    body();
    return this.raw([0x0d, 0x00, 0x0b]);
  }

  private indexed(opcode: number, index: number): this {
    this.bytes.push(opcode);
    writeUnsigned(this.bytes, index);
    return this;
  }

  private raw(bytes: readonly number[]): this {
    for (let i = 0; i < bytes.length; i++) this.bytes.push(bytes[i]);
    return this;
  }
}
