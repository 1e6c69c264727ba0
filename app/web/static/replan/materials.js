// The form that corrects a material: what is on the shelf, what is on order, and how soon more can be had.

import { h } from "../lib/dom.js";
import { ask, field, numberIn, numberInput, select } from "../lib/form.js";
import { button } from "../lib/parts.js";
import { instantField, unlessEdited } from "./inputs.js";

const LEAD_HOURS = 30 * 24;

export function askMaterial({ request, times }) {
  const { clock, now } = times;
  const which = select(request.materials.map(({ id }) => id));
  const onHand = numberInput(null, { required: true });
  const lead = instantField(times, "What is missing can be here by", undefined);
  const deliveries = h("div", { class: "runs deliveries" });
  let [lines, readLead] = [[], null];

  function add(receipt) {
    const quantity = numberInput(receipt.quantity, { placeholder: "none", "aria-label": "Quantity on order" });
    const when = instantField(times, "Arrival", undefined, { required: false });
    when.input.ariaLabel = "Arrival";
    lines.push({ quantity, read: unlessEdited(when, times.read(receipt, "arrival")) });
    deliveries.append(h("div", null, quantity, "arrive at", when.input, !times.hasClock && clock.symbol));
    return quantity;
  }

  function show() {
    const { on_hand = 0, receipts = [], lead_time = LEAD_HOURS * clock.hour } = request.materials[which.selectedIndex];
    [onHand.value, lines, readLead] = [on_hand, [], unlessEdited(lead, now + lead_time)];
    deliveries.replaceChildren();
    receipts.forEach(add);
  }

  function read() {
    const receipts = lines
      .filter((line) => numberIn(line.quantity) > 0)
      .map((line) => ({ quantity: numberIn(line.quantity), arrival: line.read() }));
    if (receipts.some(({ arrival }) => arrival === undefined)) throw new RangeError("Say when each delivery arrives.");
    if (readLead() < now) throw new RangeError("What is missing cannot be here before the new plan starts.");
    return { kind: "material", id: which.value, onHand: numberIn(onHand), receipts, madeGood: readLead() };
  }

  which.onchange = show;
  show();
  const content = [
    h("div", { class: "fields" }, field("Material", which), field("On hand", onHand)),
    deliveries,
    h(
      "p",
      null,
      button("Add a delivery", () => add({}).focus(), { class: "link" }),
    ),
    lead.element,
  ];
  return ask("Stock and deliveries", content, read, { action: "Correct" });
}
