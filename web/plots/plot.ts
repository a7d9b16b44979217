import type { Canvas, Session, View } from "../generated/stability.js";

export interface Point {
  x: number;
  y: number;
}

/**
 * Two stacked canvases: a figure that is painted when the scene changes, under an overlay that
 * follows the playhead.
 */
export class Plot {
  readonly element = document.createElement("div");
  private readonly figure = document.createElement("canvas");
  private readonly overlay = document.createElement("canvas");
  private readonly sizes: ResizeObserver;
  private box = { width: 0, height: 0, ratio: 1 };
  private look = { scale: 1, glyph: 0.5 };
  /** What each canvas shows now. */
  private painted = { figure: "", overlay: "" };
  private description = "Plot";
  private hasBeenPainted = false;

  constructor(onResize: () => void) {
    this.element.className = "plot";
    this.element.role = "img";
    this.element.append(this.figure, this.overlay);
    this.sizes = new ResizeObserver(() => {
      this.measure();
      onResize();
    });
    this.sizes.observe(this.element);
  }

  /**
   * The room that the figure is laid out in. A projector's larger text is a smaller room, scaled
   * up.
   */
  get canvas(): Canvas {
    const { scale, glyph } = this.look;
    return { width: this.box.width / scale, height: this.box.height / scale, glyph };
  }

  get hasRoom(): boolean {
    return this.box.width > 0 && this.box.height > 0;
  }

  /** Whether it has room, and has never been painted. */
  get isBlank(): boolean {
    return this.hasRoom && !this.hasBeenPainted;
  }

  setLook(scale: number, glyph: number): void {
    this.look = { scale, glyph };
  }

  /**
   * Notes the size and the density of device pixels, which a CSS transform changes too, and forgets
   * what is painted.
   */
  measure(): void {
    const { clientWidth: width, clientHeight: height } = this.element;
    const zoom = width > 0 ? this.element.getBoundingClientRect().width / width : 1;
    this.box = {
      width,
      height,
      ratio: Math.min(4, devicePixelRatio * (Math.abs(zoom - 1) < 0.01 ? 1 : zoom)),
    };
    this.painted = { figure: "", overlay: "" };
  }

  /** Where an event happened, in the figure's own units. */
  locate({ clientX, clientY }: { clientX: number; clientY: number }): Point {
    const { left, top, width, height } = this.element.getBoundingClientRect();
    return {
      x: ((clientX - left) / width) * this.canvas.width,
      y: ((clientY - top) / height) * this.canvas.height,
    };
  }

  /** The CSS that puts an element over a point of the figure. */
  place({ x, y }: Point): string {
    return `left:${(x * this.look.scale).toFixed(2)}px;top:${(y * this.look.scale).toFixed(2)}px`;
  }

  /** Gives the canvases their pixels, which is slow the first time. */
  prepare(): void {
    if (this.hasRoom) for (const canvas of [this.figure, this.overlay]) this.cleared(canvas);
  }

  paint(session: Session, view: View, t: number): void {
    if (!this.hasRoom) return;
    const [edition, revision] = session.revisions(view, this.canvas);
    const figure = `${view} ${this.look.scale} ${edition ?? 0}`;
    const overlay = `${figure} ${revision ?? 0} ${t}`;
    const figureContext = figure === this.painted.figure ? null : this.cleared(this.figure);
    if (figureContext) session.paint(view, this.canvas, figureContext);
    const overlayContext = overlay === this.painted.overlay ? null : this.cleared(this.overlay);
    if (overlayContext)
      this.description = session.paintOverlay(view, this.canvas, t, overlayContext);
    this.painted = { figure, overlay };
    this.hasBeenPainted = true;
  }

  /** Gives the picture its words. This touches the document, so it comes after all the painting. */
  describe(): void {
    if (this.description !== this.element.ariaLabel) this.element.ariaLabel = this.description;
  }

  dispose(): void {
    this.sizes.disconnect();
    // The pixels are freed now, rather than whenever the collector comes.
    this.figure.width = this.overlay.width = 0;
  }

  private cleared(canvas: HTMLCanvasElement): CanvasRenderingContext2D | null {
    const [width, height] = [
      Math.round(this.box.width * this.box.ratio),
      Math.round(this.box.height * this.box.ratio),
    ];
    if (canvas.width !== width || canvas.height !== height)
      Object.assign(canvas, { width, height });
    const context = canvas.getContext("2d");
    context?.setTransform(width / this.canvas.width, 0, 0, height / this.canvas.height, 0, 0);
    context?.clearRect(0, 0, this.canvas.width, this.canvas.height);
    return context;
  }
}
