// Which view stands where, and how much the footer may say.

import type { View } from "../generated/stability.js";
import { foreknown } from "../wasm/foreknown.js";
import { type Options, allViews } from "./options.js";
import type { Store } from "./store.js";

/** The explorer's width, and the height of the screen if it has the screen to itself. */
export interface Room {
  width: number;
  height: number | undefined;
}

export interface Arrangement {
  main: View;
  /** Beside it: the motion, one more fixed view, and those under the tabs. */
  hasMotion: boolean;
  second: View | undefined;
  tabs: View[];
  tabbed: View | undefined;
  /** On a phone, the views of a lesson's step, which take turns as the main one. */
  turns: View[];
  /** Whether a lesson or a panel takes part of the width. */
  isCrowded: boolean;
  /** Whether what is left is too narrow for a row of tabs, or for all that a verdict can say. */
  isTight: boolean;
  /** Whether it is a phone held sideways, where views come in rows to scroll through. */
  isShort: boolean;
  /** Whether a projector's footer needs smaller text. */
  isDense: boolean;
  /** The lines that each verdict may take. */
  lines: number;
}

/** Text sizes and the width of a phone, in pixels, as in the style sheets. */
const EM = { usual: 14, projector: 18, dense: 15.66 };
const PHONE_WIDTH = 700;
export const SHORT_HEIGHT = 520;
/** In ems: a side's width, the least roomy stage, a line, the header and the slider. */
const SIDE = 25;
const ROOMY = 58;
const LINE = 1.36;
const HEADER = 3.1;
const SLIDER = 4;
const MOST_LINES = 3;
const LESSON_SHARE = 0.44;
const MOST_LARGE_VERDICTS = 3;

/** All that an arrangement rests on, none of which usually changes in a gesture. */
export function arrangementInputs(options: Options, store: Store, hasPanel: boolean, room: Room) {
  const { lesson, methods, notes, views } = store.status;
  return {
    options,
    hasPanel,
    lesson,
    width: room.width,
    height: room.height ?? Infinity,
    meaningful: views,
    methodCount: methods.length,
    hasNotes: notes.length > 0,
    wantedMain: store.setting("main"),
    wantedTab: store.setting("view"),
  };
}

export type Inputs = ReturnType<typeof arrangementInputs>;

export function arrange(inputs: Inputs): Arrangement {
  const { options, hasPanel, lesson, width, height, meaningful } = inputs;
  const { methodCount, hasNotes, wantedMain, wantedTab } = inputs;
  const isHostsChoice = options.views.length < allViews().length;
  const named = lesson?.views ?? [];
  const isWanted = (view: View): boolean =>
    [wantedMain, ...named].includes(view) ||
    (named.length === 0 && (isHostsChoice || meaningful.includes(view) || view === wantedTab));
  const views = options.views.filter(
    (view) => isWanted(view) && !lesson?.hiddenViews.includes(view),
  );
  const offered = (...wanted: string[]): View | undefined =>
    wanted.flatMap((id) => views.filter((view) => view === id))[0];
  const main = offered(wantedMain, "plane", wantedTab, "time") ?? views[0] ?? "plane";
  const second = offered(...["plane", "time"].filter((view) => view !== main));
  const tabs = foreknown.views
    .filter(({ id, isTab }) => (isTab || id === "time") && id !== main && id !== second)
    .flatMap(({ id }) => offered(id) ?? []);

  const em = options.isProjector ? EM.projector : EM.usual;
  const sides = Number(lesson !== undefined) + Number(hasPanel);
  const isPhone = width < PHONE_WIDTH;
  const isShort = !isPhone && height < SHORT_HEIGHT;
  const isTight = !isPhone && width / em - sides * SIDE < ROOMY;
  const isDense = options.isProjector && (sides > 0 || methodCount > MOST_LARGE_VERDICTS);
  const controls = SLIDER + (options.controls === "full" ? HEADER : 0);
  // A lesson has no guide above its views, and speaks of the verdicts.
  const share = lesson && !options.isProjector ? LESSON_SHARE : 1 / 3;
  const spare = (height * share) / (isDense ? EM.dense : em) - controls;
  const lines = Math.floor((spare - LINE * Number(hasNotes)) / (LINE * methodCount));
  return {
    main,
    hasMotion: views.includes("motion") && main !== "motion",
    second,
    tabs,
    tabbed: tabs.find((view) => view === wantedTab) ?? tabs[0],
    turns: isPhone ? named.flatMap((id) => offered(id) ?? []) : [],
    isCrowded: sides > 0,
    isTight,
    isShort,
    isDense,
    lines: isShort ? MOST_LINES : Math.max(1, Math.min(MOST_LINES, lines || 0)),
  };
}
