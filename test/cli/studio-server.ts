import { createInterface } from "node:readline";
import { onTestFinished } from "vitest";
import type { sandbox } from "./sandbox.ts";

/** Starts `mbs studio` on a free port until the test ends, and gives the address that it prints. */
export async function startStudio(box: ReturnType<typeof sandbox>, model: string) {
  const server = box.start("studio", model, "--port", "0");
  onTestFinished(() => void server.kill());
  for await (const line of createInterface({ input: server.stdout })) return /http:\S+/.exec(line)![0];
  throw new Error(`the studio did not start: ${server.stderr.read()}`);
}
