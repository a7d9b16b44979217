import { render } from "lit-html";
import { layout, measureFooter } from "../controls/layout.js";
import { showTime } from "../controls/transport.js";
import { waiting } from "../controls/waiting.js";
import type { MethodStatus, View } from "../generated/stability.js";
import { Answers } from "../lessons/answers.js";
import { Authoring } from "../lessons/authoring.js";
import { Homework } from "../lessons/homework.js";
import { type Panel, PanelState } from "../panels/state.js";
import { Navigation } from "../plots/navigation.js";
import { Plot } from "../plots/plot.js";
import type { LessonSummary } from "../public.js";
import {
  type Arrangement,
  type Inputs,
  type Room,
  arrange,
  arrangementInputs,
} from "./arrangement.js";
import type { Context, HandleState, HeldFooter } from "./context.js";
import { Countdown } from "./countdown.js";
import { Curtain } from "./curtain.js";
import { type Options, readOptions } from "./options.js";
import { Playhead } from "./playhead.js";
import { Store } from "./store.js";
import { Theme } from "./theme.js";

const PROJECTOR_SCALE = 1.3;
/** A frame that comes more milliseconds than this after the last has missed one at 60 Hz. */
const LATE_FRAME = 25;
/** Milliseconds for which a gesture's change stays on screen. */
const CHANGE_SHOWN = 2500;
/**
 * Stands for a frame request for ever, so that whatever is still on its way, such as a file, asks
 * for none.
 */
const DISPOSED = -1;

/** What the host is told. */
export interface AppEvents {
  edited: (link: string) => void;
  finished: (summary: LessonSummary) => void;
  gaveUp: () => void;
}

/**
 * A connected explorer: its state, and the one loop that draws it. Frames are asked for only while
 * there is something new to show.
 */
export class App implements Context {
  readonly store: Store;
  readonly playhead = new Playhead();
  readonly panels = new PanelState();
  readonly plots: Record<"plane" | "motion" | "time" | "main" | "tabbed", Plot>;
  readonly handles: HandleState = { typed: undefined, hasMoved: false };
  readonly navigation: Navigation;
  readonly theme: Theme;
  readonly answers: Answers;
  readonly homework: Homework;
  readonly authoring: Authoring;
  options: Options;
  arrangement: Arrangement;
  change = "";
  announcement = "";
  heldFooter: HeldFooter | undefined;

  private readonly frame = document.createElement("div");
  private readonly notice = document.createElement("div");
  private readonly curtain: Curtain;
  private readonly visibility: IntersectionObserver;
  private readonly sizes: ResizeObserver;
  private size: { width: number; screenHeight: number };
  private readonly changeShown = new Countdown(() => {
    if (this.store.isEditing) this.changeShown.set(CHANGE_SHOWN);
    else this.change = "";
    this.update();
  });
  private pixelRatio = devicePixelRatio;
  private isVisible = true;
  private needsRender = true;
  private methodsAtRest: MethodStatus[] = [];
  private arranged: Inputs | undefined;
  private mustAnnounce = false;
  private frameRequest = 0;
  private lastFrame = { time: 0, turn: 0 };
  private seen = { edits: 0, openings: 0 };

  constructor(
    readonly host: HTMLElement,
    readonly root: ShadowRoot,
    events: AppEvents,
  ) {
    this.options = readOptions(host);
    this.theme = new Theme(this.frame, () => {
      this.restyle();
    });
    this.curtain = new Curtain(root);
    this.frame.className = "frame offstage";
    this.frame.append(this.notice);
    root.append(this.theme.probes, this.frame);
    this.store = new Store(this.theme.read(host.getAttribute("theme")), {
      changed: this.update,
      gaveUp: events.gaveUp,
      restarted: () => {
        this.answers.forget();
        if (this.panels.open === "diagnosis") this.store.inquire(this.panels.diagnosed);
        this.restyle();
      },
      edited: (link) => {
        this.mustAnnounce = true;
        events.edited(link);
      },
    });
    const plot = (): Plot => new Plot(this.update);
    this.plots = { plane: plot(), motion: plot(), time: plot(), main: plot(), tabbed: plot() };
    this.answers = new Answers(this.store);
    this.homework = new Homework(this.store, this.update, events.finished);
    this.authoring = new Authoring(this.store, this.answers, this.update);
    this.navigation = new Navigation(
      this.store,
      this.plots.plane,
      () => this.options.isGuest,
      this.update,
    );
    this.visibility = new IntersectionObserver((entries) => {
      this.isVisible = entries.at(-1)?.isIntersecting ?? true;
      if (this.isVisible) this.restyle();
    });
    this.visibility.observe(host);
    this.size = { width: host.clientWidth, screenHeight: innerHeight };
    this.sizes = new ResizeObserver(() => {
      this.size = { width: host.clientWidth, screenHeight: innerHeight };
      this.update();
    });
    this.sizes.observe(host);
    this.arrangement = this.arrange();
  }

