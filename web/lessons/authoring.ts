import { keep, kept } from "../element/storage.js";
import type { Store } from "../element/store.js";
import {
  type Draft,
  type DraftStep,
  type Remark,
  type Session,
  draftText,
} from "../generated/stability.js";
import { nextTask } from "../wasm/next-task.js";
import type { Answers } from "./answers.js";

/** A pause in typing of this many milliseconds has the draft proofread. */
const TYPING_PAUSE = 450;
const STATE_KEY = "stabilityExplorerDraft";

const emptyDraft = (): Draft => ({ title: "", summary: "", steps: [] });

function isDraft(value: unknown): value is Draft {
  try {
    draftText(value as Draft);
    return true;
  } catch {
    return false;
  }
}

/** The lesson that is being written. Every keystroke is stored. */
export class Authoring {
  /** The step whose fields are on show. */
  openStep = 0;
  remarks: Remark[] = [];
  /** Whether the remarks are of the draft as it stands. */
  isProofread = false;
  /** Whether proofreading has outlasted its first slice. */
  isChecking = false;
  /** Whether the draft is in storage, where it outlasts this tab. */
  isStored = true;

  private loaded: Draft | undefined;
  /** The draft before the last edit, if that removed something. */
  private beforeCut: Draft | undefined;
  private timer = 0;
  private readings = 0;

  constructor(
    private readonly store: Store,
    private readonly answers: Answers,
    private readonly update: () => void,
  ) {}

  get draft(): Draft {
    if (this.loaded) return this.loaded;
    const inHistory = (history.state as Record<string, unknown> | null)?.[STATE_KEY];
    this.loaded = [inHistory, kept("draft")].find(isDraft) ?? emptyDraft();
    this.proofreadSoon();
    return this.loaded;
  }

  get canOpen(): boolean {
    return this.isProofread && !this.remarks.some(({ isFatal }) => isFatal);
  }

  get canUndo(): boolean {
    return this.beforeCut !== undefined;
  }

  get hasEarlier(): boolean {
    return kept("earlier-draft") !== null;
  }

  get isPreviewing(): boolean {
    const key = this.store.status.lesson?.key;
    return key !== undefined && key === this.answers.previewed;
  }

  edit(change: (draft: Draft) => void): void {
    change(this.draft);
    this.beforeCut = undefined;
    this.isStored = keep("draft", this.draft);
    if (!this.isStored) this.keepInHistory();
    this.proofreadSoon();
    this.update();
  }

  /** An edit that loses something, which `undo` brings back until the next edit. */
  cut(change: (draft: Draft) => void): void {
    const before = structuredClone(this.draft);
    this.edit(change);
    this.beforeCut = before;
  }

  undo(): void {
    const { beforeCut } = this;
    this.edit((draft) => Object.assign(draft, beforeCut));
  }

  /** The draft that this replaces is kept, and `swap` brings it back. */
  replace(draft = emptyDraft()): void {
    this.openStep = 0;
    if (this.draft.steps.length > 0 || this.draft.title) keep("earlier-draft", this.draft);
    this.edit((own) => Object.assign(own, draft));
  }

  swap(): void {
    const earlier = kept("earlier-draft");
    if (isDraft(earlier)) this.replace(earlier);
  }

  addStep(): void {
    const step: DraftStep = {
      ...{
        heading: "",
        scene: this.sceneOnScreen,
        text: "",
        task: "none",
        keepsVerdicts: false,
        hidesRuns: false,
      },
      ...{
        prompt: "",
        answers: [],
        checks: [],
        readout: "",
        hint: "",
        result: "",
        explanation: "",
      },
    };
    this.edit(({ steps }) => (this.openStep = steps.push(step) - 1));
  }

  get sceneOnScreen(): string {
    return this.store.read((session) => session.sceneLink())?.replace("v=1&", "") ?? "";
  }

  /** It ends early if the draft is edited meanwhile, or another reading begins. */
  async proofread(): Promise<void> {
    const reading = this.stopProofreading();
    const slice = (session: Session): Remark[] | "paused" =>
      session.proofread(this.draft) ?? "paused";
    let remarks = this.store.read(slice);
    if (remarks === "paused") {
      this.isChecking = true;
      this.remarks = [];
      this.update();
    }
    while (remarks === "paused") {
      await nextTask();
      if (reading !== this.readings) return;
      remarks = this.store.read(slice);
    }
    this.isChecking = false;
    this.remarks = remarks ?? [];
    this.isProofread = true;
    this.update();
  }

  /** Opens the lesson as a reader gets it, at the step that is being written. */
  preview(): void {
    const { store, draft } = this;
    store.replace((session) => {
      session.openLesson(draftText(draft));
      session.goToStep(Math.max(1, Math.min(this.openStep + 1, draft.steps.length)));
      this.answers.previewed = session.status().lesson?.key;
    });
  }

  dispose(): void {
    this.stopProofreading();
    removeEventListener("beforeunload", this.warn);
  }

  private proofreadSoon(): void {
    this.isProofread = false;
    this.stopProofreading();
    this.timer = setTimeout(() => void this.renewPreview(), TYPING_PAUSE);
  }

  /** Gives the number of the next reading. */
  private stopProofreading(): number {
    clearTimeout(this.timer);
    return ++this.readings;
  }

  private async renewPreview(): Promise<void> {
    await this.proofread();
    // A scene that the author has changed may be meant for the next step.
    const page = this.store.status.lesson;
    const isUntouched = this.store.link.startsWith("own=") && !page?.isRevealed;
    if (this.canOpen && this.isPreviewing && isUntouched) this.preview();
  }

  /** Without storage, the tab's own history still outlasts a reload. */
  private keepInHistory(): void {
    try {
      history.replaceState({ ...(history.state as object), [STATE_KEY]: this.draft }, "");
      removeEventListener("beforeunload", this.warn);
    } catch {
      addEventListener("beforeunload", this.warn);
    }
  }

  private readonly warn = (event: Event): void => {
    event.preventDefault();
  };
}
