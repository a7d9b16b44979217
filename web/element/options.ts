export const TABS = {
  time: "Time",
  phase: "Phase",
  energy: "Energy",
  error: "Error",
  roots: "Roots",
  frequency: "Frequency",
  convergence: "Convergence",
  steps: "Steps",
  "one-step": "One step",
} as const;

export const VIEWS = { plane: "Plane", motion: "Motion", ...TABS } as const;
export const CONTROLS = ["full", "compact", "none"] as const;

export type View = keyof typeof VIEWS;

/** How the host wants the explorer laid out. None of it is part of the scene. */
export interface Options {
  controls: (typeof CONTROLS)[number];
  views: View[];
  /** Whether the explorer is the whole page: it then owns the address, and talks to the frame's parent. */
  isPage: boolean;
  /** Whether it sits in someone else's page, whose scrolling it must not trap. */
  isGuest: boolean;
  isProjector: boolean;
}

export const ALL_VIEWS = Object.keys(VIEWS) as View[];

export function readOptions(element: Element): Options {
  const wanted = element.getAttribute("views")?.split(/[\s,]+/) ?? [];
  const views = ALL_VIEWS.filter((view) => wanted.includes(view));
  const isPage = element.hasAttribute("page");
  return {
    controls: CONTROLS.find((choice) => choice === element.getAttribute("controls")) ?? "full",
    views: views.length > 0 ? views : ALL_VIEWS,
    isPage,
    isGuest: !isPage || window.parent !== window,
    isProjector: element.hasAttribute("projector"),
  };
}

/** The views under the tabs. Time has a pane of its own. */
export function tabbedViews({ views }: Options): View[] {
  return views.filter((view) => view in TABS && view !== "time");
}
