import {
  type Palette,
  type Session,
  type Settings,
  canonicalLink,
} from "../generated/stability.js";
import { runsStarter } from "../wasm/load.js";
import { onRestart } from "../wasm/recovery.js";
import { Backlog } from "./backlog.js";
import { Connection } from "./connection.js";
import { Countdown } from "./countdown.js";
import { type ActionKind, Queue } from "./queue.js";
import { Retreat } from "./retreat.js";

/** A message about bad input. `source` is the id of the field that it is about, if any. */
export interface Message {
  text: string;
  /** Whether it is of a restart, and so outlasts the reopening of the scene. */
  isOfRestart?: boolean;
  source?: string;
  line?: number;
  column?: number;
}

export interface StoreEvents {
  /** Something must be drawn again. */
  changed(): void;
  /** The session is a new one, so nothing painted from the old one can be kept. */
  restarted(): void;
  /** Restarts have not helped, and there is no session any more. */
  gaveUp(): void;
  /** A gesture has ended with a new link. */
  edited(link: string): void;
}

/** Operations in one slice of work, and the milliseconds of such slices in a frame. */
const SLICE = 1.5e5;
const BUDGET = { gesture: 1.5, rest: 7 };

/**
 * The scene, held in WebAssembly, with the page's side of editing it: messages, drafts and
 * recovery.
 */
export class Store {
  message: Message | undefined;
  /**
   * What the user has typed in each field and the scene does not hold. It is never thrown away for
   * being wrong.
   */
  readonly drafts = new Map<string, string>();
  /** Whether a gesture is under way. */
  isEditing = false;
  /** Counts edits, and changes of the whole scene such as a new link or lesson step. */
  edits = 0;
  openings = 0;
  /** When the user last replaced the scene. */
  openedAt = -Infinity;

  private readonly connection: Connection;
  private isStale = true;
  /** The link when the last gesture ended, which is enough to rebuild a session. */
  private settled = "";
  private readonly pause = new Countdown(() => this.commit());
  /** A link from outside that is not open yet. */
  private wanted: string | undefined;
  /** The field that the last edit came from, if any. */
  private lastSource: string | undefined;
  private readonly queue = new Queue(
    (ask) => this.read(ask),
    () => this.touch(),
  );
  private readonly retreat = new Retreat();
  private stopListening: (() => void) | undefined;

  constructor(
    palette: Palette,
    private readonly events: StoreEvents,
  ) {
    this.connection = new Connection(palette);
  }

  /** The module must have loaded. */
  start(): void {
    this.connection.open();
    if (runsStarter()) this.connection.backlog = new Backlog(() => this.events.changed());
    this.stopListening = onRestart(() => {
      if (this.backlog) this.takeOver(this.backlog);
      else this.recover();
    });
  }

  get status(): Connection["status"] {
    return this.connection.status;
  }

  get backlog(): Backlog | undefined {
    return this.connection.backlog;
  }

  get link(): string {
    return this.read((session) => session.link()) ?? this.settled;
  }

  /** How far through the run the time `t` is, from 0 to 1. */
  shareOf(t: number): number {
    return (t - this.status.t0) / (this.status.span - this.status.t0);
  }

  get settledLink(): string {
    return this.wanted ?? this.settled;
  }

  /** Whether an edit waits for a long calculation. */
  get isPreparing(): boolean {
    return this.queue.isWaiting;
  }

  /**
   * Runs `action`, which makes edits and acts on their outcome. If one has to wait, the action ends
   * there and is run again later.
   */
  attempt<T>(action: () => T, kind: ActionKind = "edit"): T | undefined {
    return this.backlog ? action() : this.queue.attempt(action, kind);
  }

  get isReplacing(): boolean {
    return this.queue.holdsReplacement;
  }

  /** The link once all that waits is done. Only for a waiting edit does that take the work itself. */
  comingLink(): string {
    const { wanted } = this;
    if (wanted !== undefined) return this.read(() => canonicalLink(wanted)) ?? wanted;
    while (this.queue.isWaiting) this.queue.work();
    return this.link;
  }

