// Paints one frame: the lanes in view, then the axis and the labels over their edges.

import { edges, paintAbsences, paintClosed, paintNames, paintPauses, paintSpans, paintTrack } from "./bars.js";
import { lanesBetween, ownerOf, partsOf, rowsOf, sharedClosed } from "./lanes.js";
import { paintMarks } from "./marks.js";
import { box, diamond, line, text } from "./shapes.js";
import { paintTrail } from "./trail.js";
import { AXIS, LABELS } from "./viewport.js";

const TICK_GAP = 52;
const NAMED_TRACK = 14;

/** `scene` is `{plan, view, lanes, followed, related, middles, hovered, marks, dragged, theme}`. */
export function paint(pen, frame, scene) {
  const { theme } = scene;
  const lanes = lanesBetween(scene.lanes, frame.top, frame.bottom);
  const ticks = scene.plan.clock.ticks(
    frame.from,
    frame.to,
    (scene.plan.start_at ? TICK_GAP : 1.5 * TICK_GAP) / frame.scale,
  );
  Object.assign(pen, { font: theme.smallFont, textBaseline: "middle" });
  box(pen, theme.paper, 0, 0, frame.width, frame.height);
  for (const { at } of ticks.minor) line(pen, theme.grid, frame.x(at), 0, frame.x(at), frame.height);
  for (const { at } of ticks.major) line(pen, theme.line, frame.x(at), 0, frame.x(at), frame.height);
  for (const lane of lanes) paintLane(pen, frame, scene, lane);
  if (scene.followed) paintTrail(pen, frame, scene);
  if (scene.marks) paintMarks(pen, frame, scene, lanes);
  if (scene.hovered?.track) paintHovered(pen, frame, scene);
  paintAxis(pen, frame, scene, ticks);
  if (scene.view === "machines") paintDueStrip(pen, frame, scene);
  paintLabels(pen, frame, scene, lanes);
}

const trackTop = (frame, lane, index) => Math.round(frame.y(lane.tracksTop + index * lane.trackHeight));

function paintLane(pen, frame, scene, lane) {
  const [top, bottom] = [frame.y(lane.top), frame.y(lane.bottom)];
  const isThin = lane.trackHeight < NAMED_TRACK;
  const owner = ownerOf(lane);
  const rows = rowsOf(lane)
    .map(([track, top, height]) => [track, Math.round(frame.y(top)), height])
    .filter(([, y, height]) => y <= frame.height && y + height >= 0);
  const grounds = owner
    ? [[owner, top, bottom]]
    : isThin
      ? []
      : rows.map(([track, y, height]) => [track.owner, y, y + height]);
  if (!owner && isThin) paintClosed(pen, frame, scene, sharedClosed(lane), top, bottom);
  for (const [{ overtime }, ...heights] of grounds) paintSpans(pen, frame, scene.theme.overtime, overtime, ...heights);
  for (const [track, y, height] of rows) {
    paintTrack(pen, frame, scene, track, y, height);
    if (scene.plan.hasAbsences) paintAbsences(pen, frame, scene, track, y, y + height - 1);
    if (!grounds.length) paintPauses(pen, frame, scene, track, y, y + height);
  }
  for (const [{ closed, downtime }, ...heights] of grounds) {
    paintClosed(pen, frame, scene, closed, ...heights);
    paintSpans(pen, frame, scene.theme.downtime, downtime, ...heights);
  }
  for (const [track, y, height] of rows) if (height >= NAMED_TRACK) paintNames(pen, frame, scene, track, y, height);
  line(pen, lane.lot ? scene.theme.line : scene.theme.grid, 0, bottom - 1, frame.width, bottom - 1);
  if (lane.lot?.due !== undefined) paintDeadline(pen, frame, scene, lane.lot, top + 7, bottom - 2);
}

/** A lot's due date in its own lane, and a red line for as long as it is overdue. */
function paintDeadline(pen, frame, scene, lot, top, bottom) {
  const [due, completion] = edges(frame, lot.due, lot.completion);
  line(pen, lot.late > 0 ? scene.theme.late : scene.theme.ink, due, top, due, bottom);
  if (lot.late > 0) box(pen, scene.theme.late, due, bottom - 1, completion, bottom + 1);
  paintDue(pen, scene, lot, due + 0.5, top);
}

function paintDue(pen, { theme, followed, view }, lot, x, y) {
  pen.globalAlpha = view === "machines" && followed && lot !== followed ? 0.25 : 1;
  diamond(pen, lot.late > 0 ? theme.late : lot.colour, lot.late > 0 ? theme.late : lot.edge, x, y);
  pen.globalAlpha = 1;
}

