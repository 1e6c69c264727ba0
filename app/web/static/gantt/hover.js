// What lies under the pointer, and the words that describe it.

import { fillInWords } from "../job/loads.js";
import { staffOf, timeAtWork } from "../job/people.js";
import {
  hasImportance,
  splitOf,
  stepName,
  sublotOf,
  swatch,
  takeInWords,
  timing,
  useInWords,
  usesOf,
} from "../job/plan.js";
import { reasonOf } from "../job/why.js";
import { h } from "../lib/dom.js";
import { count, money, number, percent, some } from "../lib/format.js";
import { lanesBetween, operationsBetween, partsOf, rowsOf, spansBetween } from "./lanes.js";
import { AXIS } from "./viewport.js";

const SLACK = 3; // pixels by which the pointer may miss a thin bar
const LISTED = 8;
const HOURS = { downtime: "is down", overtime: "works overtime", closed: "is closed" };
const PERSONS_HOURS = { downtime: "is away", overtime: "works overtime", closed: "is off shift" };

/**
 * One of `{lot, operation, bar, lane, track}`, `{hours, span, owner, lane}`, `{lot, due}`, `{lot}`, `{machine}`,
 * `{resource}` and `{person}`; or null.
 */
export function thingAt(frame, { plan, lanes }, x, y) {
  if (y < AXIS || x >= frame.width || y >= frame.height) return null;
  const time = frame.from + (x - frame.labels) / frame.scale;
  const isDueHere = (lot) => x >= frame.labels && Math.abs(lot.due - time) * frame.scale <= 2 * SLACK;
  if (y < frame.header) {
    const due = plan.byUrgency.filter(isDueHere);
    return due.length ? { lot: due[0], due } : null;
  }
  const offset = y - frame.y(0);
  const [lane] = lanesBetween(lanes, offset, offset);
  if (!lane) return null;
  if (x < frame.labels) return { lot: lane.lot, machine: lane.machine, resource: lane.resource, person: lane.person };
  const index = Math.min(Math.max(Math.floor((offset - lane.tracksTop) / lane.trackHeight), 0), lane.tracks.length - 1);
  const rows = rowsOf(lane).filter(([track], at) => at === index || track === lane.across);
  const rowWithin = (pixels) => rows.find(([track]) => nearest(track, time, pixels / frame.scale));
  const [track, top, height] = rowWithin(0) ?? rowWithin(SLACK) ?? rows[0];
  const bar = nearest(track, time, SLACK / frame.scale);
  const hours = Object.keys(HOURS).find((kind) => spansBetween(track.owner[kind], time, time).length);
  if (bar) {
    const parts = partsOf(bar, top, top + height);
    const [operation] = parts.find(([, , bottom]) => offset < bottom) ?? parts.at(-1);
    return { lot: operation.lot, operation, bar, lane, track };
  }
  if (lane.lot && isDueHere(lane.lot)) return { lot: lane.lot };
  return hours ? { hours, span: spansBetween(track.owner[hours], time, time)[0], owner: track.owner, lane } : null;
}

function nearest(track, time, slack) {
  // One of no length wins within the slack: it may lie inside another, and could never be pointed at otherwise.
  const distance = ({ setup_start, end }) =>
    setup_start === end ? Math.abs(time - end) - slack : Math.max(setup_start - time, time - end, 0);
  return operationsBetween(track, time - slack, time + slack)
    .filter((operation) => operation.end >= time - slack)
    .sort((a, b) => distance(a) - distance(b))[0];
}

export function describe(clock, thing) {
  if (thing.operation) return describeOperation(clock, thing.operation.whole ?? thing.operation, thing);
  if (thing.due?.length > 1) return describeDue(clock, thing.due);
  if (thing.lot) return describeLot(clock, thing.lot);
  if (thing.machine) return describeMachine(clock, thing.machine);
  if (thing.resource) return describeResource(thing.resource);
  if (thing.person) return describePerson(clock, thing.person);
  const { start, end } = thing.span;
  return sheet(`${thing.owner.id} ${(thing.lane.person ? PERSONS_HOURS : HOURS)[thing.hours]}`, [
    ["From", clock.instant(start)],
    ["Until", clock.instant(end)],
  ]);
}

