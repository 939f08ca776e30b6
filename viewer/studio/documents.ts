import {
  type Draft,
  type FolderCalls,
  NO_SERVER,
  type Packaged,
  type Refusal,
  type Setup,
  type Versioned,
} from "./protocol.ts";

const DRAFT_FORMAT = 1;

/** A model that can be chosen. One that the page does not hold is in the server's folder. */
export interface Choice {
  readonly group: "Models" | "Examples";
  readonly name: string;
  readonly packaged?: Packaged;
}

export const idOf = ({ group, name }: Choice): string => `${group}/${name}`;
const withNewlines = (text: string): string => text.replace(/\r\n?/g, "\n");

export function choicesOf({ folder, model, examples }: Setup): Choice[] {
  const inFolder = [...new Set([folder?.first ?? [], folder?.models ?? []].flat())];
  return [
    ...inFolder.map((name): Choice => ({ group: "Models", name })),
    ...(model ? [{ group: "Models", name: model.name, packaged: model } as const] : []),
    ...examples.map((packaged): Choice => ({ group: "Examples", name: packaged.name, packaged })),
  ];
}

async function call<Method extends keyof FolderCalls>(
  method: Method,
  request: Parameters<FolderCalls[Method]>[0],
): Promise<ReturnType<FolderCalls[Method]>> {
  const headers = { "Content-Type": "application/json" };
  const response = await fetch(`/${method}`, { method: "POST", headers, body: JSON.stringify(request) }).catch(() => {
    throw new Error(NO_SERVER);
  });
  const answer = (await response.json()) as ReturnType<FolderCalls[Method]> | Refusal;
  if ("refusal" in answer) throw new Error(answer.refusal);
  return answer;
}

/** A tab's own store comes first, so that two tabs on one model keep their own text. A browser may refuse either. */
function inStores<T>(use: (store: Storage) => T): T[] {
  return (["sessionStorage", "localStorage"] as const).flatMap((name) => {
    try {
      return [use(globalThis[name])];
    } catch {
      return [];
    }
  });
}

/** The model in the editor. Its unsaved text is kept in the browser, with the version that it was made from. */
export class OpenModel {
  readonly choice: Choice;
  text: string;
  /** Whether the text as it stands would outlive a reload. */
  isKept = true;
  private readonly key: string;
  private readonly stored: Versioned;
  private base: Versioned["version"];

  private constructor(choice: Choice, { folder }: Setup, { text, version }: Versioned) {
    this.choice = choice;
    this.key = `limber-draft-${DRAFT_FORMAT}:${folder?.path ?? location.pathname}:${idOf(choice)}`;
    this.stored = { text: withNewlines(text), version };
    const kept = inStores((store) => JSON.parse(store.getItem(this.key) ?? "null") as Versioned | null);
    const draft = kept.find((each) => typeof each?.text === "string");
    const start = draft && draft.text !== this.stored.text ? draft : this.stored;
    this.text = start.text;
    this.base = start.version;
  }

  static async open(choice: Choice, setup: Setup): Promise<OpenModel> {
    const { packaged, name } = choice;
    return new OpenModel(
      choice,
      setup,
      packaged ? { text: packaged.text, version: null } : await call("open", { name }),
    );
  }

  get isChanged(): boolean {
    return this.text !== this.stored.text;
  }

  get files(): Draft["files"] {
    return this.choice.packaged?.files ?? location.origin;
  }

  edit(text: string): void {
    this.text = text;
    if (!this.isChanged) return this.forget();
    const draft = JSON.stringify({ text, version: this.base } satisfies Versioned);
    this.isKept = inStores((store) => store.setItem(this.key, draft)).length > 0;
  }

  withoutDraft(): this {
    this.base = this.stored.version;
    this.edit(this.stored.text);
    return this;
  }

  /** Gives the model that the file now is, with whatever was typed meanwhile. Another name must be a new file. */
  async saveAs(name: string, setup: Setup): Promise<OpenModel> {
    const isSame = !this.choice.packaged && name === this.choice.name;
    const written = await call("save", { name, text: this.text, version: isSame ? this.base : null });
    const saved = new OpenModel({ group: "Models", name }, setup, written);
    this.forget();
    saved.withoutDraft().edit(this.text);
    return saved;
  }

  private forget(): void {
    inStores((store) => store.removeItem(this.key));
    this.isKept = true;
  }
}
