// What the service says to the request as it has been edited.

import { post } from "../lib/api.js";
import { h, update } from "../lib/dom.js";
import { count } from "../lib/format.js";
import { button, notice, problemNotice, warningList } from "../lib/parts.js";
import { placeOf } from "../submit/faults.js";

export function verdictPanel(signal) {
  const element = h("div");
  let checking = null;

  /** Whether it may be sent; null if a newer check has taken over. */
  async function check(request) {
    checking?.abort();
    const stop = AbortSignal.any([signal, (checking = new AbortController()).signal]);
    try {
      const { warnings } = await post("validate", JSON.stringify(request), { signal: stop });
      update(element, warningList(warnings));
      return true;
    } catch (error) {
      if (stop.aborted) return null;
      refuse(error, request);
      // The service was away, or busy: sending is how to try again.
      return !error.errors.length;
    }
  }

  function refuse(problem, request) {
    const faults = problem.errors.map((fault) =>
      h("li", null, h("strong", null, placeOf(request, fault.pointer)), ": ", fault.detail),
    );
    update(
      element,
      faults.length
        ? notice(
            "error",
            `${count(faults.length, "fault")} to mend.`,
            "Undo or change what causes it.",
            h("ul", null, faults),
          )
        : problemNotice(problem),
    );
  }

  const describe = (error, retry) =>
    notice(
      "error",
      error.errors?.[0]?.detail ?? error.message,
      error.isPassing && button("Try again", retry, { class: "link" }),
    );
  return { element, check, refuse, describe };
}
