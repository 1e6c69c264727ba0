// What dragging a bar of the old plan means: which may be taken, and where one would be pinned.

import { spansBetween } from "../gantt/lanes.js";
import { lotIn, machinesFor } from "./shop.js";

const ROUND_MINUTES = [1 / 60, 1, 5, 15, 30, 60];

/** `current()` gives `{request, times, marks}`; `onPin` is told the edit. */
export function pinByDragging(current, onPin) {
  /** `pixel` is the time that one pixel stands for: a start is as round as the zoom makes sensible. */
  function place(operation, over, start, pixel) {
    const { request, times, marks } = current();
    const step = lotIn(request, operation.lot.id).route[operation.step - 1];
    const machine = over && machinesFor(request, step).includes(over.id) ? over : operation.machine;
    const minute = times.clock.hour / 60;
    const grid = minute * (ROUND_MINUTES.find((minutes) => minutes * minute >= pixel) ?? 60);
    const midnight = times.clock.dayStart(start);
    const round = Math.max(times.now, midnight + Math.round((start - midnight) / grid) * grid);
    const [closed] = spansBetween(machine.closed, round, round);
    const overtime = marks.machines.get(machine.id).filter(({ field, end }) => field === "overtime" && end > round);
    const opens = Math.min(closed?.end ?? round, ...overtime.map((span) => Math.max(span.start, round)));
    return { machine, start: opens };
  }
  return {
    canTake: (operation) => operation.start >= current().times.now,
    place,
    drop: ({ lot, step }, { machine, start }) => onPin({ kind: "pin", lot: lot.id, step, machine: machine.id, start }),
  };
}
