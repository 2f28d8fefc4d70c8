// node imported.js PYODIDE_FOLDER STDLIB MODULE...: prints the name of every module that Pyodide
// has loaded once it has started and imported those.

import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

const [folder, stdLibURL, ...modules] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(folder, "pyodide.mjs")));
const pyodide = await loadPyodide({ stdLibURL });
try {
  for (const name of modules) pyodide.pyimport(name);
  console.log(pyodide.runPython("import sys; ' '.join(sys.modules)"));
} catch (error) {
  console.error(error.message); // Left to itself, Node would print a megabyte of Pyodide too.
  process.exitCode = 1;
}