  /** Takes the place of whatever else is in the root. The module must have loaded. */
  start(): void {
    this.store.start();
    for (const other of [...this.root.children])
      if (other !== this.frame && other !== this.theme.probes) other.remove();
    this.frame.classList.remove("offstage");
  }

  /** Opens the first scene. Nothing is drawn until then. */
  begin(link: string): void {
    this.store.restore(link);
    this.update();
    this.store.backlog?.fetchWhole();
  }

  readonly update = (): void => {
    this.needsRender = true;
    this.frameRequest ||= requestAnimationFrame(this.draw);
  };

  restyle(): void {
    this.pixelRatio = devicePixelRatio;
    this.options = readOptions(this.host);
    this.store.setPalette(this.theme.read(this.host.getAttribute("theme")));
    for (const plot of Object.values(this.plots)) plot.measure();
    this.update();
  }

  get time(): number {
    const { t0, span } = this.store.status;
    return t0 + this.playhead.share * (span - t0);
  }

  plotOf(view: View): Plot {
    if (view === "plane" || view === "motion" || view === "time") return this.plots[view];
    return view === this.arrangement.main ? this.plots.main : this.plots.tabbed;
  }

  /** Each view that is on screen, with its plot. */
  get shown(): [View, Plot][] {
    const { main, hasMotion, second, tabbed } = this.arrangement;
    const views = [main, hasMotion ? ("motion" as const) : undefined, second, tabbed];
    return views.filter((view) => view !== undefined).map((view) => [view, this.plotOf(view)]);
  }

  openPanel(panel: Panel | undefined): void {
    if (this.store.putsOff(() => this.openPanel(panel))) return;
    const { opener } = this.panels;
    if (panel !== this.panels.open) this.panels.query = "";
    if (panel && !this.panels.open) this.panels.opener = this.root.activeElement;
    this.panels.open = panel;
    this.store.inquire(panel === "diagnosis" ? this.panels.diagnosed : undefined);
    this.update();
    this.flush();
    const target = panel
      ? (this.root.querySelector(".panel [data-first]") ?? this.root.querySelector(".panel h2"))
      : opener;
    if (target instanceof HTMLElement) target.focus({ preventScroll: true });
    this.root.querySelector(".panel")?.scrollIntoView({ block: "nearest" });
  }

  flush(): void {
    if (this.frameRequest === DISPOSED) return;
    cancelAnimationFrame(this.frameRequest);
    this.draw(performance.now());
  }

  dispose(): void {
    this.visibility.disconnect();
    this.sizes.disconnect();
    this.changeShown.cancel();
    for (const plot of Object.values(this.plots)) plot.dispose();
    for (const own of [this.theme.probes, this.frame]) own.remove();
    this.authoring.dispose();
    this.store.dispose();
    cancelAnimationFrame(this.frameRequest);
    this.frameRequest = DISPOSED;
  }

