// The card in which a planner says what has changed, sees it listed, and takes it back.

import { h, update } from "../lib/dom.js";
import { button, card } from "../lib/parts.js";
import { inWords, standing } from "./edits.js";
import { askAbsence, askDowntime, askDue, askImportance, askOvertime, askPin, askRush } from "./forms.js";
import { askProgress } from "./correcting.js";
import { askMaterial } from "./materials.js";
import { isFinished } from "./shop.js";

const LISTED = 200;

/** `current()` gives `{request, times, lotId}`. `verdict` is shown under the list. */
export function editingPanel(current, { onEdit, onUndo }, verdict) {
  const [tools, list, earlier] = [h("div", { class: "actions" }), h("div"), h("div")];
  const opener = (form, lotId) => async () => {
    const edit = await form({ ...current(), ...(lotId !== undefined && { lotId }) });
    if (edit) onEdit(edit);
  };

  function show(base, edits) {
    const { request, times } = current();
    update(
      tools,
      button("Correct progress", opener(askProgress)),
      button("Machine down", opener(askDowntime)),
      request.people?.length > 0 && button("Person away", opener(askAbsence)),
      request.materials?.length > 0 && button("Stock and deliveries", opener(askMaterial)),
      request.calendars?.length > 0 && button("Overtime", opener(askOvertime)),
      button("Due date", opener(askDue)),
      button("Importance", opener(askImportance)),
      button("Rush order", opener(askRush)),
      button("Pin a step", opener(askPin)),
    );
    const item = (words, label, onclick) =>
      h("li", null, h("span", null, words), button(label, onclick, { class: "link" }));
    update(
      list,
      edits.length
        ? h(
            "ul",
            { class: "edits", "aria-label": "Changes" },
            edits.map((edit) => item(inWords(edit, times, request), "Undo", () => onUndo(edit))),
          )
        : h("p", { class: "remark" }, "Nothing so far: everything is taken to have gone to plan."),
    );
    const undone = new Set(edits.map((edit) => inWords(edit, times, request)));
    const facts = standing(base, times).filter(({ undo }) => !undone.has(inWords(undo, times, request)));
    update(
      earlier,
      facts.length > 0 &&
        h(
          "details",
          { class: "earlier" },
          h("summary", null, `Downtime, overtime and pins that still hold: ${facts.length}`),
          h(
            "ul",
            { class: "edits" },
            facts.slice(0, LISTED).map(({ words, undo }) => item(words, "Remove", () => onEdit(undo))),
          ),
        ),
    );
  }

  function actionsOf(lot) {
    const link = (label, form) =>
      button(label, opener(form, lot.id), { class: "link", "aria-label": `${label}: ${lot.id}` });
    return [link("Progress", askProgress), !isFinished(lot) && link("Due date", askDue), link("Copy", askRush)];
  }
  return { element: card("What has changed", tools, list, earlier, verdict), show, actionsOf };
}
