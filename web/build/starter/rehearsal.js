// What the page asks of the module on its first screen: to draw it, and to follow gestures.

/** The views of the opening scene. */
const VIEWS = ["plane", "motion", "time", "phase"];
const CANVAS_CALLS =
  "arc beginPath clip fill fillText lineTo moveTo restore save setLineDash stroke strokeText".split(
    " ",
  );
const PALETTE = {
  background: [255, 255, 255],
  text: [27, 31, 39],
  methods: Array(6).fill([213, 94, 0]),
};
/** As in web/element/store.ts. */
const SLICE = 1.5e5;
/** A few seconds of the page's work at rest, by when the whole module has come. */
const MOST_SLICES = 150;
const GESTURES = 4;
const MOVES = 8;

/** Marsaglia's xorshift, scaled to a range. */
function generator(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (low = 0, high = 1) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return low + ((high - low) * (state >>> 0)) / 2 ** 32;
  };
}

/** One visit to the page. `note` hears all that is shown, and is how two modules are compared. */
export function rehearse(bindings, seed, note = () => undefined) {
  const random = generator(seed);
  const context = Object.fromEntries(CANVAS_CALLS.map((name) => [name, note]));
  const glyph = random(0.45, 0.65);
  const canvases = Object.fromEntries(
    VIEWS.map((view) => {
      const [width, height] = [random(1, 2.2) ** 2 * 230, random(1, 2.6) ** 2 * 115];
      return [view, { width: Math.round(width), height: Math.round(height), glyph }];
    }),
  );
  const warmUp = new bindings.WarmUp();
  while (warmUp.advance());
  warmUp.free();
  const palette = { ...PALETTE, font: "sans-serif, ".repeat(random(1, 20)) };
  const session = new bindings.Session(palette);
  const status = {};
  const frame = () => {
    const isBusy = session.work(SLICE);
    const news = session.news();
    Object.assign(status, news);
    note(news, session.handles(canvases.plane), session.startHandle(canvases.motion));
    for (const view of VIEWS) {
      const t = status.span * Math.min(1, Math.max(0, random(-0.1, 1.1)));
      session.revisions(view, canvases[view]);
      session.paint(view, canvases[view], context);
      note(session.paintOverlay(view, canvases[view], t, context));
    }
    return isBusy;
  };
  const settle = () => {
    session.commit();
    note(session.link());
    for (let slice = 0; slice < MOST_SLICES && session.work(SLICE); slice++) if (slice < 2) frame();
    frame();
    const { width, height } = canvases.plane;
    note(session.readout(canvases.plane, random(0, width), random(0, height)));
    note(session.stepTime(random(0, status.span), random() < 0.5));
  };
  session.open("");
  session.forgetHistory();
  session.setPalette(palette);
  settle();
  for (let count = 0; count < GESTURES; count++) {
    const move = gesture(session, status, canvases, random);
    for (let step = 1; step <= MOVES; step++) {
      move(step / MOVES);
      frame();
    }
    settle();
  }
  session.free();
}

/** A function that takes a gesture to a share of its way. */
function gesture(session, status, { plane, motion }, random) {
  const [kind, reach] = [random(), random() ** 2];
  const path = (canvas, from) => {
    const [across, down] = [random(-reach, reach), random(-reach, reach)];
    return (share) => [
      from.x + share * across * canvas.width,
      from.y + share * down * canvas.height,
    ];
  };
  const start = session.startHandle(motion);
  if (kind < 0.1 && start) {
    const at = path(motion, start);
    return (share) => session.dragStart(motion, ...at(share));
  }
  if (kind < 0.25) {
    const from = { x: random(0, plane.width), y: random(0, plane.height) };
    const [at, factor] = [path(plane, from), random() < 0.5 ? 1 : random(0.75, 1.4)];
    return () => session.movePlane(plane, from.x, from.y, ...at(1 / MOVES), factor);
  }
  if (kind < 0.5) {
    const { low, high, value } = status.slider;
    const end = value + reach * (random(low, high) - value);
    return (share) => session.slide(value + share * (end - value));
  }
  const handles = session.handles(plane);
  const index = Math.floor(random(0, handles.length));
  const at = path(plane, handles[index]);
  const modifiers = { slide: random() < 0.1, free: random() < 0.1 };
  return (share) => session.dragHandle(index, plane, ...at(share), modifiers);
}
