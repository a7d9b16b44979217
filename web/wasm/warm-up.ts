import { WarmUp } from "../generated/stability.js";
import { nextTask } from "./next-task.js";

/** Milliseconds of work between two chances for the page to answer. */
const SLICE = 40;

let warming: Promise<void> | undefined;

async function run(): Promise<void> {
  const work = new WarmUp();
  let deadline = performance.now() + SLICE;
  while (work.advance()) {
    if (performance.now() < deadline) continue;
    await nextTask();
    deadline = performance.now() + SLICE;
  }
  work.free();
  await nextTask();
}

/** Has the browser compile, a little at a time, most of what a new session calls. */
export function warmUp(): Promise<void> {
  // A failure here would only be met again, and reported, by the session itself.
  return (warming ??= run().catch(() => undefined));
}
