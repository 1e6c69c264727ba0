// What a planner can change before replanning. An edit is plain data, so that it can be kept, listed and undone,
// and laid again over the request of another instant.

import { count, number } from "../lib/format.js";
import { rushOrder } from "./rush.js";
import { lotIn, runningUnits } from "./shop.js";

const KINDS = {
  progress: {
    key: ({ lot }) => [lot],
    apply(request, { lot, steps }) {
      lotIn(request, lot).route.forEach((step, index) => Object.assign(step, steps[index]));
    },
    words: ({ lot, steps }) => `${lot}: ${steps.map(stepProgress).filter(Boolean).join("; ") || "not begun"}`,
  },
  hours: {
    apply(request, edit, times) {
      const span = { ...times.write("start", edit.start), ...times.write("end", edit.end) };
      for (const owner of ownersOf(request, edit)) (owner[edit.field] ??= []).push(span);
    },
    words: (edit, { clock }) => hoursInWords(edit, clock),
  },
  lift: {
    apply(request, edit, times) {
      const isOther = (span) => !isSameInstant(times.read(span, "end"), edit.end);
      for (const owner of ownersOf(request, edit)) owner[edit.field] = owner[edit.field]?.filter(isOther);
    },
    words: (edit, { clock }) => `No longer: ${hoursInWords(edit, clock)}`,
  },
  due: {
    key: ({ lot }) => [lot],
    apply: (request, edit, times) => setDue(lotIn(request, edit.lot), edit.due, times),
    words: ({ lot, due }, { clock }) =>
      due === undefined ? `${lot} has no due date` : `${lot} is due ${clock.due(due)}`,
  },
  rush: {
    apply(request, edit, times) {
      const lots = rushOrder(request, edit);
      setDue(lots[0], edit.due, times);
      request.lots.push(...lots);
    },
    words: ({ id, lot, quantity, due, withParts }, { clock }) =>
      `New order ${id}: ${count(quantity, "piece")} like ${lot}${withParts ? ", with its parts" : ""}, due ${clock.due(due)}`,
  },
  pin: {
    key: ({ lot, step }) => [lot, step],
    apply(request, { lot, step, machine, start }, times) {
      const isPinned = machine !== undefined || start !== undefined;
      lotIn(request, lot).route[step - 1].pin = isPinned ? { machine, ...times.write("start", start) } : undefined;
    },
    words({ lot, step, machine, start }, { clock }) {
      const places = [
        machine !== undefined && `on ${machine}`,
        start !== undefined && `at ${clock.instant(start)}`,
      ].filter(Boolean);
      return `${lot}, step ${step}, is ${places.length ? `pinned ${places.join(" ")}` : "not pinned"}`;
    },
  },
};

export const inWords = (edit, times) => KINDS[edit.kind].words(edit, times);

export function applied(base, edits, times) {
  const request = structuredClone(base);
  for (const edit of edits) KINDS[edit.kind].apply(request, edit, times);
  return request;
}

/** A second edit of the same thing takes the place of the first. */
export function withEdit(edits, edit) {
  const keyOf = (each) => KINDS[each.kind].key && JSON.stringify([each.kind, ...KINDS[each.kind].key(each)]);
  const index = edits.findIndex((each) => keyOf(each) && keyOf(each) === keyOf(edit));
  return index < 0 ? [...edits, edit] : edits.with(index, edit);
}

/** The edits of an order that was added go with it. */
export function withoutEdit(edits, edit, base) {
  const lots = new Set(base.lots.map((lot) => lot.id));
  return edits.filter((each) => {
    if (each === edit || (each.lot !== undefined && !lots.has(each.lot))) return false;
    if (each.kind === "rush") lots.add(each.id);
    return true;
  });
}

/** The downtime, overtime and pins that the request has already, each as `{words, undo}`, which is an edit. */
export function standing(request, times) {
  const hours = ["machines", "resources", "calendars"].flatMap((list) =>
    (request[list] ?? []).flatMap(({ id, downtime = [], overtime = [] }) =>
      Object.entries({ downtime, overtime }).flatMap(([field, spans]) =>
        spans.map((span) => ({ list, id, field, start: times.read(span, "start"), end: times.read(span, "end") })),
      ),
    ),
  );
  const pins = request.lots.flatMap((lot) =>
    lot.route.flatMap(({ pin }, index) => (pin ? [[{ kind: "pin", lot: lot.id, step: index + 1 }, pin]] : [])),
  );
  return [
    ...hours
      .filter(({ end }) => !(end <= times.now))
      .map((span) => ({ words: hoursInWords(span, times.clock), undo: { kind: "lift", ...span } })),
    ...pins.map(([undo, pin]) => ({
      words: inWords({ ...undo, machine: pin.machine, start: times.read(pin, "start") }, times),
      undo,
    })),
  ];
}

/** What the chart shows of the edits: the pins, and each machine's and resource's new downtime and overtime. */
export function marksOf(request, edits, now) {
  const hours = edits.filter((edit) => edit.kind === "hours");
  const isAbout = (edit, list, { id, calendar }) =>
    edit.list === "calendars"
      ? calendar !== undefined && calendar === (edit.id ?? calendar)
      : edit.list === list && edit.id === id;
  const hoursIn = (list) =>
    new Map((request[list] ?? []).map((owner) => [owner.id, hours.filter((edit) => isAbout(edit, list, owner))]));
  const pins = edits.filter((edit) => edit.kind === "pin");
  return { now, pins, machines: hoursIn("machines"), resources: hoursIn("resources") };
}

/** Without an `id`, every member of the list. */
const ownersOf = (request, { list, id }) =>
  (request[list] ?? []).filter((owner) => id === undefined || owner.id === id);

const isSameInstant = (a, b) => a === b || Math.abs(a - b) < 1e-6;

function hoursInWords({ list, id, field, start, end }, clock) {
  const who = id === undefined ? "The whole shop" : list === "calendars" ? `Calendar ${id}` : id;
  const what = field === "overtime" ? "works overtime" : list === "resources" ? "is away" : "is down";
  return `${who} ${what} from ${clock.instant(start ?? 0)} ${end === undefined ? "for good" : `until ${clock.instant(end)}`}`;
}

function stepProgress(step, index) {
  const parts = [
    step.done > 0 && `${number(step.done)} done`,
    runningUnits(step) > 0 && `${number(runningUnits(step))} running`,
  ];
  return parts.some(Boolean) && `step ${index + 1} has ${parts.filter(Boolean).join(" and ")}`;
}

/** A day's end is written as that day, so that the lot is not early at any hour of it. */
function setDue(lot, due, times) {
  const { clock } = times;
  const isDay = due !== undefined && times.hasClock && clock.endsDay(due);
  const given = isDay ? { due_at: clock.toField(due - clock.second).slice(0, 10) } : times.write("due", due);
  Object.assign(lot, { due: undefined, due_at: undefined }, given);
}
