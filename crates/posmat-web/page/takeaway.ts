// The ways to take an answer along: the clipboard, files, a link and two lines of code.

import { button, element, scroller, sentence } from "./dom";
import type { Engine } from "./engine";
import { isFailure, type Answer, type Call, type Failure, type Jobs, type Lines } from "./protocol";
import { linkTo, type State } from "./state";

const BUSY = "Working. Any change of the question cancels it.";

const MATRIX_FORMATS = { csv: "CSV", tex: "LaTeX", npy: "NumPy" };

function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(new Blob([content]));
  element("a", { href, download: name }).click();
  setTimeout((): void => URL.revokeObjectURL(href), 60_000);
}

export function exports(engine: Engine, state: State, call: Call, answer: Answer): Node[] {
  const status = element("p", { className: "help", role: "status" });
  const stem = state.question.replace(" ", "-");
  const buttons: HTMLButtonElement[] = [];
  /** A button whose work gives a sentence for the status line, or throws one. */
  const offer = (words: string, work: () => Promise<string>): void => {
    const press = async (): Promise<void> => {
      // One at a time, since a new job would end the worker that holds the answer.
      if (status.textContent === BUSY) return;
      status.textContent = BUSY;
      status.textContent = await work().catch((error: Error): string => sentence(error.message));
    };
    buttons.push(button(words, press));
  };
  const file = async (job: Promise<Jobs["save"][1] | Failure>): Promise<Jobs["save"][1]> => {
    const result = await job;
    if (isFailure(result)) throw new Error(result.error);
    return result;
  };
  const saved = (extension: string): Promise<Jobs["save"][1]> =>
    file(engine.run("save", extension));
  const offerFile = (words: string, name: string, content: () => Promise<BlobPart>): void =>
    offer(`Download ${words}`, async (): Promise<string> => {
      download(name, await content());
      return `Downloaded ${name}.`;
    });

  if (answer.hasMatrix) {
    offer("Copy for a spreadsheet", async (): Promise<string> => {
      await navigator.clipboard.writeText(new TextDecoder().decode(await saved("tsv")));
      return "Copied. A fraction is given as its nearest decimal.";
    });
  }
  const formats = { ...(answer.hasMatrix ? MATRIX_FORMATS : {}), json: "JSON" };
  for (const [extension, words] of Object.entries(formats)) {
    offerFile(words, `${stem}.${extension}`, (): Promise<BlobPart> => saved(extension));
  }
  if (answer.hasProof) {
    offerFile("proof", `${stem}-proof.json`, (): Promise<BlobPart> =>
      file(engine.run("prove", call)),
    );
  }
  const { svg } = answer;
  if (svg !== null) offerFile("picture", `${stem}.svg`, async (): Promise<BlobPart> => svg);
  offer("Copy a link", async (): Promise<string> => {
    const link = linkTo(state);
    if (link === null) throw new Error("this matrix is too large for a link");
    await navigator.clipboard.writeText(link);
    return "Copied. The link holds the matrix and the question.";
  });
  return [element("div", { className: "bar" }, ...buttons), status];
}

export function code({ command, python }: Lines, savedAs: string | null): Node[] {
  const line = (label: string, text: string): Node => scroller(label, element("pre", {}, text));
  const condition = savedAs === null ? "" : `, with your input saved as ${savedAs}`;
  const words = `The same outside the browser${condition}:`;
  const heading = element("p", { className: "help" }, words);
  const first = command === null ? [] : [line("The command", command)];
  return [heading, ...first, line("Python", python)];
}
