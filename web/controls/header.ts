import { type TemplateResult, html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { live } from "lit-html/directives/live.js";
import type { Uses } from "../element/context.js";
import type { MethodStatus } from "../generated/stability.js";
import { type Panel, groupOf } from "../panels/state.js";
import { foreknown } from "../wasm/foreknown.js";
import { valueOf } from "./field.js";
import { type Icon, icon, iconButton, swatch } from "./icons.js";

type Needs = Uses<"host" | "root" | "options" | "store" | "panels" | "openPanel">;

/** In letters: the room for chips, and what each takes beside its name. */
const CHIP_ROOM = 82;
const CHIP_TRIM = 8;

/** All that the header shows, none of which changes during a drag. */
export function headerInputs({
  store,
  options,
  panels,
}: Uses<"options" | "store" | "panels">): unknown[] {
  const { methods, canUndo, canRedo } = store.status;
  const chips = methods.map(({ name, style }) => `${style}${name}`).join();
  return [
    chips,
    canUndo,
    canRedo,
    store.setting("problem"),
    store.setting("focus"),
    options,
    panels.open,
    document.fullscreenElement,
  ];
}

export function header(app: Needs): TemplateResult {
  const { store, host, options } = app;
  const travel = (forward: boolean) => (): void => store.travel(forward);
  const isFull = document.fullscreenElement === host;
  const toggleFullScreen = (): void => {
    (isFull ? document.exitFullscreen() : host.requestFullscreen()).catch(() => {
      store.complain({
        text: "The browser or the surrounding page does not allow full screen here.",
      });
    });
  };
  return html`<div class="header">
    ${problemChooser(app)}
    <div class="chips" role="group" aria-label="Methods">
      ${store.status.methods.map((method, index) => chip(app, method, index))}
      <button
        class="icon-button add"
        aria-label="Add a method"
        title="Add a method"
        aria-expanded=${app.panels.open === "methods"}
        @click=${() => {
          toggle(app, "methods");
        }}
      >
        ${icon("plus")}
      </button>
    </div>
    <div class="actions">
      ${iconButton("undo", "Undo", travel(false), { disabled: !store.status.canUndo })}
      ${iconButton("redo", "Redo", travel(true), { disabled: !store.status.canRedo })}
      <span class="roomy">
        ${iconButton("projector", "Projector mode", () => host.toggleAttribute("projector"), { pressed: options.isProjector })}
        ${document.fullscreenEnabled ? iconButton("expand", "Full screen", toggleFullScreen, { pressed: isFull }) : nothing}
      </span>
      ${panelButton(app, "lessons", "lessons", "Lessons")}
      ${panelButton(app, "share", "share", "Share")}
      ${panelButton(app, "problem", "settings", "Settings")}
    </div>
  </div>`;
}

function isShowing({ panels }: Uses<"panels">, panel: Panel): boolean {
  return panels.open !== undefined && groupOf(panels.open) === groupOf(panel);
}

function toggle(app: Uses<"panels" | "openPanel">, panel: Panel): void {
  app.openPanel(isShowing(app, panel) ? undefined : panel);
}

function panelButton(
  app: Uses<"panels" | "openPanel">,
  panel: Panel,
  picture: Icon,
  label: string,
): TemplateResult {
  return html`<button
    class="labelled"
    aria-label=${label}
    aria-expanded=${isShowing(app, panel)}
    @click=${() => {
      toggle(app, panel);
    }}
  >
    ${icon(picture)}<span>${label}</span>
  </button>`;
}

function problemChooser(app: Uses<"store" | "panels">): TemplateResult {
  const current = app.store.setting("problem");
  const choose = (event: Event): void => {
    const id = valueOf(event);
    app.store.replace((session) => {
      session.set("problem", id);
    });
    if (id !== "equations" && id !== "matrix") return;
    // The focus stays, since the arrow keys may only be passing through this choice.
    app.panels.open = "problem";
  };
  const choices = (): TemplateResult[] => {
    const { problems } = foreknown;
    return [...new Set(problems.map(({ group }) => group))].map(
      (group) =>
        html`<optgroup label=${group}>
          ${problems.filter((problem) => problem.group === group).map(({ id, name }) => html`<option value=${id} .selected=${live(id === current)}>${name}</option>`)}
        </optgroup>`,
    );
  };
  return html`<select class="problem" aria-label="Problem" @change=${choose}>
    ${guard([current], choices)}
  </select>`;
}

function chip(app: Needs, method: MethodStatus, index: number): TemplateResult {
  const { store } = app;
  const letters = store.status.methods.reduce((sum, { name }) => sum + name.length + CHIP_TRIM, 0);
  const isOpen = app.panels.open === "method" && store.setting("focus") === String(index + 1);
  const open = (): void => {
    store.drafts.delete("method-text");
    store.set("focus", String(index + 1));
    app.openPanel(isOpen ? undefined : "method");
  };
  const remove = (): void => {
    store.drafts.delete("method-text");
    store.apply((session) => {
      session.setMethod(index);
    });
    app.root.querySelector<HTMLElement>(".chips .add")?.focus();
  };
  return html`<span class="chip m${method.style}">
    <button aria-expanded=${isOpen} title="About ${method.name}" @click=${open}>
      ${swatch(method)}<span>${letters > CHIP_ROOM ? method.shortName : method.name}</span>
    </button>
    ${iconButton("close", `Remove ${method.name}`, remove)}
  </span>`;
}
