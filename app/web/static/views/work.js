// The work lists of a finished plan, to read or to print: a sheet for each machine, resource and person.

import { get } from "../lib/api.js";
import { nameOf } from "../lib/controls.js";
import { h, setQuery, setTitle } from "../lib/dom.js";
import { field, select } from "../lib/form.js";
import { moment, sum } from "../lib/format.js";
import { button, empty, heading, refusal, waiting } from "../lib/parts.js";
import { shortDate, workList } from "../work/list.js";

const ROWS_AT_ONCE = 3000; // a larger plan opens on its first days

export async function showWork(root, { id, query, signal }) {
  root.append(waiting("Loading the work lists…"));
  try {
    const [job, lists] = await Promise.all([get(`jobs/${id}`, signal), get(`jobs/${id}/work-lists`, signal)]);
    browse(root, query, job, lists);
  } catch (error) {
    if (!error.title && !signal.aborted) throw error;
    root.replaceChildren(refusal(error, "jobs"));
  }
}

function browse(root, query, job, answer) {
  const keyOf = ({ kind, id }) => `${kind}:${id}`;
  const byDay = Map.groupBy(
    answer.lists.flatMap((list) => list.days),
    ({ day }) => day,
  );
  const days = [...byDay.keys()].filter(Boolean).sort();
  let rows = 0;
  const fitting = days.filter((day) => (rows += sum(byDay.get(day), ({ items }) => items.length)) <= ROWS_AT_ONCE);
  const isTooLong = sum(byDay.get(undefined) ?? [], ({ items }) => items.length) > ROWS_AT_ONCE;
  const groups = answer.lists.some(({ kind }) => kind === "person")
    ? Object.entries({ all: "Every list", machine: "Every machine", person: "Every person" })
    : [["all", "Every machine and resource"]];
  const lists = [...groups, ...answer.lists.map((list) => [keyOf(list), list.id])];
  const whose = select(lists, query.get("for") ?? lists[isTooLong ? groups.length : 0][0], { onchange: draw });
  const dayChoices = days.map((day) => [day, shortDate(day)]);
  const first = select(dayChoices, query.get("from"), { onchange: draw });
  const last = select(dayChoices, query.get("to") ?? fitting.at(-1), { onchange: draw });
  const sheets = h("div", { class: "stack" });
  const source = `${nameOf(job)} · planned ${moment(job.finished_at)}`;

  function draw(event) {
    if (last.value < first.value) (event?.target === last ? first : last).value = (event?.target ?? first).value;
    if (event) setQuery({ for: whose.value, from: first.value, to: last.value });
    const isWanted = ({ day }) => !day || (day >= first.value && day <= last.value);
    const shown = answer.lists
      .filter((list) => ["all", list.kind, keyOf(list)].includes(whose.value))
      .map((list) => ({ ...list, days: list.days.filter(isWanted) }))
      .filter((list) => list.days.length);
    sheets.replaceChildren(
      ...(shown.length ? shown.map((list) => workList(answer, list, source)) : [empty("No work starts then")]),
    );
  }

  const choices = h(
    "div",
    { class: "settings" },
    field("For", whose),
    days.length > 0 && [field("First day", first), field("Last day", last)],
    button("Print", () => print(), { class: "primary" }),
  );
  setTitle(`Work lists of ${nameOf(job)}`);
  const facts = [h("a", { href: `#/jobs/${job.id}` }, nameOf(job)), "On paper, each list starts a new page."];
  root.replaceChildren(
    h("div", { class: "stack unprinted" }, heading("Work lists", facts), h("div", { class: "card" }, choices)),
    sheets,
  );
  draw();
}
