// What the user has entered. It outlives a reload, and a small one fits in a link.

import type { Settings } from "./protocol";

export interface State {
  /** The text, or the bytes of a file as one character each. */
  input: string;
  /** Null if the input is text. */
  fileName: string | null;
  reading: Settings;
  question: string;
  options: Settings;
  /** The further inputs of questions that were asked before. */
  setAside?: Settings;
}

export const EMPTY: State = { input: "", fileName: null, reading: {}, question: "", options: {} };

/** Mail and chat programs cut longer links. */
const LONGEST_LINK = 8000;

export async function ofFile(file: File): Promise<State> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  // As code units of UTF-16, each byte is the character of its own number.
  const input = new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
  return { ...EMPTY, input, fileName: file.name };
}

export function bytesOf({ input, fileName }: State): Uint8Array {
  if (fileName === null) return new TextEncoder().encode(input);
  const bytes = new Uint8Array(input.length);
  for (let k = 0; k < input.length; k++) bytes[k] = input.charCodeAt(k);
  return bytes;
}

/** Keeps a state for as long as the tab is open, and says whether there was room. */
export function keep(key: string, states: State | State[]): boolean {
  try {
    sessionStorage.removeItem(key);
    sessionStorage.setItem(key, JSON.stringify(states));
    return true;
  } catch {
    return false;
  }
}

export function kept<T extends State | State[]>(key: string): T | null {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? "null") as T | null;
  } catch {
    return null;
  }
}

/** Null if the input is too large. A browser never sends the fragment to a server. */
export function linkTo(state: State): string | null {
  if (state.input.length > LONGEST_LINK) return null;
  const parts = new URLSearchParams({ matrix: state.input });
  if (state.fileName !== null) parts.set("file", state.fileName);
  for (const name of ["reading", "options"] as const) {
    if (Object.keys(state[name]).length > 0) parts.set(name, JSON.stringify(state[name]));
  }
  // It comes last, so that a link that was cut short lacks it.
  parts.set("question", state.question);
  const link = new URL(`#${parts}`, location.href).href;
  return link.length <= LONGEST_LINK ? link : null;
}

/** Null if the fragment holds no matrix. It throws if the link is damaged. */
export function ofLink(fragment: string): State | null {
  const parts = new URLSearchParams(fragment.slice(1));
  const settings = (name: string): Settings => ({ ...JSON.parse(parts.get(name) ?? "{}") });
  const input = parts.get("matrix");
  if (input === null) return null;
  const [fileName, question] = [parts.get("file"), parts.get("question")];
  if (question === null) throw new Error("the link has no end");
  return { input, fileName, question, reading: settings("reading"), options: settings("options") };
}
