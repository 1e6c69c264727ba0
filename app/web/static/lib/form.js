// Fields, and the dialog that asks for a few of them.

import { h } from "./dom.js";
import { button } from "./parts.js";

export const field = (label, control, hint) =>
  h("div", { class: "field" }, h("label", null, h("span", null, label), control), hint && h("small", null, hint));

/** `choices` are `[value, label]`, or a value that is its own label. */
export const options = (choices, chosen) =>
  choices.map((choice) => {
    const [value, label] = Array.isArray(choice) ? choice : [choice, choice];
    return h("option", { value, selected: value === chosen }, label);
  });

export const select = (choices, chosen, properties) => h("select", properties, options(choices, chosen));

export const numberInput = (value, properties) =>
  h("input", { type: "number", min: 0, step: "any", value, ...properties });

/** The number in an input; undefined if it is empty. */
export const numberIn = (input) => (input.value === "" ? undefined : input.valueAsNumber);

/** Resolves to what `read` gives when the form is sent, or to null. `read` may throw a RangeError to say what is wrong. */
export function ask(title, content, read, { action = "Add", isWide } = {}) {
  return new Promise((resolve) => {
    const complaint = h("p", { class: "notice error", role: "alert", hidden: true });
    function onsubmit(event) {
      event.preventDefault();
      try {
        resolve(read());
        dialog.close();
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
        Object.assign(complaint, { hidden: false, textContent: error.message });
      }
    }
    const actions = [button("Cancel", () => dialog.close()), h("button", { class: "primary" }, action)];
    const dialog = h(
      "dialog",
      { "aria-label": title, class: isWide && "broad" },
      h("form", { onsubmit }, h("h2", null, title), content, complaint, h("div", { class: "actions" }, actions)),
    );
    dialog.onclose = () => {
      dialog.remove();
      resolve(null);
    };
    document.getElementById("view").append(dialog);
    dialog.showModal();
  });
}
