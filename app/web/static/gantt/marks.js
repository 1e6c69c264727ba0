// Paints a replanning over the old plan: what is past, the planner's edits, and the bar that is being dragged.

import { edges } from "./bars.js";
import { ownerOf } from "./lanes.js";
import { box, dot, line, tag } from "./shapes.js";

export function paintMarks(pen, frame, scene, lanes) {
  const { theme, marks } = scene;
  const [, now] = edges(frame, marks.now, marks.now);
  pen.globalAlpha = 0.55;
  box(pen, theme.paper, 0, 0, now, frame.height);
  pen.globalAlpha = 1;
  for (const lane of lanes) {
    const hours = marks[lane.machine ? "machines" : lane.person ? "people" : "resources"].get(ownerOf(lane)?.id);
    for (const span of hours ?? []) paintHours(pen, frame, theme, span, lane);
  }
  line(pen, theme.accent, now, 0, now, frame.height);
  for (const pin of marks.pins) paintPin(pen, frame, scene, pin);
  if (scene.dragged) paintGhost(pen, frame, scene, scene.dragged, scene.plan.clock.instant(scene.dragged.start));
}

function paintHours(pen, frame, theme, { field, start, end = Infinity }, lane) {
  const [left, right] = edges(frame, start, end);
  pen.globalAlpha = 0.8;
  box(pen, theme[field], left, frame.y(lane.top), right, frame.y(lane.bottom) - 1);
  pen.globalAlpha = 1;
}

function paintPin(pen, frame, scene, { lot, step, machine, start }) {
  const runs = scene.plan.lots.get(lot)?.operations.filter((run) => run.step === step && run.start >= scene.marks.now);
  const [operation] = (runs ?? []).sort((a, b) => a.start - b.start);
  if (!operation || (machine === undefined && start === undefined)) return;
  const target = scene.plan.machines.find(({ id }) => id === machine) ?? operation.machine;
  paintGhost(pen, frame, scene, { operation, machine: target, start: start ?? operation.start }, `Pinned: ${lot}`);
}

function paintGhost(pen, frame, { theme, lanes }, { operation, machine, start }, words) {
  const lane = lanes.find((each) => each.machine === machine || each.lot === operation.lot);
  const [left, end] = edges(frame, start, start + operation.end - operation.start);
  const [top, bottom, right] = [frame.y(lane.top) + 3, frame.y(lane.bottom) - 4, Math.max(end, left + 4)];
  pen.globalAlpha = 0.85;
  box(pen, operation.lot.colour, left, top, right, bottom);
  Object.assign(pen, { globalAlpha: 1, strokeStyle: theme.ink });
  pen.strokeRect(left + 0.5, top + 0.5, right - left - 1, bottom - top - 1);
  dot(pen, theme.ink, left, top);
  tag(pen, theme.ink, theme.paper, words, left + 5, top - 16 < frame.header ? bottom + 8 : top - 7, frame);
}
