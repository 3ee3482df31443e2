// The page's handle on the worker. Work is cancelled by ending the worker, so any work can be.

import { failure, type Failure, type Jobs, type Reply } from "./protocol";

export class Cancelled extends Error {}

export class Engine {
  private worker?: Worker;
  private abandon?: () => void;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly onProgress: (stage: string, fraction: number) => void,
  ) {}

  /** Stops the running job, whose promise is rejected with `Cancelled`. */
  cancel(): void {
    if (this.abandon === undefined) return;
    this.abandon();
    this.abandon = undefined;
    this.retire();
  }

  /** Starts a job in the place of any that is running. */
  run<K extends keyof Jobs>(kind: K, given: Jobs[K][0]): Promise<Jobs[K][1] | Failure> {
    this.cancel();
    const worker = (this.worker ??= this.spawn());
    return new Promise((resolve, reject): void => {
      const finish = (result: Jobs[K][1] | Failure): void => {
        this.abandon = undefined;
        resolve(result);
      };
      const crash = (message: string): void => {
        this.retire();
        const cause = "The engine stopped, most likely for lack of memory";
        finish(failure(`${cause} (${message})`, true));
      };
      this.abandon = (): void => reject(new Cancelled());
      worker.onerror = (): void => crash("its worker failed");
      worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
        if (data.kind === "progress") this.onProgress(data.stage, data.fraction);
        else if (data.kind === "crash") crash(data.message);
        else finish(data.result as Jobs[K][1] | Failure);
      };
      worker.postMessage({ kind, given });
    });
  }

  private spawn(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.postMessage(this.module);
    return worker;
  }

  private retire(): void {
    if (this.worker === undefined) return;
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = undefined;
  }
}
