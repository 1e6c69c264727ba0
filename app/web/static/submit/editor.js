// The request's text. Until it is edited, the service checks the file's own bytes, so that it judges the encoding too.

import { h } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { indented, locate } from "./text.js";

const EDITABLE = 1_000_000; // characters: a text area gets sluggish beyond
const SETTLE_MS = 400;

export function requestEditor(onChange) {
  const area = h("textarea", { "aria-label": "Request as JSON", spellcheck: "false", wrap: "off" });
  const tooLarge = h("p", { class: "remark" }, "The file is too large to edit here.");
  const title = h("span", { class: "muted" });
  let [text, body, timer] = ["", "", null];

  async function open(file) {
    body = await file.arrayBuffer();
    text = new TextDecoder(encodingOf(new Uint8Array(body))).decode(body);
    area.hidden = text.length > EDITABLE;
    tooLarge.hidden = !area.hidden;
    area.value = area.hidden ? "" : text.trim().includes("\n") || !parsed() ? text : indented(text);
    title.textContent = file.name;
    clearTimeout(timer);
    onChange();
  }

  area.oninput = () => {
    text = body = area.value;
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
    return lots && `${count(lots.length, "lot")} on ${count(machines.length, "machine")}.`;
  }

  function select(keys) {
    const [start, end] = locate(area.value, keys);
    area.focus();
    area.setSelectionRange(start, end);
    const line = area.value.slice(0, start).split("\n").length;
    area.scrollTop = line * parseFloat(getComputedStyle(area).lineHeight) - area.clientHeight / 2;
  }

  const element = h("div", null, area, tooLarge);
  return {
    element,
    title,
    open,
    parsed,
    size,
    select,
    text: () => text,
    body: () => body,
    isEditable: () => !area.hidden,
  };
}

function encodingOf([first, second]) {
  if (first === 0xfe || first === 0) return "utf-16be";
  return first === 0xff || second === 0 ? "utf-16le" : "utf-8";
}
