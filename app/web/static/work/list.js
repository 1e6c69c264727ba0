// One machine's, resource's or person's work list: a table by day, whose head repeats on every printed page.

import { fillInWords } from "../job/loads.js";
import { crewOf, crewsInWords } from "../job/people.js";
import { stepName } from "../job/plan.js";
import { h } from "../lib/dom.js";
import { amount, duration, number, sum, UNITS } from "../lib/format.js";

const UPRIGHT = 3; // so many of the planner's own columns fit on an upright page
const SHORT_NAME = 20; // letters: a longer name may have to break to fit the page
const TASKS = { setup: "Set up", run: "Run", both: "Set up and run" };
const PARTS = { first: "first part", middle: "middle part", last: "last part" };

const dateWriter = (options) => {
  const { format } = new Intl.DateTimeFormat(undefined, { timeZone: "UTC", ...options });
  return (day) => format(new Date(`${day}T00:00Z`));
};
const longDate = dateWriter({ dateStyle: "full" });
export const shortDate = dateWriter({ weekday: "short", day: "numeric", month: "short" });

/** `lists` is the whole answer; `source` says which plan this is, so that a stale sheet can be told on the floor. */
export function workList(lists, list, source) {
  const { id, days, load_size } = list;
  const [own, time, [unit]] = [ownColumns(lists), timeWriter(lists.time_unit), UNITS[lists.time_unit]];
  const columns = [...planColumns(list, time, unit), ...own, ["Done", () => h("i", { class: "tick" }), "printed"]];
  const across = (tag, properties, ...content) => h(tag, { colspan: columns.length, ...properties }, content);
  const head = h(
    "thead",
    null,
    h("tr", null, across("td", { class: "whose" }, h("h2", null, id), h("span", { class: "muted" }, source))),
    h(
      "tr",
      null,
      columns.map(([title, , kind]) => h("th", { class: kind, scope: "col" }, title)),
    ),
  );
  const row = (item, day) =>
    h(
      "tr",
      null,
      columns.map(([title, cellOf, kind]) => h("td", { class: kind, "data-title": title }, cellOf(item, day))),
    );
  // An operation of no length is in no load, and stands alone.
  const byLoad = (items, day) =>
    [...Map.groupBy(items, (item) => item.load ?? item).values()].map((together) => [
      together[0].load && h("tr", { class: "load" }, across("td", null, loadHeading(together, list, time, unit, day))),
      together.map((item) => row(item, day)),
    ]);
  const bodies = days.map(({ day, items }) =>
    h(
      "tbody",
      null,
      day && h("tr", { class: "day" }, across("th", { scope: "rowgroup" }, longDate(day))),
      load_size ? byLoad(items, day) : items.map((item) => row(item, day)),
    ),
  );
  const properties = {
    class: `card work ${own.length <= UPRIGHT ? "upright" : ""}`,
    "aria-label": `Work list of ${id}`,
  };
  return h("section", properties, h("div", { class: "scrolls" }, h("table", null, head, bodies)));
}

/** What a load's items share stands once, above them. */
function loadHeading(items, { load_size }, time, unit, day) {
  const [first] = items;
  const [setters, runners] = ["setup", "run"].map((during) => crewOf(first.staff ?? [], during).join(", "));
  const setup = [`setup ${duration(first.setup_time * unit)} from `, time(first, "setup_start", day)];
  const facts = [
    first.fixture,
    fillInWords(items.length, first.load_room, load_size),
    first.setup_time > 0 && [setup, setters && ` by ${setters}`],
    runners && `run by ${runners}`,
  ];
  return [h("strong", null, `Load ${first.load}`), facts.filter(Boolean).map((fact) => [" · ", fact])];
}

/** Writes one of a record's instants. On another day than the list's, it has its date. */
function timeWriter(timeUnit) {
  return (record, name, day) => {
    const stamp = record[`${name}_at`];
    if (!stamp) return `${number(record[name])} ${UNITS[timeUnit][1]}`;
    const [date, clock] = [stamp.slice(0, 10), stamp.slice(11, timeUnit === "second" ? 19 : 16)];
    return date === day ? clock : [h("small", null, shortDate(date)), " ", clock];
  };
}

