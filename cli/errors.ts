import { asPluginError, PluginError } from "../core/plugin/blame.ts";
import { reason } from "../library/reasons.ts";

export { errorCode, isFileError, reason } from "../library/reasons.ts";

export const EXIT = { done: 0, expectFailed: 1, mistake: 2, solverGaveUp: 3 } as const;

/** The command cannot do what it was asked: a wrong argument, or a file that cannot be read or written. */
export class CommandError extends Error {
  readonly hint: string | undefined;

  constructor(message: string, hint?: string) {
    super(message);
    this.hint = hint;
  }
}

/** Words an error that no command was meant to throw: the fault of a plugin, or else our own. */
export function unexpected(error: unknown): CommandError {
  const trace = process.env.LIMBER_DEBUG ? stackOf(error) : undefined;
  const ofPlugin = error instanceof PluginError ? error : asPluginError(error);
  if (ofPlugin) return new CommandError(ofPlugin.message, trace);
  return new CommandError(
    `an unexpected fault: ${reason(error)}`,
    trace ?? "run again with LIMBER_DEBUG=1 to see where, and report it with the model",
  );
}

function stackOf(error: unknown): string | undefined {
  return error instanceof Error ? (stackOf(error.cause) ?? error.stack) : undefined;
}
