// Everything that a job's page shows of a plan, kept in step as better plans arrive.

import { ganttPanel } from "../gantt/panel.js";
import { h, update } from "../lib/dom.js";
import { card } from "../lib/parts.js";
import { changesPanel } from "./changes.js";
import { convergencePanel } from "./convergence.js";
import { latePanel } from "./late.js";
import { lotsPanel } from "./lots.js";
import { machinesPanel } from "./machines.js";
import { peoplePanel } from "./people.js";
import { planOf } from "./plan.js";
import { shortagesPanel } from "./shortages.js";
import { costBreakdown, keyFigures } from "./summary.js";

export function report(query, signal) {
  let plan = null;
  const [summary, costs] = [h("div"), h("div")];
  const showLots = () => [late, lots].forEach((panel) => panel.show(plan, gantt.followed()));
  const gantt = ganttPanel(query, signal, { onFollow: showLots });
  const follow = (lot) => {
    gantt.follow(lot);
    gantt.element.querySelector(".gantt").focus({ preventScroll: true });
    gantt.element.scrollIntoView({ block: "start" });
  };
  const [late, lots, changes] = [latePanel(follow), lotsPanel(follow), changesPanel(follow)];
  const [shortages, machines, people] = [shortagesPanel(follow), machinesPanel(), peoplePanel()];
  const convergence = convergencePanel(signal);
  const element = h(
    "div",
    { class: "stack", hidden: true },
    summary,
    changes.element,
    shortages.element,
    late.element,
    gantt.element,
    h("div", { class: "columns" }, card("Cost breakdown", null, costs), convergence.element),
    lots.element,
    machines.element,
    people.element,
  );

  function show(schedule, details) {
    plan = planOf(schedule, details);
    element.hidden = false;
    update(summary, keyFigures(plan));
    update(costs, costBreakdown(plan));
    changes.show(plan);
    gantt.show(plan);
    showLots();
    for (const panel of [shortages, machines, people]) panel.show(plan);
    convergence.show(plan.search);
  }
  return { element, show };
}
