// The worker behind python.js: it loads Pyodide and passes calls to bridge.py.

import { loadPyodide } from "./vendor/pyodide/pyodide.mjs";

const address = (name) => new URL(`python/${name}.zip`, import.meta.url).href;
const downloads = new Map();
const installed = new Set();

const giveUp = () => self.postMessage({ state: "failed" });

// If its WebAssembly does not arrive, Pyodide only logs a warning, and then waits for ever.
const { instantiateStreaming } = WebAssembly;
WebAssembly.instantiateStreaming = (...source) => instantiateStreaming(...source).catch(giveUp);
// Nor does it pass on the error if its standard library is missing.
self.addEventListener("unhandledrejection", (event) => {
  event.preventDefault();
  giveUp();
});

const ready = boot();
ready.catch(giveUp);

async function boot() {
  const stdLibURL = address("startup");
  const [pyodide] = await Promise.all([loadPyodide({ stdLibURL }), download("qtheory")]);
  await install(pyodide, "qtheory");
  const bridge = pyodide.pyimport("qtheory_bridge");
  bridge.import_on_demand((name) => fetchNow(pyodide, name));
  return { pyodide, bridge: bridge.call };
}

// An import cannot await, so this blocks the worker. It gives the archive's path, if it came.
function fetchNow({ FS }, name) {
  const path = `/${name}.zip`;
  if (FS.analyzePath(path).exists) return path;
  const request = new XMLHttpRequest();
  request.open("GET", address(name), false);
  request.responseType = "arraybuffer";
  try {
    request.send();
  } catch {
    return undefined;
  }
  if (request.status !== 200) return undefined;
  FS.writeFile(path, new Uint8Array(request.response));
  return path;
}

function download(name) {
  if (!downloads.has(name)) {
    const bytes = fetch(address(name)).then((response) => {
      if (!response.ok) throw new Error(`${name}: ${response.status}`);
      return response.arrayBuffer();
    });
    downloads.set(name, bytes);
    bytes.catch(() => downloads.delete(name)); // So that the next call tries again.
  }
  return downloads.get(name);
}

// Python imports straight from the archive, so only the modules in use are ever unpacked.
async function install(pyodide, name) {
  const bytes = await download(name);
  if (installed.has(name)) return;
  installed.add(name);
  pyodide.FS.writeFile(`/${name}.zip`, new Uint8Array(bytes));
  pyodide.pyimport("sys").path.append(`/${name}.zip`);
}

async function answer({ target, json, packages }) {
  const { pyodide, bridge } = await ready;
  for (const name of packages) await install(pyodide, name);
  try {
    return { json: bridge(target, json) };
  } catch (error) {
    if (!(error instanceof pyodide.ffi.PythonError)) throw error;
    return { kind: error.type, error: pyodide.pyimport("sys").last_exc.toString() };
  }
}

self.addEventListener("message", async ({ data }) => {
  const reply = await answer(data).catch((error) => ({ error: String(error) }));
  self.postMessage({ id: data.id, ...reply });
});
