// How the search got there: the best objective over time and, for `ga`, GA1's and GA2's generations.

import { chart, colour } from "../lib/charts.js";
import { h, update } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { card, switcher } from "../lib/parts.js";

export function convergencePanel(signal) {
  const charts = {
    time: chart("Best objective over time", signal),
    ga1: chart("GA1's generations", signal),
    ga2: chart("GA2's generations", signal),
  };
  const generations = h("div", { class: "pair" }, charts.ga1.element, charts.ga2.element);
  const tools = h("div", { class: "actions" });
  let chosen = "generations";

  function show(search) {
    const hasGenerations = search.ga1_history.length > 0;
    const choose = (choice) => {
      chosen = choice;
      show(search);
    };
    update(
      tools,
      h("span", { class: "muted" }, count(search.evaluations, "evaluation")),
      hasGenerations && switcher("Curve", { generations: "By generation", time: "By time" }, chosen, choose),
    );
    charts.time.element.hidden = hasGenerations && chosen === "generations";
    generations.hidden = !charts.time.element.hidden;
    if (generations.hidden) return drawOverTime(charts.time, search);
    drawGenerations(charts.ga1, search.ga1_history, "GA1 generation: how to split", "Objective");
    drawGenerations(charts.ga2, search.ga2_history, "GA2 generation: in what order", "Penalty");
  }
  const element = card("Convergence", tools, charts.time.element, generations);
  element.classList.add("unprinted");
  return { element, show };
}

function curve(name, points, xOf, yOf, line) {
  const mode = points.length < 3 ? "lines+markers" : "lines";
  return {
    name,
    x: points.map(xOf),
    y: points.map(yOf),
    mode,
    line,
    hovertemplate: `${name}: %{y:,.2f}<extra></extra>`,
  };
}

function drawOverTime(target, { history, seconds, lower_bound }) {
  const last = history.at(-1);
  const points = last && seconds > last.seconds ? [...history, { seconds, objective: last.objective }] : history;
  const secondsOf = (point) => point.seconds;
  const traces = [
    curve("Best", points, secondsOf, (point) => point.objective, { color: colour("accent"), shape: "hv" }),
  ];
  if (last && lower_bound > 0) {
    traces.push({
      ...curve("Lower bound", points, secondsOf, () => lower_bound, { color: colour("muted"), dash: "dot", width: 1 }),
      mode: "lines",
    });
  }
  // A first plan can cost a hundred times the last, which would flatten the part that matters.
  const isSteep = last?.objective > 0 && history[0].objective > 4 * last.objective;
  target.draw(traces, {
    xaxis: { title: "Seconds", rangemode: "tozero" },
    yaxis: { title: "Objective", ...(isSteep && { type: "log", dtick: "D2", minorloglabels: "complete" }) },
    showlegend: traces.length > 1,
    hovermode: "x",
  });
}

function drawGenerations(target, history, xTitle, yTitle) {
  const generationOf = (point) => point.generation;
  target.draw(
    [
      curve("Best", history, generationOf, (point) => point.best, { color: colour("accent") }),
      curve("Mean", history, generationOf, (point) => point.mean, { color: colour("muted"), dash: "dot", width: 1.5 }),
    ],
    { xaxis: { title: xTitle }, yaxis: { title: yTitle }, hovermode: "x" },
  );
}
