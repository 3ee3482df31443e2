// Elements are made only here. A string becomes a text node, and never markup.

export type Child = Node | string;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]>,
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

export function button(words: string, onclick: () => void, className = ""): HTMLButtonElement {
  return element("button", { type: "button", onclick, className }, words);
}

/** A frame that scrolls, by keyboard too. */
export function scroller(ariaLabel: string, content: Node): HTMLElement {
  return element("div", { className: "scroller", tabIndex: 0, role: "group", ariaLabel }, content);
}

/** A message of the engine, as a sentence. */
export function sentence(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1) + (/[.?!]$/.test(text) ? "" : ".");
}

export function notes(texts: string[]): HTMLElement[] {
  return texts.map((text): HTMLElement => element("p", { className: "note" }, sentence(text)));
}
