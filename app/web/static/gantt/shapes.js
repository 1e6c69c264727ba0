// Small drawing tools for the canvas.

export function line(pen, colour, x0, y0, x1, y1, dash = []) {
  pen.strokeStyle = colour;
  pen.setLineDash(dash);
  pen.beginPath();
  pen.moveTo(Math.round(x0) + 0.5, Math.round(y0) + 0.5);
  pen.lineTo(Math.round(x1) + 0.5, Math.round(y1) + 0.5);
  pen.stroke();
  pen.setLineDash([]);
}

export function box(pen, fill, left, top, right, bottom) {
  pen.fillStyle = fill;
  pen.fillRect(left, top, right - left, bottom - top);
}

export function diamond(pen, fill, edge, x, y) {
  const radius = 5;
  pen.beginPath();
  for (const [dx, dy] of [
    [0, -1],
    [1, 0],
    [0, 1],
    [-1, 0],
  ])
    pen.lineTo(x + dx * radius, y + dy * radius);
  pen.closePath();
  Object.assign(pen, { fillStyle: fill, strokeStyle: edge });
  pen.fill();
  pen.stroke();
}

/** A triangle in the top left corner of a bar. */
export function corner(pen, fill, left, top, size) {
  pen.fillStyle = fill;
  pen.beginPath();
  pen.moveTo(left, top);
  pen.lineTo(left + size, top);
  pen.lineTo(left, top + size);
  pen.fill();
}

export function dot(pen, fill, x, y, radius = 3) {
  pen.fillStyle = fill;
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
  pen.fill();
}

/** Words on a ground of their own, kept within the lanes' width. */
export function tag(pen, ground, ink, words, x, y, frame) {
  const width = pen.measureText(words).width + 8;
  if (x > frame.width || x + width < frame.labels) return;
  const left = Math.max(frame.labels, Math.min(x, frame.width - width));
  box(pen, ground, left, y - 8, left + width, y + 7);
  text(pen, ink, words, left + 4, y, Infinity);
}

/** Writes `words` from `x`, shortened in the middle to fit `room`: order numbers differ at their ends. */
export function text(pen, colour, words, x, y, room) {
  pen.fillStyle = colour;
  const width = pen.measureText(words).width;
  if (width <= room) return pen.fillText(words, x, y);
  const letters = [...words];
  const half = Math.floor(((letters.length * room) / width - 2) / 2);
  if (half >= 1) pen.fillText(`${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`, x, y, room);
}

export function hatching(pen, ground, ink, size = 4) {
  const tile = new OffscreenCanvas(size, size);
  const tilePen = tile.getContext("2d");
  box(tilePen, ground, 0, 0, size, size);
  for (let step = 0; step < size; step++) box(tilePen, ink, step, size - 1 - step, step + 1, size - step);
  return pen.createPattern(tile, "repeat");
}
