// What the page and the engine say to each other. The engine's side is in ../src.

export type Setting = boolean | number | string | (number | string)[];
export type Settings = Record<string, Setting>;

export interface OptionSchema {
  name: string;
  help: string;
  kind: string;
  choices: string[];
  default: string | null;
}

export interface Question {
  name: string;
  help: string;
  inputs: { name: string; kind: string; optional: boolean }[];
  options: OptionSchema[];
}

export interface Schema {
  questions: Question[];
  reading: OptionSchema[];
}

export interface Call {
  /** That of the input's file. */
  name: string;
  reading: Settings;
  /** Empty until one is chosen. */
  question: string;
  /** Its options, and the texts of its further inputs. */
  options: Settings;
}

export interface Suggestion {
  words: string;
  question: string;
  flag: string | null;
}

/** The size of a matrix, and its upper left corner. A missing entry is null. */
export interface Table {
  rows: number;
  cols: number;
  rowLabels: string[] | null;
  colLabels: string[] | null;
  cells: (string | null)[][];
}

export interface Preview {
  table: Table;
  format: string;
  notes: string[];
  suggestions: Suggestion[];
}

export interface Mark {
  kind: "witness" | "change" | "fault";
  row: number;
  col: number;
  /** The new value of a change. */
  text?: string;
}

export type Block =
  | { kind: "verdict" | "sentence" | "item" | "gap" | "abridged"; text: string }
  | { kind: "table"; rows: string[][] };

export interface Lines {
  command: string | null;
  python: string;
}

export interface Answer {
  holds: boolean;
  blocks: Block[];
  notes: string[];
  svg: string | null;
  marks: Mark[];
  hasMatrix: boolean;
  hasProof: boolean;
  next: Suggestion | null;
}

export interface Failure {
  error: string;
  notes: string[];
  isTooLarge: boolean;
  marks: Mark[];
  /** In the text, from 1. */
  position?: { line: number; column: number };
}

/** Each job of the worker: what it takes, and what it gives. */
export interface Jobs {
  schema: [null, Schema];
  read: [{ bytes: Uint8Array; call: Call }, Preview];
  lines: [Call, Lines];
  ask: [Call, Answer];
  prove: [Call, Uint8Array<ArrayBuffer>];
  save: [string, Uint8Array<ArrayBuffer>];
}

export type Job = { [K in keyof Jobs]: { kind: K; given: Jobs[K][0] } }[keyof Jobs];

export type Reply =
  | { kind: "progress"; stage: string; fraction: number }
  | { kind: "done"; result: unknown }
  /** After a crash, the worker cannot go on. */
  | { kind: "crash"; message: string };

export function isFailure(result: object): result is Failure {
  return "error" in result;
}

export function failure(error: string, isTooLarge = false): Failure {
  return { error, notes: [], isTooLarge, marks: [] };
}
