// The request's text. Until it is edited, the service checks the file's own bytes, so that it judges the encoding too.

import { save } from "../lib/api.js";
import { h, update } from "../lib/dom.js";
import { keep, kept } from "../lib/drafts.js";
import { count } from "../lib/format.js";
import { button, notice } from "../lib/parts.js";
import { indented, locate } from "./text.js";

const EDITABLE = 1_000_000; // characters: a text area gets sluggish beyond
const SETTLE_MS = 400;
const DRAFT = "editor";

/** Edits outlive a reload, a visit to another page and the opening of another file, until they are scheduled. */
export function requestEditor(onChange) {
  const area = h("textarea", { "aria-label": "Request as JSON", spellcheck: "false", wrap: "off" });
  const numbers = h("pre", { "aria-hidden": "true" });
  const lines = h("div", { class: "editor" }, h("div", { class: "gutter" }, numbers), area);
  const tooLarge = h("p", { class: "remark" }, "The file is too large to edit here.");
  const [title, setAside] = [h("span", { class: "muted" }), h("div")];
  let [text, body, name, timer, lineCount] = ["", "", "", null, 0];
  let isEdited = false;

  async function open(file) {
    const bytes = await file.arrayBuffer();
    const decoded = new TextDecoder(encodingOf(new Uint8Array(bytes))).decode(bytes);
    show(file.name, decoded, bytes);
  }

  function show(...source) {
    [name, text, body] = source;
    isEdited = typeof body === "string";
    lines.hidden = text.length > EDITABLE;
    tooLarge.hidden = !lines.hidden;
    area.value = lines.hidden ? "" : text.trim().includes("\n") || !parsed() ? text : indented(text);
    clearTimeout(timer);
    draw();
    onChange();
  }

  /** Opens the text that was being edited, if there is one. */
  function resume() {
    const draft = kept(DRAFT);
    if (draft) show(draft.name, draft.text, draft.text);
  }

  function discard() {
    keep(DRAFT, null);
    draw();
  }

  function draw() {
    title.textContent = name + (isEdited ? ", edited" : "");
    const draft = !isEdited && kept(DRAFT);
    const link = (label, onclick) => button(label, onclick, { class: "link" });
    update(
      setAside,
      draft &&
        notice(
          "info",
          `Your edits to ${draft.name} are kept until you edit this one.`,
          link("Go back to them", resume),
          " · ",
          link("Discard them", discard),
        ),
    );
    const wanted = area.value.split("\n").length;
    if (wanted !== lineCount) numbers.textContent = Array.from({ length: wanted }, (_, index) => index + 1).join("\n");
    lineCount = wanted;
  }

  area.onscroll = () => (numbers.style.translate = `0 ${-area.scrollTop}px`);
  area.oninput = () => {
    text = body = area.value;
    isEdited = true;
    keep(DRAFT, { name, text });
    draw();
    clearTimeout(timer);
    timer = setTimeout(onChange, SETTLE_MS);
  };

  function parsed() {
    try {
      return JSON.parse(text);
    } catch {
      return null;
    }
  }

  function size() {
    const { lots, machines } = parsed() ?? {};
    return lots && machines && `${count(lots.length, "lot")} on ${count(machines.length, "machine")}.`;
  }

  function select(keys) {
    const [start, end] = locate(area.value, keys);
    area.focus();
    area.setSelectionRange(start, end);
    const line = area.value.slice(0, start).split("\n").length;
    area.scrollTop = line * parseFloat(getComputedStyle(area).lineHeight) - area.clientHeight / 2;
  }

  return {
    element: h("div", null, setAside, lines, tooLarge),
    title,
    open,
    resume,
    parsed,
    size,
    select,
    saveFile: () => save(new Blob([body]), name.replace(/(\.json)?$/i, ".json")),
    sent: () => isEdited && keep(DRAFT, null),
    text: () => text,
    body: () => body,
    isEditable: () => !lines.hidden,
  };
}

function encodingOf([first, second]) {
  if (first === 0xfe || first === 0) return "utf-16be";
  return first === 0xff || second === 0 ? "utf-16le" : "utf-8";
}
