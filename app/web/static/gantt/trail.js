// Paints what belongs to the lot that is followed: its way through the shop, and where its parts come from.

import { middlesOf } from "./lanes.js";
import { dot, line } from "./shapes.js";

/** The other lots that matter to this one, and the heights at which to join their operations. */
export function trailOf(lanes, followed) {
  if (!followed) return { related: new Set() };
  const suppliers = followed.takes.map((take) => take.supplier).filter(Boolean);
  const related = new Set([...suppliers, ...followed.feeds]);
  return { related, middles: middlesOf(lanes, new Set([followed, ...related])) };
}

export function paintTrail(pen, frame, scene) {
  const { followed, middles, theme, view } = scene;
  const join = (colour, from, to, dash) => {
    if (from.end > frame.to || to.start < frame.from) return;
    const [x, y] = [frame.x(to.start), frame.y(middles.get(to))];
    line(pen, colour, frame.x(from.end), frame.y(middles.get(from)), x, y, dash);
    if (dash) dot(pen, colour, x, y);
  };
  pen.globalAlpha = 0.6;
  for (const [from, to] of moves(followed)) join(followed.edge, from, to);
  pen.globalAlpha = 1;
  for (const [from, to] of supplies(followed)) join(from.lot.edge, from, to, [5, 3]);
  if (view === "lots" || followed.due === undefined) return;
  const x = frame.x(followed.due);
  line(pen, followed.late > 0 ? theme.late : theme.ink, x, 0, x, frame.height, [4, 3]);
}

/** Each operation of a sub-lot, with its next. */
function moves(lot) {
  const ordered = lot.operations.toSorted((a, b) => a.sublot - b.sublot || a.step - b.step);
  return ordered.slice(1).flatMap((to, index) => (ordered[index].sublot === to.sublot ? [[ordered[index], to]] : []));
}

/** Each finished sub-lot of parts, with the first run that could take it: for this lot's steps, and for its takers'. */
function supplies(lot) {
  const takes = [lot, ...lot.feeds].flatMap((taker) =>
    taker.takes.filter(({ supplier }) => supplier && (taker === lot || supplier === lot)).map((take) => [taker, take]),
  );
  return takes.flatMap(([taker, { step, supplier, lag }]) => {
    const runs = taker.operations.filter((run) => run.step === step).sort((a, b) => a.start - b.start);
    return supplier.operations
      .filter((last) => last.step === supplier.steps)
      .map((last) => [last, runs.find((run) => run.start >= last.end + lag - 1e-6)])
      .filter(([, run]) => run);
  });
}
