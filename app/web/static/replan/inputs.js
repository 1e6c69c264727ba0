// The inputs that the forms of replanning share.

import { h } from "../lib/dom.js";
import { field, select } from "../lib/form.js";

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
