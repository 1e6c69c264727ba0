// A study's rows, in the paper's terms.

import { get } from "../lib/api.js";
import { number } from "../lib/format.js";

export const penalty = ({ costs }) => costs && costs.earliness + costs.tardiness;
export const setup = ({ costs }) => costs && costs.setup + costs.transfer;
export const weighting = ({ weights, split }) =>
  `${number(weights.penalty)} / ${number(weights.setup)}${split ? "" : ", whole lots"}`;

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
