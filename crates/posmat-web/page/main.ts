// Starts the engine, and ties the page's events to the screen.

import engineAddress from "../engine/engine_bg.wasm?url";
import { failureNodes } from "./answer";
import { byId, element } from "./dom";
import { Engine } from "./engine";
import { EXAMPLES } from "./examples";
import { failure, isFailure, type Schema } from "./protocol";
import { LONGEST_TEXT, Screen } from "./screen";
import { EMPTY, kept, ofFile, ofLink, type State } from "./state";

/** A string cannot hold a much larger file. */
const LARGEST_FILE = 200e6;

const text = byId<HTMLTextAreaElement>("text");

function complain(message: string, isTooLarge = false): void {
  byId("answer").replaceChildren(...failureNodes(failure(message, isTooLarge)));
}

function showProgress(stage: string, fraction: number): void {
  byId("stage").textContent = stage;
  if (fraction > 0) byId<HTMLProgressElement>("progress").value = fraction;
  else byId("progress").removeAttribute("value");
}

function offerLists(screen: Screen, schema: Schema): void {
  const questions = byId<HTMLSelectElement>("questions");
  for (const { name, help, inputs } of schema.questions) {
    if (inputs.length > 0) questions.append(element("option", { value: name }, `${name}: ${help}`));
  }
  questions.onchange = (): void => screen.choose(questions.value, null);

  const examples = byId<HTMLSelectElement>("examples");
  examples.append(...EXAMPLES.map(({ title }): Node => element("option", {}, title)));
  examples.onchange = (): void => {
    const example = EXAMPLES[examples.selectedIndex - 1];
    const isOwn = EXAMPLES.every(({ input }): boolean => input !== screen.state.input);
    if (example) screen.replace({ ...EMPTY, ...example }, isOwn);
  };
  text.addEventListener("input", (): void => void (examples.selectedIndex = 0));
}

function takeFiles(screen: Screen): void {
  const take = async (file: File | undefined): Promise<void> => {
    if (file === undefined) return;
    if (file.size > LARGEST_FILE) return complain(`${file.name} has over 200 MB`, true);
    try {
      screen.replace(await ofFile(file), true);
    } catch {
      complain(`cannot read ${file.name}: is it a folder?`);
    }
  };
  const chooser = byId<HTMLInputElement>("file");
  byId("open").onclick = (): void => chooser.click();
  chooser.onchange = (): Promise<void> => take(chooser.files?.[0]);
  // So that the same file can be chosen again once it is corrected.
  chooser.onclick = (): void => void (chooser.value = "");
  document.ondragover = document.ondrop = (event): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    if (event.type === "drop") void take(event.dataTransfer.files[0]);
  };
  text.onpaste = (event): void => {
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    if (pasted.length <= LONGEST_TEXT) return;
    event.preventDefault();
    void take(new File([pasted], "pasted.txt"));
  };
}

/** The fragment is then dropped, so that a reload keeps what was edited since. */
function followLink(screen: Screen): void {
  try {
    const state = ofLink(location.hash);
    if (state !== null) screen.replace(state, true);
    history.replaceState(null, "", location.pathname + location.search);
  } catch {
    complain("this link is damaged, and was perhaps cut short");
  }
}

async function start(): Promise<void> {
  const bytes = await (await fetch(engineAddress)).arrayBuffer();
  const engine = new Engine(await WebAssembly.compile(bytes), showProgress);
  const schema = await engine.run("schema", null);
  if (isFailure(schema)) throw new Error(schema.error);
  const screen = new Screen(engine, schema);
  offerLists(screen, schema);
  takeFiles(screen);
  text.oninput = (): void => screen.typed();
  byId("undo").onclick = (): void => screen.undo();
  byId("cancel").onclick = (): void => screen.cancel();
  window.onhashchange = (): void => followLink(screen);
  window.onbeforeunload = (event): void => {
    if (!screen.isKept) event.preventDefault();
  };

  // Something may have been pasted while the engine was loading.
  const [early, before] = [text.value, kept<State>("state") ?? EMPTY];
  screen.replace(before, false);
  if (early !== "" && early !== before.input) screen.replace({ ...EMPTY, input: early }, true);
  followLink(screen);
  document.body.dataset.ready = "";
}

start().catch((error: Error): void => complain(`the engine could not be loaded: ${error.message}`));
