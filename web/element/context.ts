import type { View } from "../generated/stability.js";
import type { Answers } from "../lessons/answers.js";
import type { Authoring } from "../lessons/authoring.js";
import type { Homework } from "../lessons/homework.js";
import type { Panel, PanelState } from "../panels/state.js";
import type { Navigation } from "../plots/navigation.js";
import type { Plot } from "../plots/plot.js";
import type { Arrangement } from "./arrangement.js";
import type { Options } from "./options.js";
import type { Playhead } from "./playhead.js";
import type { Store } from "./store.js";
import type { Theme } from "./theme.js";

/** What the handles remember. None of it is part of the scene. */
export interface HandleState {
  /** The handle that is being typed into. */
  typed: number | undefined;
  /** Whether any has been moved yet. */
  hasMoved: boolean;
}

/** For as long as a gesture lasts: the footer's height in pixels, and the lines that it has for each verdict. */
export interface HeldFooter {
  height: number;
  lines: number;
}

/** Everything that a component can be given. */
export interface Context {
  readonly host: HTMLElement;
  readonly root: ShadowRoot;
  readonly options: Options;
  readonly store: Store;
  readonly playhead: Playhead;
  readonly panels: PanelState;
  readonly handles: HandleState;
  readonly navigation: Navigation;
  readonly plots: Record<"plane" | "motion" | "time" | "main" | "tabbed", Plot>;
  readonly theme: Theme;
  readonly answers: Answers;
  readonly homework: Homework;
  readonly authoring: Authoring;
  /** The playhead's time. */
  readonly time: number;
  readonly arrangement: Arrangement;
  /** What the last gesture changed, for a moment after it. */
  readonly change: string;
  plotOf(view: View): Plot;
  /** What the live region last said. */
  readonly announcement: string;
  readonly heldFooter: HeldFooter | undefined;
  /** Asks for the controls to be brought up to date in the next frame. */
  readonly update: () => void;
  /** Draws now, for when the next line needs the new elements. */
  flush(): void;
  /** Reads the attributes, the theme and the pixel ratio again. */
  restyle(): void;
  /** Opens a panel, or closes the open one, and takes the focus along. */
  openPanel(panel: Panel | undefined): void;
}

/** The part of it that one component uses. */
export type Uses<Key extends keyof Context> = Pick<Context, Key>;
