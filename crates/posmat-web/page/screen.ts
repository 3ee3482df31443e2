// The one screen. Each change of the state reads the input again, and asks the question again.

import { answerNodes, failureNodes } from "./answer";
import { controls } from "./controls";
import { button, byId, element, notes } from "./dom";
import { Cancelled, Engine } from "./engine";
import { grid } from "./grid";
import { isFailure } from "./protocol";
import type { Call, Failure, Mark, OptionSchema, Preview } from "./protocol";
import type { Question, Schema, Suggestion } from "./protocol";
import { bytesOf, EMPTY, keep, kept, type State } from "./state";
import { code, exports } from "./takeaway";

/** The pause in typing after which the input is read, and the work that shows no progress. */
const QUIET_MILLISECONDS = 250;

/** A browser takes seconds to lay out a longer text, so that is treated as a file. */
export const LONGEST_TEXT = 500_000;

/** The kinds of input that are no table of numbers, and that their question reads itself. */
const OTHER_INPUTS = ["polynomials", "checked_proof"];

/** How many replaced inputs can be brought back. */
const MOST_EARLIER = 10;

const PASTED_NAME = "matrix.txt";

export class Screen {
  state: State = structuredClone(EMPTY);
  /** Whether a reload would keep the input. */
  isKept = true;
  private earlier = kept<State[]>("earlier") ?? [];
  private preview: Preview | null = null;
  private timer?: number;
  private readonly text = byId<HTMLTextAreaElement>("text");

  constructor(
    private readonly engine: Engine,
    private readonly schema: Schema,
  ) {}

  /** Shows another input. With `canUndo`, the present one can be brought back. */
  replace(state: State, canUndo: boolean): void {
    if (canUndo && this.state.input !== "") {
      this.earlier = [this.state, ...this.earlier].slice(0, MOST_EARLIER);
    }
    keep("earlier", this.earlier);
    this.state = structuredClone(state);
    byId("undo").hidden = this.earlier.length === 0;
    this.text.value = state.fileName === null ? state.input : "";
    this.text.placeholder = state.fileName === null ? "" : `The file ${state.fileName}`;
    this.showControls();
    this.changed(0);
  }

  /** Goes round the earlier inputs, the latest first. */
  undo(): void {
    const latest = this.earlier.shift();
    if (latest === undefined) return;
    if (this.state.input !== "") this.earlier.push(this.state);
    this.replace(latest, false);
  }

  typed(): void {
    if (this.state.fileName !== null) {
      this.replace({ ...EMPTY, input: this.text.value }, true);
    } else {
      this.state.input = this.text.value;
      this.changed(QUIET_MILLISECONDS);
    }
  }

  choose(question: string, flag: string | null): void {
    const setAside = (this.state.setAside ??= {});
    this.copyInputs(this.state.options, setAside);
    Object.assign(this.state, { question, options: flag === null ? {} : { [flag]: true } });
    this.copyInputs(setAside, this.state.options);
    this.showControls();
    this.changed(0);
  }

  cancel(): void {
    this.engine.cancel();
    const again = button("Ask again", (): void => this.changed(0));
    byId("answer").replaceChildren(element("p", {}, "Cancelled."), again);
    again.focus();
  }

  private get question(): Question | undefined {
    return this.schema.questions.find((own): boolean => own.name === this.state.question);
  }

  /** Copies the further inputs that the present question takes. */
  private copyInputs(from: State["options"], to: State["options"]): void {
    for (const { name } of this.question?.inputs.slice(1) ?? []) {
      if (from[name] === undefined) delete to[name];
      else to[name] = from[name];
    }
  }

  private showControls(): void {
    const { question, state } = this;
    const show = (id: string, options: OptionSchema[], settings: State["options"]): void => {
      const changed = (): void => this.changed(QUIET_MILLISECONDS);
      byId(id).replaceChildren(...controls(options, settings, changed));
    };
    const inputs = (areOptional: boolean): OptionSchema[] =>
      (question?.inputs.slice(1) ?? [])
        .filter((input): boolean => input.optional === areOptional)
        .map(({ name, kind }): OptionSchema => {
          const help = kind === "number" ? "A number" : "A second input, pasted like the first";
          return {
            name,
            help,
            kind: kind === "number" ? kind : "matrix",
            choices: [],
            default: null,
          };
        });
    const options = [...inputs(true), ...(question?.options ?? [])];
    show("reading-controls", this.schema.reading, state.reading);
    show("needed-controls", inputs(false), state.options);
    show("option-controls", options, state.options);
    // Nothing that is set stays out of sight.
    byId<HTMLDetailsElement>("reading").open ||= Object.keys(state.reading).length > 0;
    byId<HTMLDetailsElement>("options").open ||= Object.keys(state.options).length > 0;
    byId("options").hidden = options.length === 0;
    byId<HTMLSelectElement>("questions").value = question?.name ?? "";
  }

