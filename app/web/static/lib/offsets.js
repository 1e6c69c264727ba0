// How far the shop's clock is ahead of UTC. The service's zone rules may be newer than the browser's, or name a zone
// that it lacks, so where the plan's own timestamps disagree with the browser, they win.

import { bisect } from "./bisect.js";

/** A function from milliseconds since the epoch to the offset, in milliseconds. */
export function offsetsOf(schedule) {
  const browsers = browsersOffsets(schedule.time_zone);
  const known = knownOffsets(schedule);
  if (known.every(({ ms, offset }) => browsers(ms) === offset)) return browsers;
  return (ms) => {
    const index = bisect(known, (point) => point.ms > ms);
    const [before, after] = [known[index - 1] ?? known[0], known[index] ?? known.at(-1)];
    return (ms - before.ms <= after.ms - ms ? before : after).offset;
  };
}

/** One of the plan's timestamps for each hour of the clock that has any, in order. */
function knownOffsets({ start_at, lots = [], operations = [], machines = [] }) {
  const byHour = new Map();
  const learn = (stamp) => stamp && byHour.set(stamp.slice(0, 13) + stamp.slice(-6), stamp);
  for (const span of [...operations, ...machines.flatMap((machine) => machine.closed)]) {
    learn(span.start_at);
    learn(span.end_at);
  }
  for (const lot of lots) learn(lot.due_at);
  learn(start_at);
  return [...byHour.values()]
    .map((stamp) => ({ ms: Date.parse(stamp), offset: offsetIn(stamp) }))
    .sort((a, b) => a.ms - b.ms);
}

function browsersOffsets(timeZone = "UTC") {
  try {
    const { format } = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" });
    return (ms) => offsetIn(format(ms));
  } catch {
    return () => 0;
  }
}

function offsetIn(text) {
  const [, sign, hours, minutes] = text.match(/([+-])(\d\d):(\d\d)(:\d\d)?$/) ?? [, "+", 0, 0];
  return Number(`${sign}1`) * (hours * 60 + Number(minutes)) * 60_000;
}
