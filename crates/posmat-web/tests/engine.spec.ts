// The engine gives the answers of the native code, which is asked by the lines that the page shows.

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { expect, test } from "@playwright/test";
import { Engine, initSync, schema } from "../engine/engine.js";
import { requests } from "./requests";

Object.assign(globalThis, { reportProgress() {} });
initSync({ module: readFileSync(new URL("../engine/engine_bg.wasm", import.meta.url)) });

const built = resolve("../..", process.env.CARGO_TARGET_DIR ?? "target", "debug");
const env = { ...process.env, PATH: built + delimiter + process.env.PATH };
const all = requests();

function answered(cwd: string) {
  mkdirSync(cwd, { recursive: true });
  return all.map(({ input, ...request }, k) => {
    const call = JSON.stringify({ ...request, name: `${k}.txt` });
    writeFileSync(`${cwd}/${k}.txt`, input);
    const engine = new Engine(new TextEncoder().encode(input));
    engine.read(call);
    const answer = JSON.parse(engine.ask(call));
    expect(answer.error, call).toBeUndefined();
    const fields = JSON.parse(new TextDecoder().decode(engine.save("json")));
    const isRefused = ["order", "shard", "weak"].some((option) => option in request.options);
    const proof = answer.hasProof && input.length < 3000 && !isRefused;
    if (proof) writeFileSync(`${cwd}/${k}.proof`, engine.prove(call));
    return {
      proof: proof && `${k}.proof`,
      holds: answer.holds,
      fields,
      ...JSON.parse(engine.lines(call)),
    };
  });
}

/** What follows a proposal in doubles, and is valid in many forms. The other fields fix its meaning. */
const MAY_DIFFER = ["proved_by", "vector_error", "at_error", "certificate", "residual"];
const INTERVALS = ["root_bounds", "least_eigenvalue", "distance"];

function compare(ours, theirs, tolerance: number, place: string) {
  const name = place.split(".").pop()!;
  if (INTERVALS.includes(name) && ours !== null) {
    expect(Math.max(ours[0], theirs[0]), place).toBeLessThanOrEqual(Math.min(ours[1], theirs[1]));
  } else if (typeof theirs === "number") {
    expect(Math.abs(ours - theirs), place).toBeLessThanOrEqual(tolerance * Math.abs(theirs));
  } else if (theirs !== null && typeof theirs === "object") {
    expect(Object.keys(ours), place).toEqual(Object.keys(theirs));
    for (const key of Object.keys(theirs).filter((key) => !MAY_DIFFER.includes(key))) {
      compare(ours[key], theirs[key], tolerance, `${place}.${key}`);
    }
  } else if (ours !== theirs) {
    expect(ours, place).toBe(theirs);
  }
}

test("there are requests for every question", () => {
  const asked = new Set(all.map(({ question }) => question));
  const names = JSON.parse(schema()).questions.map(({ name }) => name);
  expect(names.filter((name) => !asked.has(name))).toEqual(["gen"]);
});

test("the command and Python give the same answers", () => {
  test.slow();
  const cwd = test.info().outputPath();
  const answers = answered(cwd);
  for (const { holds, fields, command, proof } of answers) {
    if (proof) expect(spawnSync("posmat", ["verify", proof], { cwd, env }).status, command).toBe(0);
    const run = spawnSync("sh", ["-c", `${command} --json`], { cwd, env, maxBuffer: 1 << 28 });
    expect(run.status, `${command}: ${run.stderr}`).toBe(holds ? 0 : 1);
    const native = JSON.parse(run.stdout.toString());
    // Each side is within its own bound. A repair is an iteration, whose bound is its `distance`.
    const bounds = [fields, native].map((side) => (side.vector_error ?? 0) + (side.at_error ?? 0));
    const unproved = command.includes("repair") ? 1e-4 : 1e-12;
    compare(fields, native, bounds[0] + bounds[1] + unproved, command);
  }
  const script = [
    "import fractions, posmat",
    ...answers.map(({ python }) => `print(bool(${python}))`),
  ];
  const input = script.join("\n");
  const run = spawnSync("python3", ["-W", "ignore", "-"], { cwd, input, encoding: "utf8" });
  expect(run.stderr).toBe("");
  const printed = run.stdout.split("\n");
  answers.forEach(({ holds, python }, k) => {
    // These two are true in Python only for a TN matrix, while their work is always done.
    if (!/classify|cauchon/.test(python)) expect(printed[k], python).toBe(holds ? "True" : "False");
  });
});

test("a size beyond 32 bits is refused", () => {
  const header = "%%MatrixMarket matrix coordinate integer general\n";
  const huge = new TextEncoder().encode(`${header}70000 70000 2\n1 2 1\n2 1 1\n`);
  const ones = new TextEncoder().encode(`${"1 ".repeat(34)}\n`.repeat(34));
  const cases = [
    [huge, "show"],
    [huge, "tn cauchon"],
    [huge, "repair"],
    [huge, "tn lu"],
    [ones, "minors all"],
  ] as const;
  for (const [bytes, question] of cases) {
    const call = JSON.stringify({ name: "a", question, options: {}, reading: {} });
    expect(JSON.parse(new Engine(bytes).ask(call)).isTooLarge, question).toBe(true);
  }
});