  /** An answer about the earlier state goes at once. */
  private changed(delay: number): void {
    this.isKept = keep("state", this.state);
    this.engine.cancel();
    byId("answer").replaceChildren();
    byId("takeaway").replaceChildren();
    clearTimeout(this.timer);
    this.timer = window.setTimeout((): void => void this.update(), delay);
  }

  private async update(): Promise<void> {
    const { fileName, reading, options } = this.state;
    const question = this.question?.name ?? "";
    const call = { name: fileName ?? PASTED_NAME, reading, question, options };
    byId("stage").textContent = "Working";
    byId("progress").removeAttribute("value");
    const slow = setTimeout((): void => void (byId("work").hidden = false), QUIET_MILLISECONDS);
    try {
      if ((await this.read(call)) && question !== "") await this.ask(call);
    } catch (error) {
      if (!(error instanceof Cancelled)) throw error;
    } finally {
      clearTimeout(slow);
      byId("work").hidden = true;
    }
  }

  /** Whether the question can be asked. */
  private async read(call: Call): Promise<boolean> {
    const isEmpty = this.state.fileName === null && this.state.input.trim() === "";
    const found = isEmpty
      ? null
      : await this.engine.run("read", { bytes: bytesOf(this.state), call });
    const failure = found !== null && isFailure(found) ? found : null;
    this.preview = found === null || isFailure(found) ? null : found;
    const isTable = !OTHER_INPUTS.includes(this.question?.inputs[0]?.kind ?? "");
    if (!isTable) this.preview = null;
    const isFault = failure !== null && isTable;
    byId("read").replaceChildren(...(isFault ? this.explained(failure) : this.summary()));
    this.text.ariaInvalid = String(isFault);
    this.showSuggestions();
    this.mark([]);
    return !isEmpty && !isFault;
  }

  private summary(): Node[] {
    if (this.preview === null) return [];
    const { table, format } = this.preview;
    const size = element("p", {}, `Read as ${format}: ${table.rows} × ${table.cols} entries.`);
    return [size, ...notes(this.preview.notes)];
  }

  private suggested({ words, question, flag }: Suggestion, className = ""): HTMLButtonElement {
    return button(words, (): void => this.choose(question, flag), className);
  }

  private showSuggestions(): void {
    const [bar, suggestions] = [byId("suggestions"), this.preview?.suggestions ?? []];
    // The same buttons stay, so that the focus does.
    if (bar.dataset.shown !== JSON.stringify(suggestions)) {
      bar.dataset.shown = JSON.stringify(suggestions);
      bar.replaceChildren(...suggestions.map((own): Node => this.suggested(own, "suggestion")));
    }
    suggestions.forEach(({ question }, k): void => {
      bar.children[k]!.ariaPressed = String(question === this.state.question);
    });
  }

  private mark(marks: Mark[]): void {
    byId("grid").replaceChildren(...(this.preview ? grid(this.preview.table, marks) : []));
  }

  private async ask(call: Call): Promise<void> {
    const lines = await this.engine.run("lines", call);
    const savedAs = this.state.fileName === null ? PASTED_NAME : null;
    const same = isFailure(lines) ? [] : code(lines, savedAs);
    byId("takeaway").replaceChildren(...same);

    const answer = await this.engine.run("ask", call);
    const isNew = (note: string): boolean => !this.preview?.notes.includes(note);
    answer.notes = answer.notes.filter(isNew);
    this.mark(answer.marks);
    if (isFailure(answer)) {
      byId("answer").replaceChildren(...this.explained(answer));
    } else {
      const next = answer.next === null ? [] : [this.suggested(answer.next, "next")];
      byId("answer").replaceChildren(...answerNodes(answer, next));
      byId("takeaway").prepend(...exports(this.engine, this.state, call, answer));
    }
  }

  /** An error, with the line of the text that it names and a way to get there. */
  private explained(failure: Failure): Node[] {
    const nodes = failureNodes(failure);
    if (failure.position === undefined || this.state.fileName !== null) return nodes;
    const { line, column } = failure.position;
    const lines = this.text.value.split("\n");
    const characters = [...(lines[line - 1] ?? "")];
    const before = characters.slice(0, column - 1).join("");
    const rest = characters.slice(column - 1).join("");
    const cell = /^[^\s,;&\]]*/.exec(rest)![0];
    const start = lines.slice(0, line - 1).join("\n").length + (line > 1 ? 1 : 0) + before.length;
    const select = (): void => {
      this.text.focus();
      this.text.setSelectionRange(start, start + cell.length);
    };
    const [marked, after] = [element("mark", {}, cell || " "), rest.slice(cell.length)];
    const excerpt = element(
      "pre",
      { className: "fault" },
      before.slice(-30),
      marked,
      after.slice(0, 30),
    );
    return [...nodes, excerpt, button("Go to this cell", select)];
  }
}
