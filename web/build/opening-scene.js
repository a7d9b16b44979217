// The opening scene as the build finds it in the module, for the page to use before that has come.

import { freshBindings } from "./bindings.js";

const CANVAS = { width: 520, height: 440, glyph: 0.55 };
const VIEWS = ["plane", "time"];
/** The background, the text and the first three methods, as in web/styles/theme.css. */
const COLOURS = ["ffffff", "1b1f27", "d55e00", "0072b2", "009e73"];

/** `picture` is SVG from the same display lists as the page's canvases. */
export async function openingScene(wasm) {
  const { bindings } = await freshBindings(wasm);
  const [background, text, ...methods] = COLOURS.map((hex) => [...Buffer.from(hex, "hex")]);
  const palette = {
    background,
    text,
    methods: [...methods, ...methods],
    font: "system-ui, sans-serif",
  };
  const session = new bindings.Session(palette);
  while (session.work(1e7));
  const plane = { window: { screen: CANVAS }, regionsAlone: false, isGrey: false };
  const pictures = VIEWS.map((view) => session.svg(view, { canvas: CANVAS, plane }, 0, palette));
  return {
    picture: `<div data-opening-scene>${pictures.join("")}</div>`,
    foreknown: {
      views: bindings.viewTable(),
      problems: bindings.problemMenu().map(({ id, name, group }) => ({ id, name, group })),
      status: session.status(),
    },
  };
}
