// A schedule, indexed for the page: each lot with its colour, its lateness, its operations and its supplies.

import { clockOf } from "../lib/clock.js";
import { h } from "../lib/dom.js";
import { amount } from "../lib/format.js";
import { button } from "../lib/parts.js";
import { latenessTerms, scrappedUnits } from "../lib/request.js";
import { gatherLoads } from "./loads.js";
import { pausesOf } from "./people.js";

const GOLDEN_ANGLE = 137.508;
const NO_LANES = { machines: [], resources: [], takes: [] };

/**
 * `lanes`, `delays`, `changes` and `request` are the answers of those routes, which only a finished plan has. `oldJob`
 * is the job that the changes are against, unless that has been deleted.
 */
export function planOf(schedule, { lanes = NO_LANES, delays, changes, oldJob, request } = {}) {
  const lots = new Map(schedule.lots.map((lot, index) => [lot.id, describeLot(lot, index)]));
  const machines = new Map(
    schedule.machines.map((machine) => [machine.id, { downtime: [], overtime: [], ...machine, operations: [] }]),
  );
  const operations = schedule.operations.map((operation) => ({
    setup_end: operation.start,
    ...operation,
    lot: lots.get(operation.lot),
    machine: machines.get(operation.machine),
  }));
  for (const operation of operations) {
    operation.lot.operations.push(operation);
    operation.machine.operations.push(operation);
    operation.lot.steps = Math.max(operation.lot.steps, operation.step);
    if (operation.code !== undefined) operation.lot.codes.set(operation.step, operation.code);
  }
  for (const given of request?.lots ?? []) {
    const lot = lots.get(given.id);
    const { route, makes } = given;
    if (lot) Object.assign(lot, { route, makes, terms: latenessTerms(request, given), scrapped: scrappedUnits(route) });
  }
  for (const machine of lanes.machines) Object.assign(machines.get(machine.id), machine);
  machines.forEach(gatherLoads);
  for (const each of operations) if (each.staff) addAbsence(each, pausesOf(each.staff), each.setup_start, each.end);
  for (const take of lanes.takes) {
    lots.get(take.lot)?.takes.push({ ...take, supplier: lots.get(take.from_lot) });
    if (lots.has(take.lot)) lots.get(take.from_lot)?.feeds.add(lots.get(take.lot));
  }
  for (const delay of delays?.items ?? []) lots.get(delay.lot).delay = delay;
  for (const step of changes?.moved ?? []) lots.get(step.lot).moved.set(step.step, step);
  const find = finderOf(operations);
  return {
    ...schedule,
    clock: clockOf(schedule),
    lots,
    byUrgency: [...lots.values()].sort((a, b) => b.late - a.late || a.completion - b.completion),
    dated: schedule.lots.filter((lot) => lot.due !== undefined).length,
    machines: [...machines.values()],
    resources: lanes.resources.map((resource) => describeResource(resource, find)),
    people: (lanes.people ?? []).map((person) => ({
      ...person,
      operations: person.assignments.map((assignment) => cut(find(assignment), assignment)),
    })),
    shortages: describeShortages(schedule.shortages ?? [], lanes.short_runs ?? [], find),
    hasAbsences: operations.some((operation) => operation.absences),
    operations,
    changes,
    oldJob,
  };
}

function describeLot(lot, index) {
  // Neighbours in the request get far-apart hues, all light enough to carry dark text, and none the red of lateness.
  const hue = 50 + (((200 + index * GOLDEN_ANGLE) % 360) * 310) / 360;
  const lightness = [0.76, 0.84, 0.69][index % 3];
  return {
    ...lot,
    colour: `oklch(${lightness} 0.105 ${hue})`,
    edge: `oklch(${lightness - 0.3} 0.1 ${hue})`,
    late: Math.max(...lot.sublots.map((sublot) => sublot.tardiness)),
    early: Math.max(...lot.sublots.map((sublot) => sublot.earliness)),
    steps: 0,
    codes: new Map(),
    operations: [],
    takes: [],
    feeds: new Set(),
    moved: new Map(),
  };
}

