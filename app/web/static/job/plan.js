// A schedule, indexed for the page: each lot with its colour, its lateness and its operations.

import { clockOf } from "../lib/clock.js";
import { h } from "../lib/dom.js";

const GOLDEN_ANGLE = 137.508;

export function planOf(schedule) {
  const lots = new Map(schedule.lots.map((lot, index) => [lot.id, describeLot(lot, index)]));
  const machines = new Map(schedule.machines.map((machine) => [machine.id, { ...machine, operations: [] }]));
  const operations = schedule.operations.map((operation) => ({
    ...operation,
    lot: lots.get(operation.lot),
    machine: machines.get(operation.machine),
  }));
  for (const operation of operations) {
    operation.lot.operations.push(operation);
    operation.machine.operations.push(operation);
    operation.lot.steps = Math.max(operation.lot.steps, operation.step);
  }
  const byUrgency = [...lots.values()].sort((a, b) => b.late - a.late || a.completion - b.completion);
  return { ...schedule, clock: clockOf(schedule), lots, byUrgency, machines: [...machines.values()], operations };
}

function describeLot(lot, index) {
  // Neighbours in the request get far-apart hues, all light enough to carry dark text, and none the red of lateness.
  const hue = 50 + (((200 + index * GOLDEN_ANGLE) % 360) * 310) / 360;
  const lightness = [0.76, 0.84, 0.69][index % 3];
  return {
    ...lot,
    colour: `oklch(${lightness} 0.105 ${hue})`,
    edge: `oklch(${lightness - 0.3} 0.1 ${hue})`,
    late: Math.max(...lot.sublots.map((sublot) => sublot.tardiness)),
    early: Math.max(...lot.sublots.map((sublot) => sublot.earliness)),
    steps: 0,
    operations: [],
  };
}

export const sublotOf = (operation) => operation.lot.sublots[operation.sublot - 1];

export const swatch = (lot) => h("i", { class: "swatch", style: `background:${lot.colour}` });

/** How a lot or a sub-lot stands against its due date, at its worst. */
export function timing(clock, lot, sublot) {
  const [late, early] = sublot ? [sublot.tardiness, sublot.earliness] : [lot.late, lot.early];
  if (lot.due === undefined) return h("span", { class: "muted" }, "no due date");
  if (late > 0) return h("span", { class: "late" }, `${clock.length(late)} late`);
  return early > 0
    ? h("span", { class: "muted" }, `${clock.length(early)} early`)
    : h("span", { class: "good" }, "on time");
}

/** "2 × 5 + 7": two sub-lots of 5 and one of 7. */
export function splitOf(lot) {
  const counts = new Map();
  for (const { quantity } of lot.sublots) counts.set(quantity, (counts.get(quantity) ?? 0) + 1);
  return [...counts].map(([size, times]) => (times > 1 ? `${times} × ` : "") + size.toLocaleString()).join(" + ");
}
