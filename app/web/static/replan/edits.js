// What a planner can change before replanning. An edit is plain data, so that it can be kept, listed and undone,
// and laid again over the request of another instant.

import { amount, count, number } from "../lib/format.js";
import { latenessTerms, piecesInWords, stepNumber } from "../lib/request.js";
import { rushOrder } from "./rush.js";
import { lotIn } from "./shop.js";

const KINDS = {
  progress: {
    key: ({ lot }) => [lot],
    apply(request, { lot, steps }, times) {
      const given = lotIn(request, lot);
      given.route.forEach((step, index) => setProgress(step, steps[index], times));
      // Fixed sizes add up to the whole lot, so one that is under way cannot keep them.
      if (given.sublot_sizes && given.route.some((step) => piecesInWords(step).length))
        Object.assign(given, { max_sublots: given.sublot_sizes.length, sublot_sizes: undefined });
    },
    words: ({ lot }, _times, request) =>
      `${lot}: ${lotIn(request, lot).route.map(stepProgress).filter(Boolean).join("; ") || "not begun"}`,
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
  material: {
    key: ({ id }) => [id],
    apply(request, { id, onHand, receipts, madeGood }, times) {
      Object.assign(ownersOf(request, { list: "materials", id })[0], {
        on_hand: onHand,
        receipts: receipts.map(({ quantity, arrival }) => ({ quantity, ...times.write("arrival", arrival) })),
        lead_time: Math.max(madeGood - times.now, 0),
      });
    },
    words({ id, onHand, receipts, madeGood }, { clock }) {
      const deliveries = receipts.map(
        ({ quantity, arrival }) => `${amount(quantity)} arrive ${clock.instant(arrival)}`,
      );
      const facts = [`${amount(onHand)} on hand`, ...deliveries, `more can be here by ${clock.instant(madeGood)}`];
      return `${id}: ${facts.join("; ")}`;
    },
  },
  due: {
    key: ({ lot }) => [lot],
    apply: (request, edit, times) => setDue(lotIn(request, edit.lot), edit.due, times),
    words: ({ lot, due }, { clock }) =>
      due === undefined ? `${lot} has no due date` : `${lot} is due ${clock.due(due)}`,
  },
  importance: {
    key: ({ lot }) => [lot],
    apply: (request, { lot, terms }) => Object.assign(lotIn(request, lot), terms),
    words: ({ lot }, _times, request) => `${lot} has ${termsInWords(latenessTerms(request, lotIn(request, lot)))}`,
  },
  rush: {
    apply(request, edit, times) {
      const lots = rushOrder(request, edit);
      setDue(lots[0], edit.due, times);
      request.lots.push(...lots);
    },
    words({ id, lot, quantity, due, terms, withParts }, { clock }, request) {
      const what = `${count(quantity, "piece")} like ${lot}${withParts ? ", with its parts" : ""}`;
      return `New order ${id}: ${what}, due ${clock.due(due)}, ${termsInWords(latenessTerms(request, terms ?? {}))}`;
    },
  },
  pin: {
    key: ({ lot, step }) => [lot, step],
    apply(request, { lot, step, machine, start }, times) {
      const isPinned = machine !== undefined || start !== undefined;
      lotIn(request, lot).route[step - 1].pin = isPinned ? { machine, ...times.write("start", start) } : undefined;
    },
    words({ lot, step, machine, start }, { clock }, request) {
      const places = [
        machine !== undefined && `on ${machine}`,
        start !== undefined && `at ${clock.instant(start)}`,
      ].filter(Boolean);
      const name = stepNumber(lotIn(request, lot).route[step - 1], step - 1);
      return `${lot}, step ${name}, is ${places.length ? `pinned ${places.join(" ")}` : "not pinned"}`;
    },
  },
};

/** `request` has the edit applied. */
export const inWords = (edit, times, request) => KINDS[edit.kind].words(edit, times, request);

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

/** The edits of an order that was added go with it, and so do those of its parts. */
export function withoutEdit(edits, edit, base) {
  const request = { lots: [...base.lots] };
  return edits.filter((each) => {
    if (each === edit || (each.lot !== undefined && !lotIn(request, each.lot))) return false;
    if (each.kind === "rush") request.lots.push(...rushOrder(request, each));
    return true;
  });
}

/** The downtime, overtime and pins that the request has already, each as `{words, undo}`, which is an edit. */
export function standing(request, times) {
  const hours = ["machines", "resources", "people", "calendars"].flatMap((list) =>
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
      words: inWords({ ...undo, machine: pin.machine, start: times.read(pin, "start") }, times, request),
      undo,
    })),
  ];
}

/** What the chart shows of the edits: the pins, and the new downtime and overtime in each lane. */
export function marksOf(request, edits, now) {
  const hours = edits.filter((edit) => edit.kind === "hours");
  const isAbout = (edit, list, { id, calendar }) =>
    edit.list === "calendars"
      ? calendar !== undefined && calendar === (edit.id ?? calendar)
      : edit.list === list && edit.id === id;
  const hoursIn = (list) =>
    new Map((request[list] ?? []).map((owner) => [owner.id, hours.filter((edit) => isAbout(edit, list, owner))]));
  const pins = edits.filter((edit) => edit.kind === "pin");
  return { now, pins, machines: hoursIn("machines"), resources: hoursIn("resources"), people: hoursIn("people") };
}

/** Without an `id`, every member of the list. */
const ownersOf = (request, { list, id }) =>
  (request[list] ?? []).filter((owner) => id === undefined || owner.id === id);

const isSameInstant = (a, b) => a === b || Math.abs(a - b) < 1e-6;

function hoursInWords({ list, id, field, start, end }, clock) {
  const who = id === undefined ? "The whole shop" : list === "calendars" ? `Calendar ${id}` : id;
  const what = field === "overtime" ? "works overtime" : list === "machines" ? "is down" : "is away";
  return `${who} ${what} from ${clock.instant(start ?? 0)} ${end === undefined ? "for good" : `until ${clock.instant(end)}`}`;
}

/** The edit says all that has happened at the step. The request gains no field for what has not. */
function setProgress(step, { done, running, scrapped, arriving = [] }, times) {
  Object.assign(step, { done, running, scrapped: scrapped || undefined });
  // An empty list tells the service that the sub-lots of the old plan have arrived, so that it does not warn of them.
  if (arriving.length || step.arriving)
    step.arriving = arriving.map(({ quantity, arrival }) => ({ quantity, ...times.write("arrival", arrival) }));
}

function stepProgress(step, index) {
  const parts = piecesInWords(step);
  return parts.length > 0 && `step ${stepNumber(step, index)} has ${parts.join(" and ")}`;
}

function termsInWords({ importance, tardiness_cost, delay_cost, late_fee }) {
  const costs = [
    tardiness_cost > 0 && `${number(tardiness_cost)} a piece and hour`,
    delay_cost > 0 && `${number(delay_cost)} an hour`,
    late_fee > 0 && `${number(late_fee)} once`,
  ];
  return `importance ${number(importance)}, times a cost of lateness of ${costs.filter(Boolean).join(" + ") || "0"}`;
}

/** A day's end is written as that day, so that the lot is not early at any hour of it. */
function setDue(lot, due, times) {
  const { clock } = times;
  const isDay = due !== undefined && times.hasClock && clock.endsDay(due);
  const given = isDay ? { due_at: clock.toField(due - clock.second).slice(0, 10) } : times.write("due", due);
  Object.assign(lot, { due: undefined, due_at: undefined }, given);
}
