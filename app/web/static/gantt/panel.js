// The card around the Gantt chart: its tools, its keys, its legend, and the lot that is followed.

import { followedLot } from "../job/followed.js";
import { h, setQuery, update } from "../lib/dom.js";
import { button, card, switcher } from "../lib/parts.js";
import { Gantt, ZOOM } from "./chart.js";

const LEGEND = {
  run: "Run, coloured by lot",
  setup: "Setup",
  closed: "Closed",
  downtime: "Downtime",
  overtime: "Overtime",
  due: "Due date",
  late: "Past its due date",
  moved: "Moved",
  load: "One load",
  short: "Needs missing material",
};

/** `onFollow` is told when another lot, or none, is followed. */
export function ganttPanel(query, signal, { title = "Schedule", onFollow, dragging }) {
  let [plan, marks] = [null, null];
  let view = query.get("by") === "lots" ? "lots" : "machines";
  let followedId = query.get("lot");
  const followed = () => plan?.lots.get(followedId) ?? null;

  const gantt = new Gantt((lot) => follow(lot === followed() ? null : lot, false), signal, dragging);
  const details = followedLot(follow, () => gantt.move((viewport) => viewport.show(...spanOf(followed()))));
  const [views, footer] = [h("div"), h("footer", { class: "legend" })];
  const zoomIn = () => gantt.move((viewport) => viewport.zoom(ZOOM));
  const zoomOut = () => gantt.move((viewport) => viewport.zoom(1 / ZOOM));
  const fit = () => gantt.move((viewport) => viewport.fit());
  const tools = h(
    "div",
    { class: "actions" },
    views,
    h(
      "div",
      { class: "switcher", role: "group", "aria-label": "Zoom" },
      button("−", zoomOut, { "aria-label": "Zoom out", title: "Zoom out (−)" }),
      button("+", zoomIn, { "aria-label": "Zoom in", title: "Zoom in (+)" }),
      button("Fit", fit, { title: "Show the whole plan (0)" }),
    ),
  );
  const element = card(title, tools, gantt.element, footer, details.element);

  element.classList.add("schedule");
  const keys = {
    "+": zoomIn,
    "=": zoomIn,
    "-": zoomOut,
    0: fit,
    n: () => step(1),
    p: () => step(-1),
    Escape: () => follow(null),
  };
  element.onkeydown = (event) => {
    if (!Object.hasOwn(keys, event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };

  function step(by) {
    if (!plan.byUrgency.length) return;
    const index = followed() ? plan.byUrgency.indexOf(followed()) + by : Math.min(by, 0);
    follow(plan.byUrgency.at(index % plan.byUrgency.length));
  }

  function follow(lot, reveal = true) {
    followedId = lot?.id ?? null;
    choose(view, reveal);
    onFollow?.();
  }

  function choose(chosen, reveal = true) {
    view = chosen;
    setQuery({ by: view === "lots" && view, lot: followedId });
    draw(reveal);
  }

  function draw(reveal) {
    const machines = plan.people.length ? "By machine and person" : "By machine";
    update(views, switcher("Lanes", { machines, lots: "By lot" }, view, choose));
    gantt.show(plan, view, followed(), marks);
    update(footer, legend(plan, marks));
    details.show(plan, followed());
    if (reveal && followed()) gantt.reveal(followed());
  }

  function show(...state) {
    const isFirst = plan === null;
    [plan, marks] = state;
    draw(isFirst);
  }
  return { element, show, follow, followed };
}

function spanOf(lot) {
  return [
    lot.operations.reduce((first, operation) => Math.min(first, operation.setup_start), Infinity),
    lot.completion,
  ];
}

function legend({ changes, machines, shortages }, marks) {
  const isUsed = {
    moved: Boolean(changes?.moved.length),
    load: machines.some(({ loads }) => loads.length),
    short: shortages.length > 0,
  };
  const keys = Object.entries(LEGEND).filter(([kind]) => isUsed[kind] ?? true);
  const hint = marks ? "Drag a bar to pin its step there" : "Click a bar to follow its lot";
  return [
    keys.map(([kind, label]) => h("span", null, h("i", { class: `key ${kind}` }), label)),
    h("span", { class: "hint" }, `${hint} · Ctrl + wheel zooms · keys: + − 0 n p Esc`),
  ];
}
