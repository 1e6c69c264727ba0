// How far the orders have come: as a table to check against the floor, and the form that corrects one.

import { h } from "../lib/dom.js";
import { ask, numberIn, numberInput, select } from "../lib/form.js";
import { count, number } from "../lib/format.js";
import { button, card, pager, table } from "../lib/parts.js";
import { lotField } from "./inputs.js";
import { isFinished, machinesFor, runningUnits, stepLabel } from "./shop.js";

/** `actionsOf(lot)` gives a row's buttons. */
export function progressPanel(actionsOf) {
  let [request, times] = [null, null];
  const rows = pager(12);
  const search = h("input", {
    type: "search",
    placeholder: "Find an order",
    "aria-label": "Find an order",
    oninput: draw,
  });

  function draw() {
    const wanted = search.value.trim().toLowerCase();
    const lots = request.lots.filter((lot) => lot.id.toLowerCase().includes(wanted)).sort((a, b) => rank(a) - rank(b));
    const due = (lot) => times.read(lot, "due");
    const columns = [
      ["Order", (lot) => lot.id, "name"],
      ["Quantity", (lot) => number(lot.quantity), "number optional"],
      ["Due", (lot) => (due(lot) === undefined ? "–" : times.clock.due(due(lot))), "optional"],
      [
        "Steps",
        (lot) =>
          h(
            "div",
            { class: "route" },
            lot.route.map((step) => stepChip(lot, step, times.clock)),
          ),
        "prose",
      ],
      ["", actionsOf, "links"],
    ];
    rows.show(lots, (shown) =>
      shown.length
        ? table(columns, shown, (lot) => ({ "data-key": lot.id }))
        : h("p", { class: "empty" }, `No order has “${search.value}” in its id.`),
    );
  }

  function show(...state) {
    [request, times] = state;
    draw();
  }
  rows.element.classList.add("stacks");
  return { element: card("Orders at that time", search, rows.element), show };
}

/** What is on a machine comes first, since that is what may have gone otherwise. */
function rank(lot) {
  if (isFinished(lot)) return 3;
  return lot.route.some(runningUnits) ? 0 : lot.route.some((step) => step.done) ? 1 : 2;
}

function stepChip(lot, step, clock) {
  const isDone = step.done >= lot.quantity;
  const runs = (step.running ?? []).map(
    ({ quantity, machine, remaining_time: left }) =>
      `${number(quantity)} on ${machine ?? step.machine}${left === undefined ? "" : `, ${clock.length(left)} left`}`,
  );
  const facts = [!isDone && step.done > 0 && `${number(step.done)} done`, ...runs].filter(Boolean);
  const state = isDone ? "succeeded" : facts.length ? "running" : "";
  return h(
    "span",
    { class: `chip ${state}` },
    isDone && "✓ ",
    step.name ?? step.machine,
    facts.length > 0 && `: ${facts.join("; ")}`,
  );
}

export function askProgress({ request, times, lotId }) {
  const body = h("div", { class: "stacks" });
  let steps = [];
  const lot = lotField("Order", request.lots, lotId, (chosen) => {
    steps = chosen.route.map((step, index) => stepInputs(request, chosen, step, index, times.clock));
    const columns = [
      ["Step", (step) => step.label, "name"],
      ["Done", (step) => [step.done, ` of ${number(chosen.quantity)} done`]],
      ["Running", (step) => step.running, "prose"],
    ];
    body.replaceChildren(table(columns, steps));
  });
  function read() {
    const given = steps.map((step) => step.read());
    given.forEach((step, index) => {
      const [passed, next] = [step.done + runningUnits(step), given[index + 1]];
      if (passed > lot.read().quantity)
        throw new RangeError(`Step ${index + 1} has ${count(passed, "piece")}, more than the order.`);
      if (next && next.done + runningUnits(next) > step.done)
        throw new RangeError(
          `Step ${index + 2} has more pieces than are done at step ${index + 1}. Correct one of the two.`,
        );
    });
    return { kind: "progress", lot: lot.read().id, steps: given };
  }
  return ask("Correct progress", [lot.element, body], read, { action: "Correct", isWide: true });
}

function stepInputs(request, lot, step, index, clock) {
  const named = (what) => ({ "aria-label": `Step ${index + 1}: ${what}` });
  const done = numberInput(step.done ?? 0, { step: 1, max: lot.quantity, ...named("done") });
  const runs = [];
  const more = button("Add running pieces", () => add({}).focus(), { class: "link", ...named("add running pieces") });
  const running = h("div", { class: "runs" }, more);
  function add({ quantity, machine, remaining_time: left }) {
    const inputs = [
      numberInput(quantity, { step: 1, placeholder: "none", ...named("pieces running") }),
      select(machinesFor(request, step), machine ?? step.machine, named("machine")),
      numberInput(left === undefined ? null : Number(left.toPrecision(6)), {
        placeholder: "all",
        ...named(`${clock.symbol} left`),
      }),
    ];
    runs.push(inputs);
    more.before(h("div", null, inputs[0], "on", inputs[1], h("span", null, inputs[2], ` ${clock.symbol} left`)));
    return inputs[0];
  }
  (step.running ?? []).forEach(add);
  const read = () => ({
    done: numberIn(done) ?? 0,
    running: runs
      .map(([quantity, machine, left]) => ({
        machine: machine.value,
        quantity: numberIn(quantity),
        remaining_time: numberIn(left),
      }))
      .filter((run) => run.quantity > 0),
  });
  return { label: stepLabel(step, index), done, running, read };
}
