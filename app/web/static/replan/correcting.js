// The form that corrects an order's progress: at each step, what is done, scrapped, running and on its way.

import { h } from "../lib/dom.js";
import { ask, numberIn, numberInput, select } from "../lib/form.js";
import { count, number } from "../lib/format.js";
import { button, table } from "../lib/parts.js";
import { arrivingUnits, runningUnits, stepNumber } from "../lib/request.js";
import { instantField, lotField, unlessEdited } from "./inputs.js";
import { machinesFor, stepLabel } from "./shop.js";

const HINT =
  "Done counts the good pieces that have passed a step. Scrapped pieces are not made again. " +
  "Pieces on their way have passed the step before, and still cure or travel.";

export function askProgress({ request, times, lotId }) {
  const body = h("div", { class: "stacks" });
  let steps = [];
  const lot = lotField("Order", request.lots, lotId, (chosen) => {
    steps = chosen.route.map((_, index) => stepInputs(request, chosen, index, times));
    const columns = [
      ["Step", (step) => step.label, "name"],
      ["Done", (step) => [step.done, ` of ${number(chosen.quantity)} done`]],
      ["Scrapped", (step) => [step.scrapped, " scrapped"]],
      ["Running, or on their way", (step) => step.sublots, "prose"],
    ];
    body.replaceChildren(table(columns, steps));
  });
  function read() {
    const given = steps.map((step) => step.read());
    checkCounts(lot.read(), given);
    return { kind: "progress", lot: lot.read().id, steps: given };
  }
  const content = [lot.element, body, h("p", { class: "muted" }, HINT)];
  return ask("Correct progress", content, read, { action: "Correct", isWide: true });
}

/** A step can account for no more pieces than have come to it. */
function checkCounts(lot, steps) {
  const name = (index) => stepNumber(lot.route[index], index);
  steps.forEach((step, index) => {
    const pieces = step.done + step.scrapped + runningUnits(step) + arrivingUnits(step);
    const most = index ? steps[index - 1].done : lot.quantity;
    if (pieces <= most) return;
    const source = index ? `the ${number(most)} done at step ${name(index - 1)}` : `the order's ${number(most)}`;
    const advice = step.scrapped
      ? "Scrapped pieces do not count as done, running or on their way."
      : "Correct a number.";
    throw new RangeError(`Step ${name(index)} has ${count(pieces, "piece")} in all, more than ${source}. ${advice}`);
  });
}

function stepInputs(request, lot, index, times) {
  const step = lot.route[index];
  const named = (what) => ({ "aria-label": `Step ${stepNumber(step, index)}: ${what}` });
  const [done, scrapped] = ["done", "scrapped"].map((name) =>
    numberInput(step[name] ?? 0, { step: 1, max: lot.quantity, ...named(name) }),
  );
  const running = sublotList(step.running, "running pieces", named, (run) =>
    runInputs(request, step, run, named, times),
  );
  const arriving = sublotList(step.arriving, "pieces on their way", named, (each) => arrivalInputs(each, named, times));
  const adders = h("div", { class: "adders" }, running.adder, index > 0 && arriving.adder);
  return {
    label: stepLabel(step, index),
    done,
    scrapped,
    sublots: h("div", { class: "runs" }, running.element, arriving.element, adders),
    read: () => ({
      done: numberIn(done) ?? 0,
      scrapped: numberIn(scrapped) ?? 0,
      running: running.read(),
      arriving: arriving.read(),
    }),
  };
}

/** A line for each sub-lot, and a button that adds one. A line without pieces counts for nothing. */
function sublotList(given = [], what, named, inputsOf) {
  const [element, lines] = [h("div", { class: "runs" }), []];
  function add(sublot) {
    const line = inputsOf(sublot);
    lines.push(line);
    element.append(h("div", null, line.quantity, line.content));
    return line.quantity;
  }
  given.forEach(add);
  return {
    element,
    adder: button(`Add ${what}`, () => add({}).focus(), { class: "link", ...named(`add ${what}`) }),
    read: () =>
      lines
        .filter((line) => numberIn(line.quantity) > 0)
        .map((line) => ({ quantity: numberIn(line.quantity), ...line.read() })),
  };
}

function runInputs(request, step, { quantity, machine, remaining_time: left }, named, { clock }) {
  const where = select(machinesFor(request, step), machine ?? step.machine, named("machine"));
  const time = numberInput(left === undefined ? null : Number(left.toPrecision(6)), {
    placeholder: "all",
    ...named(`${clock.symbol} left`),
  });
  return {
    quantity: numberInput(quantity, { step: 1, placeholder: "none", ...named("pieces running") }),
    content: ["on", where, h("span", null, time, ` ${clock.symbol} left`)],
    read: () => ({ machine: where.value, remaining_time: numberIn(time) }),
  };
}

function arrivalInputs(sublot, named, times) {
  const when = instantField(times, "Arrival", undefined, { required: false });
  when.input.ariaLabel = named("arrival")["aria-label"];
  const arrival = unlessEdited(when, times.read(sublot, "arrival"));
  function read() {
    if (!when.input.value) throw new RangeError("Say when the pieces on their way will arrive.");
    return { arrival: arrival() };
  }
  return {
    quantity: numberInput(sublot.quantity, { step: 1, placeholder: "none", ...named("pieces on their way") }),
    content: ["arrive at", when.input, !times.hasClock && times.clock.symbol],
    read,
  };
}
