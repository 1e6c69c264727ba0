// Spreadsheets on their way to a request: what the service made of them, and the choices that settle its doubts.

import { call, read } from "../lib/api.js";
import { h, update } from "../lib/dom.js";
import { field, options, select } from "../lib/form.js";
import { count } from "../lib/format.js";
import { button, card, notice, problemNotice, warningList } from "../lib/parts.js";
import { tableOfColumns } from "./columns.js";
import { ordersPanel } from "./orders.js";

const REMEMBERED = "lotstream.columns.";
const FROM_FILES = ["", "As the files say"];

/** `onRequest` is told the request, or null while there is none. */
export function sheetImporter(signal, onRequest) {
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
  const [verdict, tables, orders] = [h("div"), h("div"), ordersPanel()];
  const element = h("div", { class: "stack" }, card("What was read", null, settings, verdict, tables), orders.element);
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
    onRequest(null);
    update(verdict, notice("info", "Reading…"));
    const answer = await call("imports", { method: "POST", body: form(), signal: stop })
      .then(read)
      .catch((problem) => problem);
    if (stop.aborted) return;
    if (recall(answer.summary)) return send();
    show(answer);
    onRequest(answer.request ?? null);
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
    update(verdict, request ? accepted(summary, warnings) : refused(answer));
    const focused = document.activeElement.ariaLabel;
    const isAtFault = ({ file, sheet }) => errors.some((fault) => fault.file === file && fault.sheet === sheet);
    tables.replaceChildren(
      ...(summary?.tables ?? []).map((found) => tableOfColumns(found, matches, isAtFault(found), match)),
    );
    [...tables.querySelectorAll("select")].find((control) => control.ariaLabel === focused)?.focus();
    orders.show(request);
  }

  function refused(problem) {
    if (!problem.errors?.length) return [problemNotice(problem), h("footer", null, button("Read again", send))];
    const settle = ({ option }) =>
      Object.hasOwn(controls, option) && [" ", button("Choose", () => controls[option][1].focus(), { class: "link" })];
    const faults = h(
      "ul",
      null,
      problem.errors.map((fault) => h("li", null, fault.detail, settle(fault))),
    );
    return notice(
      "error",
      `${count(problem.errors.length, "fault")} to mend.`,
      "Choose here, or mend the file and drop it again.",
      faults,
    );
  }
  return { element, open, close };
}

function accepted({ orders, steps, machines, notes }, warnings) {
  const size = `${count(orders, "order")} with ${count(steps, "step")}, on ${count(machines, "machine")}.`;
  return [
    notice(
      "good",
      size,
      notes.length > 0 &&
        h(
          "ul",
          null,
          notes.map((note) => h("li", null, note)),
        ),
    ),
    warningList(warnings, { open: true }),
  ];
}
