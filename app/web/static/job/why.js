// Where a late lot's time went, from its release to the end of its last sub-lot.

import { h } from "../lib/dom.js";
import { sum } from "../lib/format.js";

const NAMED = 6;
const whoIs = (skill, person) => (skill === person ? person : `${person ?? "somebody"} (${skill})`);
const WAITS = {
  machine: ({ machine }) => `waiting for ${machine}`,
  resource: ({ resource }) => `waiting for ${resource}`,
  fixture: ({ fixture }) => `waiting for ${fixture}`,
  person: ({ skill, person }) => `waiting for ${whoIs(skill, person)}`,
  material: ({ material }) => `waiting for ${material}`,
  load: ({ machine }) => `waiting for the rest of its load on ${machine}`,
  lot: ({ lot }) => `waiting for parts from ${lot}`,
  pin: () => "waiting for its pinned start",
  back_to_back: () => "waiting to run back to back",
  idle: () => "held where it was planned",
};
const OWN = { run: "running", setup: "setting up", transfer: "in transfer", closed: "closed", down: "down" };

export const isWait = (cause) => Object.hasOwn(WAITS, cause.kind);

export function causeInWords(cause) {
  const { kind, skill, person } = cause;
  if (kind === "closed" && skill) return skill === person ? `with ${person} away` : `with too few people for ${skill}`;
  return isWait(cause) ? WAITS[kind](cause) : (OWN[kind] ?? kind);
}

/** The sentence without its "14 h late", for where that stands beside it. */
export const reasonOf = ({ reason }) => reason.replace(/^.*? late: /, "").replace(/^./, (first) => first.toUpperCase());

export function whyLate(clock, { reason, causes }) {
  const parts = causes.flatMap(({ downtime = 0, ...cause }) => [
    { ...cause, time: cause.time - downtime },
    { kind: "down", time: downtime },
  ]);
  const shares = [...Map.groupBy(parts, causeInWords)]
    .map(([words, alike]) => ({
      words,
      time: sum(alike, (cause) => cause.time),
      kind: isWait(alike[0]) ? "wait" : alike[0].kind,
    }))
    .filter((share) => share.time >= clock.second / 1000)
    .sort((a, b) => (b.kind === "wait") - (a.kind === "wait") || b.time - a.time);
  const label = ({ time, words }) => `${clock.length(time)} ${words}`;
  const longest = shares.toSorted((a, b) => b.time - a.time).slice(0, NAMED);
  return h(
    "div",
    { class: "why" },
    h("p", null, reason),
    h(
      "div",
      { class: "shares", "aria-hidden": "true" },
      shares.map((share) =>
        h("i", {
          class: `spent-${share.kind}`,
          style: `flex-grow:${share.time / longest[0].time}`,
          title: label(share),
        }),
      ),
    ),
    h(
      "p",
      { class: "facts" },
      shares
        .filter((share) => longest.includes(share))
        .map((share) => h("span", null, h("i", { class: `swatch spent-${share.kind}` }), label(share))),
    ),
  );
}
