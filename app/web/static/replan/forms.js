// A form for each kind of edit. Each takes `{request, times, lotId}`, and resolves to the edit or to null.

import { h } from "../lib/dom.js";
import { ask, field, numberIn, numberInput, options, select } from "../lib/form.js";
import { dueField, instantField, latenessFields, lotField } from "./inputs.js";
import { hasWorkToBegin, isFinished, lotIn, machinesFor, stepLabel } from "./shop.js";

const SHIFT = 8; // hours

export function askDowntime({ request, times }) {
  const span = [times.now, times.now + SHIFT * times.clock.hour];
  return askHours("Machine down", "downtime", ownersIn(request, ["machines", "resources"]), times, span);
}

export function askAbsence({ request, times }) {
  const tomorrow = times.clock.dayStart(times.clock.dayStart(times.now) + 36 * times.clock.hour);
  return askHours("Person away", "downtime", ownersIn(request, ["people"]), times, [times.now, tomorrow]);
}

export function askOvertime({ request, times }) {
  const calendars = request.calendars.map(({ id }) => [`Everything on calendar ${id}`, { list: "calendars", id }]);
  const shop = ["The whole shop", { list: "calendars" }];
  const singly = ownersIn(request, ["machines", "resources", "people"], (owner) => owner.calendar);
  const owners = [shop, ...(calendars.length > 1 ? calendars : []), ...singly];
  return askHours("Overtime", "overtime", owners, times, nextSaturday(times));
}

function ownersIn(request, lists, isOffered = () => true) {
  return lists.flatMap((list) => (request[list] ?? []).filter(isOffered).map(({ id }) => [id, { list, id }]));
}

function nextSaturday({ clock, now }) {
  const day = new Date(`${clock.toField(now).slice(0, 10)}T00:00Z`);
  day.setUTCDate(day.getUTCDate() + 6 - day.getUTCDay());
  return ["06:00", "14:00"].map((time) => clock.fromField(`${day.toISOString().slice(0, 10)}T${time}`));
}

function askHours(title, name, owners, times, [from, until]) {
  const isDown = name === "downtime";
  const who = select(owners.map(([label]) => label));
  const start = instantField(times, "From", from);
  const end = instantField(times, "Until", until, { required: !isDown, hint: isDown && "Empty: for good" });
  const content = [
    field(!isDown ? "Who works" : owners[0][1].list === "people" ? "Person" : "Machine or resource", who),
    h("div", { class: "fields" }, start.element, end.element),
  ];
  return ask(title, content, () => {
    if (end.read() <= start.read()) throw new RangeError("It must end after it starts.");
    if (end.read() <= times.now) throw new RangeError("That is over before the new plan starts.");
    return { kind: "hours", field: name, ...owners[who.selectedIndex][1], start: start.read(), end: end.read() };
  });
}

export function askDue({ request, times, lotId }) {
  const due = dueField(times, { required: false });
  const lots = request.lots.filter((lot) => !isFinished(lot));
  const lot = lotField("Order", lots, lotId, (chosen) => due.set(times.read(chosen, "due")));
  return ask("Due date", [lot.element, due.element], () => ({ kind: "due", lot: lot.read().id, due: due.read() }), {
    action: "Change",
  });
}

export function askImportance({ request, lotId }) {
  const lateness = latenessFields(request);
  const lots = request.lots.filter((lot) => !isFinished(lot));
  const lot = lotField("Order", lots, lotId, lateness.show);
  const read = () => ({ kind: "importance", lot: lot.read().id, terms: lateness.read() });
  return ask("Importance", [lot.element, lateness.element], read, { action: "Change" });
}

export function askRush({ request, times, lotId }) {
  const id = h("input", { required: true, pattern: ".*\\S.*", value: unusedId(request) });
  const quantity = numberInput(null, { min: 1, step: 1, required: true });
  const lateness = latenessFields(request);
  const parts = select([
    ["make", "Make them too"],
    ["have", "They are at hand"],
  ]);
  const partsField = field("Its parts", parts);
  const due = dueField(times, { required: true });
  const { clock, now } = times;
  due.set(clock.dayStart(clock.dayStart(now) + 60 * clock.hour));
  const model = lotField("Like order", request.lots, lotId, (lot) => {
    quantity.value = lot.quantity;
    lateness.show(lot);
    partsField.hidden = !lot.route.some((step) => step.after?.length);
  });
  const content = [
    model.element,
    h("div", { class: "fields" }, field("New order", id), field("Quantity", quantity)),
    due.element,
    lateness.element,
    partsField,
  ];
  return ask("Rush order", content, () => {
    if (lotIn(request, id.value.trim())) throw new RangeError(`There is an order ${id.value.trim()} already.`);
    return {
      kind: "rush",
      lot: model.read().id,
      id: id.value.trim(),
      quantity: numberIn(quantity),
      due: due.read(),
      terms: lateness.read(),
      withParts: !partsField.hidden && parts.value === "make",
    };
  });
}

function unusedId(request) {
  for (let number = 1; ; number++) if (!lotIn(request, `RUSH-${number}`)) return `RUSH-${number}`;
}

export function askPin({ request, times, lotId }) {
  const [step, machine] = [select([]), select([])];
  const start = instantField(times, "Start", undefined, {
    required: false,
    hint: "Of its first run. Empty: at any time",
  });
  function showStep(lot) {
    const { pin = {}, ...chosen } = lot.route[step.value];
    machine.replaceChildren(...options([["", "Any"], ...machinesFor(request, chosen)], pin.machine));
    start.set(times.read(pin, "start"));
  }
  const lots = request.lots.filter((lot) => lot.route.some((_, index) => hasWorkToBegin(lot, index)));
  const lot = lotField("Order", lots, lotId, (chosen) => {
    const steps = chosen.route.flatMap((each, index) =>
      hasWorkToBegin(chosen, index) ? [[String(index), stepLabel(each, index)]] : [],
    );
    step.replaceChildren(...options(steps));
    showStep(chosen);
  });
  step.onchange = () => showStep(lot.read());
  const content = [
    h("div", { class: "fields" }, lot.element, field("Step", step)),
    h("div", { class: "fields" }, field("Machine", machine), start.element),
  ];
  function read() {
    if (start.read() < times.now) throw new RangeError("That is before the new plan starts.");
    return {
      kind: "pin",
      lot: lot.read().id,
      step: Number(step.value) + 1,
      machine: machine.value || undefined,
      start: start.read(),
    };
  }
  return ask("Pin a step", content, read, { action: "Pin" });
}
