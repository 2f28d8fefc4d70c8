// node cells_in_node.mjs ASSETS SCRIPT CALL: prints what CALL gives in the Python that a site serves.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

const [assets, script, call] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(assets, "vendor/pyodide/pyodide.mjs")));
const pyodide = await loadPyodide({ stdLibURL: join(assets, "python/stdlib.zip") });
for (const name of ["cells", "mpmath", "sympy"]) {
  pyodide.FS.writeFile(`/${name}.zip`, readFileSync(join(assets, `python/${name}.zip`)));
  pyodide.pyimport("sys").path.append(`/${name}.zip`);
}
try {
  pyodide.runPython(readFileSync(script, "utf8"));
  process.stdout.write(pyodide.runPython(readFileSync(call, "utf8")));
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
