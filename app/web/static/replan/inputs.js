// The inputs that the forms of replanning share.

import { h } from "../lib/dom.js";
import { field, numberIn, numberInput, select } from "../lib/form.js";
import { number } from "../lib/format.js";
import { latenessTerms } from "../lib/request.js";

/** A date and time on the shop's clock, or a number where the plan has none. */
export function instantField({ clock, hasClock }, label, at, { required = true, hint } = {}) {
  const value = at === undefined ? null : clock.toField(at);
  const input = h("input", {
    type: hasClock ? "datetime-local" : "number",
    step: !hasClock && "any",
    max: hasClock && "9999-12-31T23:59",
    value,
    required,
  });
  const element = field(hasClock ? label : `${label} (${clock.symbol})`, input, hint);
  const set = (at) => (input.value = at === undefined ? "" : clock.toField(at));
  return { element, input, set, read: () => (input.value ? clock.fromField(input.value) : undefined) };
}

/** Shows the instant, and returns what reads it. The field has no seconds, so one that is not touched must not move. */
export function unlessEdited({ input, set, read }, known) {
  set(known);
  const shown = input.value;
  return () => (input.value === shown ? known : read());
}

/** A day and, if it matters, a time. */
export function dueField(times, { required }) {
  if (!times.hasClock) return instantField(times, "Due", undefined, { required });
  const { clock } = times;
  const [day, time] = [h("input", { type: "date", max: "9999-12-30", required }), h("input", { type: "time" })];
  function set(due) {
    const endsDay = due !== undefined && clock.endsDay(due);
    const [date = "", hour = ""] =
      due === undefined ? [] : clock.toField(endsDay ? due - clock.second : due).split("T");
    [day.value, time.value] = [date, endsDay ? "" : hour];
  }
  const read = () => (day.value ? clock.fromField(`${day.value}T${time.value || "24:00"}`) : undefined);
  return {
    element: h("div", { class: "fields" }, field("Due", day), field("Time", time, "Empty: by the end of the day")),
    set,
    read,
  };
}

/** An order's importance and its three costs of lateness. `show(lot)` fills them in from that lot. */
export function latenessFields(request) {
  const labels = { tardiness_cost: "A piece and hour", delay_cost: "An hour", late_fee: "Once" };
  const names = ["importance", ...Object.keys(labels)];
  const inputs = Object.fromEntries(names.map((name) => [name, numberInput(null, { required: true })]));
  const highest = request.lots.reduce((most, lot) => Math.max(most, latenessTerms(request, lot).importance), 0);
  const hint = `Multiplies the costs below. Raise it to put this order before others: the highest now is ${number(highest)}`;
  const costs = Object.entries(labels).map(([name, label]) => field(label, inputs[name]));
  let shown = {};

  function show(lot) {
    shown = lot;
    for (const [name, value] of Object.entries(latenessTerms(request, lot))) inputs[name].value = value;
  }

  /** The lot's own terms and the changed ones. The others stay unsaid, so that the request gains no needless field. */
  function read() {
    const typed = Object.fromEntries(names.map((name) => [name, numberIn(inputs[name])]));
    if (!(typed.importance > 0)) throw new RangeError("The importance must be above 0.");
    const terms = {};
    // The cost by the piece comes last, since its default depends on the other two.
    for (const name of ["importance", "delay_cost", "late_fee", "tardiness_cost"]) {
      if (name in shown || typed[name] !== latenessTerms(request, terms)[name]) terms[name] = typed[name];
    }
    return terms;
  }
  const element = [
    field("Importance", inputs.importance, hint),
    h("fieldset", null, h("legend", null, "What it costs if the order is late"), costs),
  ];
  return { element, show, read };
}

/** A choice among `lots`. `onChoose` is told the first one at once. */
export function lotField(label, lots, chosenId, onChoose) {
  const input = select(
    lots.map((lot) => lot.id),
    chosenId,
    { required: true },
  );
  const read = () => lots[input.selectedIndex];
  input.onchange = () => onChoose(read());
  if (lots.length) onChoose(read());
  return { element: field(label, input), read };
}
