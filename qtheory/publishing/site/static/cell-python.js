// Python for cells. It has a worker of its own, so that a long cell holds up no explorer.

import { LoadError } from "./python.js";

// Python cannot be interrupted inside C code, and a cell can catch the interruption.
const MS_BEFORE_ENDING_WORKER = 1500;
const STOPPED = { stopped: true, outputs: [] };

let python;
let queue = Promise.resolve();

/** Python gave out while it ran a cell. The message is for the reader. */
export class CrashError extends Error {
  constructor() {
    super("Python crashed, perhaps for lack of memory. It will start afresh on the next run.");
  }
}

/**
 * Run a cell after those that are waiting, and give the answer of cells/runner.py. `signal` stops
 * it, and `onProgress` is told of each {stage, share}. Rejects with a LoadError or a CrashError.
 */
export function runCell(request, signal, onProgress) {
  let hasBegun = false;
  onProgress({ stage: "queued" });
  const answer = queue.then(async () => {
    if (signal.aborted) return STOPPED;
    if (!python || python.hasEnded) python = new Python();
    python.onProgress = (progress) => signal.aborted || onProgress(progress);
    await Promise.race([python.load(), aborted(signal)]);
    if (signal.aborted) return STOPPED;
    hasBegun = true;
    return python.run(request, signal);
  });
  queue = answer.catch(() => {});
  return Promise.race([answer, aborted(signal).then(() => (hasBegun ? answer : STOPPED))]);
}

const aborted = (signal) => new Promise((resolve) => signal.addEventListener("abort", resolve));

class Python {
  hasEnded = false;
  onProgress;
  #worker;
  #loaded;
  #isLoaded = false;
  #awaited;

  constructor() {
    if (!globalThis.WebAssembly) throw new LoadError();
    this.#loaded = this.#reply().then(() => (this.#isLoaded = true));
    this.#worker = new Worker(new URL("cell-worker.js", import.meta.url), { type: "module" });
    this.#worker.addEventListener("error", () => this.#fail());
    this.#worker.addEventListener("message", ({ data }) => {
      if (data.stage) this.onProgress(data);
      else if (data.failed) this.#fail();
      else this.#awaited.resolve(data);
    });
  }

  load() {
    if (!this.#isLoaded) this.onProgress({ stage: "loading", share: 0 });
    return this.#loaded;
  }

  async run(request, signal) {
    // The worker is too busy to read a message, but it can see that this address has gone.
    const lifeline = URL.createObjectURL(new Blob());
    let timer;
    const stop = () => {
      URL.revokeObjectURL(lifeline);
      timer = setTimeout(() => {
        this.#end();
        this.#awaited.resolve(STOPPED);
      }, MS_BEFORE_ENDING_WORKER);
    };
    signal.addEventListener("abort", stop);
    this.onProgress({ stage: "running" });
    this.#worker.postMessage({ json: JSON.stringify(request), lifeline });
    try {
      return await this.#reply();
    } finally {
      signal.removeEventListener("abort", stop);
      clearTimeout(timer);
      URL.revokeObjectURL(lifeline);
    }
  }

  #reply() {
    return new Promise((resolve, reject) => (this.#awaited = { resolve, reject }));
  }

  #fail() {
    this.#end();
    this.#awaited.reject(this.#isLoaded ? new CrashError() : new LoadError());
  }

  #end() {
    this.hasEnded = true;
    this.#worker.terminate();
  }
}
