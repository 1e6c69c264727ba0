// A study's two charts.

import { colour } from "../lib/charts.js";
import { COSTS, money } from "../lib/format.js";
import { penalty, setup, weighting } from "./rows.js";

const LINE = 17; // pixels between labels that would collide
const MARKERS = {
  "Lowest total": { tone: "good", symbol: "circle", size: 12 },
  "Split lots": { tone: "accent", symbol: "circle", size: 10 },
  "Whole lots": { tone: "setup", symbol: "square-open", size: 16 },
};

export function drawTradeOff(target, rows, best) {
  const points = pointsOf(rows);
  const kindOf = (point) =>
    !point.rows[0].split ? "Whole lots" : point.rows.some((row) => best.includes(row)) ? "Lowest total" : "Split lots";
  const traces = Object.entries(MARKERS).map(([name, { tone, ...marker }]) => {
    const own = points.filter((point) => kindOf(point) === name);
    return {
      name,
      x: own.map((point) => point.x),
      y: own.map((point) => point.y),
      hovertext: own.map((point) => point.rows.map(weighting).join("<br>")),
      hovertemplate: "%{hovertext}<br>Penalty %{y:,.2f}<br>Setup %{x:,.2f}<extra></extra>",
      mode: "markers",
      cliponaxis: false,
      marker: { color: colour(tone), ...marker },
    };
  });
  target.draw(traces, {
    xaxis: { title: "Setup and transfer cost" },
    yaxis: { title: "Penalty: earliness and tardiness", rangemode: "tozero" },
    annotations: labelsOf(points),
    showlegend: true,
  });
}

/** Weightings that share a plan are one point. */
function pointsOf(rows) {
  const points = new Map();
  for (const row of rows) {
    const key = [row.split, money(penalty(row)), money(setup(row))].join(" ");
    if (!points.has(key)) points.set(key, { x: setup(row), y: penalty(row), rows: [] });
    points.get(key).rows.push(row);
  }
  return [...points.values()].sort((a, b) => a.x - b.x);
}

/** Labels lean towards the middle of the chart; those of close points fan out. */
function labelsOf(points) {
  const [left, width] = [points[0].x, points.at(-1).x - points[0].x];
  const height = Math.max(...points.map((point) => point.y));
  const isClose = (a, b) => Math.abs(a.x - b.x) <= width / 3 && Math.abs(a.y - b.y) <= height / 5;
  return points.map((point, index) => {
    const [isRight, isHigh] = [point.x - left > width / 2, point.y > height / 2];
    const level = 1 + points.slice(0, index).filter((other) => isClose(other, point)).length;
    return {
      x: point.x,
      y: point.y,
      text: weighting(point.rows[0]) + (point.rows.length > 1 ? ` and ${point.rows.length - 1} more` : ""),
      xanchor: isRight ? "right" : "left",
      ax: isRight ? -18 : 18,
      ay: (isHigh ? LINE : -LINE) * level,
      arrowhead: 0,
      arrowwidth: 1,
      arrowcolor: colour("line"),
      standoff: 7,
      font: { color: colour("ink") },
    };
  });
}

export function drawTotals(target, rows) {
  const traces = COSTS.map((name) => ({
    name,
    type: "bar",
    orientation: "h",
    x: rows.map((row) => row.costs[name.toLowerCase()]),
    y: rows.map((_, index) => index),
    marker: { color: colour(name.toLowerCase()) },
    hovertemplate: `${name}: %{x:,.2f}<extra></extra>`,
  }));
  target.draw(
    traces.filter(({ x }) => x.some(Boolean)),
    {
      barmode: "stack",
      bargap: 0.35,
      xaxis: { title: "Cost" },
      yaxis: {
        title: "W1 / W2",
        autorange: "reversed",
        showgrid: false,
        zeroline: false,
        tickvals: traces[0].y,
        ticktext: rows.map(weighting),
        ticklabelstandoff: 6,
      },
    },
  );
}