  /** Gives up the waiting edits. What was typed for them stays in its field. */
  readonly cancelPreparing = (): void => {
    const { wanted, lastSource: source } = this;
    this.queue.clear();
    this.wanted = undefined;
    if (this.openings === 0) {
      this.open("");
      this.complain({ text: "The link was not opened. Reload the page to try it again." });
    } else if (wanted !== undefined) this.events.edited(this.settled);
    else if (source && this.drafts.has(source))
      this.complain({
        source,
        text: "You cancelled this, so it is not in use. Edit it to try again.",
      });
    this.commit();
  };

  /** Goes back one gesture, or forward again. To go back from an edit that waits is to give it up. */
  travel(forward: boolean): void {
    if (this.isPreparing && !forward) {
      this.cancelPreparing();
      return;
    }
    const whole = (): void => {
      this.apply((session) => session.travel(forward));
      this.drafts.clear();
    };
    this.attempt(whole, "replacement");
  }

  setting<Key extends keyof Settings>(key: Key): Settings[Key] {
    return this.connection.setting(key);
  }

  /**
   * Asks the session something. Gives undefined if that traps, or if the store has been disposed
   * of.
   */
  read<T>(ask: (session: Session) => T): T | undefined {
    return this.connection.read(ask);
  }

  /** Keeps `action` for when the whole module has come, if it has not. Says whether it did. */
  putsOff(action: () => void): boolean {
    this.backlog?.add(action);
    this.backlog?.wait();
    return this.backlog !== undefined;
  }

  /**
   * Edits the scene as part of a gesture, which `commit` ends. Says whether it worked; if not, a
   * message says why.
   */
  edit(change: (session: Session) => void, source?: string): boolean {
    this.backlog?.add(() => this.edit(change, source), true);
    return this.attempt(() => this.editNow(change, source), "move") ?? false;
  }

  private editNow(change: (session: Session) => void, source?: string): boolean {
    this.lastSource = source;
    this.isEditing = true;
    this.edits++;
    this.message = undefined;
    this.touch();
    try {
      return (
        this.read((session) => {
          change(session);
          this.queue.leaveIfPostponed();
          return true;
        }) ?? false
      );
    } catch (error) {
      this.queue.leaveIfPostponed();
      const { message, line, column } = error as Error & Pick<Message, "line" | "column">;
      this.complain({
        text: /[.?]$/.test(message) ? message : `${message}.`,
        source,
        line,
        column,
      });
      return false;
    }
  }

  commit(): void {
    this.attempt(() => {
      if (!this.isEditing) return;
      if (this.backlog?.isWaiting && this.putsOff(() => this.commit())) return;
      const before = this.settled;
      this.settle();
      const after = this.settled;
      if (after !== before) this.queue.afterwards(() => this.events.edited(after));
    });
  }

  /**
   * Ends a gesture that has no end of its own, such as typing, unless it goes on within `pause`
   * milliseconds.
   */
  commitAfter(pause: number): void {
    this.pause.set(pause);
  }

  /** An edit that is a whole gesture. */
  apply(change: (session: Session) => void, source?: string): boolean {
    const whole = (): boolean => {
      const worked = this.edit(change, source);
      this.commit();
      return worked;
    };
    return this.attempt(whole) ?? false;
  }

  set<Key extends keyof Settings>(key: Key, value: Settings[Key]): boolean {
    return this.apply((session) => {
      session.set(key, value);
    });
  }

  /** An edit that replaces the scene, so that nothing typed for the old one still applies. */
  replace(change: (session: Session) => void): boolean {
    if (this.putsOff(() => this.replace(change))) return false;
    const whole = (): boolean => {
      if (!this.apply(change)) return false;
      this.drafts.clear();
      this.openings++;
      this.openedAt = performance.now();
      return true;
    };
    return this.attempt(whole, "replacement") ?? false;
  }

