// The starter: the module with everything cut out that its first screen has not been seen to run.
// Where it would need more, it traps, and the page waits for the whole module.

import { freshBindings } from "../bindings.js";
import { blankUnreached } from "./data.js";
import { rehearse } from "./rehearsal.js";
import { readModule, unsigned, withPrefixes } from "./stretches.js";

const VISITS = 150;
/** A stretch this short stays if its function does, since it costs little and may be needed. */
const SHORT_BYTES = 12;
/** The way through these depends on addresses, which no rehearsal can foresee, so they stay whole. */
const UNFORESEEABLE = /talc|__rust_|hashbrown|LocalKey/;
/** Marks go at the far end of the stack, which the rehearsal does not come near. */
const FIRST_MARK = 16;
const [UNREACHABLE, I32_CONST, I32_STORE8] = [0x00, 0x41, 0x3a];

/** The stretches that the rehearsal runs. */
async function rehearsed(module) {
  const stretches = module.functions.flatMap((own) => own.stretches);
  const marks = new Map(stretches.map((stretch, index) => [stretch, FIRST_MARK + index]));
  const marking = (own) => [I32_CONST, 0, I32_CONST, 1, I32_STORE8, 0, ...unsigned(marks.get(own))];
  const { bindings, memory } = await freshBindings(withPrefixes(module, marking));
  for (let seed = 0; seed < VISITS; seed++) rehearse(bindings, seed);
  const bytes = new Uint8Array(memory.buffer);
  return new Set(stretches.filter((stretch) => bytes[marks.get(stretch)]));
}

/** What is cut is only made unreachable here. wasm-opt then removes it. */
export async function starterOf(wasm, linked) {
  const module = readModule(Buffer.from(wasm));
  const seen = await rehearsed(module);
  const isNeeded = (stretch) => seen.has(stretch) || stretch.end - stretch.start <= SHORT_BYTES;
  const kept = module.functions
    .filter(({ stretches }) => seen.has(stretches[0]))
    .flatMap(({ name, stretches }) =>
      UNFORESEEABLE.test(name) ? stretches : stretches.filter(isNeeded),
    );
  blankUnreached(
    module,
    linked,
    kept.flatMap(({ numbers }) => numbers),
  );
  const isKept = new Set(kept);
  return withPrefixes(module, (stretch) => (isKept.has(stretch) ? [] : [UNREACHABLE]));
}
