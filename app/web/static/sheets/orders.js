// The orders as they were understood, to be held against the spreadsheet before anything is planned.

import { useInWords } from "../job/plan.js";
import { h } from "../lib/dom.js";
import { count, duration, number, UNITS } from "../lib/format.js";
import { card, pager, table } from "../lib/parts.js";
import { latenessTerms, piecesInWords } from "../lib/request.js";

const { format: writeDate } = new Intl.DateTimeFormat(undefined, {
  timeZone: "UTC",
  weekday: "short",
  day: "numeric",
  month: "short",
  year: "numeric",
});

export function ordersPanel() {
  const [rows, note] = [pager(12), h("span", { class: "muted" })];
  const element = card("Orders as understood", note, rows.element);
  element.classList.add("stacks");

  function show(request) {
    element.hidden = !request;
    if (!request) return;
    const { lots, machines, start_at, time_zone, time_unit = "hour" } = request;
    const [unit, symbol] = UNITS[time_unit];
    const start = start_at && `, from ${inWords(start_at)}${time_zone ? ` (${time_zone})` : ""}`;
    const { people = [], materials = [] } = request;
    const besides = [
      people.length > 0 && `${number(people.length)} ${people.length === 1 ? "person" : "people"}`,
      materials.length > 0 && count(materials.length, "material"),
    ].filter(Boolean);
    const shop = count(machines.length, "machine") + (besides.length ? `, with ${besides.join(" and ")}` : "");
    note.textContent = `${count(lots.length, "order")} on ${shop}${start ?? ""}`;
    const own = [...new Set(lots.flatMap((lot) => Object.keys(lot.metadata ?? {})))];
    const importance = (lot) => latenessTerms(request, lot).importance;
    function instant(lot, name) {
      if (lot[`${name}_at`]) return inWords(lot[`${name}_at`]);
      return lot[name] === undefined ? null : `${number(lot[name])} ${symbol}`;
    }
    const columns = [
      ["Order", (lot) => lot.id, "name"],
      ["Quantity", (lot) => number(lot.quantity), "number"],
      ["Due", (lot) => instant(lot, "due") ?? h("span", { class: "doubtful" }, "no due date")],
      lots.some((lot) => instant(lot, "release")) && ["Not before", (lot) => instant(lot, "release"), "optional"],
      lots.some((lot) => importance(lot) !== 1) && [
        "Importance",
        (lot) => number(importance(lot)),
        "number importance",
      ],
      [
        "Steps",
        (lot) =>
          h(
            "div",
            { class: "route" },
            lot.route.map((step) => stepChip(step, (time) => duration(time * unit))),
          ),
        "prose steps",
      ],
      lots.some((lot) => lot.makes) && ["Makes", (lot) => lot.makes, "name"],
      ...own.map((key) => [key, ({ metadata = {} }) => Object.hasOwn(metadata, key) && metadata[key], "name"]),
    ];
    rows.show(lots, (shown) => table(columns, shown));
  }
  return { element, show };
}

/** With the month in letters, so that a day and a month that were swapped stand out. */
function inWords(stamp) {
  const date = new Date(`${stamp.slice(0, 10)}T00:00Z`);
  return Number.isNaN(date.getTime()) ? stamp : [writeDate(date), stamp.slice(11, 16)].filter(Boolean).join(", ");
}

function stepChip(step, length) {
  const { code, name, machine, unit_time, fixed_time, batch_size, setup_time, alternatives = [], after = [] } = step;
  const facts = [
    unit_time > 0 && `${length(unit_time)} a piece`,
    fixed_time > 0 && `${length(fixed_time)} a ${batch_size ? `batch of ${number(batch_size)}` : "run"}`,
    setup_time > 0 && `setup ${length(setup_time)}`,
    ...piecesInWords(step),
    after.length > 0 && `takes ${after.map((take) => take.lot).join(", ")}`,
    step.unit_size && `takes ${number(step.unit_size)} of room a piece`,
    step.uses?.length > 0 && `uses ${step.uses.map(useInWords).join(" and ")}`,
    step.needs?.length > 0 &&
      `needs ${[...new Set(step.needs.map((need) => need.skill ?? need.resource))].join(" and ")}`,
  ];
  const machines = [machine, ...alternatives.map((other) => other.machine)].join(" or ");
  return h(
    "span",
    { class: "chip" },
    h("strong", null, code && `${code} · `, name && `${name} on `, machines),
    " ",
    facts.filter(Boolean).join(", "),
  );
}
