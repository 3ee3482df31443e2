// An answer or an error, as the reader sees it.

import { element, notes, scroller, sentence } from "./dom";
import { aligned } from "./grid";
import type { Answer, Block, Failure } from "./protocol";

function table(rows: string[][]): Node {
  const columns = (rows[0] ?? []).map((_, col): string[] => {
    return aligned(rows.map((row): string => row[col] ?? ""));
  });
  const lines = rows.map((_, row): Node => {
    return element("tr", {}, ...columns.map((column): Node => element("td", {}, column[row]!)));
  });
  return scroller("A table of the answer", element("table", {}, ...lines));
}

function blocks(all: Block[], holds: boolean): Node[] {
  const nodes: Node[] = [];
  let list: HTMLElement | undefined;
  for (const block of all) {
    if (block.kind !== "item") list = undefined;
    if (block.kind === "table") {
      nodes.push(table(block.rows));
    } else if (block.kind === "item") {
      if (list === undefined) nodes.push(scroller("A list", (list = element("pre", {}))));
      list.append(block.text + "\n");
    } else if (block.kind !== "gap") {
      const outcome = block.kind === "verdict" ? (holds ? " yes" : " no") : "";
      nodes.push(element("p", { className: block.kind + outcome }, block.text));
    }
  }
  return nodes;
}

/** As an image, a picture can run no script and load nothing. */
function picture(svg: string): Node {
  const title = /<title>(.*)<\/title>/.exec(svg)?.[1] ?? "A picture of the answer";
  return element("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: title });
}

/** `next` stands right below the verdict. */
export function answerNodes(answer: Answer, next: Node[]): Node[] {
  const nodes = blocks(answer.blocks, answer.holds);
  nodes.splice(1, 0, ...next);
  return [...nodes, ...notes(answer.notes), ...(answer.svg === null ? [] : [picture(answer.svg)])];
}

export function failureNodes(failure: Failure): Node[] {
  const nodes = [element("p", { className: "error" }, sentence(failure.error))];
  if (failure.isTooLarge) {
    const advice =
      "This is too large for a browser. The command has all of your computer's memory.";
    nodes.push(element("p", {}, advice));
  }
  return [...nodes, ...notes(failure.notes)];
}
