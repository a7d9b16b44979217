import { type TemplateResult, html, nothing } from "lit";
import type { App } from "../element/app.js";
import type { MethodStatus } from "../generated/stability.js";
import { type Icon, icon, swatch } from "./icons.js";

export function verdicts({ store }: App): TemplateResult {
  const { methods, notes } = store.status;
  return html`<div class="verdicts" part="verdict">
    ${methods.map(line)} ${methods.length === 0 ? html`<p class="notes">No method is chosen. Add one with the + button.</p>` : nothing}
    ${notes.length > 0 ? html`<p class="notes">${notes.join(" ")}</p>` : nothing}
  </div>`;
}

/** Keeps a bound such as “h ≤ 0.2” on one line. */
function sentence(text: string): (string | TemplateResult)[] {
  return text
    .split(/((?:\S+ ≤ )?h [≤≥] \S+)/)
    .map((part, index) => (index % 2 === 1 ? html`<span class="bound">${part}</span>` : part));
}

function line(method: MethodStatus): TemplateResult {
  const { label, tone, text, result, kind } = method.verdict;
  return html`<p class="verdict" data-kind=${kind}>
    <span class="tag ${tone}">${icon(tone as Icon)}${label}</span>
    <span class="sentence">${swatch(method)}<b class="m${method.style}">${method.name}</b> ${sentence(text)}</span>
    <span class="result">${result}</span>
  </p>`;
}