  /**
   * Shows a link that came from outside. That is no edit, so a bad one stays where it came from.
   */
  open(link: string): void {
    if (link !== "" && this.putsOff(() => this.open(link))) return;
    this.queue.clear();
    this.wanted = link;
    this.attempt(() => this.openNow(link), "replacement");
  }

  private openNow(link: string): void {
    const faults = this.read((session) => session.open(link)) ?? [];
    this.queue.leaveIfPostponed();
    this.wanted = undefined;
    if (faults.length > 0)
      this.complain({
        text: `Part of this link could not be used. ${faults.slice(0, 4).join(" ")}`,
      });
    else if (!this.message?.isOfRestart) this.message = undefined;
    this.drafts.clear();
    this.openings++;
    this.settle();
  }

  openLesson(text: string): boolean {
    return this.replace((session) => {
      session.openLesson(text);
    });
  }

  restore(link: string): void {
    this.open(link);
    this.attempt(() => this.read((session) => session.forgetHistory()));
  }

  /** Replaces the scene in a way that is not the user's doing. Says whether it worked. */
  adopt(change: (session: Session) => void): boolean {
    const whole = (): boolean => {
      try {
        this.read(change);
      } catch {
        this.queue.leaveIfPostponed();
        return false;
      }
      this.openings++;
      this.settle();
      return true;
    };
    return this.attempt(whole) ?? false;
  }

  /** Changes something that is no part of the scene. */
  note(change: (session: Session) => void): void {
    this.read(change);
    this.touch();
  }

  /** Starts on the diagnosis of the method at `index`, or leaves it. That is no edit. */
  inquire(index: number | undefined): void {
    this.note((session) => {
      session.inquire(index);
    });
  }

  setPalette(palette: Palette): void {
    this.connection.setPalette(palette);
  }

  complain(message: Message | undefined): void {
    this.message = message;
    this.events.changed();
  }

  /** Computes for part of a frame, and brings `status` up to date. Says whether it changed. */
  refresh(): boolean {
    if (this.queue.isWaiting) {
      this.queue.work();
      return false;
    }
    if (!this.isStale) return false;
    this.read((session) => {
      const deadline = performance.now() + (this.isEditing ? BUDGET.gesture : BUDGET.rest);
      do this.isStale = session.work(SLICE);
      while (this.isStale && performance.now() < deadline);
      this.connection.hear(session);
      if (!this.isStale && !this.isEditing) this.retreat.noteFinished(this.settled);
    });
    return true;
  }

  get isBusy(): boolean {
    return this.isStale || this.queue.isWaiting;
  }

  dispose(): void {
    this.stopListening?.();
    this.queue.clear();
    this.connection.close();
  }

  private takeOver(backlog: Backlog): void {
    this.connection.backlog = undefined;
    this.connection.open();
    this.isEditing = false;
    for (const link of backlog.links) {
      this.read((session) => session.open(link));
      this.settle();
    }
    this.events.restarted();
    backlog.replay();
  }

  private recover(): void {
    const link = this.connection.hasTrapped ? this.retreat.next(this.settled) : this.settledLink;
    this.connection.hasTrapped = false;
    if (link === undefined) {
      this.connection.forget();
      this.queue.clear();
      this.isStale = false;
      this.events.gaveUp();
      return;
    }
    if (!this.connection.isOpen) return;
    const news =
      link === this.settled || link === this.wanted
        ? "Your scene is as it was before the last change."
        : "It has gone back to an earlier scene.";
    this.connection.open();
    this.restore(link);
    this.events.restarted();
    this.complain({
      text: `The explorer hit an internal fault and has restarted. ${news}`,
      isOfRestart: true,
    });
  }

  private touch(): void {
    this.isStale = true;
    this.events.changed();
  }

  private settle(): void {
    this.isEditing = false;
    this.read((session) => {
      session.commit();
      this.settled = session.link();
      this.backlog?.settle(this.settled);
    });
    this.touch();
  }
}
