import * as fs from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { CommandError, errorCode } from "../errors.ts";

const SCRATCH_NAME = /^\.limber-(\d+)-\w+\.tmp$/;
const LOCK = "lock";
/** Two runs that start together see each other. Both step back, and try again after a random wait. */
const ATTEMPTS = 5;
const LONGEST_WAIT_MS = 100;

export function scratchPath(folder: string, purpose: string, owner = process.pid): string {
  return join(folder, `.limber-${owner}-${purpose}.tmp`);
}

/** Keeps other runs out of a folder meanwhile, and clears it of the scratch files of runs that were killed. */
export async function withLock<T>(folder: string, work: () => Promise<T>): Promise<T> {
  await acquire(folder);
  try {
    for (const { path } of scratchFiles(folder)) if (!path.endsWith(`-${LOCK}.tmp`)) fs.rmSync(path, { force: true });
    return await work();
  } finally {
    for (const { path, owner } of scratchFiles(folder)) if (!isRival(folder, owner)) fs.rmSync(path, { force: true });
  }
}

/** Each run shows its own lock before it looks for others, so two cannot both find themselves alone. */
async function acquire(folder: string): Promise<void> {
  const own = scratchPath(folder, LOCK);
  for (let attempt = 1; ; attempt++) {
    fs.rmSync(own, { force: true });
    fs.writeFileSync(own, birthOf(process.pid) ?? "", { flag: "wx" });
    const rival = scratchFiles(folder).find(({ owner }) => isRival(folder, owner))?.owner;
    if (rival === undefined) return;
    fs.rmSync(own, { force: true });
    if (attempt === ATTEMPTS) {
      throw new CommandError(
        `another run (process ${rival}) is writing into ${folder}`,
        `wait for it, or choose another folder with --out; if it is no run of mbs, remove ${scratchPath(folder, LOCK, rival)}`,
      );
    }
    await sleep(Math.random() * LONGEST_WAIT_MS);
  }
}

function scratchFiles(folder: string): { path: string; owner: number }[] {
  const entries = fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  return entries.flatMap((entry) => {
    const owner = SCRATCH_NAME.exec(entry.name)?.[1];
    return owner && entry.isFile() ? [{ path: join(folder, entry.name), owner: Number(owner) }] : [];
  });
}

function isRival(folder: string, id: number): boolean {
  if (id === process.pid || !exists(id)) return false;
  const [noted, birth] = [textOf(scratchPath(folder, LOCK, id)), birthOf(id)];
  // After a crash or a restart, another program may have been given the same id. An empty lock is being written.
  return noted !== undefined && (birth === undefined || noted === "" || birth === noted);
}

function exists(id: number): boolean {
  try {
    return id > 0 && process.kill(id, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** When a process started, on a system that tells. */
function birthOf(id: number): string | undefined {
  const fields = textOf(`/proc/${id}/stat`)?.split(") ").at(-1)?.split(" ");
  return fields?.[0] === "Z" ? "ended" : fields?.[19];
}

function textOf(path: string): string | undefined {
  try {
    return fs.readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}
