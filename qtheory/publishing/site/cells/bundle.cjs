// node bundle.cjs NODE_MODULES ENTRY OUT: bundles ENTRY, and prints the packages that went into it.

const { readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const process = require("node:process");

const [modules, entry, outfile] = process.argv.slice(2);
const { metafile } = require(join(modules, "esbuild")).buildSync({
  // Given as text, so that its imports are looked for among the pinned packages and no others.
  stdin: { contents: readFileSync(entry, "utf8"), resolveDir: dirname(modules) },
  outfile,
  bundle: true,
  format: "esm",
  minify: true,
  metafile: true,
});
const packageOf = (file) => file.match(/node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1] ?? [];
process.stdout.write(JSON.stringify([...new Set(Object.keys(metafile.inputs).flatMap(packageOf))]));