function planColumns({ kind, days, load_size }, time, unit) {
  const any = (has) => days.some(({ items }) => items.some(has));
  const hasPeople = kind === "machine" && !load_size && any((item) => item.staff?.length);
  const hasSetup = (item) => item.setup_time > 0 && item.during !== "run";
  // A setter's list gives the setup's times: the run is not that person's work.
  const [start, end] =
    kind === "person"
      ? [(item, day) => time(item.staff[0], "start", day), (item, day) => time(item.staff.at(-1), "end", day)]
      : [
          (item, day) => time(item, item.during === "setup" ? "setup_start" : "start", day),
          (item, day) => time(item, item.during === "setup" ? "setup_end" : "end", day),
        ];
  const setup = (item, day) => [
    duration(item.setup_time * unit),
    item.during !== "setup" && [" from ", time(item, "setup_start", day)],
    item.fixture && h("small", { class: "fixture" }, item.fixture),
  ];
  const places = (machine, lots = []) => {
    const names = [machine, ...lots].filter(Boolean);
    return names.length ? names.map((name, index) => [index > 0 && ", ", unbroken(name)]) : "–";
  };
  return [
    ["Order", orders, "order"],
    ["Step", stepName],
    kind !== "machine" && [
      "Machine",
      (item) => [unbroken(item.machine), item.load && [" ", unbroken(`load ${item.load}`)]],
    ],
    ["Quantity", (item) => number(sum(partsOf(item), (part) => part.quantity)), "number"],
    kind === "person" && ["Task", task],
    kind !== "person" && !load_size && ["Setup", (item, day) => (hasSetup(item) ? setup(item, day) : "–")],
    ["Start", start, "number"],
    ["End", end, "number"],
    hasPeople && ["People", (item) => crewsInWords(item.staff)],
    any((item) => item.uses) && ["Material", ofOne((item) => item.uses?.map(use))],
    ["From", ofOne((item) => places(item.comes_from, item.takes_from))],
    ["To", ofOne((item) => places(item.goes_to, item.feeds ?? [item.makes]))],
  ].filter(Boolean);
}

/** In a resource's or a person's list, an item may be a whole load. */
const partsOf = (item) => [item, ...(item.shares_load_with ?? [])];

/** What differs between the orders of a load is left to the machine's list. */
const ofOne = (cellOf) => (item) => !item.shares_load_with && cellOf(item);

/** A narrow column breaks before a name such as "raw-1", not at its hyphen. */
const unbroken = (name) => h("span", { class: name.length <= SHORT_NAME && "unbroken" }, name);

const orders = (item) =>
  partsOf(item).map(({ lot, sublot }) => h("div", null, h("strong", null, lot), " ", h("small", null, `#${sublot}`)));

/** Such as "Run, last part", with the share of attention and the fixture to mount. */
function task({ during, part, amount: share, fixture }) {
  const notes = [
    PARTS[part],
    share < 1 && `${Math.round(100 * share)}% attention`,
    during !== "run" && fixture && `fixture ${fixture}`,
  ];
  return [
    TASKS[during],
    " ",
    h(
      "small",
      null,
      notes.filter(Boolean).map((note, index) => [index > 0 && " · ", unbroken(note)]),
    ),
  ];
}

const use = ({ material, quantity, short }) =>
  h("div", null, `${amount(quantity)} × `, unbroken(material), short && h("strong", { class: "late" }, " short"));

function ownColumns({ lot_columns, step_columns }) {
  const column = (field) => (key) => [
    key,
    ofOne((item) => (Object.hasOwn(item[field] ?? {}, key) ? item[field][key] : "")),
    "own",
  ];
  return [...lot_columns.map(column("lot_metadata")), ...step_columns.map(column("metadata"))];
}
