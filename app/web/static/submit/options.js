// The two choices about the search that a planner makes often, laid over the request's own.

import { h } from "../lib/dom.js";

const ALGORITHMS = { "": "As in the request", auto: "Best available (auto)", ga: "The paper's GA (ga)" };

export function searchOptions() {
  const algorithm = h(
    "select",
    null,
    Object.entries(ALGORITHMS).map(([value, label]) => h("option", { value }, label)),
  );
  const seconds = h("input", { type: "number", min: 0.1, step: "any", placeholder: "As in the request" });
  const element = h(
    "form",
    { class: "actions", onsubmit: (event) => event.preventDefault() },
    h("label", { class: "field" }, "Search", algorithm),
    h("label", { class: "field" }, "Time limit in seconds", seconds),
  );

  /** The request's text, untouched unless something was chosen. */
  function apply(text) {
    if (!algorithm.value && !seconds.value) return text;
    const request = JSON.parse(text, keepDigits);
    request.solver = {
      ...request.solver,
      ...(algorithm.value && { algorithm: algorithm.value }),
      ...(seconds.value && { time_limit_seconds: seconds.valueAsNumber }),
    };
    return JSON.stringify(request);
  }
  return { element, apply };
}

/** An order number sent as a long integer would be rounded on its way through JavaScript. */
function keepDigits(_key, value, context) {
  if (typeof value !== "number" || Math.abs(value) <= Number.MAX_SAFE_INTEGER) return value;
  if (!context)
    throw new Error("This browser would round a long number in the request. Set the search in the request itself.");
  return JSON.rawJSON(context.source);
}
