// The worker behind cell-python.js: it loads Pyodide and SymPy, and passes cells to runner.py.

import { loadPyodide } from "./vendor/pyodide/pyodide.mjs";

const ARCHIVES = ["cells", "mpmath", "sympy"];
const MS_BETWEEN_CHECKS = 100;
const SIGINT = 2;

const giveUp = () => self.postMessage({ failed: true });

// Pyodide passes on no error if its WebAssembly or its standard library does not arrive.
const { instantiateStreaming } = WebAssembly;
WebAssembly.instantiateStreaming = (...source) => instantiateStreaming(...source).catch(giveUp);
self.addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  giveUp();
});

/** `work` as a function that does nothing when it is called again too soon. */
function throttled(work) {
  let last = -Infinity;
  return (...given) => {
    if (performance.now() - last < MS_BETWEEN_CHECKS) return undefined;
    last = performance.now();
    return work(...given);
  };
}

const report = throttled((stage, share) => self.postMessage({ stage, share }));

async function download() {
  const address = (name) => new URL(`python/${name}.zip`, import.meta.url);
  const responses = await Promise.all(ARCHIVES.map((name) => fetch(address(name))));
  const total = responses.reduce((sum, each) => sum + Number(each.headers.get("content-length")), 0);
  let received = 0;
  const read = async (response) => {
    if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
    const [reader, chunks] = [response.body.getReader(), []];
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      chunks.push(part.value);
      received += part.value.length;
      report("loading", received <= total ? received / total : undefined);
    }
    return new Uint8Array(await new Blob(chunks).arrayBuffer());
  };
  const archives = await Promise.all(responses.map(read));
  self.postMessage({ stage: "starting" });
  return archives;
}

let lifeline;

/** Whether the page has asked for a stop since this was last called. */
function isCut() {
  if (!lifeline) return false;
  try {
    const request = new XMLHttpRequest();
    request.open("GET", lifeline, false);
    request.send();
    if (request.status === 200) return false;
  } catch {
    // The page has revoked the address.
  }
  lifeline = undefined;
  return true;
}

async function boot() {
  const stdLibURL = new URL("python/stdlib.zip", import.meta.url).href;
  const [pyodide, archives] = await Promise.all([loadPyodide({ stdLibURL }), download()]);
  ARCHIVES.forEach((name, i) => {
    pyodide.FS.writeFile(`/${name}.zip`, archives[i]);
    pyodide.pyimport("sys").path.append(`/${name}.zip`);
  });
  pyodide.setStdin({ stdin: () => null });
  const { answer } = pyodide.pyimport("qtheory.publishing.site.cells.runner");
  // Pyodide expects shared memory here, which takes headers that a static host does not send.
  const check = throttled(isCut);
  pyodide.setInterruptBuffer({
    get 0() {
      return check() ? SIGINT : 0;
    },
    set 0(cleared) {},
  });
  self.addEventListener("message", ({ data }) => {
    lifeline = data.lifeline;
    try {
      const simulating = (share) => report(share < 1 ? "simulating" : "running", share);
      self.postMessage(JSON.parse(answer(data.json, simulating)));
    } catch (error) {
      if (error.type === "KeyboardInterrupt") self.postMessage({ stopped: true, outputs: [] });
      else giveUp();
    }
    lifeline = undefined;
  });
  self.postMessage({ loaded: true });
}

boot().catch(giveUp);
