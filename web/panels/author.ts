// Writing a lesson: its steps, its mistakes, and ways to share it.

import { type TemplateResult, html, nothing } from "lit-html";
import { iconButton } from "../controls/icons.js";
import type { Uses } from "../element/context.js";
import {
  type DraftStep,
  type Remark,
  decode,
  draftOf,
  draftText,
  lessonLink,
} from "../generated/stability.js";
import { offlineFile } from "../lessons/offline.js";
import { fileName } from "../lessons/paper.js";
import { stepFields, textField } from "./author-step.js";
import { download } from "./export.js";
import { copyable } from "./parts.js";
import { addressOf, addressWarnings } from "./share.js";

type Needs = Uses<
  "authoring" | "homework" | "root" | "options" | "store" | "panels" | "update" | "flush"
>;

const FIELD_NAMES: Record<string, string | undefined> = {
  prompt: "question or goal",
  result: "scene after the reveal",
  why: "word on answer",
  check: "condition",
  else: "word on condition",
};

function focusField(app: Needs, step: number | undefined, field: string): void {
  app.authoring.openStep = step ?? app.authoring.openStep;
  app.update();
  app.flush();
  app.root.getElementById(`draft-${field}`)?.focus();
}

function stepEntry(app: Needs, step: DraftStep, index: number): TemplateResult {
  const { authoring } = app;
  const { steps } = authoring.draft;
  const isOpen = index === authoring.openStep;
  const toggle = (): void => {
    authoring.openStep = isOpen ? -1 : index;
    if (!isOpen && authoring.isPreviewing && authoring.canOpen) authoring.preview();
    app.update();
  };
  const move = (by: number) => (): void => {
    authoring.openStep = index + by;
    authoring.edit(() => steps.splice(index + by, 0, ...steps.splice(index, 1)));
  };
  return html`<div class="draft-step" role="group" aria-label="Step ${index + 1}">
    <div class="draft-head">
      <button aria-expanded=${isOpen} @click=${toggle}>
        ${index + 1}. ${step.heading || "A new step"}
      </button>
      ${iconButton("up", `Move step ${index + 1} up`, move(-1), { disabled: index === 0 })}
      ${iconButton("down", `Move step ${index + 1} down`, move(1), { disabled: index === steps.length - 1 })}
      ${iconButton("close", `Remove step ${index + 1}`, () => {
        authoring.cut(() => steps.splice(index, 1));
      })}
    </div>
    ${isOpen ? html`<div class="nested">${stepFields(app, index, step)}</div>` : nothing}
  </div>`;
}

function remarkList(app: Needs): TemplateResult {
  const entry = ({ step, field, message, isFatal }: Remark): TemplateResult => {
    const [kind = "", place] = field.split("-");
    const name = `${FIELD_NAMES[kind] ?? kind}${place ? ` ${Number(place) + 1}` : ""}`;
    const goThere = (): void => {
      focusField(app, step, field);
    };
    return html`<li class=${isFatal ? "fault" : "warning"}>
      <button class="link" @click=${goThere}>
        ${step === undefined ? "Title" : `Step ${step + 1}, ${name}`}</button
      >: ${message}.
    </li>`;
  };
  return html`<h3>To mend</h3>
    <ul class="remarks" tabindex="-1" aria-label="To mend">
      ${app.authoring.remarks.map(entry)}
    </ul>`;
}

function sharing(app: Needs): TemplateResult {
  const { draft } = app.authoring;
  const link = lessonLink(draftText(draft));
  const saveOffline = (): void => {
    void app.homework.prepare(async () => {
      download(fileName(draft.title, ".html"), await offlineFile(link));
    });
  };
  return html`${copyable(app, "draft-link", "Link to this lesson", addressOf(app, link))}
    ${addressWarnings(addressOf(app, link))}
    <div class="buttons">
      <button @click=${saveOffline}>Save as one offline page</button>
    </div>`;
}

