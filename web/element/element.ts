import { render } from "lit-html";
import { loading } from "../controls/waiting.js";
import type { Diagnosis } from "../engine.js";
import { hostListeners } from "../host/listeners.js";
import { PageLink } from "../host/page-link.js";
import { styleSheet } from "../styles/sheet.js";
import { QUICK_DOWNLOAD, loadFirstScreen, loadWasm, runsStarter } from "../wasm/load.js";
import { nextTask } from "../wasm/next-task.js";
import { isTrap } from "../wasm/recovery.js";
import { checkPageSupport } from "../wasm/support.js";
import { warmUp } from "../wasm/warm-up.js";
import { App } from "./app.js";
import { fetchLesson } from "./files.js";
import { primeBrowser } from "./primer.js";

/** A server that renders the host's page imports this module too, and has no elements. */
const Base = ("HTMLElement" in globalThis ? HTMLElement : Object) as typeof HTMLElement;

/**
 * `<stability-explorer>`. Its attributes, properties, parts and events are listed in
 * docs/embedding.md.
 */
export class StabilityExplorer extends Base {
  static readonly observedAttributes = [
    "scene",
    "lesson",
    "controls",
    "views",
    "theme",
    "projector",
  ];

  readonly #root = this.attachShadow({ mode: "open" });
  #app: App | undefined;
  /** One that was made while a slow download kept the first screen waiting. */
  #prepared: App | undefined;
  /** The scene while there is no app: before loading, and out of the document. */
  #waiting = "";
  #connection: AbortController | undefined;
  #page: PageLink | undefined;

  /** The scene, as the text of a link's fragment. */
  get scene(): string {
    return this.#app?.store.comingLink() ?? this.#waiting;
  }

  set scene(link: string | null | undefined) {
    const text = typeof link === "string" ? link : "";
    this.#waiting = text;
    this.#app?.store.open(text);
    this.#app?.flush();
  }

  /** The diagnosis of each method's run, or null until the runs have ended. */
  get verdicts(): Diagnosis[] | null {
    if (this.#app?.store.isPreparing) return null;
    return this.#app?.store.read((session) => session.diagnoses()) ?? null;
  }

  connectedCallback(): void {
    // A value set before this module loaded hides the accessor.
    if (Object.hasOwn(this, "scene")) {
      const { scene } = this;
      Reflect.deleteProperty(this, "scene");
      this.scene = scene;
    }
    this.#connection = new AbortController();
    const { signal } = this.#connection;
    this.#root.replaceChildren(document.createElement("slot"));
    if (this.hasAttribute("page") && location.hash.length > 1) this.#showLoading();
    const start = async (): Promise<void> => {
      if (!signal.aborted) await this.#start(signal);
    };
    this.#load(signal)
      .then(start)
      .catch(async (error: unknown) => {
        // The starter may lack something that this browser's first call needs.
        if (!isTrap(error) || !runsStarter()) throw error;
        this.#root.replaceChildren(document.createElement("slot"));
        await loadWasm();
        await start();
      })
      .catch((error: unknown) => {
        if (!signal.aborted) this.#fail(error);
      });
  }

  disconnectedCallback(): void {
    this.#connection?.abort();
    this.#page = undefined;
    if (this.#app) this.#waiting = this.#app.store.settledLink;
    this.#app?.dispose();
    this.#app = undefined;
    this.#dropPrepared();
  }

  attributeChangedCallback(name: string, before: string | null, value: string | null): void {
    if (name === "scene") this.scene = value ?? "";
    else if (name !== "lesson") (this.#app ?? this.#prepared)?.restyle();
    else if (value !== before) this.#openNamedLesson();
  }

  async #load(signal: AbortSignal): Promise<void> {
    checkPageSupport();
    this.#root.adoptedStyleSheets = [styleSheet()];
    const starter = document.querySelector<HTMLLinkElement>("link[data-stability-starter]");
    if (this.hasAttribute("page")) setTimeout(() => primeBrowser(this.#root));
    if (starter && this.#opensFirstScreen()) {
      const timer = setTimeout(() => {
        if (signal.aborted) return;
        this.#prepared = this.#newApp(signal);
        this.#prepared.update();
      }, QUICK_DOWNLOAD);
      await loadFirstScreen(starter.href).finally(() => clearTimeout(timer));
    } else {
      // That ends its download.
      starter?.remove();
      await loadWasm();
    }
    await warmUp();
  }

  /** In place of the page's picture, which is of another scene than the link's. */
  #showLoading(): void {
    const frame = document.createElement("div");
    render(loading("Loading Stability Explorer…"), frame);
    this.#root.replaceChildren(frame);
  }

  #opensFirstScreen(): boolean {
    const hasScene =
      this.#waiting !== "" || location.hash.length > 1 || this.hasAttribute("lesson");
    return this.hasAttribute("page") && !hasScene;
  }

  #dropPrepared(): void {
    this.#prepared?.dispose();
    this.#prepared = undefined;
  }

  #newApp(signal: AbortSignal): App {
    return new App(this, this.#root, {
      edited: (scene) => {
        this.#page?.write(scene);
        this.#dispatch("scenechange", { scene });
      },
      finished: (summary) => {
        this.#page?.post("lessonfinish", { summary });
        this.#dispatch("lessonfinish", { summary });
      },
      gaveUp: () => {
        // The app is still in the call that trapped.
        queueMicrotask(() => {
          if (signal.aborted) return;
          this.disconnectedCallback();
          this.#fail(
            "Stability Explorer keeps hitting an internal fault, and has stopped. Reload the page to try again.",
          );
        });
      },
    });
  }

  async #start(signal: AbortSignal): Promise<void> {
    this.#page ??= this.hasAttribute("page") ? new PageLink(this, signal) : undefined;
    // A link may have come since, which must not show under the opening scene's verdicts.
    if (!this.#opensFirstScreen()) this.#dropPrepared();
    const app = this.#prepared ?? this.#newApp(signal);
    this.#prepared = undefined;
    app.start();
    // A link may bring a slice of work, which is enough for one task.
    if (this.#waiting !== "") await nextTask();
    if (signal.aborted) {
      app.dispose();
      return;
    }
    this.#app = app;
    app.begin(this.#waiting);
    hostListeners(app, signal);
    app.store.attempt(() => this.#page?.announce());
    app.store.attempt(() => {
      if (this.hasAttribute("lesson") && !app.store.read((session) => session.status().lesson))
        this.#openNamedLesson();
    });
  }

  #dispatch(type: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  #openNamedLesson(): void {
    const [app, name] = [this.#app, this.getAttribute("lesson")];
    if (!app || !name) return;
    if (/^[a-z-]+$/.test(name)) this.scene = `lesson=${name}`;
    else
      void fetchLesson(app, name, () => this.#app === app && this.getAttribute("lesson") === name);
  }

  #fail(error: unknown): void {
    this.#dropPrepared();
    const message = document.createElement("p");
    message.className = "failure";
    message.setAttribute("role", "alert");
    message.part.add("error");
    message.textContent = error instanceof Error ? error.message : String(error);
    this.#root.replaceChildren(message);
  }
}
