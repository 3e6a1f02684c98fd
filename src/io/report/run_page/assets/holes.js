// Where the mesh is thinned, each hole is drawn in its true shape, in a collar of its own peak's colour.
"use strict";

/**
 * @typedef {object} PackedHoles
 * @property {number} ligament the usual width between two holes
 * @property {string[]} shapes x and y in turn, about the centre; a circle is one point of its rim
 * @property {string} xy the centres, from the middle of the plate
 * @property {string} kinds the number of each hole's shape
 *
 * @typedef {object} Camera
 * @property {number} scale pixels a unit of length
 * @property {(coordinate: number, axis: number) => number} toPixel
 */

class Holes {
  /**
   * @param {PackedHoles} packed
   * @param {number[]} middle
   */
  constructor(packed, middle) {
    this.centers = Float64Array.from(new Float32Array(decode(packed.xy)), (offset, k) => offset + middle[k % 2]);
    this.kinds = new Uint16Array(decode(packed.kinds));
    this.shapes = packed.shapes.map((text) => {
      const points = new Float32Array(decode(text));
      const radii = Array.from({ length: points.length / 2 }, (_, k) => Math.hypot(points[2 * k], points[2 * k + 1]));
      const least = radii.reduce((a, b) => Math.min(a, b));
      // The narrow collar reaches the middle of a ligament, and the wide one the middle of four holes.
      const narrow = Math.min(packed.ligament / 2 || least, least);
      const wide = (least + narrow) * Math.SQRT2 - least;
      return { points, radius: radii.reduce((a, b) => Math.max(a, b)), narrow, wide };
    });
  }

  /**
   * @param {Camera} camera
   * @param {{width: number, height: number}} window
   */
  inView(camera, { width, height }) {
    const seen = [];
    for (let hole = 0; hole < this.kinds.length; hole++) {
      const { radius, wide } = this.shapes[this.kinds[hole]];
      const reach = (radius + wide) * camera.scale;
      const x = camera.toPixel(this.centers[2 * hole], 0), y = camera.toPixel(this.centers[2 * hole + 1], 1);
      if (x > -reach && y > -reach && x < width + reach && y < height + reach) seen.push(hole);
    }
    return seen;
  }

  /**
   * Fills a hole, grown by `collar`; or strokes its edge where that is null.
   * @param {CanvasRenderingContext2D} pen
   * @param {Camera} camera
   * @param {number} hole
   * @param {number | null} collar
   */
  trace(pen, camera, hole, collar) {
    const { points, radius } = this.shapes[this.kinds[hole]];
    const { scale } = camera;
    const x = camera.toPixel(this.centers[2 * hole], 0) + 0.5, y = camera.toPixel(this.centers[2 * hole + 1], 1) + 0.5;
    const reach = (radius + (collar ?? 0)) * scale;
    if (reach < 3 && collar) return pen.fillRect(Math.round(x - reach), Math.round(y - reach), Math.ceil(2 * reach), Math.ceil(2 * reach));
    pen.beginPath();
    if (points.length === 2) pen.arc(x, y, reach, 0, 2 * Math.PI);
    for (let k = 0; points.length > 2 && k < points.length; k += 2) pen.lineTo(x + scale * points[k], y - scale * points[k + 1]);
    pen.closePath();
    pen.lineWidth = collar ? 2 * collar * scale : 3;
    if (collar !== null) pen.fill();
    if (collar === null || (collar > 0 && points.length > 2)) pen.stroke();
  }

  /**
   * The higher peaks lie on top.
   * @param {CanvasRenderingContext2D} pen
   * @param {Camera} camera
   * @param {number[]} holes
   * @param {(hole: number) => number} bandOf
   * @param {number[]} colours
   */
  paintCollars(pen, camera, holes, bandOf, colours) {
    pen.save();
    pen.globalCompositeOperation = "source-atop";
    pen.lineJoin = "round";
    const byBand = colours.map((_, band) => holes.filter((hole) => bandOf(hole) === band));
    for (const width of /** @type {const} */ (["wide", "narrow"])) {
      byBand.forEach((own, band) => {
        pen.fillStyle = pen.strokeStyle = `#${colours[band].toString(16).padStart(6, "0")}`;
        for (const hole of own) this.trace(pen, camera, hole, this.shapes[this.kinds[hole]][width]);
      });
    }
    pen.restore();
  }

  /**
   * Holes of a pixel or two would only make the colours pale, and are left in.
   * @param {CanvasRenderingContext2D} pen
   * @param {Camera} camera
   * @param {number[]} holes
   */
  cutOut(pen, camera, holes) {
    /** @type {(pixels: number) => number[]} */
    const largerThan = (pixels) => holes.filter((hole) => this.shapes[this.kinds[hole]].radius * camera.scale > pixels);
    pen.save();
    pen.strokeStyle = INK;
    pen.globalCompositeOperation = "source-atop";
    for (const hole of largerThan(14)) this.trace(pen, camera, hole, null);
    pen.globalCompositeOperation = "destination-out";
    for (const hole of largerThan(2.5)) this.trace(pen, camera, hole, 0);
    pen.restore();
  }

  /**
   * From a hole's edge to a point; negative inside it, and infinite well beyond `reach`.
   * @param {number} hole
   * @param {number[]} point
   * @param {number} reach
   */
  gap(hole, point, reach) {
    const { points, radius } = this.shapes[this.kinds[hole]];
    const x = point[0] - this.centers[2 * hole], y = point[1] - this.centers[2 * hole + 1];
    if (Math.max(Math.abs(x), Math.abs(y)) > radius + reach) return Infinity;
    if (points.length === 2) return Math.hypot(x, y) - radius;
    let least = Infinity, inside = false;
    for (let k = 0, before = points.length - 2; k < points.length; before = k, k += 2) {
      const ax = points[before] - x, ay = points[before + 1] - y;
      const dx = points[k] - points[before], dy = points[k + 1] - points[before + 1];
      const along = Math.min(1, Math.max(0, -(ax * dx + ay * dy) / (dx * dx + dy * dy) || 0));
      least = Math.min(least, Math.hypot(ax + along * dx, ay + along * dy));
      if (ay > 0 !== ay + dy > 0 && ax - (ay * dx) / dy > 0) inside = !inside;
    }
    return inside ? -least : least;
  }

  /**
   * The hole in whose collar a point lies, if any; or else, with `anywhere`, the nearest of all.
   * @param {number[]} point
   * @param {boolean} anywhere
   */
  nearest(point, anywhere) {
    let found = { hole: -1, gap: Infinity };
    for (let hole = 0; hole < this.kinds.length; hole++) {
      const reach = anywhere ? Math.max(found.gap, 0) : this.shapes[this.kinds[hole]].wide;
      const gap = this.gap(hole, point, reach);
      if (gap < found.gap && gap <= reach) found = { hole, gap };
    }
    return found;
  }
}
