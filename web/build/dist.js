// Writes dist/ from the web sources and the generated bindings: `node web/build/dist.js
// release|quick`.

import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { bundleScript, bundleStyles } from "./bundle.js";
import { declarationsOf } from "./declarations.js";
import { openingScene } from "./opening-scene.js";
import { DIST, ROOT } from "./paths.js";
import { inlineAssets } from "./single-file.js";
import { starterOf } from "./starter/index.js";
import { readModule, withPrefixes } from "./starter/stretches.js";

const GENERATED_WASM = join(ROOT, "web/generated/stability_bg.wasm");
const LINKED_WASM = join(ROOT, "web/generated/linked.wasm");
const WASM_OPT = join(ROOT, "node_modules/binaryen/bin/wasm-opt");
const PICTURE_MARK = "<!-- The build draws the opening scene here. -->";
const WHOLE_PRELOAD = 'href="stability-explorer.wasm"';
const STARTER_PRELOAD = 'href="starter.wasm" data-stability-starter';

const WASM_OPT_PASSES = [
  // Without a limit, inlining makes a few huge functions, which compress badly and compile slowly.
  ...["--one-caller-inline-max-function-size", "30", "-Os"],
  // Instances of one generic function compress best side by side.
  "--reorder-functions-by-name",
];

async function optimised(name, wasm) {
  const file = join(ROOT, "web/generated", name);
  writeFileSync(file, wasm);
  await promisify(execFile)(process.execPath, [WASM_OPT, ...WASM_OPT_PASSES, file, "-o", file]);
  return readFile(file);
}

/** The whole module, and the starter. A quick build has none. */
async function modules(optimise) {
  const wasm = await readFile(GENERATED_WASM);
  if (!optimise) return [wasm];
  const starter = async () => starterOf(wasm, await readFile(LINKED_WASM));
  return Promise.all([
    optimised(
      "whole.wasm",
      withPrefixes(readModule(wasm), () => []),
    ),
    starter().then((cut) => optimised("starter.wasm", cut)),
  ]);
}

async function buildFiles({ optimise }) {
  const page = await readFile(join(ROOT, "index.html"), "utf8");
  const icon = await readFile(join(ROOT, "web/icon.svg"));
  const styles = await bundleStyles("web/site.css");
  const [wasm, starter] = await modules(optimise);
  const { picture, foreknown } = await openingScene(wasm);
  const served = starter ? page.replace(WHOLE_PRELOAD, STARTER_PRELOAD) : page;
  const bundleElement = (inlinedWasm) =>
    bundleScript("web/stability-explorer.ts", { minify: optimise, foreknown, inlinedWasm });
  const [element, script] = [await bundleElement(), await bundleElement(wasm)];
  return {
    "index.html": served.replace(PICTURE_MARK, picture),
    "icon.svg": icon,
    "site.css": styles,
    "stability-explorer.js": element,
    "stability-explorer.d.ts": await readFile(join(ROOT, "web/public.d.ts")),
    "stability-explorer.wasm": wasm,
    ...(starter && { "starter.wasm": starter }),
    "stability-explorer.html": inlineAssets(page, { script, styles, icon }),
    "engine.js": await bundleScript("web/engine.ts", { minify: optimise }),
    "engine.d.ts": declarationsOf("web/engine.ts"),
  };
}

async function writeDist(files) {
  await rm(DIST, { recursive: true, force: true });
  await mkdir(DIST);
  for (const [name, contents] of Object.entries(files)) {
    await writeFile(join(DIST, name), contents);
    console.log(`${name.padEnd(24)}${kilobytes(contents)}${kilobytes(gzipSync(contents))} gzipped`);
  }
}

function kilobytes(contents) {
  return `${(Buffer.byteLength(contents) / 1000).toFixed(1)} kB`.padStart(11);
}

try {
  await writeDist(await buildFiles({ optimise: process.argv[2] !== "quick" }));
} catch (error) {
  // esbuild has already printed its own errors, with their source lines.
  if (!error.errors) console.error(`error: ${error.message}`);
  process.exitCode = 1;
}
