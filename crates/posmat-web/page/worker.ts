// Runs the engine, one job at a time. Its first message is the compiled module.

import start, { Engine, schema } from "../engine/engine.js";
import { failure, type Job, type Reply } from "./protocol";

const MILLISECONDS_BETWEEN_REPORTS = 100;

let ready: Promise<unknown>;
let engine: Engine | undefined;
let lastReport = 0;

function reply(message: Reply): void {
  postMessage(message);
}

function reportProgress(stage: string, fraction: number): void {
  if (performance.now() - lastReport > MILLISECONDS_BETWEEN_REPORTS) {
    lastReport = performance.now();
    reply({ kind: "progress", stage, fraction });
  }
}
Object.assign(globalThis, { reportProgress });

function perform(job: Job): unknown {
  switch (job.kind) {
    case "schema":
      return JSON.parse(schema());
    case "lines":
      engine ??= new Engine(new Uint8Array());
      return JSON.parse(engine.lines(JSON.stringify(job.given)));
    case "read":
      engine?.free();
      engine = new Engine(job.given.bytes);
      return JSON.parse(engine.read(JSON.stringify(job.given.call)));
    case "ask":
      return JSON.parse(engine!.ask(JSON.stringify(job.given)));
    case "prove":
      return engine!.prove(JSON.stringify(job.given));
    case "save":
      return engine!.save(job.given);
  }
}

onmessage = async ({ data }: MessageEvent<Job | WebAssembly.Module>): Promise<void> => {
  if (data instanceof WebAssembly.Module) {
    ready = start({ module_or_path: data });
    return;
  }
  try {
    await ready;
    reply({ kind: "done", result: perform(data) });
  } catch (error) {
    // The engine throws its refusals as strings. Anything else is a trap.
    if (typeof error === "string") reply({ kind: "done", result: failure(error) });
    else reply({ kind: "crash", message: String(error) });
  }
};
