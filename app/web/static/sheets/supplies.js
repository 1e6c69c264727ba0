// The people and the materials as they were understood, to be held against the spreadsheets.

import { h } from "../lib/dom.js";
import { amount, duration, number, sum, UNITS } from "../lib/format.js";
import { card, pager, table } from "../lib/parts.js";

export function suppliesPanel() {
  const [people, materials] = [listing("People as understood"), listing("Materials as understood")];
  const element = h("div", { class: "totals" }, people.element, materials.element);

  function show(request) {
    people.show(request?.people, () => [
      ["Person", (person) => person.id, "name"],
      ["Hours", (person) => person.calendar ?? h("span", { class: "doubtful" }, "always there"), "name"],
      ["Skills", (person) => person.skills?.join(", "), "prose"],
    ]);
    materials.show(request?.materials, () => materialColumns(request));
    element.hidden = people.element.hidden && materials.element.hidden;
  }
  return { element, show };
}

function listing(title) {
  const rows = pager(8);
  const element = card(title, null, rows.element);

  function show(items, columnsOf) {
    element.hidden = !items?.length;
    if (!element.hidden) rows.show(items, (shown) => table(columnsOf(), shown));
  }
  return { element, show };
}

function materialColumns({ lots, time_unit = "hour" }) {
  const [unit] = UNITS[time_unit];
  const makers = Map.groupBy(lots, (lot) => lot.makes);
  const leadTime = ({ lead_time = 720 * (UNITS.hour[0] / unit) }) => {
    const days = (lead_time * unit) / (24 * UNITS.hour[0]);
    return days >= 2 ? `${number(days)} days` : duration(lead_time * unit);
  };
  return [
    ["Material", (material) => material.id, "name"],
    ["On hand", (material) => amount(material.on_hand ?? 0), "number"],
    ["On order", (material) => amount(sum(material.receipts ?? [], (receipt) => receipt.quantity)), "number"],
    ["Lead time", leadTime, "number optional"],
    lots.some((lot) => lot.makes) && [
      "Made by",
      (material) =>
        makers
          .get(material.id)
          ?.map((lot) => lot.id)
          .join(", "),
      "name optional",
    ],
  ];
}
