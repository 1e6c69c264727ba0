// The materials of which the plan uses more than there will be. It holds only if somebody gets what is missing.

import { h } from "../lib/dom.js";
import { amount, number } from "../lib/format.js";
import { card, pager, table } from "../lib/parts.js";
import { lotButton } from "./plan.js";

const LISTED = 12;

export function shortagesPanel(onFollow) {
  const rows = pager(5);
  const note = h("span", { class: "muted" }, "The plan holds only if what is missing arrives by then");
  const element = card("Short materials", note, rows.element);
  element.classList.add("shortages", "stacks");

  function orders({ lots }) {
    const rest = lots.size - LISTED;
    const buttons = [...lots].slice(0, LISTED).map((lot) => lotButton(lot, onFollow));
    return h("div", { class: "orders" }, buttons, rest > 0 && `and ${number(rest)} more`);
  }

  function show({ shortages, clock }) {
    element.hidden = !shortages.length;
    const columns = [
      ["Material", (shortage) => shortage.material, "name"],
      ["Missing", (shortage) => h("strong", { class: "late missing" }, amount(shortage.quantity)), "number"],
      ["Assumed arrival", (shortage) => clock.instant(shortage.arrival)],
      shortages.some(({ lots }) => lots.size) && ["Orders that need it", orders, "prose reason"],
    ];
    rows.show(shortages, (shown) => table(columns, shown));
  }
  return { element, show };
}
