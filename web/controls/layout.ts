// Where everything goes.

import { type TemplateResult, html, nothing } from "lit-html";
import { classMap } from "lit-html/directives/class-map.js";
import { guard } from "lit-html/directives/guard.js";
import type { Context, HeldFooter, Uses } from "../element/context.js";
import { panel } from "../panels/panel.js";
import type { Panel } from "../panels/state.js";
import { guide } from "./guide.js";
import { header, headerInputs } from "./header.js";
import { iconButton } from "./icons.js";
import { lesson } from "./lesson.js";
import { views } from "./stage.js";
import { stepSlider } from "./step-slider.js";
import { playButton, transport } from "./transport.js";
import { verdicts } from "./verdicts.js";

/** The panels that open even without the full controls. */
const GUEST_PANELS: (Panel | undefined)[] = ["diagnosis", "homework"];

export function layout(app: Context): TemplateResult {
  const { options, store, arrangement } = app;
  const page = store.status.lesson;
  const classes = {
    crowded: arrangement.isCrowded,
    tight: arrangement.isTight,
    short: arrangement.isShort,
  };
  return html`
    ${options.controls === "full" ? guard(headerInputs(app), () => header(app)) : nothing}
    <div class="body ${classMap(classes)}">
      ${page ? lesson(app, page) : nothing}
      <div class="main">
        ${options.controls === "full" && !page ? guide(app) : nothing}
        <div class="stage">${views(app)}${message(app)}</div>
        ${footer(app)}
      </div>
      ${options.controls === "full" || GUEST_PANELS.includes(app.panels.open) ? panel(app) : nothing}
    </div>
    <div class="spoken" role="status" aria-live="polite">${app.announcement}</div>
  `;
}

function footer(app: Context): TemplateResult {
  const isBare = app.options.controls === "none";
  const height = app.heldFooter ? `height:${app.heldFooter.height}px` : "";
  const lines = Math.min(app.arrangement.lines, app.heldFooter?.lines ?? Infinity);
  const classes = {
    bare: isBare,
    dense: app.arrangement.isDense,
    whole: isBare || app.panels.hasWholeVerdicts,
  };
  return html`<div class="footer ${classMap(classes)}" .style=${`--lines:${lines};${height}`}>
    ${
      isBare
        ? playButton(app)
        : html`<div class="dials">
            ${stepSlider(app)}
            <div class="clockwork">
              ${guard([app.playhead.isPlaying], () => transport(app))}${progress(app)}
              ${app.store.status.isVeiled ? nothing : wholeButton(app)}
            </div>
          </div>`
    }
    ${verdicts(app)}
  </div>`;
}

export function measureFooter({ root, store }: Uses<"root" | "store">): HeldFooter | undefined {
  const [footer, all] = [".footer", ".verdicts"].map((own) => root.querySelector<HTMLElement>(own));
  if (!footer || !all) return undefined;
  const rows = Math.round(all.offsetHeight / parseFloat(getComputedStyle(all).lineHeight));
  const lines = Math.floor(rows / Math.max(1, store.status.methods.length)) || 1;
  return { height: footer.offsetHeight, lines };
}

function wholeButton({ panels, update }: Uses<"panels" | "update">): TemplateResult {
  const toggle = (): void => {
    panels.hasWholeVerdicts = !panels.hasWholeVerdicts;
    update();
  };
  return html`<span class="unfold"
    >${iconButton("unfold", "Show the verdicts in full", toggle, { pressed: panels.hasWholeVerdicts })}</span
  >`;
}

function progress({ store }: Uses<"store">): TemplateResult | typeof nothing {
  const share = store.status.progress;
  if (share === undefined) return nothing;
  return html`<div class="progress">
    <span aria-hidden="true">Computing</span>
    <progress aria-label="Computing" .value=${share}></progress>
    <button
      class="link"
      @click=${() =>
        store.apply((session) => {
          session.cancel();
        })}
    >
      Cancel
    </button>
  </div>`;
}

function message({ store, root }: Uses<"root" | "store">): TemplateResult | typeof nothing {
  const { message } = store;
  // An open editor shows its own.
  if (!message || (message.source && root.getElementById(message.source)?.matches("textarea")))
    return nothing;
  return html`<div class="banner" part="error" role="alert">
    <span>${message.text}</span>${iconButton("close", "Dismiss the message", () => {
      store.complain(undefined);
    })}
  </div>`;
}
