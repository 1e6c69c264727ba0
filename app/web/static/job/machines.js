// Each machine's load, busiest first: the bottleneck is on top.

import { h } from "../lib/dom.js";
import { money, number, percent, sum } from "../lib/format.js";
import { card, meter, pager, table } from "../lib/parts.js";

export function machinesPanel() {
  const rows = pager(15);
  const note = h("span", { class: "muted" }, "Runs and setups, as a share of open time");

  function show({ clock, machines }) {
    const columns = [
      ["Machine", (machine) => machine.id, "name"],
      ["Utilisation", (machine) => (machine.unlimited ? "unlimited" : percent(machine.utilisation)), "number"],
      ["", (machine) => !machine.unlimited && loadMeter(machine), "wide optional"],
      ["Running", (machine) => clock.length(machine.run_time), "number"],
      machines.some(({ loads }) => loads.length) && ["Loads", loadsInWords, "number"],
      ["Setups", (machine) => number(machine.setups), "number"],
      ["Setup time", (machine) => (machine.setups ? clock.length(machine.setup_time) : "–"), "number"],
      ["Setup cost", (machine) => money(machine.setup_cost), "number"],
    ];
    rows.show(
      machines.toSorted((a, b) => load(b) - load(a)),
      (shown) => table(columns, shown),
    );
  }
  return { element: card("Machine utilisation", note, rows.element), show };
}

function loadsInWords({ loads, load_size }) {
  if (!loads.length) return "–";
  const filled = load_size && sum(loads, ({ room }) => room) / (loads.length * load_size);
  return number(loads.length) + (filled ? `, ${percent(filled)} full` : "");
}

/** A machine that takes any amount at once is never the bottleneck. */
const load = (machine) => (machine.unlimited ? -1 : machine.utilisation);

function loadMeter({ utilisation, run_time, setup_time }) {
  const shareOfTime = utilisation / (run_time + setup_time || 1);
  return meter("Utilisation", run_time * shareOfTime, setup_time * shareOfTime);
}
