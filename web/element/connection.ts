import { type Palette, Session, type Settings, type Status } from "../generated/stability.js";
import { foreknown } from "../wasm/foreknown.js";
import { isTrap, restart } from "../wasm/recovery.js";
import type { Backlog } from "./backlog.js";

/** A session that may trap or be replaced at any call, and what was last heard from it. */
export class Connection {
  /** At first, the opening scene's. A field that has not changed stays the same object. */
  status: Omit<Status, "settings"> = foreknown.status;
  /** Present until the whole module takes over from the starter. */
  backlog: Backlog | undefined;
  /** Whether the restart under way is this session's doing, and not another explorer's. */
  hasTrapped = false;

  private session: Session | undefined;
  private readonly settings = new Map(foreknown.status.settings);

  constructor(private palette: Palette) {}

  get isOpen(): boolean {
    return this.session !== undefined;
  }

  /** Begins a new session. Any earlier one must have gone with its instance. */
  open(): void {
    this.session = new Session(this.palette);
  }

  /** For a session that has gone with its instance. */
  forget(): void {
    this.session = undefined;
  }

  close(): void {
    this.session?.free();
    this.forget();
  }

  /** Asks the session something. Gives undefined if that traps, or if there is none. */
  read<T>(ask: (session: Session) => T): T | undefined {
    if (this.backlog?.isWaiting) return undefined;
    try {
      return this.session && ask(this.session);
    } catch (error) {
      if (!isTrap(error)) throw error;
      this.hasTrapped = !this.backlog;
      if (this.backlog) this.backlog.wait();
      else restart();
      return undefined;
    }
  }

  /** Brings `status` and the settings up to date. */
  hear(session: Session): void {
    const { settings = [], ...fields } = session.news();
    for (const [key, value] of settings) this.settings.set(key, value);
    this.status = { ...this.status, ...fields };
  }

  setting<Key extends keyof Settings>(key: Key): Settings[Key] {
    return (this.settings.get(key) ?? "") as Settings[Key];
  }

  setPalette(palette: Palette): void {
    this.palette = palette;
    this.read((session) => {
      session.setPalette(palette);
    });
  }
}
