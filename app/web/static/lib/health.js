// The service's state in the top bar. Without a live worker, jobs would sit in the queue unexplained.

import { count } from "./format.js";

const EVERY_MS = { good: 10_000, bad: 2000 };

export async function watchHealth() {
  const [state, text] = await readHealth();
  Object.assign(document.getElementById("health"), { className: state, textContent: text });
  setTimeout(watchHealth, EVERY_MS[state]);
}

async function readHealth() {
  try {
    const response = await fetch("ready", { cache: "no-store" });
    if (!response.ok) return ["bad", "Service not ready"];
    const { workers } = await response.json();
    return workers ? ["good", count(workers, "worker")] : ["bad", "No worker yet: jobs will wait"];
  } catch {
    return ["bad", "Service unreachable"];
  }
}