function files({ authoring, store }: Needs): TemplateResult {
  const { draft } = authoring;
  const save = (): void => {
    download(fileName(draft.title, ".lesson"), new Blob([draftText(draft)]));
  };
  const chosen = async (event: Event): Promise<void> => {
    const input = event.currentTarget as HTMLInputElement;
    const file = input.files?.[0];
    if (!file) return;
    try {
      authoring.replace(draftOf(decode(new Uint8Array(await file.arrayBuffer()))));
    } catch (error) {
      store.complain({ text: `“${file.name}”: ${(error as Error).message}.` });
    }
    input.value = "";
  };
  return html`<div class="buttons">
    <button @click=${save}>Save the lesson file</button>
    <label class="button">Edit a file…<input class="spoken" type="file" @change=${chosen} /></label>
    <button @click=${() => authoring.replace()}>New lesson</button>
  </div>`;
}

function help(): TemplateResult {
  return html`<details class="nested">
    <summary>Mathematics, numbers and conditions</summary>
    <dl class="facts">
      <dt><code>$y_{n+1}$</code></dt>
      <dd>LaTeX; <code>$$…$$</code> on a line of its own</dd>
      <dt><code>*a* **b**</code></dt>
      <dd>Italic and bold</dd>
      <dt><code>- a</code>, <code>1. a</code></dt>
      <dd>Lists</dd>
      <dt><code>{gain1}</code></dt>
      <dd>A number from the scene; in LaTeX, <code>\\val{gain1}</code></dd>
      <dt><code>{h:5} {error1:%}</code></dt>
      <dd>Five digits, and a percentage</dd>
      <dt>Of the scene</dt>
      <dd><code>h span re im radius truegain</code>, and its parameters by name</dd>
      <dt>Of method 1</dt>
      <dd><code>gain1 root1 limit1 error1 end1 steps1 order1</code></dd>
      <dt>Conditions</dt>
      <dd><code>h &lt;= limit1</code>, <code>gain1 ~ 1</code>, <code>verdict1 is ringing</code></dd>
    </dl>
  </details>`;
}

export function authorPanel(app: Needs): TemplateResult {
  const { authoring } = app;
  const { draft, remarks } = authoring;
  const hasSteps = draft.steps.length > 0;
  const fatal = remarks.filter(({ isFatal }) => isFatal).length;
  const add = (): void => {
    authoring.addStep();
    focusField(app, undefined, "heading");
  };
  const showRemarks = (): void => {
    app.flush();
    app.root.querySelector<HTMLElement>(".remarks")?.focus();
  };
  const preview = async (): Promise<void> => {
    await authoring.proofread();
    if (authoring.canOpen) authoring.preview();
    else if (authoring.isProofread) showRemarks();
  };
  return html`${textField(app, undefined, [draft, "title"], { id: "title", label: "Title" })}
    ${hasSteps ? nothing : html`<p>Set up a scene with the page's own controls, then add it as a step.</p>`}
    ${draft.steps.map((step, index) => stepEntry(app, step, index))}
    <div class="buttons draft-tools">
      <button class="primary" @click=${add}>Add this scene as a step</button>
      ${hasSteps ? html`<button @click=${preview}>Preview</button>` : nothing}
      ${authoring.canUndo ? html`<button class="link" @click=${() => authoring.undo()}>Undo the removal</button>` : nothing}
      ${authoring.isChecking ? html`<span class="aside" role="status">Checking…</span>` : nothing}
      ${hasSteps && remarks.length > 0 ? html`<button class="link" @click=${showRemarks}>${remarks.length} to mend</button>` : nothing}
    </div>
    ${hasSteps && remarks.length > 0 ? remarkList(app) : nothing} ${help()}
    <h3>Share</h3>
    ${hasSteps && fatal === 0 ? sharing(app) : html`<p class="aside">The link appears here once the lesson has a step and no mistakes.</p>`}
    ${files(app)}
    ${authoring.hasEarlier ? html`<button class="link" @click=${() => authoring.swap()}>Swap with the lesson before this one</button>` : nothing}
    <p class=${authoring.isStored ? "aside" : "warning"}>
      ${authoring.isStored ? "The draft is kept in this browser as you type." : "This browser refuses storage, so the draft lasts only as long as this tab. Save the lesson file."}
    </p>`;
}
