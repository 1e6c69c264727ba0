// Who works on an operation, and how busy each person is.

import { h } from "../lib/dom.js";
import { percent, sum } from "../lib/format.js";
import { card, meter, pager, table } from "../lib/parts.js";

/** The people of a load are listed under its first operation. */
export const staffOf = (operation) => (operation.load?.operations[0] ?? operation).staff ?? [];

/** Those who work on the setup or on the run, in the order in which they begin. */
export const crewOf = (staff, during) => [
  ...new Set(staff.filter((entry) => entry.during === during).map((entry) => entry.person)),
];

/** Such as "setup: P1 · run: P1, P7", or the names alone if the same people do both. */
export function crewsInWords(staff) {
  const [setup, run] = ["setup", "run"].map((during) => crewOf(staff, during).join(", "));
  if (!setup || setup === run) return run;
  return run ? `setup: ${setup} · run: ${run}` : `setup: ${setup}`;
}

/** The times between a setup's or a run's stretches of work, when it stands still. */
export function pausesOf(staff) {
  const pauses = [];
  let [phase, reached] = [null, 0];
  for (const { during, start, end } of staff) {
    if (during === phase && start > reached) pauses.push({ start: reached, end: start });
    [phase, reached] = [during, Math.max(reached, end)];
  }
  return pauses;
}

export const timeAtWork = (person) => sum(person.assignments, ({ amount, start, end }) => amount * (end - start));

export function peoplePanel() {
  const rows = pager(15);
  const note = h("span", { class: "muted" }, "The attention that work takes, as a share of the time present");
  const element = card("People", note, rows.element);

  function show({ clock, people }) {
    element.hidden = !people.length;
    const columns = [
      ["Person", (person) => person.id, "name"],
      ["Utilisation", (person) => percent(person.utilisation), "number"],
      ["", (person) => meter("Utilisation", person.utilisation), "wide optional"],
      ["At work", (person) => (person.assignments.length ? clock.length(timeAtWork(person)) : "–"), "number"],
      ["Skills", (person) => person.skills.join(", "), "name"],
    ];
    rows.show(
      people.toSorted((a, b) => b.utilisation - a.utilisation),
      (shown) => table(columns, shown),
    );
  }
  return { element, show };
}
