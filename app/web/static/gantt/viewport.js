// Which part of the plan is in view, and where on the canvas a time or a lane falls.
// The browser's own scroll position is the truth, so scroll bars, touch, track pads and arrow keys all just work.

export const AXIS = 40;
export const DUE_STRIP = 20;
export const LABELS = 184;
export const MARGIN = 12;
const WIDEST = 8_000_000; // pixels: every browser lays this out

/** `origin` is the time at the canvas's left edge, and `top` the height among the lanes that lies below the header. */
export function frameOf(view) {
  const { scale, origin, top, labels, header, width, height } = view;
  return {
    ...view,
    x: (time) => (time - origin) * scale,
    y: (offset) => offset - top + header,
    bottom: top + height - header,
    from: origin + labels / scale,
    to: origin + width / scale,
  };
}

export class Viewport {
  labels = 0;
  header = AXIS;
  #start = 0;
  #end = 1;
  #finest = 1;
  #scale = null; // pixels a unit of time; null while the whole plan is fitted

  constructor(scroller, content) {
    Object.assign(this, { scroller, content });
  }

  get width() {
    return this.scroller.clientWidth;
  }

  get height() {
    return this.scroller.clientHeight;
  }

  get #room() {
    return Math.max(1, this.width - this.labels - 2 * MARGIN);
  }

  get #fitted() {
    return this.#room / (this.#end - this.#start);
  }

  get scale() {
    return Math.max(this.#scale ?? 0, this.#fitted);
  }

  /** Takes a new plan's extent, and keeps looking at the same hours. */
  setExtent(start, end, finest) {
    const left = this.timeAt(this.labels);
    [this.#start, this.#end, this.#finest] = [start, end, finest];
    this.#place(this.#scale, left, this.labels);
  }

  /** The mapping of this moment, as plain numbers: reading the scroll position for each bar would be slow. */
  frame() {
    const { scale, labels, header, width, height } = this;
    return frameOf({ scale, labels, header, width, height, origin: this.timeAt(0), top: this.scroller.scrollTop });
  }

  timeAt(x) {
    return this.#start + (x + this.scroller.scrollLeft - this.labels - MARGIN) / this.scale;
  }

  zoom(factor, x = (this.labels + this.width) / 2) {
    this.#place(this.scale * factor, this.timeAt(x), x);
  }

  fit() {
    this.#place(null, this.#start, this.labels + MARGIN);
  }

  show(from, to) {
    this.#place(
      (0.9 * this.#room) / Math.max(to - from, this.#finest),
      (from + to) / 2,
      (this.labels + this.width) / 2,
    );
  }

  #place(scale, time, x) {
    const limit = Math.min(WIDEST / (this.#end - this.#start), this.#room / this.#finest);
    this.#scale = scale !== null && Math.min(scale, limit) > 1.001 * this.#fitted ? Math.min(scale, limit) : null;
    const pixels = this.labels + 2 * MARGIN + (this.#end - this.#start) * this.scale;
    this.content.style.width = this.#scale === null ? "100%" : `${pixels}px`;
    this.scroller.scrollLeft = (time - this.#start) * this.scale + this.labels + MARGIN - x;
  }
}
