import type { DECLARED_KINDS, Space } from "../core/index.ts";
import { Model, type ModelOptions } from "./model.ts";
import { block, name as named, quote, type Written, type WrittenKeys, write } from "./writing.ts";

/** Makes a model in TypeScript. It writes model text, a line a call, so it is checked just as a file is. */
export class ModelBuilder {
  private readonly lines: string[];

  constructor(title: string, keys: { readonly space?: Space; readonly gravity?: Written } = {}) {
    this.lines = [`model ${quote(title, "the title")} ${block(keys, "the model")}`];
  }

  /** The model as a `.mbs` file would hold it. The lines of diagnostics are lines of this. */
  get text(): string {
    return `${this.lines.join("\n")}\n`;
  }

  use(packageName: string): this {
    return this.line(`use ${quote(packageName, "use")}`);
  }

  param(name: string, value: Written): this {
    return this.assign("param", name, value);
  }

  let(name: string, value: Written): this {
    return this.assign("let", name, value);
  }

  output(name: string, value: Written): this {
    return this.assign("output", name, value);
  }

  add(kind: (typeof DECLARED_KINDS)[number], name: string, type: string, keys: WrittenKeys = {}): this {
    return this.line(`${named(kind)} ${named(name)}: ${named(type)} ${block(keys, name)}`);
  }

  /** Throws as `Model.fromText` does. */
  build<const Input extends string = never>(options?: ModelOptions<Input> & { readonly file?: string }): Model<Input> {
    return Model.fromText(this.text, options);
  }

  private assign(keyword: string, name: string, value: Written): this {
    return this.line(`${keyword} ${named(name)} = ${write(value, name)}`);
  }

  private line(text: string): this {
    this.lines.push(text);
    return this;
  }
}
