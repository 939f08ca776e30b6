#!/usr/bin/env node
import { CommanderError } from "commander";
import { CommandError, EXIT, unexpected } from "./errors.ts";
import { program } from "./program.ts";
import { printError } from "./terminal.ts";

try {
  await program((status) => (process.exitCode = status)).parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has said what there is to say, which may be the help or the version.
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.mistake;
  } else {
    printError(error instanceof CommandError ? error : unexpected(error));
    process.exitCode = EXIT.mistake;
  }
}
