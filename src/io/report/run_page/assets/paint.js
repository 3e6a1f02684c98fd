// Draws a mesh and a field on a canvas. Points are arrays of x and y in turn, in pixels.
"use strict";

/**
 * @typedef {object} Mesh
 * @property {Int32Array} cells four nodes each; the last is -1 in a triangle
 * @property {Int32Array} edges two nodes each
 * @property {Int32Array} beams two nodes each
 */

const TOP_LEVEL = 65535;
const INK = "#16202c";

/** @param {string} base64 */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes.buffer;
}

/**
 * The first cells come last, and so lie on top.
 * @param {Int32Array} cells
 * @param {(i: number, j: number, k: number) => void} visit
 */
function eachTriangle(cells, visit) {
  for (let c = cells.length - 4; c >= 0; c -= 4) {
    visit(cells[c], cells[c + 1], cells[c + 2]);
    if (cells[c + 3] >= 0) visit(cells[c], cells[c + 2], cells[c + 3]);
  }
}

/**
 * Calls `visit` at each whole point of the window that lies in a triangle, with the weights there
 * of the triangle's second and third corners.
 * @param {Float64Array} at
 * @param {number} i
 * @param {number} j
 * @param {number} k
 * @param {{width: number, height: number}} window
 * @param {(x: number, y: number, s: number, t: number) => void} visit
 */
function eachPixel(at, i, j, k, window, visit) {
  const x0 = at[2 * i], x1 = at[2 * j] - x0, x2 = at[2 * k] - x0;
  const y0 = at[2 * i + 1], y1 = at[2 * j + 1] - y0, y2 = at[2 * k + 1] - y0;
  const area = x1 * y2 - x2 * y1;
  const left = Math.max(0, Math.ceil(x0 + Math.min(0, x1, x2)));
  const right = Math.min(window.width - 1, x0 + Math.max(0, x1, x2));
  const bottom = Math.min(window.height - 1, y0 + Math.max(0, y1, y2));
  if (left > right) return;
  for (let y = Math.max(0, Math.ceil(y0 + Math.min(0, y1, y2))); y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const s = ((x - x0) * y2 - (y - y0) * x2) / area;
      const t = ((y - y0) * x1 - (x - x0) * y1) / area;
      if (s > -1e-9 && t > -1e-9 && s + t < 1 + 1e-9) visit(x, y, s, t);
    }
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Int32Array} cells
 * @param {Float64Array} at
 * @param {Uint16Array} levels one a node
 * @param {number[]} colours of equal bands, as 0xRRGGBB
 */
function paintBands(pen, cells, at, levels, colours) {
  const { width, height } = pen.canvas;
  const image = pen.createImageData(width, height);
  const pixels = new Uint32Array(image.data.buffer);
  const inks = new Uint32Array(Uint8Array.from(colours.flatMap((c) => [c >> 16, c >> 8, c, 255])).buffer);
  const bandsALevel = colours.length / (TOP_LEVEL + 1);
  const window = { width, height };
  eachTriangle(cells, (i, j, k) =>
    eachPixel(at, i, j, k, window, (x, y, s, t) => {
      const level = (1 - s - t) * levels[i] + s * levels[j] + t * levels[k];
      pixels[y * width + x] = inks[(level * bandsALevel) | 0];
    }));
  pen.putImageData(image, 0, 0);
}

/**
 * Where lines crowd they are drawn fainter, so that they never hide the colours.
 * @param {CanvasRenderingContext2D} pen
 * @param {Float64Array} at
 * @param {ArrayLike<number>} ends two nodes a line
 * @param {number} opacity
 * @param {number} thickness
 */
function paintLines(pen, at, ends, opacity, thickness) {
  const { width, height } = pen.canvas;
  let length = 0;
  pen.save();
  pen.strokeStyle = INK;
  pen.lineWidth = thickness;
  const seen = [];
  for (let e = 0; e < ends.length; e += 2) {
    const a = 2 * ends[e], b = 2 * ends[e + 1];
    if (Math.max(at[a], at[b]) < 0 || Math.min(at[a], at[b]) > width) continue;
    if (Math.max(at[a + 1], at[b + 1]) < 0 || Math.min(at[a + 1], at[b + 1]) > height) continue;
    length += Math.min(width, Math.hypot(at[a] - at[b], at[a + 1] - at[b + 1]));
    seen.push(a, b);
  }
  pen.globalAlpha = Math.min(opacity, (0.1 * width * height) / (length * thickness));
  // One long path takes far longer to stroke than many short ones.
  for (let first = 0; first < seen.length; first += 200) {
    pen.beginPath();
    for (let e = first; e < Math.min(first + 200, seen.length); e += 2) {
      pen.moveTo(at[seen[e]] + 0.5, at[seen[e] + 1] + 0.5);
      pen.lineTo(at[seen[e + 1]] + 0.5, at[seen[e + 1] + 1] + 0.5);
    }
    pen.stroke();
  }
  pen.restore();
}

/**
 * The sides of the cells, each once.
 * @param {Int32Array} cells
 */
function sidesOf(cells) {
  const sides = new Set();
  const ends = [];
  for (let c = 0; c < cells.length; c += 4) {
    const corners = cells[c + 3] < 0 ? 3 : 4;
    for (let k = 0; k < corners; k++) {
      const a = cells[c + k], b = cells[c + ((k + 1) % corners)];
      if (sides.has(b * 2 ** 24 + a)) continue;
      sides.add(a * 2 ** 24 + b);
      ends.push(a, b);
    }
  }
  return ends;
}
