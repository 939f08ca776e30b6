import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, keymap, lineNumbers, type Tooltip } from "@codemirror/view";
import type { Completions, Hover, Problem } from "../../dsl/service/index.ts";
import { element } from "../scene/controls.ts";
import { highlighting } from "./highlight.ts";

export interface EditorHelp {
  changed(text: string): void;
  complete(offset: number): Promise<Completions | undefined>;
  hover(offset: number): Promise<Hover | undefined>;
}

/** The param in whose control a problem lies. The language takes a setting for a file called `--set name`. */
const controlOf = ({ origin }: Problem): string | undefined => /^--set (.+)/.exec(origin?.file ?? "")?.[1];

function wordingOf(problem: Problem): string {
  const control = controlOf(problem);
  const message = control ? `The setting of ${control}: ${problem.origin!.message}` : problem.message;
  return problem.hint ? `${message}; ${problem.hint}` : message;
}

async function completions(help: EditorHelp, context: CompletionContext): Promise<CompletionResult | null> {
  if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\p{N}_]*\.?|[\])]\./u)) return null;
  const found = await help.complete(context.pos);
  if (!found) return null;
  const options = found.items.map(({ label, detail, documentation, insert }, k, all) => ({
    label,
    detail,
    info: documentation || undefined,
    apply: insert,
    boost: -k / all.length,
  }));
  return { from: found.start, options };
}

async function tooltip(help: EditorHelp, offset: number): Promise<Tooltip | null> {
  const found = await help.hover(offset);
  if (!found) return null;
  const dom = element("div", { className: "hover" }, element("code", {}, found.detail), found.documentation);
  return { pos: found.start, end: found.end, above: true, create: () => ({ dom }) };
}

/** The text of a model, with its problems marked in it and listed below it. */
export class Editor {
  private readonly view: EditorView;
  private readonly list: HTMLElement;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, list: HTMLElement, help: EditorHelp) {
    // The page takes this key for running.
    const keys = defaultKeymap.filter(({ key }) => key !== "Mod-Enter");
    this.list = list;
    this.view = new EditorView({ parent });
    this.extensions = [
      lineNumbers(),
      lintGutter(),
      history(),
      bracketMatching(),
      highlighting,
      autocompletion({ icons: false, override: [(context) => completions(help, context)] }),
      hoverTooltip((_, offset) => tooltip(help, offset), { hideOnChange: true }),
      keymap.of([...keys, ...historyKeymap, { key: "Tab", run: acceptCompletion }]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Model text" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && help.changed(state.doc.toString())),
    ];
  }

  /** Starts on another model, with nothing to undo. */
  open(doc: string): void {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
    this.list.replaceChildren();
  }

  /** An edit that can be undone. */
  replace(insert: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  mark(problems: readonly Problem[]): void {
    const inText = problems.filter((problem) => controlOf(problem) === undefined);
    const marks = inText.map((problem) => ({
      from: problem.start,
      to: problem.end,
      severity: problem.severity,
      message: wordingOf(problem),
    }));
    this.view.dispatch(setDiagnostics(this.view.state, marks));
    this.list.replaceChildren(...problems.map((problem) => this.entryOf(problem)));
  }

  private entryOf(problem: Problem): HTMLElement {
    const { view } = this;
    const className = `message ${problem.severity === "error" ? "bad" : "caution"}`;
    const place = problem.end > 0 ? `Line ${view.state.doc.lineAt(problem.start).number}: ` : "";
    const entry = element("button", { type: "button", className }, place, wordingOf(problem));
    entry.addEventListener("click", () => {
      view.dispatch({ selection: { anchor: Math.min(problem.start, view.state.doc.length) }, scrollIntoView: true });
      view.focus();
    });
    return entry;
  }
}
