// One job: its state, and its best plan as the search improves it.

import { report } from "../job/report.js";
import { call, download, get, read } from "../lib/api.js";
import { cancelButton, deleteButton, nameOf } from "../lib/controls.js";
import { h, setTitle, update } from "../lib/dom.js";
import { count, moment } from "../lib/format.js";
import {
  attempt,
  button,
  empty,
  heading,
  isOpen,
  menu,
  meter,
  notice,
  refusal,
  statusPill,
  waiting,
} from "../lib/parts.js";
import { poll } from "../lib/poll.js";
import { learnWeightings, studyLabel } from "../study/rows.js";

const EVERY_MS = 500;
const ENDED_WITHOUT_PLAN = 409;

export function showJob(root, { id, query, signal }) {
  const [head, errors, state] = [h("div", { class: "stack" }), h("div"), h("div", null, waiting("Loading the job…"))];
  const plan = report(query, signal);
  let etag = null;
  root.append(head, errors, state, plan.element);

  async function refresh() {
    const job = await get(`jobs/${id}`, signal);
    await learnWeightings([job], signal);
    setTitle(nameOf(job));
    update(head, header(job, errors, refreshNow), notices(job));
    const hasPlan = isOpen(job) ? job.progress?.best_objective !== undefined : job.costs !== undefined;
    if (!isOpen(job) && !hasPlan) plan.element.hidden = true;
    if (plan.element.hidden) update(state, withoutPlan(job, hasPlan));
    const began = performance.now();
    const hasEnded = hasPlan && (await refreshPlan());
    // A large plan is fetched less often, so that the page spends most of its time answering the planner.
    return isOpen(job) && (hasEnded ? 1 : Math.max(EVERY_MS, 3 * (performance.now() - began)));
  }

  /** Whether the job has ended, which it may have done since it was read. */
  async function refreshPlan() {
    const options = { signal, headers: etag && { "If-None-Match": etag } };
    const response = await call(`jobs/${id}/schedule?partial=true`, options).catch((error) => {
      if (error.status !== ENDED_WITHOUT_PLAN) throw error;
    });
    if (!response) return true;
    const schedule = response.status === 304 ? null : await read(response);
    if (schedule?.costs) {
      etag = response.headers.get("ETag");
      update(state);
      plan.show(schedule);
    }
    return response.status === 200;
  }

  const refreshNow = poll(signal, refresh, (problem) => root.replaceChildren(refusal(problem, "jobs")));
}

function header(job, errors, refresh) {
  const save = (label, route, ending) =>
    button(
      label,
      attempt(errors, () => download(`jobs/${job.id}/${route}`, nameOf(job) + ending)),
      { "data-key": route },
    );
  const facts = [
    `Submitted ${moment(job.created_at)}`,
    h("code", null, job.id),
    job.attempts > 1 && `attempt ${job.attempts}`,
    job.study_id && h("a", { href: `#/studies/${job.study_id}` }, studyLabel(job)),
    ...Object.entries(job.metadata ?? {})
      .slice(0, 4)
      .map(([name, value]) => `${name}: ${value}`),
  ];
  const hasPlan = !isOpen(job) && job.costs !== undefined;
  const actions = [
    cancelButton("jobs", job, errors, refresh),
    hasPlan && button("Print", () => print(), { "data-key": "print" }),
    menu(
      "Download",
      hasPlan && [save("Plan for Excel", "schedule.xlsx", ".xlsx"), save("Plan as CSV", "schedule.csv", ".csv")],
      save("Request as JSON", "request", ".request.json"),
    ),
    menu(
      "More",
      h("a", { class: "button", href: `#/new?from=${job.id}` }, "Edit the request"),
      deleteButton("jobs", job, errors),
    ),
  ];
  const progress = job.status === "running" && meter("Progress", job.progress?.fraction ?? 0);
  return heading(nameOf(job), facts, actions, statusPill(job), progress);
}

function notices({ error, warnings, status, costs }) {
  return [
    error && notice("error", "The job failed.", error.detail, " ", h("code", null, error.code)),
    status === "cancelled" &&
      costs &&
      notice("info", "Cancelled.", "This is the best plan found until then, and it is valid."),
    warnings.length > 0 &&
      h(
        "details",
        { class: "notice warning" },
        h(
          "summary",
          null,
          h("strong", null, count(warnings.length, "warning")),
          " ",
          h("span", null, warnings[0].detail),
        ),
        h(
          "ul",
          null,
          warnings.map((warning) => h("li", null, warning.detail)),
        ),
      ),
  ];
}

function withoutPlan({ status }, isLoading) {
  if (isLoading) return waiting("Loading the plan…");
  if (status === "queued") return waiting("Waiting for a worker. You can leave this page: the job is stored.");
  if (status === "running") return waiting("Looking for a first plan…");
  return empty(
    "There is no plan",
    h("p", null, status === "cancelled" ? "The job was cancelled before it had one." : "The job ended without one."),
  );
}
