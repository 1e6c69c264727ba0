// Keeps a view up to date, and rides out a service that is away.

import { Problem } from "./api.js";

const RETRY_MS = 2000;

/**
 * Calls `refresh` until the view is left. It returns the milliseconds to its next call, or nothing to stop.
 * A lasting refusal goes to `onRefused`. Returns a function that refreshes at once.
 */
export function poll(signal, refresh, onRefused) {
  const banner = document.getElementById("offline");
  let timer = null;
  let queue = Promise.resolve();

  async function turn() {
    clearTimeout(timer);
    if (signal.aborted) return;
    try {
      const delay = await refresh();
      banner.hidden = true;
      if (delay) timer = setTimeout(nowIfSeen, delay);
    } catch (error) {
      if (signal.aborted) return;
      if (!(error instanceof Problem)) return reportError(error);
      banner.hidden = !error.isPassing;
      if (!error.isPassing) return onRefused(error);
      banner.textContent = `${error.title}. What you see may be out of date; trying again…`;
      timer = setTimeout(nowIfSeen, RETRY_MS);
    }
  }

  // One after another, so that an older answer never overwrites a newer one.
  const now = () => (queue = queue.then(turn));

  function nowIfSeen() {
    if (document.hidden) document.addEventListener("visibilitychange", now, { once: true, signal });
    else now();
  }

  signal.addEventListener("abort", () => (banner.hidden = true));
  now();
  return now;
}