  private readonly draw = (now: number): void => {
    const { store, playhead } = this;
    this.frameRequest = 0;
    if (devicePixelRatio !== this.pixelRatio) this.restyle();
    if (this.frame.classList.contains("offstage")) {
      // The opening scene's controls are laid out unseen while the module is on its way. A slow
      // phone then has little left to do.
      this.arrangement = this.arrange();
      render(layout(this), this.frame);
      for (const [, plot] of this.shown) plot.prepare();
      return;
    }
    const wasPlaying = playhead.isPlaying;
    // The notice stays until the frame that draws what it waited for.
    const notice = store.isPreparing ? waiting(this) : undefined;
    const hasNews = store.refresh();
    render(notice ?? waiting(this), this.notice);
    // An author goes on typing while the preview is renewed.
    const parts = `.header, .lesson, .main${this.panels.open === "author" ? "" : ", .panel"}`;
    this.curtain.follow(store.isReplacing, parts, now);
    if (store.backlog?.isWaiting) return;
    // Until its first scene is open, the session holds one that nobody asked for.
    if (store.openings === 0 || (notice && this.seen.openings !== store.openings)) {
      this.update();
      return;
    }
    if (hasNews && this.answers.follow()) store.refresh();
    this.followStore();
    if (hasNews || this.needsRender) this.arrangement = this.arrange();
    if (hasNews) this.noteChange();
    playhead.advance(now);
    const scale = this.options.isProjector ? PROJECTOR_SCALE : 1;
    for (const plot of Object.values(this.plots)) plot.setLook(scale, this.theme.glyph);
    // Painting comes first: setting a canvas's font after the controls have changed would force
    // their styles early.
    const hasPaintedAll = this.paint(now);
    if (hasNews || this.needsRender || wasPlaying !== playhead.isPlaying) {
      this.needsRender = false;
      this.frame.classList.toggle("projector", this.options.isProjector);
      this.holdFooter();
      render(layout(this), this.frame);
    }
    showTime(this);
    if (!store.isEditing) for (const [, plot] of this.shown) plot.describe();
    if ((this.isVisible && playhead.isPlaying) || store.isBusy || !hasPaintedAll)
      this.frameRequest ||= requestAnimationFrame(this.draw);
  };

  /**
   * Says whether every view is now up to date. When a gesture drops frames, the views beside the main
   * one take turns. When the main one is first painted, they wait for a frame.
   */
  private paint(now: number): boolean {
    const shown = this.isVisible ? this.shown : [];
    const isLate = this.store.isEditing && now - this.lastFrame.time > LATE_FRAME;
    const isFirst = shown[0]?.[1].isBlank ?? false;
    const turn = 1 - this.lastFrame.turn;
    this.lastFrame = { time: now, turn };
    let hasPaintedAll = true;
    shown.forEach(([view, plot], index) => {
      if (index > 0 && (isFirst || (isLate && index % 2 === turn))) hasPaintedAll = false;
      else this.store.read((session) => plot.paint(session, view, this.time));
    });
    return hasPaintedAll;
  }

  private arrange(): Arrangement {
    const hasScreen = this.options.isPage || document.fullscreenElement === this.host;
    const room: Room = {
      width: this.size.width,
      height: hasScreen ? this.size.screenHeight : undefined,
    };
    const inputs = arrangementInputs(
      this.options,
      this.store,
      this.panels.open !== undefined,
      room,
    );
    const keys = Object.keys(inputs) as (keyof Inputs)[];
    if (keys.every((key) => inputs[key] === this.arranged?.[key])) return this.arrangement;
    this.arranged = inputs;
    return arrange(inputs);
  }

  private noteChange(): void {
    if (!this.store.status.change) return;
    this.change = this.store.status.change;
    this.changeShown.set(CHANGE_SHOWN);
  }

  /** A verdict that wraps to a new line in mid-drag would resize the plane under the pointer. */
  private holdFooter(): void {
    const { isEditing, status } = this.store;
    if (!isEditing) [this.heldFooter, this.methodsAtRest] = [undefined, status.methods];
    else if (status.methods !== this.methodsAtRest) this.heldFooter ??= measureFooter(this);
  }

  private followStore(): void {
    const { store, seen } = this;
    if (store.openings !== seen.openings) {
      this.playhead.begin(
        store.setting("t") ? store.shareOf(Number(store.setting("t"))) : undefined,
      );
      this.handles.typed = undefined;
      this.change = "";
      this.navigation.hover = undefined;
    } else if (store.edits !== seen.edits) {
      this.change = store.status.change;
      this.playhead.noteEdit();
    }
    this.seen = { edits: store.edits, openings: store.openings };
    if (store.status.isVeiled) {
      this.announcement = "";
      if (this.panels.open === "diagnosis") {
        this.panels.open = undefined;
        store.inquire(undefined);
      }
    } else if (this.mustAnnounce && !store.isBusy) {
      this.mustAnnounce = false;
      this.announcement = store.status.methods
        .map(({ name, verdict }) => `${verdict.label}: ${name} ${verdict.text}`)
        .join(" ");
    }
  }
}
