// Spreadsheets on their way to a request: what the service made of them, and the choices that settle its doubts.

import { call, NEWEST, read } from "../lib/api.js";
import { h, update } from "../lib/dom.js";
import { field, options, select } from "../lib/form.js";
import { count } from "../lib/format.js";
import { button, card, dueDatesNotice, notice, problemNotice, warningList } from "../lib/parts.js";
import { isAbout, tableOfColumns } from "./columns.js";
import { ordersPanel } from "./orders.js";
import { suppliesPanel } from "./supplies.js";
import { totalsPanel } from "./totals.js";

const REMEMBERED = "lotstream.columns.";
const FROM_FILES = ["", "As the files say"];

/**
 * `onImport` is told the service's answer, or null while it has no request. `element` holds the faults and warnings,
 * and `details` all that was understood.
 */
export function sheetImporter(signal, onImport) {
  const controls = {
    start_at: ["Plan from", h("input", { type: "datetime-local" })],
    time_zone: ["Time zone", h("input", { list: "zones", placeholder: FROM_FILES[1] })],
    time_unit: [
      "Times without a unit",
      select([FROM_FILES, ["hour", "Hours"], ["minute", "Minutes"], ["second", "Seconds"]]),
    ],
    date_order: ["03/04/2027 is", select([FROM_FILES, ["dmy", "3 April"], ["mdy", "March 4"]])],
    decimal: ["1,200 is", select([FROM_FILES, ["point", "Twelve hundred"], ["comma", "One point two"]])],
  };
  const zones = h("datalist", { id: "zones" }, options(Intl.supportedValuesOf("timeZone")));
  const fields = Object.values(controls).map(([label, control]) => field(label, control));
  const settings = h("div", { class: "settings", onchange: send }, fields, zones);
  const [verdict, tables, totals, orders] = [h("div"), h("div"), totalsPanel(), ordersPanel()];
  const supplies = suppliesPanel();
  const element = card("What was read", null, settings, verdict);
  const columns = card("Columns", null, tables);
  const details = h("div", { class: "stack" }, columns, totals.element, supplies.element, orders.element);
  let [files, matches, sending] = [[], new Map(), null];

  function open(chosen) {
    [files, matches] = [chosen, new Map()];
    send();
  }

  function close() {
    sending?.abort();
  }

  async function send() {
    close();
    const stop = AbortSignal.any([signal, (sending = new AbortController()).signal]);
    onImport(null);
    update(verdict, notice("info", "Reading…"));
    const answer = await call(`imports?${NEWEST}`, { method: "POST", body: form(), signal: stop })
      .then(read)
      .catch((problem) => problem);
    if (stop.aborted) return;
    if (recall(answer.summary)) return send();
    show(answer);
    onImport(answer.request ? answer : null);
  }

  function form() {
    const body = new FormData();
    for (const file of files) body.append("files", file);
    for (const [name, [, { value }]] of Object.entries(controls)) if (value.trim()) body.append(name, value.trim());
    for (const [header, { use, unit }] of matches) body.append("column", `${header}=${use}${unit ? ` (${unit})` : ""}`);
    return body;
  }

  // Tomorrow's export has the same headers, and should not need matching again.
  const memoryOf = (found) => REMEMBERED + JSON.stringify(found.columns.map((column) => column.name));

  /** Takes up the matches of earlier days, and says whether there were any. */
  function recall(summary) {
    const earlier = (summary?.tables ?? []).flatMap((found) => JSON.parse(localStorage.getItem(memoryOf(found))) ?? []);
    const added = earlier.filter(([header]) => !matches.has(header));
    for (const entry of added) matches.set(...entry);
    return added.length > 0;
  }

  function match(found, header, choice) {
    matches.set(header, choice);
    const own = [...matches].filter(([name]) => found.columns.some((column) => column.name === name));
    localStorage.setItem(memoryOf(found), JSON.stringify(own));
    send();
  }

  function show(answer) {
    const { request, summary, warnings = [], errors = [] } = answer;
    const doubts = new Set([...errors, ...warnings].map((fault) => fault.option));
    for (const [name, [, control]] of Object.entries(controls)) control.classList.toggle("asked", doubts.has(name));
    const settler = (fault) => settleButton(fault, summary);
    update(verdict, request ? accepted(summary, warnings, settler) : refused(answer, settler));
    const focused = document.activeElement.ariaLabel;
    tables.replaceChildren(
      ...(summary?.tables ?? []).map((found) => tableOfColumns(found, matches, { errors, warnings }, match)),
    );
    [...tables.querySelectorAll("select")].find((control) => control.ariaLabel === focused)?.focus();
    columns.hidden = !summary?.tables.length;
    totals.show(summary);
    supplies.show(request);
    orders.show(request);
  }

  /** Leads from a fault or a warning to the choice that would settle it, if there is one. */
  function settleButton(fault, summary) {
    const place = summary?.tables.findIndex((found) => isAbout(fault, found)) ?? -1;
    if (!Object.hasOwn(controls, fault.option) && !(fault.option === "column" && place >= 0)) return null;
    function choose() {
      if (fault.option !== "column") return controls[fault.option][1].focus();
      const found = Object.assign(tables.children[place], { open: true });
      const named = [...found.querySelectorAll("select")].find(({ name }) => name === fault.column);
      (named ?? found.querySelector(".marked select") ?? found.querySelector("summary")).focus();
    }
    return [" ", button("Choose", choose, { class: "link" })];
  }

  function refused(problem, settler) {
    if (!problem.errors?.length) return [problemNotice(problem), h("footer", null, button("Read again", send))];
    const faults = h(
      "ul",
      null,
      problem.errors.map((fault) => h("li", null, fault.detail, settler(fault))),
    );
    return notice(
      "error",
      `${count(problem.errors.length, "fault")} to mend.`,
      "Choose here, or mend the file and drop it again.",
      faults,
    );
  }
  return { element, details, open, close };
}

/** Green only if nothing is in doubt. */
function accepted({ orders, steps, machines, notes, orders_with_due_date: dated, left_out }, warnings, settler) {
  const facts = [
    `${count(orders, "order")} with ${count(steps, "step")}, on ${count(machines, "machine")}.`,
    left_out.length > 0 && `${count(left_out.length, "more order")} left out, as listed below.`,
  ];
  const undated = warnings.find((warning) => warning.code === "no_due_dates");
  const remarks = notes.map((note) => h("li", null, note));
  return [
    notice(
      warnings.length || dated < orders ? "info" : "good",
      facts.filter(Boolean).join(" "),
      remarks.length > 0 && h("ul", null, remarks),
    ),
    dueDatesNotice(dated, orders, undated && [" If a column holds them, say so.", settler(undated)]),
    warningList(
      warnings.filter((warning) => warning !== undated),
      { open: true, toolsOf: settler },
    ),
  ];
}
