// The Gantt chart: one canvas that paints what is in view, and the pointer's and the keyboard's hold on it.

import { colour } from "../lib/charts.js";
import { h, update } from "../lib/dom.js";
import { describe, thingAt } from "./hover.js";
import { lanesBetween, lanesOf } from "./lanes.js";
import { paint } from "./paint.js";
import { sheetsOf } from "./printing.js";
import { hatching } from "./shapes.js";
import { trailOf } from "./trail.js";
import { AXIS, DUE_STRIP, LABELS, Viewport } from "./viewport.js";

export const ZOOM = 1.6;
const DRAG = 4; // pixels that turn a click into a drag

export class Gantt {
  #canvas = h("canvas");
  #pen = this.#canvas.getContext("2d");
  #content = h("div", null, this.#canvas);
  #scroller = h("div", { class: "gantt", tabindex: 0, role: "group", "aria-label": "Gantt chart" }, this.#content);
  #tip = h("div", { class: "tip", role: "tooltip", hidden: true });
  #sheets = h("div", { class: "sheets" });
  #theme = themeOf(this.#pen);
  #scene = null;
  #pointer = null;
  #press = null;
  #dragging = null;
  #dragged = null;
  #isPaintDue = false;
  element = h("div", null, this.#scroller, this.#sheets, this.#tip);
  viewport = new Viewport(this.#scroller, this.#content);

  /** `onPick` is told the lot that was clicked, or null for empty space. With `dragging`, bars can be moved. */
  constructor(onPick, signal, dragging) {
    this.#dragging = dragging;
    const resizes = new ResizeObserver(() => this.#scene && this.#layOut());
    resizes.observe(this.#scroller);
    signal.addEventListener("abort", () => resizes.disconnect());
    addEventListener("beforeprint", () => this.#print(), { signal });
    addEventListener("afterprint", () => this.#sheets.replaceChildren(), { signal });
    this.#scroller.onscroll = () => this.#repaint();
    this.#scroller.addEventListener("wheel", (event) => this.#wheel(event), { passive: false });
    Object.assign(this.#canvas, {
      onpointerdown: (event) => this.#pressed(event),
      onpointermove: (event) => this.#moved(event),
      onpointerup: () => this.#release(true),
      onpointercancel: () => this.#release(false),
      onpointerleave: () => this.#point(null),
      onclick: (event) => this.#press?.isDrag || onPick(this.#thingAt(event)?.lot ?? null),
    });
  }

  show(plan, view, followed, marks) {
    const lanes = lanesOf(plan, view, followed);
    this.#scene = { plan, view, followed, marks, lanes, ...trailOf(plan, lanes, followed), theme: this.#theme };
    this.viewport.header = AXIS + (view === "machines" ? DUE_STRIP : 0);
    this.#content.style.height = `${this.viewport.header + (lanes.at(-1)?.bottom ?? 0)}px`;
    this.#layOut();
  }

  /** Does `change` to the viewport, and paints the result. */
  move(change) {
    change(this.viewport);
    this.#repaint();
  }

  /** Scrolls until the lot's lane, or its first operation, is in view. */
  reveal(lot) {
    const first = lot.operations.reduce((a, b) => (b.start < a.start ? b : a));
    const lane = this.#scene.lanes.find((lane) => (lane.lot ? lane.lot === lot : lane.machine === first.machine));
    const { top, bottom, from, to, scale } = this.viewport.frame();
    if (lane.top < top || lane.bottom > bottom) this.#scroller.scrollTop = lane.top - 32;
    if (first.start > to || lot.completion < from) this.#scroller.scrollLeft += (first.setup_start - from) * scale - 32;
  }

  #print() {
    if (this.#scene)
      this.#sheets.replaceChildren(...sheetsOf(this.#scene, this.viewport.header, extentOf(this.#scene.plan)));
  }

  #layOut() {
    const { plan } = this.#scene;
    if (!this.viewport.width) return;
    this.viewport.labels = Math.min(LABELS, Math.round(this.viewport.width / 3.6));
    this.viewport.setExtent(...extentOf(plan), plan.clock.second);
    this.#repaint();
  }

  #repaint() {
    if (this.#isPaintDue) return;
    this.#isPaintDue = true;
    requestAnimationFrame(() => {
      this.#isPaintDue = false;
      if (this.#scene && this.viewport.width) this.paint();
    });
  }

  paint() {
    const frame = this.viewport.frame();
    const [width, height] = [frame.width, frame.height].map((pixels) => Math.round(pixels * devicePixelRatio));
    if (this.#canvas.width !== width || this.#canvas.height !== height) Object.assign(this.#canvas, { width, height });
    Object.assign(this.#canvas.style, { width: `${frame.width}px`, height: `${frame.height}px` });
    this.#pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const hovered = this.#pointer && this.#thingAt(this.#pointer);
    paint(this.#pen, frame, { ...this.#scene, hovered, dragged: this.#dragged });
    this.#showTip(hovered);
  }

  #thingAt({ clientX, clientY }) {
    const { left, top } = this.#canvas.getBoundingClientRect();
    return thingAt(this.viewport.frame(), this.#scene, clientX - left, clientY - top);
  }

  #showTip(thing) {
    this.#canvas.style.cursor = this.#takeable(thing) ? "move" : thing?.lot ? "pointer" : "";
    this.#tip.hidden = !thing;
    if (!thing) return;
    update(this.#tip, describe(this.#scene.plan.clock, thing));
    const beside = (at, size, room) => `${Math.max(4, at + size + 24 > room ? at - size - 14 : at + 14)}px`;
    this.#tip.style.left = beside(this.#pointer.clientX, this.#tip.offsetWidth, innerWidth);
    this.#tip.style.top = beside(this.#pointer.clientY, this.#tip.offsetHeight, innerHeight);
  }

  #point(event) {
    this.#pointer = event;
    this.#repaint();
  }

  #pressed(event) {
    const { scrollLeft, scrollTop } = this.#scroller;
    this.#press = {
      x: event.clientX,
      y: event.clientY,
      scrollLeft,
      scrollTop,
      isDrag: false,
      taken: this.#takeable(this.#thingAt(event)),
    };
    this.#canvas.setPointerCapture(event.pointerId);
  }

  #moved(event) {
    const press = this.#press;
    if (!press || event.buttons !== 1 || event.pointerType === "touch") return this.#point(event);
    const [dx, dy] = [event.clientX - press.x, event.clientY - press.y];
    press.isDrag ||= Math.hypot(dx, dy) > DRAG;
    if (!press.isDrag) return;
    if (press.taken) this.#carry(press.taken, dx + this.#scroller.scrollLeft - press.scrollLeft, event.clientY);
    else this.#scroller.scrollTo(press.scrollLeft - dx, press.scrollTop - dy);
    this.#point(null);
  }

  #takeable(thing) {
    return thing?.operation && !thing.operation.whole && this.#dragging?.canTake(thing.operation) && thing.operation;
  }

  #carry(operation, pixels, clientY) {
    const { scale, y } = this.viewport.frame();
    const offset = clientY - this.#canvas.getBoundingClientRect().top - y(0);
    const [lane] = lanesBetween(this.#scene.lanes, offset, offset);
    this.#dragged = {
      operation,
      ...this.#dragging.place(operation, lane?.machine, operation.start + pixels / scale, 1 / scale),
    };
  }

  #release(isDropped) {
    const dragged = this.#dragged;
    this.#dragged = null;
    if (dragged && isDropped) this.#dragging.drop(dragged.operation, dragged);
    this.#repaint();
  }

  /** Ctrl and the wheel, which is also how a track pad's pinch arrives. The wheel alone scrolls. */
  #wheel(event) {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const factor = ZOOM ** Math.min(1, Math.max(-1, -event.deltaY / 50));
    this.move((viewport) => viewport.zoom(factor, event.clientX - this.#canvas.getBoundingClientRect().left));
  }
}

/** From the first work to the last, and to the due dates unless one is so far off that it would squash the work. */
function extentOf({ byUrgency, makespan, clock }) {
  const isNear = (due) => due >= -0.25 * makespan && due <= 1.25 * makespan;
  const dues = byUrgency.map((lot) => lot.due).filter(isNear);
  return [Math.min(0, ...dues), Math.max(makespan || 60 * clock.second, ...dues)];
}

function themeOf(pen) {
  const names = [
    "paper",
    "ink",
    "muted",
    "line",
    "grid",
    "closed",
    "late",
    "setup",
    "chosen",
    "ground",
    "overtime",
    "accent",
  ];
  return {
    ...Object.fromEntries(names.map((name) => [name, colour(name)])),
    hatching: hatching(pen, colour("line"), colour("setup")),
    strokes: hatching(pen, "transparent", colour("setup")),
    downtime: hatching(pen, colour("downtime"), colour("downtime-ink"), 6),
    font: `500 12px ${colour("font")}`,
    smallFont: `11px ${colour("font")}`,
    boldFont: `600 11px ${colour("font")}`,
  };
}
