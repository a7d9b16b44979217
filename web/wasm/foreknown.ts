import type { MenuItem, Status, ViewEntry } from "../generated/stability.js";

interface Foreknown {
  /** Every view, in the order of its tab. */
  views: ViewEntry[];
  problems: Omit<MenuItem, "detail">[];
  /** That of the opening scene. */
  status: Status;
}

/** Set by the build. */
declare const FOREKNOWN: Foreknown;

/** What the module told the build, so that the controls can be laid out before it has come. */
export const foreknown = FOREKNOWN;
