// A control for each option of the schema.

import { element } from "./dom";
import type { OptionSchema, Setting, Settings } from "./protocol";

/** What is not a number is passed on as it is, and the engine says what is wrong with it. */
function numeric(text: string): number | string {
  return Number.isFinite(Number(text)) ? Number(text) : text;
}

function parsed(option: OptionSchema, text: string): Setting {
  switch (option.kind) {
    case "switch":
      return text === "yes";
    case "count":
    case "double":
      return numeric(text);
    case "states":
      return text.split(",").map((state): string => state.trim());
    case "shard": {
      const [part, parts] = text.split("/").map(Number);
      return part && parts ? [part - 1, parts] : text;
    }
    default:
      return text;
  }
}

function written(option: OptionSchema, value: Setting | undefined): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (option.kind === "shard" && Array.isArray(value)) return `${Number(value[0]) + 1}/${value[1]}`;
  return String(value ?? "");
}

function field(option: OptionSchema, value: Setting | undefined): HTMLElement & { value: string } {
  if (option.kind === "flag") return element("input", { type: "checkbox", checked: !!value });
  const text = written(option, value);
  if (option.kind === "matrix") return element("textarea", { value: text, spellcheck: false });
  const choices = option.kind === "switch" ? ["yes", "no"] : option.choices;
  if (choices.length === 0) {
    return element("input", { value: text, placeholder: option.default ?? "", spellcheck: false });
  }
  const entries = ["", ...choices].map((choice): Node => {
    return element("option", { value: choice, selected: choice === text }, choice || "default");
  });
  return element("select", {}, ...entries);
}

/** The controls write into `settings`, which holds only what is set, and then call `changed`. */
export function controls(options: OptionSchema[], settings: Settings, changed: () => void): Node[] {
  return options.map((option): Node => {
    const control = field(option, settings[option.name]);
    control.oninput = (): void => {
      const isFlag = option.kind === "flag";
      const isSet = isFlag ? (control as HTMLInputElement).checked : control.value.trim() !== "";
      if (isSet) settings[option.name] = isFlag || parsed(option, control.value.trim());
      else delete settings[option.name];
      changed();
    };
    const name = element("span", { className: "name" }, option.name.replaceAll("_", " "));
    return element("label", {}, name, control, element("span", { className: "help" }, option.help));
  });
}
