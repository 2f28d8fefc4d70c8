// Python for the page: one Pyodide worker, shared by everything on it and started on first use.
//
//   const answer = await call("qtheory.explorers.session:evaluate", { name, typed });

/** A Python exception. `kind` is the name of its class. The message is for the reader. */
export class PythonError extends Error {
  constructor(message, kind) {
    super(`Python could not work this out (${message ? `${kind}: ${message}` : kind}).`);
    this.kind = kind;
  }
}

/** Python, or a package, could not be loaded. The message tells the reader what to do. */
export class LoadError extends Error {
  constructor() {
    super(
      globalThis.WebAssembly
        ? "Python could not be loaded. Check your connection and reload the page."
        : "Python needs WebAssembly, which this browser lacks or has turned off.",
    );
  }
}

const waiting = new Map();
let hasFailed = false;
let worker;
let lastId = 0;

/** Begin loading Python, unless that has been done. The page need not have arrived whole. */
export function start() {
  if (!globalThis.WebAssembly) fail();
  if (worker || hasFailed) return;
  try {
    worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  } catch {
    fail();
    return;
  }
  worker.addEventListener("error", fail);
  worker.addEventListener("message", ({ data }) => receive(data));
}

/**
 * Call the Python function "module:function" with `keywords` as its keyword arguments. They and
 * the answer travel as JSON. qtheory, mpmath and the standard library can always be imported;
 * `packages` names more archives. Rejects with a PythonError or a LoadError.
 */
export function call(target, keywords = {}, { packages = [] } = {}) {
  start();
  if (hasFailed) return Promise.reject(new LoadError());
  if (lastId === 0) {
    // Calls are answered in order, so the page's own Python is in place before any other.
    const files = JSON.parse(document.getElementById("qt-files")?.textContent ?? "[]");
    send("qtheory.books:carry", { files }, []).catch(fail);
  }
  return send(target, keywords, packages);
}

function send(target, keywords, packages) {
  return new Promise((resolve, reject) => {
    const id = ++lastId;
    waiting.set(id, { resolve, reject });
    worker.postMessage({ id, target, json: JSON.stringify(keywords), packages });
  });
}

function receive(message) {
  if (message.state === "failed") return fail();
  const { resolve, reject } = waiting.get(message.id);
  waiting.delete(message.id);
  if ("json" in message) resolve(JSON.parse(message.json));
  else reject(message.kind ? new PythonError(message.error, message.kind) : new LoadError());
}

function fail() {
  worker?.terminate();
  hasFailed = true;
  for (const { reject } of waiting.values()) reject(new LoadError());
  waiting.clear();
}
