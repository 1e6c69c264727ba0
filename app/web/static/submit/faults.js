// The service's faults and warnings, each beside the field that it is about.

import { h } from "../lib/dom.js";
import { button, table } from "../lib/parts.js";

const ITEMS = new Map(
  Object.entries({
    lots: "Lot",
    machines: "Machine",
    resources: "Resource",
    people: "Person",
    materials: "Material",
    receipts: "receipt",
    fixtures: "Fixture",
    calendars: "Calendar",
    route: "step",
    alternatives: "alternative",
    changeovers: "changeover",
    shifts: "shift",
  }),
);

const keysOf = (pointer) =>
  pointer
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));

export function faultTable(faults, editor) {
  const request = editor.parsed();
  function field({ pointer }) {
    const words = placeOf(request, pointer);
    return editor.isEditable()
      ? button(words, () => editor.select(keysOf(pointer)), { class: "link", title: "Show it in the request" })
      : words;
  }
  return h(
    "div",
    { class: "faults" },
    table(
      [
        ["Field", (fault) => [field(fault), h("code", null, fault.pointer)], "prose"],
        ["What is wrong", (fault) => fault.detail, "prose"],
      ],
      faults,
    ),
  );
}

/** `/lots/3/route/0/machine` as "Lot WO-17 › step 1 › machine". */
export function placeOf(request, pointer) {
  const words = [];
  let value = request;
  for (const key of keysOf(pointer)) {
    const isItem = Array.isArray(value);
    value = value?.[key];
    if (!isItem) words.push(key);
    else {
      const list = words.pop() ?? "item";
      const hasId = ["string", "number"].includes(typeof value?.id);
      const code = list === "route" && typeof value?.code === "string" ? ` (${value.code})` : "";
      words.push(`${ITEMS.get(list) ?? list} ${hasId ? value.id : Number(key) + 1}${code}`);
    }
  }
  return words.join(" › ") || "The whole request";
}
