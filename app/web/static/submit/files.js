// The files that a planner has dropped. They add up, since the shop and the orders are often two.

import { h, update } from "../lib/dom.js";
import { button } from "../lib/parts.js";

const KINDS = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.json";

export const isJson = (file) => /\.json$/i.test(file.name);

/** `onChange` is told all the files, whenever one comes or goes. */
export function filePicker(signal, onChange) {
  let files = [];
  const input = h("input", { type: "file", multiple: true, accept: KINDS, "aria-label": "Files" });
  const area = h(
    "div",
    { class: "drop" },
    input,
    h("strong", null, "Drop your orders here, or click to choose"),
    h(
      "span",
      { class: "muted" },
      "Excel, CSV or ODS, an ERPNext or Odoo export, or JSON. The shop may be a second file.",
    ),
  );
  const list = h("div", { class: "route files" });

  async function add(chosen) {
    // Copied now: a browser refuses to send a file again once it has been saved anew.
    const added = await Promise.all(
      chosen.map(async (file) => new File([await file.arrayBuffer().catch(() => "")], file.name)),
    );
    const isReplaced = (file) => added.some((other) => other.name === file.name || (isJson(other) && isJson(file)));
    if (added.length) change([...files.filter((file) => !isReplaced(file)), ...added]);
  }

  function change(changed) {
    show(changed);
    onChange(files);
  }

  function show(changed) {
    files = changed;
    const remove = (file) =>
      button("×", () => change(files.filter((other) => other !== file)), {
        class: "link",
        "aria-label": `Remove ${file.name}`,
      });
    update(
      list,
      files.map((file) => h("span", { class: "chip" }, file.name, remove(file))),
    );
  }

  input.onchange = async () => {
    await add([...input.files]);
    input.value = ""; // or the same file, once mended, could not be chosen again
  };
  // Anywhere on the page: a file that missed the area would be opened by the browser, in place of the page.
  function drag(event) {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    area.classList.toggle("over", event.type === "dragover");
    if (event.type === "drop") add([...event.dataTransfer.files]);
  }
  for (const type of ["dragover", "dragleave", "drop"]) addEventListener(type, drag, { signal });
  return { element: h("div", null, area, list), clear: () => show([]) };
}
