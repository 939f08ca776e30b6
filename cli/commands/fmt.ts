import * as fs from "node:fs";
import { basename, dirname, join } from "node:path";
import { encoderOf } from "../../dsl/format/encoding.ts";
import { formatModel } from "../../dsl/format/format.ts";
import { decodeText, formatDiagnostic } from "../../dsl/index.ts";
import { findModels } from "../discovery.ts";
import { CommandError, EXIT, reason } from "../errors.ts";
import { printable, printError, stderr, stdout } from "../terminal.ts";

export interface FormatOptions {
  readonly check?: boolean;
}

/** Names each file that changes, or would. A file that cannot be formatted does not stop the others. */
export function fmt(paths: readonly string[], { check = false }: FormatOptions): number {
  const statuses = findModels(paths).map(({ path }) => {
    try {
      const bytes = formattedBytes(path);
      if (!bytes) return EXIT.done;
      if (!check) attempt(`write ${path}`, () => replace(fs.realpathSync(path), bytes));
      stdout.line(`${printable(path)}: ${check ? "needs formatting" : "formatted"}`);
      return check ? EXIT.expectFailed : EXIT.done;
    } catch (error) {
      if (!(error instanceof CommandError)) throw error;
      printError(error);
      return EXIT.mistake;
    }
  });
  return statuses.reduce((worst: number, status) => Math.max(worst, status), EXIT.done);
}

/** Nothing, if the file is formatted already. */
function formattedBytes(path: string): Uint8Array | undefined {
  const bytes = attempt(`read ${path}`, () => {
    if (!fs.statSync(path).isFile()) throw new Error("it is not a plain file");
    return fs.readFileSync(path);
  });
  const source = decodeText(bytes);
  const { text, diagnostics } = formatModel(source, path);
  const sources = new Map([[path, source]]);
  for (const diagnostic of diagnostics) stderr.line(formatDiagnostic(diagnostic, sources, { colour: stderr.colour }));
  if (diagnostics.length > 0) throw new CommandError(`${path} is left as it is, since its syntax has mistakes`);
  if (text === source) return undefined;
  const encoded = encoderOf(bytes)?.(text);
  if (encoded && decodeText(encoded) === text) return encoded;
  throw new CommandError(`${path} is left as it is, since its encoding cannot be kept`, "save it as UTF-8");
}

/** A reader sees the old file or the new one, never a part. */
function replace(path: string, bytes: Uint8Array): void {
  fs.accessSync(path, fs.constants.W_OK);
  const { mode, uid, gid } = fs.statSync(path);
  const scratch = join(dirname(path), `.${basename(path).slice(0, 40)}.${process.pid}.tmp`);
  const descriptor = fs.openSync(scratch, "wx", mode);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
      if (process.getuid?.() === 0) fs.fchownSync(descriptor, uid, gid);
      fs.fchmodSync(descriptor, mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(scratch, path);
  } finally {
    fs.rmSync(scratch, { force: true });
  }
}

function attempt<R>(action: string, work: () => R): R {
  try {
    return work();
  } catch (error) {
    throw new CommandError(`cannot ${action}: ${reason(error)}`);
  }
}