function describeOperation(clock, operation, { operation: bar, lane }) {
  const { lot, load } = operation;
  const { setup_time, setup_start } = load?.operations[0] ?? operation;
  const moved = lot.moved.get(operation.step);
  return sheet(
    [swatch(lot), lot.id],
    [
      ["Sub-lot", `${operation.sublot} of ${lot.sublots.length} · ${count(operation.quantity, "piece")}`],
      ["Step", stepInRoute(operation)],
      ["Machine", operation.machine.id],
      lane.resource && ["Holds", `${number(bar.amount)} of ${lane.resource.id}, for its ${bar.during}`],
      ...(load ? loadRows(operation) : []),
      ...lot.takes
        .filter(({ step }) => step === operation.step)
        .map((take) => ["Takes", `${takeInWords(take)} ${take.from_lot}`]),
      ...usesOf(operation)
        .slice(0, LISTED)
        .map((use) => ["Uses", useInWords(use)]),
      operation.shortOf && ["Short of", h("span", { class: "late" }, some(operation.shortOf, LISTED))],
      operation.fixture !== undefined && ["Fixture", operation.fixture],
      setup_time > 0 && ["Setup", `${clock.length(setup_time)}, from ${clock.instant(setup_start)}`],
      moved && ["Moved from", `${clock.instant(moved.old_start)}, on ${moved.old_machines.join(", ")}`],
      ["Start", clock.instant(operation.start)],
      ["End", clock.instant(operation.end)],
      ...(lane.person ? ownWorkRows(clock, lane.person, bar) : staffRows(clock, staffOf(operation))),
      lot.due !== undefined && ["Due", clock.due(lot.due)],
      ["Delivery", timing(clock, lot, sublotOf(operation))],
      ...lateness(lot),
    ],
  );
}

function loadRows(operation) {
  const { number, operations, room, size } = operation.load;
  const others = operations.filter((each) => each !== operation).map(({ lot, sublot }) => `${lot.id} #${sublot}`);
  return [
    [`Load ${number}`, fillInWords(operations.length, room, size)],
    others.length > 0 && ["With", some(others, LISTED)],
  ];
}

const stretchInWords = (clock, start, end) => `${clock.length(end - start)} from ${clock.instant(start)}`;

function staffRows(clock, staff) {
  const row = ({ person, during, start, end }) => [
    during === "setup" ? "Set up by" : "Run by",
    `${person}, ${stretchInWords(clock, start, end)}`,
  ];
  const rest = staff.length - LISTED;
  return [...staff.slice(0, LISTED).map(row), rest > 0 && ["", `and ${count(rest, "more turn")}`]];
}

const ownWorkRows = (clock, person, { during, skill, amount, setup_start, end }) => [
  [during === "setup" ? "Set up by" : "Run by", `${person.id}, ${stretchInWords(clock, setup_start, end)}`],
  skill !== person.id && ["Skill", skill],
  amount < 1 && ["Attention", percent(amount)],
];

function stepInRoute(operation) {
  const place = `${operation.step} of ${operation.lot.steps}`;
  return operation.code === undefined ? stepName({ ...operation, step: place }) : `${stepName(operation)} (${place})`;
}

const lateness = (lot) => [
  hasImportance(lot) && ["Importance", number(lot.terms.importance)],
  lot.late > 0 && ["Cost of lateness", `${money(lot.costs.tardiness)} for the order`],
];

function describeLot(clock, lot) {
  return sheet(
    [swatch(lot), lot.id],
    [
      ["Quantity", number(lot.quantity)],
      ["Sub-lots", splitOf(lot)],
      lot.due !== undefined && ["Due", clock.due(lot.due)],
      ["Complete", clock.instant(lot.completion)],
      ["Delivery", timing(clock, lot)],
      ...lateness(lot),
      lot.delay && ["Why", reasonOf(lot.delay)],
    ],
  );
}

function describeDue(clock, lots) {
  const rows = lots.slice(0, LISTED).map((lot) => [
    [swatch(lot), lot.id],
    [clock.due(lot.due), " · ", timing(clock, lot)],
  ]);
  return sheet(`${count(lots.length, "lot")} due`, [
    ...rows,
    lots.length > LISTED && [`and ${number(lots.length - LISTED)} more`, ""],
  ]);
}

function describeMachine(clock, machine) {
  return sheet(machine.id, [
    machine.unlimited ? ["Capacity", "unlimited"] : ["Utilisation", percent(machine.utilisation)],
    ["Running", clock.length(machine.run_time)],
    machine.load_size && ["Loads", `${number(machine.loads.length)}, with room for ${number(machine.load_size)} each`],
    ["Setups", `${number(machine.setups)} · ${clock.length(machine.setup_time)} · cost ${money(machine.setup_cost)}`],
  ]);
}

function describeResource(resource) {
  return sheet(resource.id, [
    ["Capacity", number(resource.capacity)],
    ["Utilisation", percent(resource.utilisation)],
  ]);
}

function describePerson(clock, person) {
  return sheet(person.id, [
    person.skills.length > 0 && ["Skills", some(person.skills, 2 * LISTED)],
    ["Utilisation", percent(person.utilisation)],
    ["At work", clock.length(timeAtWork(person))],
  ]);
}

function sheet(title, rows) {
  const entries = rows.filter(Boolean).map(([name, value]) => [h("dt", null, name), h("dd", null, value)]);
  return [h("strong", null, title), h("dl", null, entries)];
}
