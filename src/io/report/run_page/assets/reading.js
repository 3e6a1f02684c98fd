// Finds a point in a mesh, and the share that each corner of its cell has in the value there.
"use strict";

/**
 * @typedef {object} Spot
 * @property {number} cell
 * @property {number[]} nodes its corners
 * @property {number[]} weights one for each
 */

/**
 * The bilinear shape functions of a quadrilateral at the origin, by Newton's method. Two triangles
 * are good enough for its colours, but would be some per cent off where the field twists.
 * @param {number[]} x of its corners
 * @param {number[]} y
 */
function bilinearWeights(x, y) {
  const steps = 6; // from the middle of a convex cell, that leaves far less than a level can show
  let s = 0.5, t = 0.5;
  const weights = () => [(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t];
  for (let step = 0; step < steps; step++) {
    const [[px, py], [sx, sy], [tx, ty]] = [weights(), [t - 1, 1 - t, t, -t], [s - 1, -s, s, 1 - s]].map(
      (shares) => [x, y].map((along) => shares.reduce((sum, share, k) => sum + share * along[k], 0)));
    const area = sx * ty - sy * tx;
    s -= (px * ty - py * tx) / area;
    t -= (py * sx - px * sy) / area;
  }
  return weights();
}

/**
 * The share of each corner of a triangle at the origin; one is negative if the origin is outside.
 * @param {number[]} x of the cell's corners
 * @param {number[]} y
 * @param {number[]} corners three of those
 */
function linearWeights(x, y, [i, j, k]) {
  const areas = [[j, k], [k, i], [i, j]].map(([a, b]) => x[a] * y[b] - x[b] * y[a]);
  return areas.map((area) => area / (areas[0] + areas[1] + areas[2]));
}

/**
 * Whether a cell has corners on both sides of a coordinate, or on it. It rules most cells out quickly.
 * @param {Int32Array} cells
 * @param {number} cell
 * @param {Float64Array} xy
 * @param {number} axis
 * @param {number} coordinate
 */
function straddles(cells, cell, xy, axis, coordinate) {
  let below = false, above = false;
  for (let c = 4 * cell; c < 4 * cell + 4 && cells[c] >= 0; c++) {
    below = below || xy[2 * cells[c] + axis] <= coordinate;
    above = above || xy[2 * cells[c] + axis] >= coordinate;
  }
  return below && above;
}

/**
 * In the first cell that has the point. A merged cell gives all the weight to one corner, the
 * nearest, since only the values at its corners are true.
 * @param {Int32Array} cells
 * @param {number} intact how many of them, from the first, are not merged
 * @param {Float64Array} xy of the nodes
 * @param {number[]} point
 * @returns {Spot | undefined}
 */
function locate(cells, intact, xy, point) {
  const slack = 1e-9; // for rounding, so that no point falls between two cells
  for (let cell = 0; 4 * cell < cells.length; cell++) {
    if (!straddles(cells, cell, xy, 0, point[0]) || !straddles(cells, cell, xy, 1, point[1])) continue;
    const nodes = [...cells.subarray(4 * cell, 4 * cell + 4)].filter((node) => node >= 0);
    const [x, y] = [0, 1].map((axis) => nodes.map((node) => xy[2 * node + axis] - point[axis]));
    const triangles = [[0, 1, 2], [0, 2, 3]].slice(0, nodes.length - 2).map((corners) => linearWeights(x, y, corners));
    if (!triangles.some((weights) => weights.every((weight) => weight > -slack))) continue;
    if (cell < intact) return { cell, nodes, weights: nodes.length === 3 ? triangles[0] : bilinearWeights(x, y) };
    const distances = x.map((_, k) => Math.hypot(x[k], y[k]));
    return { cell, nodes: [nodes[distances.indexOf(Math.min(...distances))]], weights: [1] };
  }
  return undefined;
}

/** @type {(spot: Spot, of: (node: number) => number) => number} */
const mix = ({ nodes, weights }, of) => nodes.reduce((sum, node, k) => sum + weights[k] * of(node), 0);
