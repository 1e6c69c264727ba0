// A plan at a glance, and where its money goes.

import { h } from "../lib/dom.js";
import { COSTS, count, duration, money, number, percent, sum } from "../lib/format.js";
import { figures, meter, table } from "../lib/parts.js";

const STOPS = {
  optimal: "proved optimal",
  converged: "stopped improving",
  generations: "ran its generations",
  time_limit: "reached its time limit",
  max_evaluations: "ran its evaluations",
  cancelled: "cancelled",
};

export function keyFigures({ costs, byUrgency: lots, machines, operations, makespan, clock, start_at, search }) {
  const late = lots.filter((lot) => lot.late > 0);
  const early = lots.filter((lot) => lot.early > 0 && !lot.late);
  return figures(
    {
      label: "Late orders",
      value: `${number(late.length)} of ${number(lots.length)}`,
      note: late.length ? `by up to ${clock.length(late[0].late)}` : "no due date is missed",
      tone: late.length ? "late" : "good",
      leads: true,
    },
    early.length > 0 && {
      label: "Early orders",
      value: `${number(early.length)} of ${number(lots.length)}`,
      note: `by up to ${clock.length(Math.max(...early.map((lot) => lot.early)))}`,
    },
    {
      label: "Total cost",
      value: money(costs.total),
      note: search.stop_reason ? "of the final plan" : "of the best plan so far",
    },
    {
      label: start_at ? "Finished" : "Makespan",
      value: clock.instant(makespan),
      note: start_at ? `${clock.length(makespan)} after the start` : "to the last operation's end",
    },
    {
      label: "Sub-lots",
      value: number(sum(lots, (lot) => lot.sublots.length)),
      note: count(operations.length, "operation"),
    },
    {
      label: "Setups",
      value: number(sum(machines, (machine) => machine.setups)),
      note: `${clock.length(sum(machines, (machine) => machine.setup_time))} in all`,
    },
    {
      label: "Search",
      value: duration(1000 * search.seconds),
      note: `${search.algorithm}, ${STOPS[search.stop_reason] ?? "the plan may still change"}`,
      unprinted: true,
    },
  );
}

export function costBreakdown({ costs, search }) {
  const share = (value) => (costs.total ? value / costs.total : 0);
  const parts = COSTS.map((name) => [name, costs[name.toLowerCase()]]).filter(
    ([name, value]) => value > 0 || !["Holding", "Run"].includes(name),
  );
  const columns = [
    ["Cost", ([name]) => name],
    ["", ([name, value]) => name !== "Total" && meter(name, share(value)), "wide optional"],
    ["Share", ([name, value]) => name !== "Total" && percent(share(value)), "number"],
    ["Amount", ([, value]) => money(value), "number"],
  ];
  return [
    table(columns, [...parts, ["Total", costs.total]], ([name]) => ({ class: `cost-${name.toLowerCase()}` })),
    h(
      "p",
      { class: "remark" },
      `The search minimises the weighted objective: ${money(costs.objective)}.`,
      costs.change > 0 && ` That includes ${money(costs.change)} for steps that moved.`,
      search.lower_bound > 0 && ` No plan can be below ${money(search.lower_bound)}.`,
    ),
  ];
}
