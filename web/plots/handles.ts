// The dots that can be moved: by mouse, touch and keys, all through one function.

import { type TemplateResult, html, nothing } from "lit-html";
import { field } from "../controls/field.js";
import type { Uses } from "../element/context.js";
import type { Handle, Modifiers, Session } from "../generated/stability.js";
import type { Plot, Point } from "./plot.js";

type Needs = Uses<
  | "arrangement"
  | "root"
  | "store"
  | "playhead"
  | "panels"
  | "handles"
  | "plots"
  | "update"
  | "flush"
>;

type Move = (session: Session, to: Point, modifiers: Modifiers) => void;

/**
 * Pixels for each press. It is more than the pull of an axis, so that a snapped handle can leave.
 */
const KEY_STEP = 8;
const ARROWS: Record<string, Point | undefined> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** The handles on which an arrow key is down. */
const movedByKeys = new WeakSet<EventTarget>();

/**
 * Follows the pointer from `down` until it lets go. `offset` keeps the handle from jumping to a
 * fingertip's centre.
 */
function follow(
  app: Uses<"store">,
  plot: Plot,
  down: PointerEvent,
  offset: Point,
  move: Move,
): void {
  const target = down.currentTarget;
  if (down.button !== 0 || !(target instanceof HTMLElement)) return;
  const gesture = new AbortController();
  const { signal } = gesture;
  const moved = (event: PointerEvent): void => {
    if (event.pointerId !== down.pointerId) return;
    const { x, y } = plot.locate(event);
    app.store.edit((session) => {
      move(
        session,
        { x: x + offset.x, y: y + offset.y },
        { slide: event.shiftKey, free: event.altKey },
      );
    });
  };
  const ended = (event: PointerEvent): void => {
    if (event.pointerId !== down.pointerId) return;
    gesture.abort();
    app.store.commit();
  };
  down.stopPropagation();
  // The pane holds the capture, since the handle itself goes when a pair becomes one real
  // eigenvalue.
  const pane = plot.element.parentElement ?? target;
  if (down.isTrusted) pane.setPointerCapture(down.pointerId);
  pane.addEventListener("pointermove", moved, { signal });
  for (const type of ["pointerup", "pointercancel"] as const)
    pane.addEventListener(type, ended, { signal });
}

