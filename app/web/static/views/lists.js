// The jobs and the studies, newest first, with their live state.

import { get } from "../lib/api.js";
import { cancelButton, nameOf } from "../lib/controls.js";
import { h, setQuery, setTitle, update } from "../lib/dom.js";
import { duration, moment, money } from "../lib/format.js";
import {
  button,
  empty,
  heading,
  isOpen,
  meter,
  problemNotice,
  statusPill,
  switcher,
  table,
  waiting,
} from "../lib/parts.js";
import { poll } from "../lib/poll.js";
import { learnWeightings, studyLabel } from "../study/rows.js";

const PAGE = 25;
const EVERY_MS = { busy: 1000, quiet: 3000 };
const STATUSES = {
  "": "All",
  queued: "Queued",
  running: "Running",
  succeeded: "Succeeded",
  failed: "Failed",
  cancelled: "Cancelled",
};

export function showJobs(root, context) {
  showList(root, context, {
    section: "jobs",
    title: "Jobs",
    canFilter: true,
    invitation: "Schedule an example, or a request from your own system.",
    columns: [
      ["Total cost", (job) => money(job.costs?.total), "number"],
      ["Objective", (job) => money(job.costs?.objective ?? job.progress?.best_objective), "number optional"],
      ["Took", took, "number optional"],
    ],
  });
}

export function showStudies(root, context) {
  showList(root, context, {
    section: "studies",
    title: "Studies",
    invitation:
      "A study solves one request under several weightings, and shows what splitting lots saves. Choose “Compare weightings” for a new plan.",
    columns: [["Saving by splitting", (study) => money(study.saving), "number"]],
  });
}

function showList(root, { query, signal }, { section, title, canFilter, invitation, columns }) {
  let status = canFilter && Object.hasOwn(STATUSES, query.get("status")) ? query.get("status") : "";
  let cursors = [];
  const [head, errors, body] = [
    h("div"),
    h("div"),
    h("section", { class: "card", "aria-label": title }, waiting("Loading…")),
  ];
  const newPlan = () => h("a", { class: "button primary", href: "#/new" }, "New plan");
  root.append(head, errors, body);
  setTitle(title);

  function go(newStatus, newCursors) {
    [status, cursors] = [newStatus, newCursors];
    setQuery({ status });
    drawHead();
    refreshNow();
  }

  function drawHead() {
    update(
      head,
      heading(title, null, [canFilter && switcher("Status", STATUSES, status, (chosen) => go(chosen, [])), newPlan()]),
    );
  }

  function listing(items, next) {
    if (!items.length && !cursors.length) {
      return status
        ? empty(`No ${section} are ${status}`)
        : empty(`No ${section} yet`, h("p", null, invitation), newPlan());
    }
    const rows = table(
      [
        [
          "Name",
          (item) => [
            h("a", { href: `#/${section}/${item.id}` }, nameOf(item)),
            item.study_id && h("a", { class: "tag", href: `#/studies/${item.study_id}` }, studyLabel(item)),
          ],
          "name wide",
        ],
        [
          "Status",
          (item) => [
            statusPill(item),
            item.status === "running" && item.progress && meter("Progress", item.progress.fraction),
          ],
          "state",
        ],
        ...columns,
        ["Submitted", (item) => moment(item.created_at), "number optional"],
        ["", (item) => cancelButton(section, item, errors, refreshNow), "control"],
      ],
      items,
      (item) => ({ "data-key": item.id }),
    );
    return [
      rows,
      Boolean(next || cursors.length) &&
        h(
          "footer",
          null,
          button("Newer", () => go(status, cursors.slice(0, -1)), { disabled: !cursors.length }),
          button("Older", () => go(status, [...cursors, next]), { disabled: !next }),
        ),
    ];
  }

  async function refresh() {
    const filters = Object.entries({ limit: PAGE, status, cursor: cursors.at(-1) }).filter(([, value]) => value);
    const { items, next_cursor } = await get(`${section}?${new URLSearchParams(filters)}`, signal);
    await learnWeightings(items, signal);
    update(body, listing(items, next_cursor));
    return items.some(isOpen) ? EVERY_MS.busy : EVERY_MS.quiet;
  }

  drawHead();
  const refreshNow = poll(signal, refresh, (problem) => update(body, problemNotice(problem)));
}

const took = ({ started_at, finished_at }) =>
  started_at && finished_at ? duration(Date.parse(finished_at) - Date.parse(started_at)) : "–";
