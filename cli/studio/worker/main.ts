/** Runs in the studio's web workers, so nothing in this folder may use Node. It records a run as the command does. */
import { LanguageService } from "../../../dsl/service/index.ts";
import { reason } from "../../../library/reasons.ts";
import type { Answer, EngineCalls, Progress, Question } from "../../../viewer/studio/protocol.ts";
import { inspect, optionsOf, preview } from "./inspect.ts";
import { run } from "./run.ts";

const send = (answer: Answer): void => postMessage(answer, {});
const watcher = { isCancelled: false, report: (progress: Progress): void => send({ progress }) };

const calls: EngineCalls = {
  inspect,
  preview,
  complete: (draft, offset) => new LanguageService(draft.text, optionsOf(draft)).complete(offset),
  hover: (draft, offset) => new LanguageService(draft.text, optionsOf(draft)).hover(offset),
  run: (draft) => run(draft, watcher),
  cancel: () => void (watcher.isCancelled = true),
};

async function answer({ id, method, args }: Question): Promise<void> {
  try {
    send({ id, value: await (calls[method] as (...given: unknown[]) => unknown)(...args) });
  } catch (error) {
    send({ id, fault: reason(error) });
  }
}

addEventListener("message", ({ data }: MessageEvent<Question>) => void answer(data));
