// Paints the work itself: runs, setups, and the hours around them.

import { sublotOf } from "../job/plan.js";
import { operationsBetween, partsOf, spansBetween } from "./lanes.js";
import { box, corner } from "./shapes.js";

const [DIMMED, RELATED] = [0.16, 0.75];
const DETAILED = 4; // pixels: narrower bars get no gap, outline or label
const NAMED = 11; // pixels: lower bars get no label

const isProminent = ({ followed, related }, operation) =>
  operation.lot === followed || related.has(operation) || related.has(operation.whole);
const dimsOthers = ({ followed, view }) => followed && view === "machines";

export function paintTrack(pen, frame, scene, track, top, height) {
  const bottom = top + height - (height > 5 ? 1 : 0);
  let painted = -Infinity;
  const prominent = [];
  pen.globalAlpha = dimsOthers(scene) ? DIMMED : 1;
  for (const bar of operationsBetween(track, frame.from, frame.to)) {
    if (bar.parts) prominent.push(...paintLoad(pen, frame, scene, bar, top, bottom));
    else if (isProminent(scene, bar)) prominent.push([bar, top, bottom, paintOperation]);
    // A bar inside a pixel that is painted already is left out: a frame costs what the screen holds, not the plan.
    else if (frame.x(bar.end) >= painted + 1 || bar.start === bar.end) {
      painted = Math.max(painted, paintOperation(pen, frame, scene, bar, top, bottom));
    }
  }
  for (const [operation, from, to, paintIt] of prominent) {
    pen.globalAlpha = operation.lot === scene.followed ? 1 : RELATED;
    paintIt(pen, frame, scene, operation, from, to);
  }
  pen.globalAlpha = 1;
}

/** One setup, and one frame around the runs. The parts that are prominent are returned, to be painted last. */
function paintLoad(pen, frame, scene, bar, top, bottom) {
  paintSetup(pen, frame, scene, bar, top, bottom);
  const prominent = [];
  for (const [part, from, to] of partsOf(bar, top, bottom)) {
    const heights = [from, to < bottom && to - from > DETAILED ? to - 1 : to];
    if (isProminent(scene, part)) prominent.push([part, ...heights, paintRun]);
    else paintRun(pen, frame, scene, part, ...heights);
  }
  const [left, right] = edges(frame, bar.start, bar.end);
  pen.strokeStyle = scene.theme.setup;
  if (right - left >= DETAILED) pen.strokeRect(left + 0.5, top + 0.5, right - left - 2, bottom - top - 1);
  return prominent;
}

export function paintSpans(pen, frame, fill, spans, top, bottom, from = frame.from, to = frame.to) {
  let painted = -Infinity;
  for (const span of spansBetween(spans, from, to)) {
    const [left, right] = edges(frame, Math.max(span.start, from), Math.min(span.end, to));
    if (right > Math.max(left, painted)) box(pen, fill, left, top, (painted = right), bottom);
  }
}

/** Painted over the bars: an operation that spans a night shows as paused. */
export function paintClosed(pen, frame, { theme }, spans, ...place) {
  pen.globalAlpha = 0.86;
  paintSpans(pen, frame, theme.closed, spans, ...place);
  pen.globalAlpha = 1;
}

/** Closed time on the bars alone. */
export function paintPauses(pen, frame, scene, track, top, bottom) {
  if (!track.owner.closed.length) return;
  for (const { setup_start, end } of operationsBetween(track, frame.from, frame.to)) {
    paintClosed(pen, frame, scene, track.owner.closed, top, bottom, setup_start, end);
  }
}

/** Work stands still on an open machine while a resource is closed, or it lacks its people. */
export function paintAbsences(pen, frame, scene, track, top, bottom) {
  for (const { absences = [] } of operationsBetween(track, frame.from, frame.to)) {
    for (const { closed, start, end } of absences) {
      if ((end - start) * frame.scale >= DETAILED) paintClosed(pen, frame, scene, closed, top, bottom, start, end);
    }
  }
}

/** Each bar's lot, in the first stretch of working time that has room for it. */
export function paintNames(pen, frame, scene, track, top, height) {
  pen.fillStyle = scene.theme.ink;
  for (const bar of operationsBetween(track, frame.from, frame.to)) {
    if ((bar.end - bar.start) * frame.scale < 16 || height / (bar.parts?.length ?? 1) < NAMED) continue;
    const [left, right] = widestStretch(frame, track, bar);
    for (const [operation, from, to] of partsOf(bar, top, top + height)) {
      if (dimsOthers(scene) && !isProminent(scene, operation)) continue;
      const name = namesOf(scene, operation).find((words) => pen.measureText(words).width <= right - left - 5);
      if (name) pen.fillText(name, left + 3, (from + to) / 2);
    }
  }
}