/** Finds the operation that a hold, an assignment or a short run is about. */
function finderOf(operations) {
  const keyOf = (lot, { sublot, step }) => `${sublot} ${step} ${lot}`;
  let byKey = null;
  return (entry) =>
    (byKey ??= new Map(operations.map((each) => [keyOf(each.lot.id, each), each]))).get(keyOf(entry.lot, entry));
}

/** An operation pauses while one of its resources or people is away: `closed` says when, between these instants. */
function addAbsence(operation, closed, start, end) {
  if (!closed.length) return;
  for (const each of operation.load?.operations ?? [operation]) {
    if (end > each.setup_start) (each.absences ??= []).push({ closed, start: Math.max(start, each.setup_start), end });
  }
}

/**
 * A bar for a resource's or a person's lane: the operation, cut to the time in which it has them. `whole` is the uncut
 * one. A load's bar has `parts`, one for each of its operations.
 */
function cut(whole, { during, amount: share, skill, start, end }) {
  const between = during === "setup" ? end : start;
  const times = { setup_start: start, setup_end: between, start: between, end };
  const barOf = (each) => ({ ...each, absences: undefined, whole: each, during, amount: share, skill, ...times });
  return { ...barOf(whole), parts: whole.load?.operations.map(barOf) };
}

function describeResource(resource, find) {
  for (const hold of resource.holds) addAbsence(find(hold), resource.closed, hold.start, hold.end);
  return { ...resource, operations: resource.holds.map((hold) => cut(find(hold), hold)) };
}

/** Each gains the `lots` that count on it, and their operations gain `shortOf`. */
function describeShortages(shortages, runs, find) {
  const byMaterial = new Map(shortages.map((shortage) => [shortage.material, { ...shortage, lots: new Set() }]));
  for (const run of runs) {
    const operation = find(run);
    (operation.shortOf ??= []).push(run.material);
    byMaterial.get(run.material).lots.add(operation.lot);
  }
  return [...byMaterial.values()];
}

export const sublotOf = (operation) => operation.lot.sublots[operation.sublot - 1];

export const swatch = (lot) => h("i", { class: "swatch", style: `background:${lot.colour}` });

export const lotButton = (lot, onFollow) =>
  button([swatch(lot), lot.id], () => onFollow(lot), { class: "link", title: "Follow this lot on the chart" });

/** A step goes by the ERP's code for it, if it has one. */
export const stepName = ({ step, code, name }) => (code ?? step) + (name ? ` · ${name}` : "");

/** Whether a lot's lateness weighs more or less than its rates say. Unknown until the request has been fetched. */
export const hasImportance = (lot) => (lot.terms?.importance ?? 1) !== 1;

/** How a lot or a sub-lot stands against its due date, at its worst. */
export function timing(clock, lot, sublot) {
  const [late, early] = sublot ? [sublot.tardiness, sublot.earliness] : [lot.late, lot.early];
  if (lot.due === undefined) return h("span", { class: "muted" }, "no due date");
  if (late > 0) return h("span", { class: "late" }, `${clock.length(late)} late`);
  return early > 0
    ? h("span", { class: "muted" }, `${sublot || lot.sublots.length < 2 ? "" : "up to "}${clock.length(early)} early`)
    : h("span", { class: "good" }, "on time");
}

/** "2 × 5 + 7": two sub-lots of 5 and one of 7. */
export function splitOf(lot) {
  const counts = new Map();
  for (const { quantity } of lot.sublots) counts.set(quantity, (counts.get(quantity) ?? 0) + 1);
  return [...counts].map(([size, times]) => (times > 1 ? `${times} × ` : "") + size.toLocaleString()).join(" + ");
}

/** "2 a piece from" or "all of": how a step takes from another lot. */
export const takeInWords = ({ per_unit }) =>
  per_unit === undefined ? "all of" : `${per_unit.toLocaleString()} a piece from`;

/** What the request says that an operation's step takes of each material. Empty until it has been fetched. */
export const usesOf = ({ lot, step }) => lot.route?.[step - 1].uses ?? [];

export const useInWords = ({ material, per_unit }) => `${amount(per_unit)} × ${material} a piece`;