function paintHovered(pen, frame, { hovered: { lane, track, bar, operation }, theme }) {
  if (!operation) return;
  const [left, right] = edges(frame, operation.setup_start, operation.end);
  const [, offset, height] = rowsOf(lane).find(([each]) => each === track);
  const y = Math.round(frame.y(offset));
  const [, top, bottom] = partsOf(bar, y, y + height).find(([part]) => part === operation);
  pen.strokeStyle = theme.ink;
  pen.strokeRect(left - 0.5, top - 0.5, Math.max(2, right - left), bottom - top);
}

function paintAxis(pen, frame, { theme }, { major, minor }) {
  box(pen, theme.paper, 0, 0, frame.width, frame.header);
  for (const { at, label } of minor) {
    const x = frame.x(at);
    line(pen, theme.line, x, AXIS - 16, x, AXIS);
    if (x >= frame.labels && x + 4 + pen.measureText(label).width <= frame.width)
      text(pen, theme.muted, label, x + 4, AXIS - 9, Infinity);
  }
  pen.font = theme.boldFont;
  major.forEach(({ at, label, short }, index) => {
    const left = Math.max(frame.x(at), frame.labels) + 5;
    const room = Math.min(frame.x(major[index + 1]?.at ?? Infinity), frame.width) - left - 4;
    line(pen, theme.line, frame.x(at), 0, frame.x(at), AXIS);
    const fitting = [label, short].find((words) => words && pen.measureText(words).width <= room);
    if (fitting) text(pen, theme.ink, fitting, left, 12, room);
  });
  for (const y of [AXIS, frame.header]) line(pen, theme.line, 0, y - 1, frame.width, y - 1);
}

function paintDueStrip(pen, frame, scene) {
  const taken = new Set();
  const lots = scene.plan.byUrgency.filter((lot) => {
    const place = Math.round(frame.x(lot.due) / 3);
    return lot.due >= frame.from && lot.due <= frame.to && !taken.has(place) && taken.add(place);
  });
  for (const lot of [...lots.reverse(), scene.followed]) {
    if (lot?.due !== undefined) paintDue(pen, scene, lot, frame.x(lot.due), (AXIS + frame.header) / 2 - 1);
  }
}

function paintLabels(pen, frame, { theme, plan, view, followed }, lanes) {
  const isNarrow = frame.labels < LABELS;
  const right = frame.labels - (isNarrow ? 0 : 10);
  box(pen, theme.paper, 0, 0, frame.labels, frame.height);
  for (const lane of lanes) {
    const middle = frame.y(lane.header ? lane.top + 15 : (lane.top + lane.bottom) / 2);
    if (lane.lot && lane.lot === followed)
      box(pen, theme.chosen, 0, frame.y(lane.top), frame.labels, frame.y(lane.bottom));
    if (lane.resource || lane.person) box(pen, theme.ground, 0, frame.y(lane.top), frame.labels, frame.y(lane.bottom));
    pen.font = theme.smallFont;
    const note = isNarrow ? "" : lane.note;
    const noteWidth = pen.measureText(note).width;
    text(pen, theme.muted, note, right - noteWidth, middle, Infinity);
    if (lane.header) {
      lane.tracks.forEach((track, index) =>
        text(pen, theme.muted, track.label, 24, trackTop(frame, lane, index) + lane.trackHeight / 2, right - 24),
      );
    }
    pen.font = theme.font;
    text(pen, lane.lot?.late > 0 ? theme.late : theme.ink, lane.label, 16, middle, right - 22 - noteWidth);
    line(pen, theme.grid, 0, frame.y(lane.bottom) - 1, frame.labels, frame.y(lane.bottom) - 1);
  }
  const firsts = [plan.resources[0], plan.people[0]].filter(Boolean);
  for (const { top } of lanes.filter((lane) => firsts.includes(ownerOf(lane)))) {
    if (frame.y(top) > frame.header) line(pen, theme.muted, 0, frame.y(top) - 1, frame.width, frame.y(top) - 1);
  }
  box(pen, theme.paper, 0, 0, frame.labels, frame.header);
  pen.font = theme.smallFont;
  text(pen, theme.muted, plan.clock.name, 16, AXIS - 9, right - 16);
  if (view === "machines") text(pen, theme.muted, "Due dates", 16, (AXIS + frame.header) / 2, right - 16);
  for (const y of [AXIS, frame.header]) line(pen, theme.line, 0, y - 1, frame.labels, y - 1);
  line(pen, theme.line, frame.labels - 1, 0, frame.labels - 1, frame.height);
}
