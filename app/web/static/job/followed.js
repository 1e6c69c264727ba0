// The lot that is followed, as a table: each sub-lot's way through the shop.

import { h, update } from "../lib/dom.js";
import { count, money, number, sum } from "../lib/format.js";
import { button, pager, table } from "../lib/parts.js";
import { latenessInWords } from "./lateness.js";
import { crewsInWords, staffOf } from "./people.js";
import {
  hasImportance,
  lotButton,
  splitOf,
  stepName,
  sublotOf,
  swatch,
  takeInWords,
  timing,
  useInWords,
  usesOf,
} from "./plan.js";
import { whyLate } from "./why.js";

export function followedLot(onFollow, onZoom) {
  const head = h("header", { "aria-live": "polite" });
  const [links, rows] = [h("div"), pager(12)];
  const element = h(
    "section",
    { class: "followed", "aria-label": "Followed lot", hidden: true },
    head,
    links,
    rows.element,
  );

  function show({ clock }, lot) {
    element.hidden = !lot;
    if (!lot) return;
    update(
      head,
      h(
        "div",
        { class: "title" },
        h("h3", null, swatch(lot), lot.id),
        h(
          "p",
          { class: "facts" },
          h("span", null, pieces(lot)),
          hasImportance(lot) && h("span", null, `importance ${number(lot.terms.importance)}`),
          lot.due !== undefined && h("span", null, `due ${clock.due(lot.due)}`),
          timing(clock, lot),
        ),
      ),
      h(
        "div",
        { class: "actions" },
        button("Zoom to lot", onZoom),
        button("Stop following", () => onFollow(null)),
      ),
    );
    update(links, lot.delay && whyLate(clock, lot.delay), lateCost(clock, lot), supplies(clock, lot, onFollow));
    const operations = lot.operations.toSorted((a, b) => a.sublot - b.sublot || a.step - b.step);
    rows.show(operations, (shown) =>
      table(columns(clock, lot), shown, (operation) => ({ class: !isFirst(operation) && "continued" })),
    );
  }
  return { element, show };
}

/** The sub-lots hold only the pieces that are neither finished nor scrapped. */
function pieces(lot) {
  const left = sum(lot.sublots, (sublot) => sublot.quantity);
  const parts = [count(lot.quantity, "piece"), lot.scrapped > 0 && `${number(lot.scrapped)} scrapped`];
  if (left < lot.quantity) parts.push(`${number(left)} to finish`);
  return parts.filter(Boolean).join(", ") + (lot.sublots.length > 1 ? ` as ${splitOf(lot)}` : "");
}

function lateCost(clock, lot) {
  const words = lot.late > 0 && latenessInWords(clock, lot);
  return words && h("p", { class: "remark" }, `Being late costs ${money(lot.costs.tardiness)}: ${words}.`);
}

function supplies(clock, lot, onFollow) {
  const takes = lot.takes.map((take) =>
    h(
      "span",
      null,
      `Step ${lot.codes.get(take.step) ?? take.step} takes ${takeInWords(take)} `,
      take.supplier ? lotButton(take.supplier, onFollow) : `${take.from_lot}, which is finished`,
      take.lag > 0 && `, ${clock.length(take.lag)} ahead`,
    ),
  );
  const feeds = [...lot.feeds].map((taker) => h("span", null, "Goes into ", lotButton(taker, onFollow)));
  const facts = [...takes, ...materials(lot), ...feeds];
  return facts.length > 0 && h("p", { class: "remark facts" }, facts);
}

function materials(lot) {
  const uses = [...Map.groupBy(lot.operations, ({ step }) => step).values()]
    .sort(([a], [b]) => a.step - b.step)
    .flatMap((runs) =>
      usesOf(runs[0]).map((use) =>
        h(
          "span",
          null,
          `Step ${runs[0].code ?? runs[0].step} uses ${useInWords(use)}`,
          runs.some((run) => run.shortOf?.includes(use.material)) && h("strong", { class: "late" }, ", which is short"),
        ),
      ),
    );
  return lot.makes === undefined ? uses : [...uses, h("span", null, `Makes ${lot.makes}`)];
}

const isFirst = (operation) => operation.step === (sublotOf(operation).first_step ?? 1);

function columns(clock, lot) {
  return [
    ["Sub-lot", (operation) => isFirst(operation) && `#${operation.sublot}`],
    ["Quantity", (operation) => isFirst(operation) && number(operation.quantity), "number"],
    ["Step", stepName, "name"],
    ["Machine", ({ machine, load }) => machine.id + (load ? `, load ${load.number}` : ""), "name"],
    lot.operations.some((each) => staffOf(each).length) && ["People", (each) => crewsInWords(staffOf(each)), "name"],
    ["Setup", ({ setup_time }) => (setup_time ? clock.length(setup_time) : "–"), "number"],
    ["Start", ({ start }) => clock.instant(start), "number"],
    ["End", ({ end }) => clock.instant(end), "number"],
    ["Delivery", (operation) => operation.step === lot.steps && timing(clock, lot, sublotOf(operation))],
  ];
}
