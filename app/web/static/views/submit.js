// A new plan: choose a request, see it checked, mend it, and send it as a job or a study.

import { call, get, post, Problem } from "../lib/api.js";
import { h, setTitle, update } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { attempt, button, card, heading, notice, problemNotice, waiting } from "../lib/parts.js";
import { requestEditor } from "../submit/editor.js";
import { faultTable } from "../submit/faults.js";
import { searchOptions } from "../submit/options.js";

export function showSubmit(root, { query, signal }) {
  const [examples, verdict, errors] = [h("div", { class: "choices" }), h("div", { class: "verdict" }), h("div")];
  const editor = requestEditor(check);
  const options = searchOptions();
  const senders = [
    button(
      "Compare weightings",
      attempt(errors, () => send("studies", (text) => `{"request": ${text}}`)),
      {
        title: "Solves it under the five standard weightings, and once with whole lots",
      },
    ),
    button(
      "Schedule",
      attempt(errors, () => send("jobs", (text) => text)),
      { class: "primary" },
    ),
  ];
  const review = card(
    "Request",
    h("div", { class: "actions" }, editor.title, button("Save as a file", editor.saveFile)),
    h("div", { class: "spread" }, options.element, h("div", { class: "actions" }, senders)),
    h("div", { class: "pair" }, editor.element, verdict),
  );
  let checking = null;
  let submission = null;

  review.hidden = true;
  setTitle("New plan");
  root.append(
    heading("New plan", [
      "A request lists machines, lots and costs. It is checked before anything is sent to the queue.",
    ]),
    h(
      "div",
      { class: "columns even" },
      card("From a file", null, filePicker(editor.open)),
      card("From an example", null, examples),
    ),
    errors,
    review,
  );

  async function check() {
    checking?.abort();
    checking = new AbortController();
    const stop = AbortSignal.any([signal, checking.signal]);
    review.hidden = false;
    for (const sender of senders) sender.disabled = true;
    update(verdict, notice("info", "Checking…"));
    try {
      const { warnings } = await post("validate", editor.body(), { signal: stop });
      for (const sender of senders) sender.disabled = false;
      update(
        verdict,
        notice(
          "good",
          "The request is valid.",
          editor.size(),
          warnings.length > 0 && ` ${count(warnings.length, "warning")}:`,
        ),
        warnings.length > 0 && faultTable(warnings, editor),
      );
    } catch (error) {
      if (!stop.aborted) showRefusal(error);
    }
  }

  function showRefusal(problem) {
    if (!problem.errors.length)
      return update(verdict, problemNotice(problem), h("footer", null, button("Check again", check)));
    update(
      verdict,
      notice("error", `${count(problem.errors.length, "fault")} to mend.`, "Nothing was scheduled."),
      faultTable(problem.errors, editor),
    );
  }

  async function send(section, wrap) {
    if (!options.element.reportValidity()) return;
    const body = wrap(options.apply(editor.text()));
    // The same key for the same body: trying again after a lost answer must not queue the work twice.
    if (submission?.body !== body) submission = { body, key: crypto.getRandomValues(new Uint32Array(4)).join("-") };
    try {
      const { id } = await post(section, body, { signal, headers: { "Idempotency-Key": submission.key } });
      editor.sent();
      location.hash = `#/${section}/${id}`;
    } catch (error) {
      if (!(error instanceof Problem && error.errors.length)) throw error;
      error.errors = error.errors.map((fault) => ({
        ...fault,
        pointer: fault.pointer.replace(/^\/request(?=\/|$)/, ""),
      }));
      showRefusal(error);
    }
  }

  const load = async (path, name) => editor.open(new File([await (await call(path, { signal })).blob()], name));
  const failed = (slot) => (error) => signal.aborted || update(slot, problemNotice(error));

  update(examples, waiting("Loading…"));
  get("static/examples.json", signal).then(
    (list) =>
      update(
        examples,
        list.map(({ file, name, lots, machines }) =>
          button(
            [
              h("strong", null, name),
              h("span", { class: "muted" }, `${count(lots, "lot")}, ${count(machines, "machine")}`),
            ],
            attempt(errors, () => load(`static/examples/${file}`, file)),
          ),
        ),
      ),
    failed(examples),
  );
  if (query.has("from"))
    load(`jobs/${encodeURIComponent(query.get("from"))}/request`, "An earlier job's request").catch(failed(errors));
  else editor.resume();
}

function filePicker(onFile) {
  const input = h("input", { type: "file", accept: ".json,application/json", "aria-label": "Request file" });
  input.onchange = async () => {
    if (input.files.length) await onFile(input.files[0]);
    input.value = ""; // or the same file, once mended, could not be chosen again
  };
  // The input lies unseen over the whole area, so the browser itself takes a dropped file.
  return h(
    "div",
    { class: "drop" },
    input,
    h("strong", null, "Drop a JSON file here"),
    h("span", { class: "muted" }, "or click to choose one"),
  );
}
