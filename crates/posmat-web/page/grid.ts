// The matrix as it was read, with the entries that an answer is about.

import { element, scroller, type Child } from "./dom";
import type { Mark, Table } from "./protocol";

const LEGENDS: Record<Mark["kind"], string> = {
  witness: "The marked entries are the witness.",
  change: "The marked entries changed. Each old value stands above the new one.",
  fault: "The error is about the marked entries.",
};

/** The digits before the decimal point, which are what a column lines up. */
function wholeDigits(text: string): number {
  return text.split(/[.e]/)[0]!.length;
}

/** Pads the numbers of a column so that their points line up, in a font of fixed width. */
export function aligned(column: string[]): string[] {
  const isDecimal = (text: string): boolean => /^≈?-?\d+(\.\d+)?(e[-+]?\d+)?$/.test(text);
  const tail = (text: string): number => text.length - wholeDigits(text);
  const longest = Math.max(0, ...column.filter(isDecimal).map(tail));
  return column.map(
    (text): string => text + " ".repeat(isDecimal(text) ? longest - tail(text) : 0),
  );
}

export function grid(table: Table, marks: Mark[]): Node[] {
  const marked = new Map(marks.map((mark): [string, Mark] => [`${mark.row},${mark.col}`, mark]));
  const columns = (table.cells[0] ?? []).map((_, col): string[] => {
    const old = table.cells.map((cells): string => cells[col] ?? "missing");
    const changed = old.map((_, row): string => marked.get(`${row},${col}`)?.text ?? "");
    return aligned([...old, ...changed]);
  });
  const cell = (row: number, col: number): Node => {
    const [mark, text] = [marked.get(`${row},${col}`), columns[col]![row]!];
    let content: Child[] = [mark ? element("mark", {}, text) : text];
    if (mark?.kind === "change") {
      const changed = columns[col]![table.cells.length + row]!;
      content = [element("del", {}, text), element("ins", {}, changed)];
    }
    return element("td", { className: mark?.kind ?? "" }, ...content);
  };
  const heading = (scope: string, labels: string[] | null, k: number): Node =>
    element("th", { scope }, labels?.[k] ?? String(k + 1));
  const top = columns.map((_, col): Node => heading("col", table.colLabels, col));
  const rows = table.cells.map((cells, row): Node => {
    const entries = cells.map((_, col): Node => cell(row, col));
    return element("tr", {}, heading("row", table.rowLabels, row), ...entries);
  });
  const head = element("thead", {}, element("tr", {}, element("td", {}), ...top));
  const whole = element("table", { className: "grid" }, head, element("tbody", {}, ...rows));

  const captions = marks[0] ? [LEGENDS[marks[0].kind]] : [];
  if (rows.length < table.rows || columns.length < table.cols) {
    captions.push(`Only the first ${rows.length} × ${columns.length} entries are shown.`);
  }
  const caption = element("p", { className: "help" }, captions.join(" "));
  return [scroller("The matrix as it was read", whole), caption];
}
