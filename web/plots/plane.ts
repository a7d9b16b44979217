// The plane's pane: panning, zooming, and the readout under the pointer.

import { type TemplateResult, html, nothing } from "lit";
import { iconButton } from "../controls/icons.js";
import type { App } from "../element/app.js";
import { beginTyping, eigenvalueHandles } from "./handles.js";
import type { Point } from "./plot.js";

const BUTTON_ZOOM = 1.6;
/** A wheel has no end, so a pause of this many milliseconds ends its gesture. */
const WHEEL_PAUSE = 250;

class Navigation {
  /** The pointers that are down on the background. */
  private readonly pointers = new Map<number, Point>();
  private wheelTimer = 0;
  hover: Point | undefined;

  constructor(private readonly app: App) {}

  move(from: Point, to: Point, factor: number): void {
    const { canvas } = this.app.plots.plane;
    this.app.store.edit((session) => {
      session.movePlane(canvas, from.x, from.y, to.x, to.y, factor);
    });
  }

  /** Zooms about the centre, and pans by a share of the view. */
  nudge(factor: number, across = 0, down = 0): void {
    const { width, height } = this.app.plots.plane.canvas;
    this.move({ x: width / 2, y: height / 2 }, { x: width * (0.5 + across), y: height * (0.5 + down) }, factor);
    this.app.store.commit();
  }

  readonly fit = (): void => {
    this.app.store.apply((session) => {
      session.fitPlane(this.app.plots.plane.canvas);
    });
  };

  readonly onDown = (event: PointerEvent): void => {
    if (event.button !== 0 || event.target !== this.app.plots.plane.element) return;
    this.pointers.set(event.pointerId, this.app.plots.plane.locate(event));
    if (event.isTrusted) this.app.plots.plane.element.setPointerCapture(event.pointerId);
  };

  readonly onMove = (event: PointerEvent): void => {
    const { plots, options } = this.app;
    const [before, now] = [this.pointers.get(event.pointerId), plots.plane.locate(event)];
    this.hover =
      event.pointerType === "mouse" && event.buttons === 0 && event.target === plots.plane.element ? now : undefined;
    this.app.update();
    if (!before) return;
    const other = [...this.pointers].find(([id]) => id !== event.pointerId)?.[1];
    this.pointers.set(event.pointerId, now);
    if (other) {
      const middle = ({ x, y }: Point): Point => ({ x: (x + other.x) / 2, y: (y + other.y) / 2 });
      const gap = ({ x, y }: Point): number => Math.max(1, Math.hypot(x - other.x, y - other.y));
      this.move(middle(before), middle(now), gap(now) / gap(before));
    } else if (event.pointerType !== "touch" || !options.isGuest) {
      this.move(before, now, 1);
    }
  };

  readonly onUp = (event: PointerEvent): void => {
    this.hover = undefined;
    this.app.update();
    if (this.pointers.delete(event.pointerId) && this.pointers.size === 0) this.app.store.commit();
  };

  readonly onWheel = {
    passive: false,
    handleEvent: (event: WheelEvent): void => {
      if (this.app.options.isGuest && !event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      const at = this.app.plots.plane.locate(event);
      // A trackpad's pinch comes as a wheel with Ctrl, in much smaller amounts.
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30) * (event.ctrlKey ? 4 : 1);
      this.move(at, at, Math.exp(-Math.max(-160, Math.min(160, pixels)) / 450));
      clearTimeout(this.wheelTimer);
      this.wheelTimer = setTimeout(() => {
        this.app.store.commit();
      }, WHEEL_PAUSE);
    },
  };

  /** One finger scrolls a host's page, but two are a pinch on the plane. */
  readonly onTouchMove = {
    passive: false,
    handleEvent: (event: TouchEvent): void => {
      if (event.touches.length > 1 && event.cancelable) event.preventDefault();
    },
  };

  readonly onDoubleClick = (event: MouseEvent): void => {
    const { plots, root, store } = this.app;
    // The pane has captured the pointer, so the event does not say what is under it.
    const under = root.elementFromPoint(event.clientX, event.clientY);
    const { x, y } = plots.plane.locate(event);
    if (under instanceof HTMLElement && under.dataset.index) beginTyping(this.app, Number(under.dataset.index));
    else if (under === plots.plane.element)
      store.apply((session) => {
        session.addEigenvalue(plots.plane.canvas, x, y);
      });
  };

  /** On the buttons, the arrows pan. */
  readonly onKey = (event: KeyboardEvent): void => {
    const across = Number(event.key === "ArrowLeft") - Number(event.key === "ArrowRight");
    const down = Number(event.key === "ArrowUp") - Number(event.key === "ArrowDown");
    if (across === 0 && down === 0) return;
    event.preventDefault();
    this.nudge(1, across / 10, down / 10);
  };
}

const navigations = new WeakMap<App, Navigation>();

export function planePane(app: App): TemplateResult {
  const navigation = navigations.get(app) ?? new Navigation(app);
  navigations.set(app, navigation);
  return html`<div
    class="pane plane ${app.options.isGuest ? "guest" : ""}"
    @pointerdown=${navigation.onDown}
    @pointermove=${navigation.onMove}
    @pointerup=${navigation.onUp}
    @pointercancel=${navigation.onUp}
    @pointerleave=${navigation.onUp}
    @wheel=${navigation.onWheel}
    @touchmove=${navigation.onTouchMove}
    @dblclick=${navigation.onDoubleClick}
  >
    ${app.plots.plane.element} ${eigenvalueHandles(app)}
    <span id="handle-help" hidden>Arrow keys move it, finely with Alt. With Shift they change the step size. Enter types a value.</span>
    ${
      app.options.controls === "none"
        ? nothing
        : html`<div class="plane-tools" role="group" aria-label="View of the plane; arrow keys pan it" @keydown=${navigation.onKey}>
      ${iconButton("minus", "Zoom out", () => {
        navigation.nudge(1 / BUTTON_ZOOM);
      })}
      ${iconButton("plus", "Zoom in", () => {
        navigation.nudge(BUTTON_ZOOM);
      })}
      ${iconButton("fit", "Fit the view", navigation.fit)}
    </div>`
    }
    ${navigation.hover ? readout(app, navigation.hover) : nothing}
  </div>`;
}

/** It stands in the lower corner that the pointer is not in. */
function readout({ store, plots }: App, { x, y }: Point): TemplateResult {
  const { canvas } = plots.plane;
  const cells = store.read((session) => session.readout(canvas, x, y)) ?? [];
  const isAway = x < canvas.width - 230 || y < canvas.height - 60 - 9 * cells.length;
  return html`<div class="readout ${isAway ? "" : "left"}" aria-hidden="true">${cells.map((cell) => html`<span>${cell}</span>`)}</div>`;
}
