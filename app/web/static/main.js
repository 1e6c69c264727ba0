// Shows the view that the address names. Views live after the `#`, so every link also works behind a path prefix.

import { h } from "./lib/dom.js";
import { watchHealth } from "./lib/health.js";
import { empty } from "./lib/parts.js";
import { showJob } from "./views/job.js";
import { showJobs, showStudies } from "./views/lists.js";
import { showReplan } from "./views/replan.js";
import { showStudy } from "./views/study.js";
import { showSubmit } from "./views/submit.js";
import { showWork } from "./views/work.js";

const VIEWS = [
  [/^\/(?:jobs)?$/, showJobs],
  [/^\/jobs\/([\w-]+)$/, showJob],
  [/^\/jobs\/([\w-]+)\/replan$/, showReplan],
  [/^\/jobs\/([\w-]+)\/work$/, showWork],
  [/^\/studies$/, showStudies],
  [/^\/studies\/([\w-]+)$/, showStudy],
  [/^\/new$/, showSubmit],
];

let leaving = new AbortController();

function route() {
  leaving.abort();
  leaving = new AbortController();
  const [address, query] = location.hash.slice(1).split("?");
  const path = address || "/jobs";
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = path.startsWith(link.hash.slice(1)) ? "page" : null;
  }
  const root = h("div", { class: "stack" });
  const main = document.getElementById("view");
  main.replaceChildren(root);
  main.focus({ preventScroll: true });
  scrollTo(0, 0);
  const [pattern, show] = VIEWS.find(([pattern]) => pattern.test(path)) ?? [];
  if (show) show(root, { id: path.match(pattern)[1], query: new URLSearchParams(query), signal: leaving.signal });
  else root.append(empty("There is no such page", h("a", { href: "#/jobs" }, "Go to the jobs")));
}

addEventListener("hashchange", route);
route();
watchHealth();
