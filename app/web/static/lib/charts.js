// Plotly in the page's style. It reads labels as markup, so they hold numbers and our own words only.

import { h, update } from "./dom.js";
import { notice } from "./parts.js";

const style = getComputedStyle(document.documentElement);
export const colour = (name) => style.getPropertyValue(`--${name}`).trim();

let loading = null;

/** Plotly is large, so it is fetched by the first chart and holds up nothing else. */
function plotly() {
  return (loading ??= new Promise((resolve, reject) => {
    const onerror = () => {
      loading = null;
      reject(new Error("The chart library could not be loaded."));
    };
    document.head.append(
      h("script", { src: "static/vendor/plotly.js", onload: () => resolve(window.Plotly), onerror }),
    );
  }));
}

export function chart(label, signal) {
  const element = h("div", { class: "chart", role: "img", "aria-label": label });
  const resizes = new ResizeObserver(() => element.data && element.offsetWidth && window.Plotly.Plots.resize(element));
  resizes.observe(element);
  signal.addEventListener("abort", () => {
    resizes.disconnect();
    window.Plotly?.purge(element);
  });

  async function draw(traces, layout) {
    const library = await plotly().catch((error) => update(element, notice("error", error.message)));
    if (library && !signal.aborted)
      await library.react(element, traces, styled(layout), { displayModeBar: false, showTips: false });
  }
  return { element, draw };
}

function styled({ xaxis, yaxis, ...layout }) {
  const axis = ({ title, ...rest }) => ({
    title: { text: title, standoff: 8 },
    gridcolor: colour("grid"),
    zerolinecolor: colour("line"),
    automargin: true,
    separatethousands: true,
    exponentformat: "none",
    ...rest,
  });
  const parts = new Intl.NumberFormat().formatToParts(10_000.5);
  return {
    font: { family: colour("font"), size: 12, color: colour("muted") },
    margin: { t: 16, r: 16, b: 44, l: 16 },
    legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom", traceorder: "normal" },
    hoverlabel: {
      bgcolor: colour("ink"),
      bordercolor: colour("ink"),
      font: { color: "white", family: colour("font") },
    },
    separators: ["decimal", "group"].map((type) => parts.find((part) => part.type === type)?.value ?? "").join(""),
    uirevision: "kept",
    xaxis: axis(xaxis),
    yaxis: axis(yaxis),
    ...layout,
  };
}
