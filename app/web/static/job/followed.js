// The lot that is followed, as a table: each sub-lot's way through the shop.

import { h, update } from "../lib/dom.js";
import { count, number } from "../lib/format.js";
import { button, pager, table } from "../lib/parts.js";
import { splitOf, sublotOf, swatch, timing } from "./plan.js";

export function followedLot(onStop, onZoom) {
  const head = h("header", { "aria-live": "polite" });
  const rows = pager(12);
  const element = h("section", { class: "followed", "aria-label": "Followed lot", hidden: true }, head, rows.element);

  function show({ clock }, lot) {
    element.hidden = !lot;
    if (!lot) return;
    update(
      head,
      h(
        "div",
        { class: "title" },
        h("h3", null, swatch(lot), lot.id),
        h(
          "p",
          { class: "facts" },
          h("span", null, count(lot.quantity, "piece"), lot.sublots.length > 1 && ` as ${splitOf(lot)}`),
          lot.due !== undefined && h("span", null, `due ${clock.instant(lot.due)}`),
          timing(clock, lot),
        ),
      ),
      h("div", { class: "actions" }, button("Zoom to lot", onZoom), button("Stop following", onStop)),
    );
    const operations = lot.operations.toSorted((a, b) => a.sublot - b.sublot || a.step - b.step);
    rows.show(operations, (shown) =>
      table(columns(clock, lot), shown, ({ step }) => ({ class: step > 1 && "continued" })),
    );
  }
  return { element, show };
}

function columns(clock, lot) {
  return [
    ["Sub-lot", ({ step, sublot }) => step === 1 && `#${sublot}`],
    ["Quantity", ({ step, quantity }) => step === 1 && number(quantity), "number"],
    ["Step", ({ step, name }) => [step, name && ` · ${name}`], "name"],
    ["Machine", ({ machine }) => machine.id, "name"],
    ["Setup", ({ setup_time }) => (setup_time ? clock.length(setup_time) : "–"), "number"],
    ["Start", ({ start }) => clock.instant(start), "number"],
    ["End", ({ end }) => clock.instant(end), "number"],
    ["Delivery", (operation) => operation.step === lot.steps && timing(clock, lot, sublotOf(operation))],
  ];
}
