// The chart's vertical layout. A lane is a machine or a lot. It holds tracks, and a track's bars never overlap
// (but for those of no length), so each frame finds the few that it shows by bisection.

import { count, percent } from "../lib/format.js";

const LANE = 32;
const PADDING = 4;
const OPEN_TRACK = 20;
const THINNEST_TRACK = 4;

export function lanesOf(plan, view, followed) {
  let top = 0;
  return (view === "lots" ? plan.byUrgency : plan.machines).map((subject) => {
    const lane = view === "lots" ? lotLane(subject, subject === followed) : machineLane(subject);
    const height = Math.max(LANE, lane.header + lane.tracks.length * lane.trackHeight + 2 * PADDING);
    const inset = lane.header + (height - lane.header - lane.tracks.length * lane.trackHeight) / 2;
    const placed = { ...lane, top, bottom: top + height, tracksTop: top + inset };
    top += height;
    return placed;
  });
}

function machineLane(machine) {
  const tracks = (machine.tracks ??= [trackOf(machine, machine.operations)]);
  return { label: machine.id, note: percent(machine.utilisation), header: 0, tracks, trackHeight: LANE - 2 * PADDING };
}

/** A track for each step on each machine, so that the sub-lots' overlap shows as a staircase. */
function lotLane(lot, isOpen) {
  const tracks = (lot.tracks ??= stepTracks(lot));
  const trackHeight = isOpen ? OPEN_TRACK : Math.max(THINNEST_TRACK, Math.floor((LANE - PADDING) / tracks.length));
  return { label: lot.id, note: count(lot.quantity, "pc"), lot, header: isOpen ? 22 : 0, tracks, trackHeight };
}

function stepTracks(lot) {
  const groups = new Map();
  for (const operation of lot.operations) {
    const key = `${operation.step} ${operation.machine.id}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key).push(operation);
  }
  return [...groups]
    .map(([label, operations]) => ({ ...trackOf(operations[0].machine, operations), label }))
    .sort((a, b) => a.operations[0].step - b.operations[0].step);
}

function trackOf(machine, unsorted) {
  const operations = unsorted.toSorted((a, b) => a.setup_start - b.setup_start);
  let latest = -Infinity;
  return {
    machine,
    closed: machine.closed,
    operations,
    reach: operations.map((operation) => (latest = Math.max(latest, operation.end))),
  };
}

/** The index of the first item for which `isPast` holds, in a list where it then holds to the end. */
export function bisect(items, isPast) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (isPast(items[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function lanesBetween(lanes, top, bottom) {
  return lanes.slice(
    bisect(lanes, (lane) => lane.bottom > top),
    bisect(lanes, (lane) => lane.top > bottom),
  );
}

export function operationsBetween({ operations, reach }, from, to) {
  return operations.slice(
    bisect(reach, (end) => end >= from),
    bisect(operations, (operation) => operation.setup_start > to),
  );
}

export function closedBetween({ closed }, from, to) {
  return closed.slice(
    bisect(closed, (span) => span.end > from),
    bisect(closed, (span) => span.start > to),
  );
}

/** When every machine of the lane that ever closes is closed. Tracks too thin to show their own share this. */
export function sharedClosed(lane) {
  const lists = [...new Set(lane.tracks.map((track) => track.closed))].filter((closed) => closed.length);
  const overlap = (shared, closed) =>
    shared.flatMap(({ start, end }) =>
      closedBetween({ closed }, start, end).map((span) => ({
        start: Math.max(start, span.start),
        end: Math.min(end, span.end),
      })),
    );
  return (lane.shared ??= { closed: lists.length ? lists.reduce(overlap) : [] });
}
