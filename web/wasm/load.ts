import initialiseBindings, { useModule } from "../generated/stability.js";
import { compileDownload, compileModule } from "./compile.js";
import { restart } from "./recovery.js";
import { checkSupport } from "./support.js";

/** If the starter comes within so many milliseconds, the whole module is worth waiting for. */
export const QUICK_DOWNLOAD = 400;

let loading: Promise<void> | undefined;
let running: "starter" | "whole" | undefined;

/** Whether the bindings run the starter, which traps at anything but the first screen. */
export function runsStarter(): boolean {
  return running === "starter";
}

/**
 * Makes all of the generated bindings usable. Calls share one load; after a failure, the next call
 * tries again.
 */
export function loadWasm(): Promise<void> {
  loading ??= load().catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

/** Makes the bindings usable for the first screen, by the starter if the connection is slow. */
export async function loadFirstScreen(starterAddress: string): Promise<void> {
  await checkSupport();
  // Whatever is wrong with the starter, the whole module works or says why not.
  const starter = await compileDownload(new URL(starterAddress)).catch(() => undefined);
  const duration = performance.getEntriesByName(starterAddress)[0]?.duration ?? Infinity;
  if (!starter || duration < QUICK_DOWNLOAD || loading) return loadWasm();
  running = "starter";
  await start(starter).catch(() => {
    running = undefined;
    return loadWasm();
  });
}

async function load(): Promise<void> {
  await checkSupport();
  const compiled = await compileModule();
  await start(compiled);
  const followsStarter = runsStarter();
  running = "whole";
  if (!followsStarter) return;
  useModule(compiled);
  restart();
}

/** Does nothing if the bindings have started. */
async function start(compiled: WebAssembly.Module): Promise<void> {
  try {
    await initialiseBindings({ module_or_path: compiled });
  } catch (cause) {
    throw new Error(
      "Stability Explorer could not start its WebAssembly module. " +
        `Check that the script and the .wasm file are of the same version (${String(cause)}).`,
      { cause },
    );
  }
}
