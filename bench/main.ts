/** `npm run bench`: races Exudyn, then measures how our cost grows with size, what a step allocates, and memory. */
import { cpus } from "node:os";
import { Argument, Command } from "commander";
import { reason } from "../cli/errors.ts";
import { aligned } from "../cli/terminal.ts";
import { exudynVersion } from "./contestants.ts";
import { factorisation } from "./factorisation.ts";
import { allocation, type Measurement, race, scaling } from "./measurements.ts";
import { memory } from "./memory.ts";
import { plugin } from "./plugin.ts";
import { cable, chain, RACES } from "./races.ts";
import { tank } from "./tank.ts";

const peer = exudynVersion();

const BENCHES = new Map<string, (rounds: number) => Measurement>([
  ...RACES.map((entry) => [entry.name, (rounds: number) => race(entry, rounds, peer !== undefined)] as const),
  ["cable-scaling", (rounds) => scaling(cable, [64, 256, 1024, 4096], rounds)],
  ["chain-scaling", (rounds) => scaling(chain, [1000, 10_000], rounds)],
  ["allocation", allocation],
  ["factorisation", factorisation],
  ["memory", memory],
  ["plugin", plugin],
  ["tank", tank],
]);

const command = new Command("npm run bench --")
  .addArgument(new Argument("[names...]", "what to measure; all, if left out").choices([...BENCHES.keys()]))
  .option("--rounds <count>", "how many runs each time is the best of", "3")
  .parse();
const rounds = Number(command.opts<{ rounds: string }>().rounds);
if (!Number.isInteger(rounds) || rounds < 1) command.error("error: --rounds takes a whole number, at least 1");

console.log(`${cpus()[0]?.model ?? "Unknown processor"}, Node ${process.version}, one thread.`);
console.log(
  `Each time is the wall time of the solve, the best of ${rounds} in fresh processes. Ours includes compiling.`,
);
console.log(
  peer === undefined
    ? "Exudyn was not found, so only our side runs. Run `pip install exudyn`, or set EXUDYN_PYTHON to a Python that has it."
    : `A ratio is the time of Exudyn ${peer} over ours. An error is the largest against the reference answers.`,
);

for (const name of command.args.length > 0 ? command.args : BENCHES.keys()) {
  console.log(`\n${name}`);
  try {
    const { lines, sound } = BENCHES.get(name)!(rounds);
    console.log(aligned(lines, "  ").join("\n"));
    if (!sound) process.exitCode = 1;
  } catch (error) {
    console.log(`  ${reason(error)}`);
    process.exitCode = 1;
  }
}
