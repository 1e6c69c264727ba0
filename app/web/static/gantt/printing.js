// The chart on paper: the whole plan at the page's width, cut between lanes into sheets that each repeat the axis.

import { h } from "../lib/dom.js";
import { paint } from "./paint.js";
import { frameOf, LABELS, MARGIN } from "./viewport.js";

// Scaled to the paper's width, this fills a landscape page of A4 or Letter below the heading.
const [WIDTH, HEIGHT] = [1240, 690];
const PIXELS = 60_000_000; // of all sheets together, since the browser holds them all at once

export function sheetsOf(scene, header, [start, end]) {
  const scale = (WIDTH - LABELS - 2 * MARGIN) / (end - start);
  const origin = start - (LABELS + MARGIN) / scale;
  const cuts = cutsOf(scene.lanes, HEIGHT - header);
  const sharpness = Math.min(3, Math.max(1, Math.sqrt(PIXELS / (cuts.length * WIDTH * HEIGHT))));
  return cuts.map(({ top, bottom }) => {
    const height = header + bottom - top;
    const canvas = h("canvas", { width: Math.round(WIDTH * sharpness), height: Math.round(height * sharpness) });
    const pen = canvas.getContext("2d");
    pen.scale(sharpness, sharpness);
    paint(pen, frameOf({ scale, origin, top, labels: LABELS, header, width: WIDTH, height }), scene);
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
