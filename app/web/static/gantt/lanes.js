// The chart's vertical layout. A lane is a machine, a resource, a person or a lot. It holds tracks, and a track's bars
// never overlap (but for those of no length), so each frame finds the few that it shows by bisection. Outside a lot's
// lane a load is one bar, whose `parts` lie one above the other.

import { bisect } from "../lib/bisect.js";
import { count, number, percent } from "../lib/format.js";

const LANE = 32;
const PADDING = 4;
const OPEN_TRACK = 20;
const THINNEST_TRACK = 4;
const TALLEST_STACK = 64; // pixels, for all the tracks of one machine, resource or person
const LOAD_PART = 14; // pixels for each operation of a load, as far as the stack has room

export function lanesOf(plan, view, followed) {
  let top = 0;
  const lanes =
    view === "lots"
      ? plan.byUrgency.map((lot) => lotLane(lot, lot === followed))
      : [...plan.machines.map(machineLane), ...plan.resources.map(resourceLane), ...plan.people.map(personLane)];
  return lanes.map((lane) => {
    const height = Math.max(LANE, lane.header + lane.tracks.length * lane.trackHeight + 2 * PADDING);
    const inset = lane.header + (height - lane.header - lane.tracks.length * lane.trackHeight) / 2;
    const placed = { ...lane, top, bottom: top + height, tracksTop: top + inset };
    top += height;
    return placed;
  });
}

function machineLane(machine) {
  const note = machine.unlimited ? "unlimited" : percent(machine.utilisation);
  if (!machine.loads.length) return { machine, note, ...stackOf(machine) };
  const stack = stackOf(machine, [
    ...machine.operations.filter(({ load }) => !load),
    ...machine.loads.map(({ operations }) => ({ ...operations[0], parts: operations })),
  ]);
  const most = machine.loads.reduce((most, { operations }) => Math.max(most, operations.length), 0);
  const trackHeight = Math.max(stack.trackHeight, Math.min(most * LOAD_PART, 1.5 * TALLEST_STACK));
  return { machine, note, ...stack, trackHeight };
}

/** Work that takes all of a person's attention is in the track `across`, which is as high as the others together. */
function personLane(person) {
  const isShared = ({ amount }) => amount < 1;
  const across = (person.across ??= trackOf(
    person,
    person.operations.filter((bar) => !isShared(bar)),
  ));
  return { person, note: percent(person.utilisation), ...stackOf(person, person.operations.filter(isShared)), across };
}

/** Each of a lane's tracks as `[track, top, height]`, from the top of the first lane. */
export function rowsOf({ tracks, across, tracksTop, trackHeight }) {
  const rows = tracks.map((track, index) => [track, tracksTop + index * trackHeight, trackHeight]);
  return across ? [...rows, [across, tracksTop, tracks.length * trackHeight]] : rows;
}

/** The machine, resource or person whose lane it is. A lot's lane has none. */
export const ownerOf = (lane) => lane.machine ?? lane.resource ?? lane.person;

/** A bar's operations, each as `[operation, top, bottom]`. Only a load has several. */
export function partsOf(bar, top, bottom) {
  if (!bar.parts) return [[bar, top, bottom]];
  const edge = (index) => Math.round(top + ((bottom - top) * index) / bar.parts.length);
  return bar.parts.map((part, index) => [part, edge(index), Math.max(edge(index + 1), edge(index) + 1)]);
}

function resourceLane(resource) {
  const label = resource.id + (resource.capacity === 1 ? "" : ` × ${number(resource.capacity)}`);
  return { resource, note: percent(resource.utilisation), ...stackOf(resource), label };
}

function stackOf(owner, bars = owner.operations) {
  const tracks = (owner.tracks ??= sideBySide(bars).map((operations) => trackOf(owner, operations)));
  const shared = Math.max(2, Math.min(15, Math.floor(TALLEST_STACK / tracks.length)));
  return { label: owner.id, header: 0, tracks, trackHeight: tracks.length === 1 ? LANE - 2 * PADDING : shared };
}

/** The fewest rows in which no two operations overlap: several for a subcontractor, or for a team of setters. */
function sideBySide(operations) {
  const rows = [{ free: -Infinity, operations: [] }];
  for (const operation of operations.toSorted((a, b) => a.setup_start - b.setup_start)) {
    const hasLength = operation.end > operation.setup_start;
    let row = hasLength ? rows.find(({ free }) => free <= operation.setup_start) : rows[0];
    if (!row) rows.push((row = { operations: [] }));
    row.operations.push(operation);
    if (hasLength) row.free = operation.end;
  }
  return rows.map((row) => row.operations);
}

/** A track for each step on each machine, so that the sub-lots' overlap shows as a staircase. */
function lotLane(lot, isOpen) {
  const tracks = (lot.tracks ??= stepTracks(lot));
  const trackHeight = isOpen ? OPEN_TRACK : Math.max(THINNEST_TRACK, Math.floor((LANE - PADDING) / tracks.length));
  return { label: lot.id, note: count(lot.quantity, "pc"), lot, header: isOpen ? 22 : 0, tracks, trackHeight };
}

function stepTracks(lot) {
  return [...Map.groupBy(lot.operations, ({ step, machine }) => `${step} ${machine.id}`)]
    .flatMap(([, all]) => {
      const [{ code, step, machine }] = all;
      return sideBySide(all).map((row) => ({ ...trackOf(machine, row), label: `${code ?? step} ${machine.id}` }));
    })
    .sort((a, b) => a.operations[0].step - b.operations[0].step);
}

/** `owner` is the machine, resource or person whose hours the track shows. */
function trackOf(owner, operations) {
  let latest = -Infinity;
  return { owner, operations, reach: operations.map((operation) => (latest = Math.max(latest, operation.end))) };
}

/** Where the middle of each of these lots' operations lies, from the top of the first lane. */
export function middlesOf(lanes, lots) {
  const middles = new Map();
  for (const lane of lanes.filter((lane) => lane.machine || lots.has(lane.lot))) {
    lane.tracks.forEach((track, index) => {
      const y = lane.tracksTop + index * lane.trackHeight;
      for (const bar of track.operations.filter((bar) => bar.parts || lots.has(bar.lot))) {
        for (const [operation, top, bottom] of partsOf(bar, y, y + lane.trackHeight)) {
          if (lots.has(operation.lot)) middles.set(operation, (top + bottom) / 2);
        }
      }
    });
  }
  return middles;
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

export function spansBetween(spans, from, to) {
  return spans.slice(
    bisect(spans, (span) => span.end > from),
    bisect(spans, (span) => span.start > to),
  );
}

/** When every machine of the lane that ever closes is closed. Tracks too thin to show their own share this. */
export function sharedClosed(lane) {
  const lists = [...new Set(lane.tracks.map((track) => track.owner.closed))].filter((closed) => closed.length);
  const overlap = (shared, closed) =>
    shared.flatMap(({ start, end }) =>
      spansBetween(closed, start, end).map((span) => ({
        start: Math.max(start, span.start),
        end: Math.min(end, span.end),
      })),
    );
  return (lane.shared ??= lists.length ? lists.reduce(overlap) : []);
}
