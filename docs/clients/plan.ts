// Usage: node plan.js [URL]. The key, if the service needs one, is read from LOTSTREAM_API_KEY.

import { writeFileSync } from "node:fs";
import createClient from "openapi-fetch";
import type { components, paths } from "./lotstream.js";

const key = process.env.LOTSTREAM_API_KEY;
const client = createClient<paths>({
  baseUrl: process.argv[2] ?? "http://127.0.0.1:8000",
  headers: key ? { Authorization: `Bearer ${key}` } : {},
});

function shop(secondMachine: string): components["schemas"]["ScheduleRequest"] {
  const route = [
    { machine: "saw", unit_time: 0.5 },
    { machine: secondMachine, unit_time: 1 },
  ];
  return {
    machines: [
      { id: "saw", hourly_cost: 40, setup_time: 0.5 },
      { id: "mill", hourly_cost: 90, setup_time: 1 },
    ],
    lots: [{ id: "WO-17", quantity: 24, due: 30, tardiness_cost: 8, route }],
  };
}

async function plan(request: components["schemas"]["ScheduleRequest"]) {
  const { data: job, error } = await client.POST("/jobs", { body: request });
  if (error) {
    console.log(`refused with ${error.status}`);
    for (const fault of error.errors ?? []) console.log(`${fault.pointer}: ${fault.detail}`);
    return;
  }
  for (;;) {
    const params = { path: { id: job.id }, query: { wait: 30 } };
    const { data: schedule, error, response } = await client.GET("/jobs/{id}/schedule", { params });
    if (!schedule) throw new Error(error?.detail);
    // 202 means "not yet": only 200 is a finished plan.
    if (response.status !== 200) continue;
    const csv = await client.GET("/jobs/{id}/schedule.csv", { params: { path: params.path }, parseAs: "arrayBuffer" });
    writeFileSync("plan.csv", Buffer.from(csv.data!));
    return console.log(`total cost ${schedule.costs?.total.toFixed(2)}`);
  }
}

await plan(shop("mill"));
await plan(shop("mil"));
