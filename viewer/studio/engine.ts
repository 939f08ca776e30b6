import type { Answer, EngineCalls, Progress, Question } from "./protocol.ts";

type Result<Method extends keyof EngineCalls> = Awaited<ReturnType<EngineCalls[Method]>>;

/** The engine, in a worker of its own. */
export class Engine {
  private readonly worker: Worker;
  private readonly waiting = new Map<number, { resolve(value: unknown): void; reject(error: Error): void }>();
  private asked = 0;

  constructor(address: string, onProgress?: (progress: Progress) => void) {
    this.worker = new Worker(address);
    this.worker.addEventListener("error", ({ message }) => this.stop(`the engine has stopped: ${message}`));
    this.worker.addEventListener("message", ({ data }: MessageEvent<Answer>) => {
      if ("progress" in data) return onProgress?.(data.progress);
      const asker = this.waiting.get(data.id);
      this.waiting.delete(data.id);
      if ("fault" in data) asker?.reject(new Error(data.fault));
      else asker?.resolve(data.value);
    });
  }

  ask<Method extends keyof EngineCalls>(
    method: Method,
    ...args: Parameters<EngineCalls[Method]>
  ): Promise<Result<Method>> {
    const id = this.asked++;
    this.worker.postMessage({ id, method, args } satisfies Question, []);
    return new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }));
  }

  /** Whatever is still unanswered fails with this message. */
  stop(message = "the engine has stopped"): void {
    this.worker.terminate();
    for (const asker of this.waiting.values()) asker.reject(new Error(message));
    this.waiting.clear();
  }
}
