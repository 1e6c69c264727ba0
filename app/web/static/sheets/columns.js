// Each table that was found in the files, with the use of each column, which the planner may choose otherwise.

import { h } from "../lib/dom.js";
import { select } from "../lib/form.js";
import { count } from "../lib/format.js";
import { table } from "../lib/parts.js";

const OTHER_USES = [
  ["metadata", "Keep as my own column"],
  ["ignore", "Leave out"],
];
const UNITS = [
  ["", "Unit…"],
  ["h", "hours"],
  ["min", "minutes"],
  ["s", "seconds"],
];
const WORDS = { due_at: "Due date", release_at: "Release date", unit_time: "Time per piece" };

const inWords = (name) => WORDS[name] ?? name.replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());
const isKnown = ({ use }) => use !== undefined && use !== "metadata";

/** `matches` maps a header to `{use, unit}`; `onMatch(table, header, match)` is told a choice. */
export function tableOfColumns(found, matches, isAtFault, onMatch) {
  const unknown = found.columns.filter((column) => !isKnown(column) && !matches.has(column.name));
  const facts = [
    found.layout ? `${found.layout} export` : found.kind === "unknown" ? "not recognised" : found.kind,
    count(found.rows, "row"),
    found.format,
  ];
  const columns = [
    ["Your column", ({ name }) => name, "name"],
    ["Read as", (column) => chooser(found, column, matches.get(column.name), onMatch), "uses"],
    ["For example", ({ samples }) => samples.join(" · "), "name muted optional"],
  ];
  const needsALook =
    isAtFault || found.kind === "unknown" || unknown.length > 0 || found.columns.some(({ name }) => matches.has(name));
  return h(
    "details",
    { class: "found", open: needsALook },
    h(
      "summary",
      null,
      h("strong", null, [found.file, found.sheet].filter(Boolean).join(" › ")),
      h("span", { class: "muted" }, facts.filter(Boolean).join(" · ")),
      unknown.length > 0 && h("span", { class: "chip unknown" }, count(unknown.length, "unknown column")),
    ),
    table(columns, found.columns, (column) => ({ class: unknown.includes(column) && "unknown" })),
  );
}

function chooser(found, column, match, onMatch) {
  const current = match?.use ?? column.use ?? "ignore";
  const offered = new Set([...found.choices, ...(isKnown(column) ? [column.use] : [])]);
  for (const [name] of OTHER_USES) offered.delete(name);
  const use = select([...OTHER_USES, ...[...offered].map((name) => [name, inWords(name)])], current, {
    "aria-label": `Read ${column.name} as`,
  });
  const unit = select(UNITS, match?.unit, { "aria-label": `Unit of ${column.name}` });
  const isDuration = () => /(^|[_ ])time$/.test(use.value);
  use.onchange = unit.onchange = () =>
    onMatch(found, column.name, { use: use.value, unit: isDuration() ? unit.value : "" });
  const hasUnit = /[([].+[)\]]/.test(column.name);
  return [
    use,
    isDuration() && !found.layout && (match || !hasUnit) && unit,
    column.suggestion && !match && h("span", { class: "muted" }, `${inWords(column.suggestion)}?`),
  ];
}