/** The listeners that make an element move `handle`. */
function movable(app: Uses<"store">, plot: Plot, current: () => Handle | undefined, move: Move) {
  return {
    down: (event: PointerEvent): void => {
      const [handle, pointer] = [current(), plot.locate(event)];
      if (handle)
        follow(app, plot, event, { x: handle.x - pointer.x, y: handle.y - pointer.y }, move);
    },
    key: (event: KeyboardEvent): void => {
      const [handle, arrow] = [current(), ARROWS[event.key]];
      if (!handle || !arrow || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      if (event.currentTarget) movedByKeys.add(event.currentTarget);
      const step = event.altKey ? 1 : KEY_STEP;
      const to = { x: handle.x + step * arrow.x, y: handle.y + step * arrow.y };
      app.store.edit((session) => {
        move(session, to, { slide: event.shiftKey, free: event.altKey });
      });
    },
    end: (event: Event): void => {
      if (event instanceof KeyboardEvent && !ARROWS[event.key]) return;
      // The focus may be leaving for a control whose own gesture has already begun.
      if (event.currentTarget && movedByKeys.delete(event.currentTarget)) app.store.commit();
    },
  };
}

export function eigenvalueHandles(app: Needs): TemplateResult {
  const { store, plots } = app;
  const plot = plots.plane;
  const all = (): Handle[] =>
    (plot.hasRoom ? store.read((session) => session.handles(plot.canvas)) : undefined) ?? [];
  const handles = all();
  const [first] = handles;
  const typed = app.handles.typed === undefined ? undefined : handles[app.handles.typed];
  const wantsHint =
    app.panels.open !== "diagnosis" &&
    first &&
    store.status.hint !== "" &&
    !app.handles.hasMoved &&
    app.arrangement.main === "plane" &&
    !store.setting("plane") &&
    !store.status.lesson &&
    first.bearing === undefined;
  const isLeft = first !== undefined && first.x > plot.canvas.width - 150;
  return html`
    ${handles.map((handle, index) => eigenvalueHandle(app, handle, index, () => all()[index]))}
    ${wantsHint ? html`<span class="hint ${isLeft ? "left" : ""}" aria-hidden="true" .style=${plot.place(first)}>${store.status.hint}</span>` : nothing}
    ${typed ? typingBox(app, typed, app.handles.typed ?? 0) : nothing}
  `;
}

function eigenvalueHandle(
  app: Needs,
  handle: Handle,
  index: number,
  current: () => Handle | undefined,
): TemplateResult {
  const plot = app.plots.plane;
  const listeners = movable(app, plot, current, (session, { x, y }, modifiers) => {
    app.handles.hasMoved = true;
    session.dragHandle(index, plot.canvas, x, y, modifiers);
  });
  const onKey = (event: KeyboardEvent): void => {
    if (event.key === "Enter" || event.key === " ") {
      event.preventDefault();
      beginTyping(app, index);
    } else if (event.key === "Delete" || event.key === "Backspace") {
      app.store.apply((session) => {
        session.removeEigenvalue(index);
      });
    } else {
      listeners.key(event);
    }
  };
  const isOut = handle.bearing !== undefined;
  const side = `${handle.x < 110 ? "from-left" : ""} ${handle.x > plot.canvas.width - 110 ? "from-right" : ""} ${handle.y < 90 ? "below" : ""}`;
  return html`<button
    part="eigenvalue"
    class="handle ${isOut ? "out" : ""} ${side}"
    data-index=${index}
    aria-roledescription="movable point"
    aria-label="Eigenvalue ${index + 1}: ${handle.label}${isOut ? ", out of view" : ""}"
    aria-describedby="handle-help"
    .style=${`${plot.place(handle)};--bearing:${handle.bearing ?? 0}deg`}
    @pointerdown=${listeners.down}
    @keydown=${onKey}
    @keyup=${listeners.end}
    @blur=${listeners.end}
  >
    <span class="value" aria-hidden="true"
      >${handle.label}${app.store.status.change ? app.store.status.change.split(", ").map((change) => html`<small>${change}</small>`) : nothing}</span
    >
  </button>`;
}

/** Opens a field beside handle `index`, or goes to the step size if only that moves it. */
export function beginTyping(app: Needs, index: number): void {
  const handle = app.store.read((session) => session.handles(app.plots.plane.canvas)[index]);
  app.handles.typed = handle?.text ? index : undefined;
  app.store.drafts.delete("typed-handle");
  app.update();
  app.flush();
  app.root
    .querySelector<HTMLInputElement>(handle?.text ? "#typed-handle" : "#main-value")
    ?.select();
  app.root.querySelector<HTMLInputElement>(handle?.text ? "#typed-handle" : "#main-value")?.focus();
}

function typingBox(app: Needs, handle: Handle, index: number): TemplateResult {
  const plot = app.plots.plane;
  const close = (): void => {
    app.handles.typed = undefined;
    app.update();
  };
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== "Escape" && (event.key !== "Enter" || app.store.drafts.has("typed-handle")))
      return;
    event.preventDefault();
    event.stopPropagation();
    app.root.querySelector<HTMLElement>(`.handle[data-index="${index}"]`)?.focus();
    close();
  };
  const at = {
    x: Math.max(100, Math.min(plot.canvas.width - 100, handle.x)),
    y: handle.y + (handle.y > plot.canvas.height - 70 ? -36 : 36),
  };
  return html`<div
    class="typing"
    .style=${plot.place(at)}
    @keydown=${onKey}
    @focusout=${() => {
      if (!app.store.drafts.has("typed-handle")) close();
    }}
  >
    ${field(app, {
      id: "typed-handle",
      label: "λ",
      name: "Eigenvalue λ",
      value: handle.text,
      apply: (session, text) => {
        session.typeEigenvalue(index, text);
      },
    })}
  </div>`;
}

/** The handle on the initial state. With a mouse, the swinging bob can be caught too. */
export function startHandle(
  app: Uses<"store" | "playhead" | "plots">,
): TemplateResult | typeof nothing {
  const plot = app.plots.motion;
  const current = (): Handle | undefined =>
    plot.hasRoom ? app.store.read((session) => session.startHandle(plot.canvas)) : undefined;
  const handle = current();
  if (!handle) return nothing;
  const move: Move = (session, { x, y }) => {
    app.playhead.share = 0;
    session.dragStart(plot.canvas, x, y);
  };
  const listeners = movable(app, plot, current, move);
  return html`<div
      class="catcher"
      @pointerdown=${(event: PointerEvent) => {
        if (event.pointerType === "mouse") follow(app, plot, event, { x: 0, y: 0 }, move);
      }}
    ></div>
    <button
      class="handle start from-left"
      aria-roledescription="movable point"
      aria-label="Start: ${handle.label}"
      .style=${plot.place(handle)}
      @pointerdown=${listeners.down}
      @keydown=${listeners.key}
      @keyup=${listeners.end}
      @blur=${listeners.end}
    >
      <span class="value" aria-hidden="true">${handle.label}</span>
    </button>`;
}
