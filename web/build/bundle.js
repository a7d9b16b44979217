import { build } from "esbuild";
import { ROOT } from "./paths.js";

/** The oldest browsers that can run the explorer. */
const BROWSERS = ["chrome111", "firefox119", "safari16.4"];
/** Far older ones must still parse the script, to be told so. */
const SCRIPT_SYNTAX = "es2020";

const stylesAsText = {
  name: "styles-as-text",
  setup(bundler) {
    bundler.onLoad({ filter: /\.css$/ }, async ({ path }) => ({
      contents: await bundleStyles(path),
      loader: "text",
    }));
  },
};

/**
 * Returns `entry` and all it imports as one ES module, which carries `inlinedWasm` if that is
 * given.
 */
export function bundleScript(entry, { minify, inlinedWasm, foreknown = null }) {
  return bundle(entry, {
    format: "esm",
    target: SCRIPT_SYNTAX,
    supported: { "regexp-lookbehind-assertions": false },
    // lit-html's build for Node differs only in that it can be imported with no document.
    platform: "neutral",
    conditions: ["node"],
    minify,
    plugins: [stylesAsText],
    define: {
      FOREKNOWN: JSON.stringify(foreknown),
      INLINED_WASM: inlinedWasm ? JSON.stringify(inlinedWasm.toString("base64")) : "undefined",
    },
  });
}

export function bundleStyles(entry) {
  return bundle(entry, { minify: true, loader: { ".svg": "dataurl" } });
}

async function bundle(entry, options) {
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    bundle: true,
    target: BROWSERS,
    write: false,
    ...options,
  });
  return outputFiles[0].text;
}
