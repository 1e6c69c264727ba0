// The loads of a furnace, a washer or a bath: operations that share one run.

import { count, number, percent } from "../lib/format.js";

/** Gives the machine its `loads`, by number. Each operation's `load` then is its load, in place of the number. */
export function gatherLoads(machine) {
  const rooms = new Map((machine.loads ?? []).map(({ load, room }) => [load, room]));
  const inLoads = machine.operations.filter((operation) => operation.load !== undefined);
  machine.loads = [...Map.groupBy(inLoads, (operation) => operation.load)].map(([number, operations]) => {
    const load = { number, operations, room: rooms.get(number), size: machine.load_size };
    for (const operation of operations) operation.load = load;
    return load;
  });
}

/** Such as "3 sub-lots, 80.0% full (240 of 300)". The room is known only once the search has ended. */
export function fillInWords(sublots, room, size) {
  const filled = room === undefined ? "" : `, ${percent(room / size)} full (${number(room)} of ${number(size)})`;
  return count(sublots, "sub-lot") + filled;
}
