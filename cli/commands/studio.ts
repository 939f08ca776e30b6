import { existsSync, mkdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { CommandError, errorCode, reason } from "../errors.ts";
import { ModelFolder, writeWhole } from "../studio/folder.ts";
import { packaged, pageMaker } from "../studio/page.ts";
import { serve } from "../studio/server.ts";
import { printable, stdout } from "../terminal.ts";

/** A browser keeps unsaved text by address, so the port stays the same whenever it can. */
const USUAL_PORT = 4627;
const ANY_PORT = 0;

export interface StudioOptions {
  readonly build?: string;
  readonly port?: string;
}

interface Place {
  readonly folder: ModelFolder;
  /** The model in it, unless the folder itself was named. */
  readonly first?: string;
}

function placeOf(given: string): Place {
  try {
    const path = existsSync(given) ? realpathSync(given) : given;
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return { folder: new ModelFolder(path) };
    const place = { folder: new ModelFolder(dirname(path)), first: basename(path) };
    place.folder.open({ name: place.first });
    return place;
  } catch (error) {
    throw new CommandError(errorCode(error) ? `cannot open ${given}: ${reason(error)}` : reason(error));
  }
}

function build({ folder, first }: Place, into: string): void {
  if (into === "") throw new CommandError("--build needs a folder", "name one, or write . for this one");
  if (first && folder.open({ name: first }).version === null) throw new CommandError(`there is no model ${first}`);
  const path = join(into, "index.html");
  const page = pageMaker()({ model: first ? packaged(folder, first) : undefined });
  try {
    if (existsSync(path) && !readFileSync(path, "utf8").includes('<meta name="generator" content="Limber studio"'))
      throw new Error("it holds a page that is not a studio; name another folder");
    mkdirSync(into, { recursive: true });
    writeWhole(path, page);
  } catch (error) {
    throw new CommandError(`cannot write ${path}: ${reason(error)}`);
  }
  stdout.line(`Wrote ${printable(path)}. Open it in a browser, or put it on any web server.`);
}

async function listen({ folder, first }: Place, port: string | undefined): Promise<string> {
  if (port !== undefined && !(/^\d+$/.test(port) && Number(port) < 65_536))
    throw new CommandError(`"${port}" is not a port`, "write a number up to 65535, or 0 for any that is free");
  const pageOf = pageMaker();
  const page = (): string => pageOf({ folder: { path: folder.path, models: folder.models, first } });
  try {
    if (port !== undefined) return await serve(folder, page, Number(port));
    return await serve(folder, page, USUAL_PORT).catch(() => serve(folder, page, ANY_PORT));
  } catch (error) {
    const why = errorCode(error) === "EADDRINUSE" ? "it is in use" : reason(error);
    throw new CommandError(`cannot listen on port ${port ?? USUAL_PORT}: ${why}`, "choose another with --port");
  }
}

/** Serves the studio until the process is stopped, or writes it as a page that needs no server. */
export async function studio(model: string | undefined, options: StudioOptions): Promise<void> {
  const place = placeOf(model ?? ".");
  if (options.build !== undefined) return build(place, options.build);
  stdout.line(`The studio is at ${await listen(place, options.port)}`);
  stdout.line(`It reads and writes only in ${printable(place.folder.path)}. Stop it with Ctrl-C.`);
}
