import type { View } from "../generated/stability.js";
import { foreknown } from "../wasm/foreknown.js";

export const CONTROLS = ["full", "compact", "none"] as const;

export function allViews(): View[] {
  return foreknown.views.map(({ id }) => id);
}

/** How the host wants the explorer laid out. None of it is part of the scene. */
export interface Options {
  controls: (typeof CONTROLS)[number];
  views: View[];
  /**
   * Whether the explorer is the whole page: it then owns the address, and talks to the frame's
   * parent.
   */
  isPage: boolean;
  /** Whether it sits in someone else's page, whose scrolling it must not trap. */
  isGuest: boolean;
  isProjector: boolean;
}

export function readOptions(element: Element): Options {
  const wanted = element.getAttribute("views")?.split(/[\s,]+/) ?? [];
  const views = allViews().filter((view) => wanted.includes(view));
  const isPage = element.hasAttribute("page");
  return {
    controls: CONTROLS.find((choice) => choice === element.getAttribute("controls")) ?? "full",
    views: views.length > 0 ? views : allViews(),
    isPage,
    isGuest: !isPage || window.parent !== window,
    isProjector: element.hasAttribute("projector"),
  };
}

export function viewLabel(view: View): string {
  return foreknown.views.find(({ id }) => id === view)?.label ?? view;
}
