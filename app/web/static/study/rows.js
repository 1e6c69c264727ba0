// A study's rows, in the paper's terms.

import { get } from "../lib/api.js";
import { money, number } from "../lib/format.js";
import { isOpen } from "../lib/parts.js";

export const penalty = ({ costs }) => costs && costs.earliness + costs.tardiness + (costs.holding ?? 0);
export const setup = ({ costs }) => costs && costs.setup + costs.transfer + (costs.run ?? 0);
export const weighting = ({ weights, split }) =>
  `${number(weights.penalty)} / ${number(weights.setup)}${split ? "" : ", whole lots"}`;

/** The rows whose total, as it is shown, is the lowest. None until the study has ended. */
export function cheapest(study) {
  const planned = isOpen(study) ? [] : study.rows.filter((row) => row.costs);
  const lowest = Math.min(...planned.map((row) => row.costs.total));
  return planned.filter((row) => money(row.costs.total) === money(lowest));
}

/** The cheapest rows, unless every weighting is among them: then none is better than another. */
export function winners(study) {
  const tied = cheapest(study);
  const weightings = study.rows.filter((row) => row.split && row.costs);
  return weightings.length > 1 && weightings.every((row) => tied.includes(row)) ? [] : tied;
}

const known = new Map();

/** A study's jobs all bear one name; their weightings tell them apart. Those never change, so each is fetched once. */
export async function learnWeightings(jobs, signal) {
  const studies = new Set(jobs.filter((job) => job.study_id && !known.has(job.id)).map((job) => job.study_id));
  await Promise.allSettled(
    [...studies].map(async (id) => {
      for (const row of (await get(`studies/${id}`, signal)).rows) known.set(row.job_id, weighting(row));
    }),
  );
}

export const studyLabel = (job) => (known.has(job.id) ? `Study · ${known.get(job.id)}` : "Study");
