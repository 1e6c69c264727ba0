// One study: what each weighting costs, and what splitting lots saves.

import { get } from "../lib/api.js";
import { chart, colour } from "../lib/charts.js";
import { cancelButton, deleteButton, nameOf } from "../lib/controls.js";
import { h, setTitle, update } from "../lib/dom.js";
import { count, moment, money, number, percent } from "../lib/format.js";
import { card, figures, heading, isOpen, meter, refusal, statusPill, table, waiting } from "../lib/parts.js";
import { poll } from "../lib/poll.js";

const EVERY_MS = 1000;
const penalty = ({ costs }) => costs && costs.earliness + costs.tardiness;
const setup = ({ costs }) => costs && costs.setup + costs.transfer;
const weighting = ({ weights, split }) => `${number(weights.penalty)} / ${number(weights.setup)}${split ? "" : ", whole lots"}`;

export function showStudy(root, { id, signal }) {
  const [head, errors, summary, rows] = [h("div"), h("div"), h("div", null, waiting("Loading the study…")), h("div")];
  const [tradeOff, totals] = [chart("Penalty against setup cost", signal), chart("Total cost by weighting", signal)];
  const charts = h("div", { class: "columns even", hidden: true },
    card("Penalty against setup cost", null, tradeOff.element), card("Total cost by weighting", null, totals.element));
  root.append(head, errors, summary, charts, rows);

  async function refresh() {
    const study = await get(`studies/${id}`, signal);
    const solved = study.rows.filter((row) => row.costs);
    setTitle(nameOf(study));
    update(head, header(study, errors, refreshNow));
    update(summary, keyFigures(study));
    update(rows, card("Weightings", h("span", { class: "muted" }, "W1 weighs earliness and tardiness; W2, setups and transfers"), rowsTable(study)));
    charts.hidden = !solved.length;
    if (solved.length) {
      drawTradeOff(tradeOff, solved, study.best_job_id);
      drawTotals(totals, solved);
    }
    return isOpen(study) && EVERY_MS;
  }

  const refreshNow = poll(signal, refresh, (problem) => root.replaceChildren(refusal(problem, "studies")));
}

function header(study, errors, refresh) {
  const facts = [`Submitted ${moment(study.created_at)}`, h("code", null, study.id), count(study.rows.length, "job")];
  const actions = [cancelButton("studies", study, errors, refresh), deleteButton("studies", study, errors)];
  const progress = isOpen(study) && meter("Progress", study.rows.filter((row) => !isOpen(row)).length / study.rows.length);
  return heading(nameOf(study), facts, actions, statusPill(study), progress);
}

function keyFigures(study) {
  const { rows, saving } = study;
  const best = rows.find((row) => row.job_id === study.best_job_id);
  const whole = rows.find((row) => !row.split)?.costs?.total;
  const missing = isOpen(study) ? "when the jobs have ended" : "a job that it needs has no plan";
  return figures(
    {
      label: "Saving by splitting lots",
      value: money(saving),
      note: saving === undefined ? missing : `${percent(whole ? saving / whole : 0)} of the cost with whole lots`,
      tone: saving > 0 && "good",
    },
    { label: "Cost with whole lots", value: money(whole), note: "at the request's own weights" },
    { label: "Lowest total cost", value: money(best?.costs.total), note: best ? h("a", { href: `#/jobs/${best.job_id}` }, "Open that plan") : missing },
    { label: "Best weighting", value: best ? weighting(best) : "–", note: "W1 / W2" },
  );
}

function rowsTable({ rows, best_job_id }) {
  return table([
    ["W1 / W2", (row) => h("a", { href: `#/jobs/${row.job_id}` }, weighting(row))],
    ["Status", statusPill],
    ["Penalty", (row) => money(penalty(row)), "number"],
    ["Setup and transfer", (row) => money(setup(row)), "number"],
    ["Total cost", (row) => money(row.costs?.total), "number"],
    ["Makespan", (row) => number(row.makespan), "number"],
    ["", (row) => row.job_id === best_job_id
      ? h("span", { class: "good" }, "lowest total")
      : row.dominated && h("span", { class: "muted" }, "another row is no worse in either cost")],
  ], rows, (row) => ({ class: row.job_id === best_job_id && "chosen" }));
}

function drawTradeOff(target, rows, bestId) {
  // Weightings that share a plan are one point, with all their names.
  const points = new Map();
  for (const row of rows) {
    const key = [row.split, money(penalty(row)), money(setup(row))].join(" ");
    points.set(key, [...(points.get(key) ?? []), row]);
  }
  const kindOf = (group) => (group.some((row) => row.job_id === bestId) ? "Lowest total" : group[0].split ? "Split lots" : "Whole lots");
  const markers = { "Lowest total": ["good", "circle"], "Split lots": ["accent", "circle"], "Whole lots": ["setup", "square"] };
  const traces = Object.entries(markers).map(([name, [tone, symbol]]) => {
    const groups = [...points.values()].filter((group) => kindOf(group) === name);
    return {
      name,
      x: groups.map(([row]) => setup(row)),
      y: groups.map(([row]) => penalty(row)),
      text: groups.map((group) => weighting(group[0]) + (group.length > 1 ? ` +${group.length - 1}` : "")),
      hovertext: groups.map((group) => group.map(weighting).join("<br>")),
      hovertemplate: "%{hovertext}<br>Penalty %{y:,.2f}<br>Setup %{x:,.2f}<extra></extra>",
      mode: "markers+text",
      textposition: "top center",
      cliponaxis: false,
      marker: { color: colour(tone), symbol, size: 11 },
    };
  });
  target.draw(traces, { xaxis: { title: "Setup and transfer cost" }, yaxis: { title: "Penalty: earliness and tardiness", rangemode: "tozero" } });
}

function drawTotals(target, rows) {
  const traces = ["Tardiness", "Earliness", "Setup", "Transfer"].map((name) => ({
    name,
    type: "bar",
    orientation: "h",
    x: rows.map((row) => row.costs[name.toLowerCase()]),
    y: rows.map((_, index) => index),
    marker: { color: colour(name.toLowerCase()) },
    hovertemplate: `${name}: %{x:,.2f}<extra></extra>`,
  }));
  target.draw(traces.filter(({ x }) => x.some(Boolean)), {
    barmode: "stack",
    bargap: 0.35,
    xaxis: { title: "Cost" },
    yaxis: { title: "W1 / W2", autorange: "reversed", showgrid: false, zeroline: false, tickvals: traces[0].y, ticktext: rows.map(weighting), ticklabelstandoff: 6 },
  });
}
