import { type TemplateResult, html, nothing } from "lit-html";
import { guard } from "lit-html/directives/guard.js";
import { ifDefined } from "lit-html/directives/if-defined.js";
import { encode as encodeQr } from "uqr";
import { checkbox, valueOf } from "../controls/field.js";
import type { Uses } from "../element/context.js";
import { CONTROLS, type Options, allViews } from "../element/options.js";
import type { View } from "../generated/stability.js";
import { fileOfSite, singleFileAddress } from "../host/site.js";
import { foreknown } from "../wasm/foreknown.js";
import { download } from "./export.js";
import { copyable } from "./parts.js";

type Needs = Uses<"root" | "options" | "store" | "panels" | "update">;

/** Beyond these, a QR code is too fine to scan from a seat, and some programs cut a link short. */
const LONGEST_QR = 1200;
const LONGEST_LINK = 8000;
const HEIGHTS = { full: 720, compact: 640, none: 540 };

/** Ways to embed, each with its controls and its views. */
const EMBEDS: { name: string; controls: Options["controls"]; views: (main: View) => View[] }[] = [
  { name: "Everything", controls: "full", views: allViews },
  {
    name: "Slider and two plots",
    controls: "compact",
    views: (main) => [main, main === "plane" ? "time" : "plane"],
  },
  { name: "Slider and main view", controls: "compact", views: (main) => [main] },
  { name: "Main view and verdicts", controls: "none", views: (main) => [main] },
];

/** The page itself or, for an element in someone's page, the site that its script came from. */
function pageAddress({ options }: Uses<"options">): string {
  return options.isPage
    ? location.href.replace(/#.*/, "")
    : (fileOfSite("index.html") ?? singleFileAddress()).href;
}

export function addressOf(app: Uses<"options">, link: string): string {
  return `${pageAddress(app)}#${link}`;
}

export function addressWarnings(address: string): TemplateResult {
  const isLocal = /^(file:|about:|https?:\/\/(localhost|127\.|\[::1\]))/.test(address);
  return html`
    ${address.length > LONGEST_LINK ? html`<p class="warning">This link has ${address.length.toLocaleString("en")} characters, and some programs will cut it short. Share a file instead.</p>` : nothing}
    ${isLocal ? html`<p class="aside">This address works on this computer only. Put the site on a web host to share it.</p>` : nothing}
  `;
}

export function linkPanel(app: Needs): TemplateResult {
  const link = app.store.settledLink;
  const address = addressOf(app, link);
  return html`
    ${copyable(app, "share-link", app.store.status.lesson ? "Link to this lesson, at this step" : "Link to this scene", address)}
    ${addressWarnings(address)}
    ${address.length > LONGEST_QR ? html`<p class="aside">This scene is too long for a QR code.</p>` : guard([address], () => qrCode(address))}
    <div class="buttons">
      <button
        @click=${() => {
          download("scene.txt", new Blob([`${link}\n`], { type: "text/plain" }));
        }}
      >
        Save the scene as a file
      </button>
    </div>
    <p class="aside">Drop that file on the explorer to open it again.</p>
  `;
}

function qrCode(text: string): TemplateResult {
  const { data, size } = encodeQr(text, { border: 4 });
  const modules = data.flatMap((row, y) =>
    row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")),
  );
  return html`<svg
    class="qr"
    viewBox="0 0 ${size} ${size}"
    role="img"
    aria-label="QR code of the link"
  >
    <path d=${modules.join("")}></path>
  </svg>`;
}

function attribute(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;");
}

export function embedPanel(app: Needs): TemplateResult {
  const { embed } = app.panels;
  const link = app.store.settledLink;
  const views = embed.views.length < allViews().length ? embed.views.join(",") : undefined;
  const layout = Object.entries({
    controls: embed.controls === "full" ? undefined : embed.controls,
    views,
  }).filter((entry): entry is [string, string] => entry[1] !== undefined);
  const address = `${pageAddress(app)}#${link}${layout.map(([key, value]) => `&${key}=${value}`).join("")}`;
  const frame = `<iframe src="${attribute(address)}" title="Stability Explorer" width="100%" height="${HEIGHTS[embed.controls]}" style="border:0" allow="fullscreen; clipboard-write"></iframe>`;
  // The single file and a bundled app have no script that another page could load.
  const script = fileOfSite("stability-explorer.js")?.href ?? "stability-explorer.js";
  const element = `<script type="module" src="${attribute(script)}"></script>\n<stability-explorer scene="${attribute(link)}"${layout.map(([key, value]) => ` ${key}="${value}"`).join("")}></stability-explorer>`;
  const turn = (view: View, isOn: boolean): void => {
    const chosen = allViews().filter((other) =>
      other === view ? isOn : embed.views.includes(other),
    );
    if (chosen.length > 0) embed.views = chosen;
    app.update();
  };
  const chooseControls = (event: Event): void => {
    embed.controls = CONTROLS.find((choice) => choice === valueOf(event)) ?? "full";
    app.update();
  };
  const preset = ({ name, controls, views: chosen }: (typeof EMBEDS)[number]): TemplateResult => {
    const wanted = chosen(app.store.setting("main") as View);
    const views = allViews().filter((view) => wanted.includes(view));
    const choose = (): void => {
      app.panels.embed = { controls, views };
      app.update();
    };
    const isChosen = controls === embed.controls && views.join() === embed.views.join();
    return html`<button aria-pressed=${isChosen} @click=${choose}>${name}</button>`;
  };
  return html`
    <div class="buttons">${EMBEDS.map(preset)}</div>
    <div class="preview" inert>
      <stability-explorer
        scene=${link}
        controls=${embed.controls}
        views=${ifDefined(views)}
      ></stability-explorer>
    </div>
    <details class="nested">
      <summary>Choose the controls and views</summary>
      <label class="field"
        ><span>Controls</span>
        <select @change=${chooseControls}>
          ${CONTROLS.map((choice) => html`<option .selected=${choice === embed.controls}>${choice}</option>`)}
        </select>
      </label>
      <fieldset>
        <legend>Views</legend>
        ${foreknown.views.map(({ id, label }) =>
          checkbox(label, embed.views.includes(id), (isOn) => {
            turn(id, isOn);
          }),
        )}
      </fieldset>
    </details>
    ${copyable(app, "share-frame", "Iframe, for any course site", frame, 4)}
    ${copyable(app, "share-element", "Element, where scripts are allowed", element, 4)}
  `;
}
