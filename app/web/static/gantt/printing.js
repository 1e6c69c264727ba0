// The chart on paper: the whole plan at the page's width, cut between lanes into sheets that each repeat the axis.

import { h } from "../lib/dom.js";
import { paint } from "./paint.js";
import { frameOf, LABELS, MARGIN } from "./viewport.js";

// Scaled to the paper's width, this fills a landscape page of A4 or Letter below the heading.
const [WIDTH, HEIGHT] = [1240, 690];
const MOST_SHRINKING = 1.3; // beyond this, the labels are too small to read
const PIXELS = 60_000_000; // of all sheets together, since the browser holds them all at once

export function sheetsOf(scene, header, [start, end]) {
  // A chart that is only a little too tall is drawn smaller, to stay on one sheet.
  const excess = (header + (scene.lanes.at(-1)?.bottom ?? 0)) / HEIGHT;
  const shrinking = excess > 1 && excess <= MOST_SHRINKING ? excess : 1;
  const [width, room] = [Math.ceil(WIDTH * shrinking), Math.ceil(HEIGHT * shrinking)];
  const scale = (width - LABELS - 2 * MARGIN) / (end - start);
  const origin = start - (LABELS + MARGIN) / scale;
  const cuts = cutsOf(scene.lanes, room - header);
  const sharpness = Math.min(3, Math.max(1, Math.sqrt(PIXELS / (cuts.length * width * room))));
  return cuts.map(({ top, bottom }) => {
    const height = header + bottom - top;
    const canvas = h("canvas", { width: Math.round(width * sharpness), height: Math.round(height * sharpness) });
    const pen = canvas.getContext("2d");
    pen.scale(sharpness, sharpness);
    paint(pen, frameOf({ scale, origin, top, labels: LABELS, header, width, height }), scene);
    return canvas;
  });
}

function cutsOf(lanes, room) {
  const cuts = [];
  for (const { top, bottom } of lanes) {
    if (cuts.length && bottom - cuts.at(-1).top <= room) cuts.at(-1).bottom = bottom;
    else cuts.push({ top, bottom });
  }
  return cuts;
}
