// Paints the work itself: runs, setups, closed time, and the path of the lot that is followed.

import { sublotOf } from "../job/plan.js";
import { closedBetween, operationsBetween } from "./lanes.js";
import { box } from "./shapes.js";

const DIMMED = 0.18;
const DETAILED = 4; // pixels: narrower bars get no gap, outline or label

export function paintTrack(pen, frame, scene, track, top, height) {
  const bottom = top + height - (height > 5 ? 1 : 0);
  let painted = -Infinity;
  const followed = [];
  pen.globalAlpha = scene.followed && scene.view === "machines" ? DIMMED : 1;
  for (const operation of operationsBetween(track, frame.from, frame.to)) {
    if (operation.lot === scene.followed) followed.push(operation);
    // A bar inside a pixel that is painted already is left out: a frame costs what the screen holds, not the plan.
    else if (frame.x(operation.end) >= painted + 1 || operation.start === operation.end) {
      painted = Math.max(painted, paintOperation(pen, frame, scene, operation, top, bottom));
    }
  }
  pen.globalAlpha = 1;
  for (const operation of followed) paintOperation(pen, frame, scene, operation, top, bottom);
}

/** Painted over the bars: an operation that spans a night shows as paused. */
export function paintClosed(pen, frame, { theme }, track, top, bottom, from = frame.from, to = frame.to) {
  pen.globalAlpha = 0.86;
  let painted = -Infinity;
  for (const span of closedBetween(track, from, to)) {
    const [left, right] = edges(frame, Math.max(span.start, from), Math.min(span.end, to));
    if (right > Math.max(left, painted)) box(pen, theme.closed, left, top, (painted = right), bottom);
  }
  pen.globalAlpha = 1;
}

/** Closed time on the bars alone. */
export function paintPauses(pen, frame, scene, track, top, bottom) {
  if (!track.closed.length) return;
  for (const { setup_start, end } of operationsBetween(track, frame.from, frame.to)) {
    paintClosed(pen, frame, scene, track, top, bottom, setup_start, end);
  }
}

/** Each bar's lot, in the first stretch of working time that has room for it. */
export function paintNames(pen, frame, { theme, followed, view }, track, middle) {
  pen.fillStyle = theme.ink;
  for (const operation of operationsBetween(track, frame.from, frame.to)) {
    if (
      (operation.end - operation.start) * frame.scale < 16 ||
      (followed && view === "machines" && operation.lot !== followed)
    )
      continue;
    const isSplit = operation.lot.sublots.length > 1;
    const names =
      view === "lots" || followed
        ? [`#${operation.sublot} · ${operation.quantity}`, `#${operation.sublot}`]
        : [
            operation.lot.id + (isSplit ? ` #${operation.sublot}` : ""),
            operation.lot.id,
            ...(operation.lot.id.match(/\d+/g) ?? []).slice(-1),
          ];
    const [left, right] = widestStretch(frame, track, operation);
    const name = names.find((words) => pen.measureText(words).width <= right - left - 5);
    if (name) pen.fillText(name, left + 3, middle);
  }
}

function widestStretch(frame, track, operation) {
  const [from, to] = [Math.max(operation.start, frame.from), Math.min(operation.end, frame.to)];
  let [best, start] = [[from, from], from];
  for (const span of [...closedBetween(track, from, to), { start: to, end: to }]) {
    if (span.start - start > best[1] - best[0]) best = [start, span.start];
    start = span.end;
  }
  return edges(frame, ...best);
}

function paintOperation(pen, frame, { theme, followed }, operation, top, bottom) {
  const { lot } = operation;
  const [setupLeft, left] = edges(frame, operation.setup_start, operation.start);
  const right = Math.max(left + 1, edges(frame, operation.start, operation.end)[1]);
  if (left > setupLeft) {
    const inset = Math.floor((bottom - top) / 5);
    box(pen, left - setupLeft < DETAILED ? theme.setup : theme.hatching, setupLeft, top + inset, left, bottom - inset);
  }
  const isDetailed = right - left >= DETAILED;
  box(
    pen,
    operation.start === operation.end ? lot.edge : lot.colour,
    left,
    top,
    isDetailed ? right - 1 : right,
    bottom,
  );
  if (lot === followed) {
    pen.strokeStyle = lot.edge;
    pen.strokeRect(left + 0.5, top + 0.5, Math.max(0, right - left - 1), bottom - top - 1);
  }
  if (operation.step === lot.steps && sublotOf(operation).tardiness > 0) {
    box(pen, theme.late, left, bottom - Math.min(3, (bottom - top) / 3), isDetailed ? right - 1 : right, bottom);
  }
  return right;
}

/** Whole pixels, cut to the canvas: a far zoom puts edges millions of pixels away. */
export function edges(frame, from, to) {
  const pixel = (time) => Math.round(Math.min(Math.max(frame.x(time), -8), frame.width + 8));
  return [pixel(from), pixel(to)];
}

/** A line from each step of a sub-lot to its next. `middleOf` gives an operation's height on the canvas. */
export function paintPath(pen, frame, lot, middleOf) {
  const ordered = lot.operations.toSorted((a, b) => a.sublot - b.sublot || a.step - b.step);
  pen.beginPath();
  ordered.forEach((operation, index) => {
    const before = ordered[index - 1];
    if (operation.step === 1 || before.end > frame.to || operation.start < frame.from) return;
    pen.moveTo(frame.x(before.end), middleOf(before));
    pen.lineTo(frame.x(operation.start), middleOf(operation));
  });
  Object.assign(pen, { strokeStyle: lot.edge, globalAlpha: 0.6 });
  pen.stroke();
  pen.globalAlpha = 1;
}
