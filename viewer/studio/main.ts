/** Runs in the studio's page, and joins its parts. */
import { element } from "../scene/controls.ts";
import { type Choice, choicesOf, idOf, OpenModel } from "./documents.ts";
import { Editor } from "./editor.ts";
import { Engine } from "./engine.ts";
import { ParamControls } from "./params.ts";
import type { Draft, Inspection, Setup } from "./protocol.ts";
import { message, Results } from "./results.ts";
import { reasonOf, Runner } from "./runner.ts";

const PAUSE_MS = 200;
const FIRST_EXAMPLE = "cable-pendulum.mbs";

const find = <Tag extends keyof HTMLElementTagNameMap>(tag: Tag, id: string): HTMLElementTagNameMap[Tag] =>
  document.querySelector(`${tag}#${id}`)!;

const setup = JSON.parse(document.querySelector("#setup script")!.textContent) as Setup;
// A page from a file: URL may not load a worker from another file, but it may from a blob.
const address = URL.createObjectURL(new Blob([setup.worker], { type: "text/javascript" }));
const [chooser, fileName, notice] = [find("select", "models"), find("input", "name"), find("div", "notice")];
const [runButton, saveButton, revertButton] = ["run", "save", "revert"].map((id) => find("button", id));
const choices = choicesOf(setup);
const service = new Engine(address);
const runner = new Runner(address, { button: runButton, bar: find("progress", "bar"), status: find("span", "status") });
const results = new Results(find("section", "output"));
const params = new ParamControls(find("div", "params"), changed);
const editor = new Editor(find("div", "editor"), find("div", "problems"), {
  changed: (text) => {
    model?.edit(text);
    changed();
  },
  complete: (offset) => service.ask("complete", draft(), offset).catch(() => undefined),
  hover: (offset) => service.ask("hover", draft(), offset).catch(() => undefined),
});

let model: OpenModel | undefined;
/** Counts changes, so that an answer about an earlier text is known for one. */
let revision = 0;
let revisionOfResults = -1;
let pause: ReturnType<typeof setTimeout> | undefined;
let drawer: Engine | undefined;
let inspecting = Promise.resolve();
let filing = Promise.resolve();

function draft(): Draft {
  const { choice, text, files } = model!;
  return { name: choice.name, text, files, overrides: params.overrides };
}

function complain(error: unknown): void {
  notice.replaceChildren(message("bad", reasonOf(error)));
}

/** Opening and saving take turns, so that each starts from the version that the last one left. */
function inTurn(work: () => Promise<void>): void {
  filing = filing
    .then(() => notice.replaceChildren())
    .then(work)
    .catch(complain)
    .then(showModel);
}

function changed(): void {
  const asked = ++revision;
  drawer?.stop();
  results.outdate();
  showState();
  clearTimeout(pause);
  pause = setTimeout(() => {
    inspecting = inspecting.then(() => inspect(asked)).catch(complain);
  }, PAUSE_MS);
}

async function inspect(asked: number): Promise<void> {
  if (asked !== revision || !model) return;
  const found = await service.ask("inspect", draft());
  if (asked !== revision) return;
  editor.mark(found.problems);
  params.show(found.params);
  const preview = found.isBig ? await previewApart() : found.preview;
  if (preview !== undefined && asked === revision && asked !== revisionOfResults) results.preview(preview);
}

/** A big model is built in a worker of its own, which the next change stops. */
async function previewApart(): Promise<Inspection["preview"]> {
  const engine = (drawer = new Engine(address));
  const preview = await engine.ask("preview", draft()).catch(() => undefined);
  engine.stop();
  return preview;
}

function showState(): void {
  const isChanged = model?.isChanged ?? false;
  find("span", "state").textContent = isChanged ? "Unsaved changes" : "";
  document.title = `${isChanged ? "• " : ""}${model?.choice.name ?? ""} · Limber studio`;
}

function showModel(): void {
  const groups = [...new Set(choices.map(({ group }) => group))].map((label) => {
    const own = choices.filter(({ group }) => group === label);
    return element("optgroup", { label }, ...own.map((choice) => new Option(choice.name, idOf(choice))));
  });
  chooser.replaceChildren(...groups);
  chooser.value = model ? idOf(model.choice) : "";
  if (model) history.replaceState(null, "", `#${encodeURIComponent(chooser.value)}`);
  showState();
}

async function open(choice: Choice): Promise<void> {
  if (model && !model.isKept && !confirm("This browser cannot keep the unsaved text. Leave it?")) return;
  model = await OpenModel.open(choice, setup);
  fileName.value = choice.name;
  runner.abandon();
  params.clear();
  results.show();
  editor.open(model.text);
  changed();
}

async function revert(): Promise<void> {
  if (!model) return;
  const fresh = await OpenModel.open(model.choice, setup);
  model = fresh.withoutDraft();
  editor.replace(model.text);
}

async function save(): Promise<void> {
  if (!model) return;
  const name = (fileName.value = `${fileName.value.trim().replace(/\.mbs$/i, "") || "model"}.mbs`);
  if (!setup.folder) {
    const href = `data:text/plain;charset=utf-8,${encodeURIComponent(model.text)}`;
    return element("a", { href, download: name }).click();
  }
  const isSame = idOf(model.choice) === idOf({ group: "Models", name });
  model = await model.saveAs(name, setup);
  const { choice } = model;
  if (!choices.some((each) => idOf(each) === idOf(choice))) choices.unshift(choice);
  notice.replaceChildren(message("good", `Saved ${name}.`));
  if (!isSame) changed();
}

async function run(): Promise<void> {
  if (!model || runner.isRunning) return;
  const asked = revision;
  const outcome = await runner.run(draft());
  if (!outcome) return;
  results.show(outcome);
  if (outcome.analyses.length > 0) revisionOfResults = asked;
  if (asked !== revision) results.outdate();
}

function firstChoice(): Choice | undefined {
  const inAddress = choices.find((choice) => `#${encodeURIComponent(idOf(choice))}` === location.hash);
  const isGiven = setup.model !== undefined || setup.folder?.first !== undefined;
  return inAddress ?? choices.find(({ packaged }) => isGiven || packaged?.name === FIRST_EXAMPLE) ?? choices[0];
}

chooser.addEventListener("change", () => {
  const choice = choices.find((each) => idOf(each) === chooser.value)!;
  inTurn(() => open(choice));
});
runButton.addEventListener("click", () => (runner.isRunning ? runner.cancel() : void run().catch(complain)));
saveButton.addEventListener("click", () => inTurn(save));
revertButton.addEventListener("click", () => inTurn(revert));
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || !["s", "Enter"].includes(event.key)) return;
  event.preventDefault();
  if (event.key === "s") inTurn(save);
  else run().catch(complain);
});
addEventListener("beforeunload", (event) => model?.isKept === false && event.preventDefault());
inTurn(() => open(firstChoice()!));