/** The longest first. */
function namesOf({ view, followed }, { lot, sublot, quantity, code, machine, whole }) {
  const names =
    view === "lots" || lot === followed
      ? [`#${sublot} · ${quantity}`, `#${sublot}`]
      : [lot.id + (lot.sublots.length > 1 ? ` #${sublot}` : ""), lot.id, ...(lot.id.match(/\d+/g) ?? []).slice(-1)];
  const longest = whole ? `${names[0]} · ${machine.id}` : code !== undefined && `${names[0]} · step ${code}`;
  return longest ? [longest, ...names] : names;
}

function widestStretch(frame, track, operation) {
  const [from, to] = [Math.max(operation.start, frame.from), Math.min(operation.end, frame.to)];
  const pauses = [track.owner, ...(operation.absences ?? []).filter(({ end }) => end > operation.start)]
    .flatMap(({ closed }) => spansBetween(closed, from, to))
    .sort((a, b) => a.start - b.start);
  let [best, start] = [[from, from], from];
  for (const span of [...pauses, { start: to, end: to }]) {
    if (span.start - start > best[1] - best[0]) best = [start, span.start];
    start = Math.max(start, span.end);
  }
  return edges(frame, ...best);
}

/** Returns the pixel up to which it has painted. */
function paintOperation(pen, frame, scene, operation, top, bottom) {
  paintSetup(pen, frame, scene, operation, top, bottom);
  return paintRun(pen, frame, scene, operation, top, bottom);
}

function paintSetup(pen, frame, { theme }, operation, top, bottom) {
  if (operation.during) return;
  const [left, right] = edges(frame, operation.setup_start, operation.setup_end);
  const inset = Math.floor((bottom - top) / 5);
  const fill = right - left < DETAILED ? theme.setup : theme.hatching;
  if (right > left) box(pen, fill, left, top + inset, right, bottom - inset);
  // Set up, and waiting for its parts or its people: the machine is taken.
  const [middle, [start]] = [Math.floor((top + bottom) / 2), edges(frame, operation.start, operation.end)];
  if (start > right) box(pen, operation.lot.colour, right, middle - 1, start, middle + 1);
}

/** In a resource's or a person's lane, a setup is a bar of its own, and is painted here too. */
function paintRun(pen, frame, { theme, followed }, operation, top, bottom) {
  const { lot } = operation;
  if (operation.during === "setup") {
    const [left, right] = edges(frame, operation.setup_start, operation.setup_end);
    box(pen, lot.colour, left, top, Math.max(left + 1, right), bottom);
    box(pen, theme.strokes, left, top, right, bottom);
    return right;
  }
  const [left, end] = edges(frame, operation.start, operation.end);
  const right = Math.max(left + 1, end);
  const shownRight = right - left >= DETAILED ? right - 1 : right;
  box(pen, operation.start === operation.end ? lot.edge : lot.colour, left, top, shownRight, bottom);
  if (lot === followed) {
    pen.strokeStyle = lot.edge;
    pen.strokeRect(left + 0.5, top + 0.5, Math.max(0, right - left - 1), bottom - top - 1);
  }
  // What is done after the due date is what makes a lot late, at whichever step.
  if (operation.end > lot.due && sublotOf(operation).tardiness > 0) {
    const overdue = Math.min(Math.max(left, Math.round(frame.x(lot.due))), shownRight - 1);
    box(pen, theme.late, overdue, bottom - Math.min(4, (bottom - top) / 3), shownRight, bottom);
  }
  if (lot.moved.has(operation.step))
    box(pen, theme.accent, left, top, shownRight, top + Math.min(3, (bottom - top) / 4));
  if (operation.shortOf && !operation.whole) corner(pen, theme.late, left, top, Math.min(9, bottom - top));
  return right;
}

/** Whole pixels, cut to the canvas: a far zoom puts edges millions of pixels away. */
export function edges(frame, from, to) {
  const pixel = (time) => Math.round(Math.min(Math.max(frame.x(time), -8), frame.width + 8));
  return [pixel(from), pixel(to)];
}
