// Paints what belongs to the lot that is followed: its way through the shop, its supplies, its waits if it is late,
// and where its steps were in the old plan.

import { usesOf } from "../job/plan.js";
import { causeInWords, isWait } from "../job/why.js";
import { edges } from "./bars.js";
import { middlesOf } from "./lanes.js";
import { box, dot, line, tag } from "./shapes.js";

const [TAGGED, TAG_LENGTH] = [3, 12]; // the longest waits are named, if they have so many pixels

/** `related`: other lots' operations that matter to this one. `middles`: the heights at which to join operations. */
export function trailOf(plan, lanes, followed) {
  if (!followed) return { related: new Set() };
  const linked = [...followed.takes.map((take) => take.supplier).filter(Boolean), ...followed.feeds];
  const ahead = (followed.delay?.causes ?? []).flatMap((cause) => inTheWay(plan, cause));
  return {
    related: new Set([...linked.flatMap((lot) => lot.operations), ...ahead]),
    middles: middlesOf(lanes, new Set([followed, ...linked])),
  };
}

function inTheWay({ machines, resources, people, lots, operations }, { kind, spans, ...cause }) {
  const machine = machines.find(({ id }) => id === cause.machine);
  const ahead = () => cause.ahead.flatMap((id) => lots.get(id)?.operations ?? []);
  // Who got a material first may have done so long before the wait, and a load comes after it.
  if (kind === "material") return ahead().filter((run) => usesOf(run).some((use) => use.material === cause.material));
  if (kind === "load") return machine.loads.find(({ number }) => number === cause.load)?.operations ?? [];
  const hasSkill = ({ id, skills }) => id === cause.skill || skills.includes(cause.skill);
  const holders = {
    machine: () => machine.operations,
    resource: () => resources.find(({ id }) => id === cause.resource).operations,
    person: () => people.filter(hasSkill).flatMap((person) => person.operations),
    fixture: () => operations.filter(({ fixture }) => fixture === cause.fixture),
  };
  const isMeanwhile = ({ setup_start, end }) => spans.some((span) => setup_start < span.end && end > span.start);
  return (holders[kind]?.().filter(isMeanwhile) ?? []).flatMap((bar) => bar.parts ?? bar);
}

export function paintTrail(pen, frame, scene) {
  const { followed, middles, theme, view } = scene;
  const join = (colour, from, to, dash) => {
    if (from.end > frame.to || to.start < frame.from) return;
    const [x, y] = [frame.x(to.start), frame.y(middles.get(to))];
    line(pen, colour, frame.x(from.end), frame.y(middles.get(from)), x, y, dash);
    if (dash) dot(pen, colour, x, y);
  };
  pen.globalAlpha = 0.6;
  for (const [from, to] of moves(followed)) join(followed.edge, from, to);
  pen.globalAlpha = 1;
  for (const [from, to] of supplies(followed)) join(from.lot.edge, from, to, [5, 3]);
  if (followed.delay) paintWaits(pen, frame, scene);
  if (view === "machines") paintOldPlaces(pen, frame, scene);
  if (view === "lots" || followed.due === undefined) return;
  const x = frame.x(followed.due);
  line(pen, followed.late > 0 ? theme.late : theme.ink, x, 0, x, frame.height, [4, 3]);
}

/** A red frame around each stretch that the last sub-lot waited, in the lane of what it waited for. */
function paintWaits(pen, frame, { followed, middles, lanes, theme, plan }) {
  const { causes, sublot } = followed.delay;
  const waits = causes.filter(isWait).sort((a, b) => b.time - a.time);
  const placed = waits.map((cause) => {
    const lane = cause.kind === "resource" && lanes.find(({ resource }) => resource?.id === cause.resource);
    const own = followed.operations.find((each) => each.sublot === sublot && each.step === cause.step);
    const y = Math.round(frame.y(lane ? (lane.top + lane.bottom) / 2 : middles.get(own)));
    return { cause, y, spans: cause.spans.map(({ start, end }) => edges(frame, start, end)) };
  });
  for (const { y, spans } of placed) {
    for (const [left, right] of spans) {
      pen.globalAlpha = 0.12;
      box(pen, theme.late, left, y - 13, right, y + 13);
      Object.assign(pen, { globalAlpha: 1, strokeStyle: theme.late });
      pen.strokeRect(left + 0.5, y - 13.5, Math.max(0, right - left - 1), 26);
    }
  }
  for (const { cause, y, spans } of placed.slice(0, TAGGED).reverse()) {
    const [left, right] = spans.reduce((a, b) => (b[1] - b[0] > a[1] - a[0] ? b : a), [0, 0]);
    if (right - left < TAG_LENGTH || right < frame.labels) continue;
    const words = `${plan.clock.length(cause.time)} ${causeInWords(cause)}`;
    tag(
      pen,
      theme.late,
      theme.paper,
      words,
      Math.max(left, frame.labels),
      y - 30 < frame.header ? y + 21 : y - 21,
      frame,
    );
  }
}

/** A hollow mark where each moved step began in the old plan, joined to where it begins now. */
function paintOldPlaces(pen, frame, { followed, middles, lanes, theme }) {
  for (const { step, old_start, old_machines } of followed.moved.values()) {
    const lane = lanes.find(({ machine }) => machine?.id === old_machines[0]);
    const [first] = followed.operations.filter((each) => each.step === step).sort((a, b) => a.start - b.start);
    if (!lane) continue;
    const [[from, to], y] = [edges(frame, old_start, first.start), frame.y((lane.top + lane.bottom) / 2)];
    line(pen, theme.accent, from, y, to, frame.y(middles.get(first)), [2, 2]);
    dot(pen, theme.accent, from, y, 5);
    dot(pen, theme.paper, from, y);
  }
}

/** Each operation of a sub-lot, with its next. */
function moves(lot) {
  const ordered = lot.operations.toSorted((a, b) => a.sublot - b.sublot || a.step - b.step);
  return ordered.slice(1).flatMap((to, index) => (ordered[index].sublot === to.sublot ? [[ordered[index], to]] : []));
}

/** Each finished sub-lot of parts, with the first run that could take it: for this lot's steps, and for its takers'. */
function supplies(lot) {
  const takes = [lot, ...lot.feeds].flatMap((taker) =>
    taker.takes.filter(({ supplier }) => supplier && (taker === lot || supplier === lot)).map((take) => [taker, take]),
  );
  return takes.flatMap(([taker, { step, supplier, lag }]) => {
    const runs = taker.operations.filter((run) => run.step === step).sort((a, b) => a.start - b.start);
    return supplier.operations
      .filter((last) => last.step === supplier.steps)
      .map((last) => [last, runs.find((run) => run.start >= last.end + lag - 1e-6)])
      .filter(([, run]) => run);
  });
}
