import { type Allocator, MAX_PAGES } from "./arena.ts";
import { type Code, F64, type ValueType, writeUnsigned } from "./code.ts";

/** A function of doubles that WebAssembly calls. Imports take the first function indices, in order. */
export interface Import {
  readonly arity: number;
  readonly evaluate: (...values: number[]) => number;
}

export type Exported = (...integers: number[]) => number;

function unsigned(value: number): number[] {
  const bytes: number[] = [];
  writeUnsigned(bytes, value);
  return bytes;
}

const sized = (bytes: readonly number[]): number[] => unsigned(bytes.length).concat(bytes);
const list = (items: readonly number[][]): number[] => unsigned(items.length).concat(...items);
const text = (name: string): number[] => sized(Array.from(name, (letter) => letter.charCodeAt(0)));
const section = (id: number, items: readonly number[][]): number[] => [id].concat(sized(list(items)));
const signature = (parameters: readonly ValueType[], results: readonly ValueType[]): number[] =>
  [0x60].concat(sized(parameters), sized(results));

/** Compiles functions that work on an arena's memory, and exports each under its name. */
export function compileModule(functions: Record<string, Code>, imports: readonly Import[] = []): WebAssembly.Module {
  const names = Object.keys(functions);
  const bodies = Object.values(functions);
  const sharedMemory = [...text("env"), ...text("memory"), 0x02, 0x03, 0x01, ...unsigned(MAX_PAGES)];
  const bytes = [0x00, 0x61, 0x73, 0x6d, 0x01, 0x00, 0x00, 0x00].concat(
    section(1, [
      ...imports.map(({ arity }) => signature(Array<ValueType>(arity).fill(F64), [F64])),
      ...bodies.map((code) => signature(code.parameters, code.results)),
    ]),
    section(2, [sharedMemory, ...imports.map((_, i) => [...text("env"), ...text(`f${i}`), 0x00, ...unsigned(i)])]),
    section(
      3,
      bodies.map((_, i) => unsigned(imports.length + i)),
    ),
    section(
      7,
      names.map((name, i) => [...text(name), 0x00, ...unsigned(imports.length + i)]),
    ),
    section(
      10,
      bodies.map((code) => sized(list(code.locals.map((type) => [1, type])).concat(code.bytes, 0x0b))),
    ),
    // The names of the functions, for profilers.
    [0].concat(
      sized([
        ...text("name"),
        ...section(
          1,
          names.map((name, i) => [...unsigned(imports.length + i), ...text(name)]),
        ),
      ]),
    ),
  );
  return new WebAssembly.Module(Uint8Array.from(bytes));
}

export function instantiate(
  module: WebAssembly.Module,
  arena: Allocator,
  imports: readonly Import[] = [],
): Record<string, Exported> {
  const env: WebAssembly.ModuleImports = { memory: arena.memory };
  imports.forEach(({ evaluate }, i) => (env[`f${i}`] = evaluate));
  return new WebAssembly.Instance(module, { env }).exports as Record<string, Exported>;
}
