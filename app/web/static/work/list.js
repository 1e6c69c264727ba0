// One machine's or resource's work list: a table by day, whose head repeats on every printed page.

import { stepName } from "../job/plan.js";
import { h } from "../lib/dom.js";
import { duration, number, UNITS } from "../lib/format.js";

const UPRIGHT = 3; // so many of the planner's own columns fit on an upright page

const dateWriter = (options) => {
  const { format } = new Intl.DateTimeFormat(undefined, { timeZone: "UTC", ...options });
  return (day) => format(new Date(`${day}T00:00Z`));
};
const longDate = dateWriter({ dateStyle: "full" });
export const shortDate = dateWriter({ weekday: "short", day: "numeric", month: "short" });

/** `lists` is the whole answer; `source` says which plan this is, so that a stale sheet can be told on the floor. */
export function workList(lists, { kind, id, days }, source) {
  const own = ownColumns(lists);
  const columns = [...planColumns(lists.time_unit, kind), ...own, ["Done", () => h("i", { class: "tick" }), "printed"]];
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
  const bodies = days.map(({ day, items }) =>
    h(
      "tbody",
      null,
      day && h("tr", { class: "day" }, across("th", { scope: "rowgroup" }, longDate(day))),
      items.map((item) =>
        h(
          "tr",
          null,
          columns.map(([title, cellOf, kind]) => h("td", { class: kind, "data-title": title }, cellOf(item, day))),
        ),
      ),
    ),
  );
  const properties = {
    class: `card work ${own.length <= UPRIGHT ? "upright" : ""}`,
    "aria-label": `Work list of ${id}`,
  };
  return h("section", properties, h("div", { class: "scrolls" }, h("table", null, head, bodies)));
}

function planColumns(timeUnit, kind) {
  const [unit, symbol] = UNITS[timeUnit];
  function time(item, name, day) {
    const stamp = item[`${name}_at`];
    if (!stamp) return `${number(item[name])} ${symbol}`;
    const [date, clock] = [stamp.slice(0, 10), stamp.slice(11, timeUnit === "second" ? 19 : 16)];
    return date === day ? clock : [h("small", null, shortDate(date)), " ", clock];
  }
  const hasSetup = (item) => item.setup_time > 0 && item.during !== "run";
  // A setter's list gives the setup's times: the run is not that person's work.
  const [startOf, endOf] = [
    (item) => (item.during === "setup" ? "setup_start" : "start"),
    (item) => (item.during === "setup" ? "setup_end" : "end"),
  ];
  const setup = (item, day) => [
    duration(item.setup_time * unit),
    item.during !== "setup" && [" from ", time(item, "setup_start", day)],
  ];
  const places = (machine, lots = []) => [machine, ...lots].filter(Boolean).join(", ") || "–";
  return [
    ["Order", (item) => [h("strong", null, item.lot), " ", h("small", null, `#${item.sublot}`)], "order"],
    ["Step", stepName],
    kind === "resource" && ["Machine", (item) => item.machine],
    ["Quantity", (item) => number(item.quantity), "number"],
    [
      "Setup",
      (item, day) =>
        hasSetup(item) ? [setup(item, day), item.fixture && h("small", { class: "fixture" }, item.fixture)] : "–",
    ],
    ["Start", (item, day) => time(item, startOf(item), day), "number"],
    ["End", (item, day) => time(item, endOf(item), day), "number"],
    ["From", (item) => places(item.comes_from, item.takes_from)],
    ["To", (item) => places(item.goes_to, item.feeds)],
  ].filter(Boolean);
}

function ownColumns({ lot_columns, step_columns }) {
  const column = (field) => (key) => [
    key,
    (item) => (Object.hasOwn(item[field] ?? {}, key) ? item[field][key] : ""),
    "own",
  ];
  return [...lot_columns.map(column("lot_metadata")), ...step_columns.map(column("metadata"))];
}
