// The controls for an exported figure's content, window and size.

import { type TemplateResult, html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { checkbox, valueOf } from "../controls/field.js";
import type { Uses } from "../element/context.js";
import { foreknown } from "../wasm/foreknown.js";
import {
  type FigureChoices,
  LEAST_SIZE,
  LONGEST_SIDE,
  SIZES,
  edgesOf,
  readEdges,
  readSize,
  sizeOf,
  windowChoice,
} from "./export-sheet.js";

type Needs = Uses<"flush" | "store" | "panels" | "plots" | "update">;

const EDGES_FAULT =
  "Each edge must be a number, with left less than right and bottom less than top.";
const SIZE_FAULT = `The width must be from ${LEAST_SIZE[0]} to ${LONGEST_SIDE}, and the height from ${LEAST_SIZE[1]} to ${LONGEST_SIDE}.`;

/** Whether a field that is on show cannot be used. */
export function hasFault({ panels: { exported, figure } }: Uses<"panels">): boolean {
  const hasEdges = exported === "plane" && figure.window === "typed";
  return (
    (hasEdges && !readEdges(figure.edgeTexts)) ||
    (figure.size === "typed" && !readSize(figure.sizeTexts))
  );
}

function changed(app: Needs, changes: Partial<FigureChoices> = {}): void {
  Object.assign(app.panels.figure, changes);
  app.panels.lastExport = undefined;
  app.update();
}

function choice<Id extends string>(
  label: string,
  current: Id,
  options: [Id, string][],
  choose: (id: Id) => void,
): TemplateResult {
  return html`<label class="field">
    <span>${label}</span>
    <select
      @change=${(event: Event) => {
        choose(valueOf(event) as Id);
      }}
    >
      ${options.map(([id, text]) => html`<option value=${id} .selected=${live(id === current)}>${text}</option>`)}
    </select>
  </label>`;
}

/** `texts` is asked at each keystroke, since another field may have changed since the last frame. */
function fields(
  labels: string[],
  texts: () => string[],
  fault: string | undefined,
  type: (texts: string[]) => void,
): TemplateResult {
  const field = (label: string, index: number): TemplateResult => {
    const onInput = (event: Event): void => {
      type(texts().map((text, other) => (other === index ? valueOf(event) : text)));
    };
    return html`<label>
      <span>${label}</span>
      <input
        type="text"
        autocomplete="off"
        spellcheck="false"
        aria-invalid=${fault !== undefined}
        .value=${live(texts()[index] ?? "")}
        @input=${onInput}
      />
    </label>`;
  };
  return html`<div class="figure-fields">${labels.map(field)}</div>
    ${fault ? html`<p class="fault" role="alert">${fault}</p>` : nothing}`;
}

function windowControls(app: Needs): TemplateResult {
  const { figure } = app.panels;
  const type = (edgeTexts: string[]): void => {
    changed(app, { edgeTexts, edges: readEdges(edgeTexts) ?? figure.edges });
  };
  const choose = (window: ReturnType<typeof windowChoice>): void => {
    if (window === "typed") {
      // The fields start from what is on show, to about a hundredth of its width.
      const edges = edgesOf(app);
      const step = 10 ** Math.floor(Math.log10((edges[1] - edges[0]) / 20));
      type(edges.map((edge) => String(Number((Math.round(edge / step) * step).toPrecision(14)))));
    }
    changed(app, { window });
  };
  return html`${choice(
    "Window",
    windowChoice(app),
    [
      ["whole", "Whole regions"],
      ["screen", "As on screen"],
      ["typed", "Typed edges"],
    ],
    choose,
  )}
  ${figure.window === "typed" ? fields(["Left", "Right", "Bottom", "Top"], () => figure.edgeTexts, readEdges(figure.edgeTexts) ? undefined : EDGES_FAULT, type) : nothing}`;
}

function sizeControls(app: Needs): TemplateResult {
  const { figure } = app.panels;
  const type = (sizeTexts: string[]): void => {
    changed(app, { sizeTexts, typedSize: readSize(sizeTexts) ?? figure.typedSize });
  };
  const choose = (size: FigureChoices["size"]): void => {
    if (size === "typed") type(sizeOf(app).map(String));
    changed(app, { size });
  };
  const presets = Object.entries(SIZES).map(
    ([id, { label, size }]): [FigureChoices["size"], string] => [
      id as keyof typeof SIZES,
      `${label}, ${size.join(" × ")}`,
    ],
  );
  return html`${choice("Size", figure.size, [["suited", "To suit the plot"], ...presets, ["typed", "Typed size"]], choose)}
  ${figure.size === "typed" ? fields(["Width, px", "Height, px"], () => figure.sizeTexts, readSize(figure.sizeTexts) ? undefined : SIZE_FAULT, type) : nothing}`;
}

export function figureControls(app: Needs): TemplateResult {
  const { panels } = app;
  const isPlane = panels.exported === "plane";
  return html`
    ${choice(
      "Plot",
      panels.exported,
      foreknown.views.map(({ id, label }) => [id, label]),
      (view) => {
        panels.exported = view;
        changed(app);
        // This plot may need runs first, and Save must be held from this moment.
        app.flush();
      },
    )}
    ${isPlane ? windowControls(app) : nothing} ${sizeControls(app)}
    ${
      isPlane
        ? checkbox(
            "Regions alone, without eigenvalues",
            panels.figure.regionsAlone,
            (regionsAlone) => {
              changed(app, { regionsAlone });
            },
          )
        : nothing
    }
    ${checkbox("Black and white", panels.figure.isGrey, (isGrey) => {
      changed(app, { isGrey });
    })}
  `;
}
