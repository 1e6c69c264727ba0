// One job: its state, and its best plan as the search improves it.

import { report } from "../job/report.js";
import { call, download, get, NEWEST, read } from "../lib/api.js";
import { cancelButton, deleteButton, nameOf } from "../lib/controls.js";
import { h, setTitle, update } from "../lib/dom.js";
import { kept } from "../lib/drafts.js";
import { moment } from "../lib/format.js";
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
  warningList,
} from "../lib/parts.js";
import { poll } from "../lib/poll.js";
import { doubtsNotice } from "../sheets/doubts.js";
import { learnWeightings, studyLabel } from "../study/rows.js";

const EVERY_MS = 500;
const REQUEST = `request?${NEWEST}`;
const [ENDED_WITHOUT_PLAN, UNAVAILABLE] = [409, 503];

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
      update(state);
      plan.show(schedule);
      // After the plan is shown, so that a large one does not wait for its explanations.
      if (response.status === 200) await addDetails(schedule);
      etag = response.headers.get("ETag");
    }
    return response.status === 200;
  }

  async function addDetails(schedule) {
    const isLate = schedule.lots.some((lot) => lot.sublots.some((sublot) => sublot.tardiness > 0));
    // The delays take the service longest, so they come last.
    const routes = { lanes: true, changes: schedule.costs.change !== undefined, request: true, delays: isLate };
    // The plan is worth showing without them; only a service that is away is asked again.
    function without(problem) {
      if (!problem.status || problem.status === UNAVAILABLE) throw problem;
      update(errors, notice("warning", "Some of this plan's details are missing.", problem.message));
    }
    const details = {};
    for (const route of Object.keys(routes).filter((route) => routes[route])) {
      details[route] = await get(`jobs/${id}/${route === "request" ? REQUEST : route}`, signal).catch(without);
      if (route === "changes" && details.changes)
        details.oldJob = await get(`jobs/${details.changes.against}`, signal).catch(() => null);
      plan.show(schedule, details);
    }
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
    kept(`replanned.${job.id}`) &&
      h("a", { href: `#/jobs/${kept(`replanned.${job.id}`)}/replan` }, "Back to your changes"),
    job.attempts > 1 && `attempt ${job.attempts}`,
    job.study_id && h("a", { href: `#/studies/${job.study_id}` }, studyLabel(job)),
    ...Object.entries(job.metadata ?? {})
      .slice(0, 4)
      .map(([name, value]) => `${name}: ${value}`),
  ];
  const hasPlan = !isOpen(job) && job.costs !== undefined;
  const actions = [
    cancelButton("jobs", job, errors, refresh),
    hasPlan && [
      h("a", { class: "button primary", href: `#/jobs/${job.id}/replan`, "data-key": "replan" }, "Replan"),
      h("a", { class: "button", href: `#/jobs/${job.id}/work`, "data-key": "work" }, "Work lists"),
    ],
    hasPlan && button("Print", () => print(), { "data-key": "print" }),
    menu(
      "Download",
      hasPlan && [save("Plan for Excel", "schedule.xlsx", ".xlsx"), save("Plan as CSV", "schedule.csv", ".csv")],
      save("Request for Excel", "request.xlsx", ".request.xlsx"),
      save("Request as JSON", REQUEST, ".request.json"),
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

function notices({ id, error, warnings, status, costs }) {
  return [
    error && notice("error", "The job failed.", error.detail, " ", h("code", null, error.code)),
    status === "cancelled" &&
      costs &&
      notice("info", "Cancelled.", "This is the best plan found until then, and it is valid."),
    doubtsNotice(id, warnings),
    warningList(warnings),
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
