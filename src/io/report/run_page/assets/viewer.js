// Brings each figure of the class "view" to life: contours, zoom, and the value under the pointer.
"use strict";

/**
 * @typedef {object} Layer one field of a state
 * @property {string} name
 * @property {string} unit
 * @property {number} low
 * @property {number} high
 * @property {number[] | null} peak where its magnitude is greatest
 * @property {string[]} ticks for the legend
 * @property {string} levels 16 bits a node, from low to high, in base64
 * @property {boolean} stress and not a displacement
 *
 * @typedef {object} State a load case or a mode
 * @property {number[] | null} peak the box round its highest stress
 * @property {number[] | null} hole and that round its worst hole
 * @property {string} holeLevels the first layer's peak on each hole
 * @property {Layer[]} layers
 *
 * @typedef {object} Scene
 * @property {number[]} box left, bottom, right, top
 * @property {string} unit of length
 * @property {number[]} colours
 * @property {number} intact how many cells, from the first, are not merged
 * @property {number} fine and how many of those are finite elements
 * @property {number[]} peakNodes the first and the past-last whose stresses are a condensed hole's peak
 * @property {string} xy from the middle of the box
 * @property {string} cells
 * @property {string} edges
 * @property {string} beams
 * @property {PackedHoles} holes none unless the mesh is thinned
 * @property {number[][]} kept boxes in which it is whole
 * @property {State[]} states
 */

/**
 * @template {Element} T
 * @param {ParentNode} parent
 * @param {string} selector
 * @param {new () => T} kind
 * @returns {T}
 */
function part(parent, selector, kind) {
  const found = parent.querySelector(selector);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${selector}`);
}

/** @type {Scene} */
const scene = JSON.parse(part(document, "#scene", HTMLScriptElement).text);
/** @type {Mesh} */
const mesh = {
  cells: new Int32Array(decode(scene.cells)),
  edges: new Int32Array(decode(scene.edges)),
  beams: new Int32Array(decode(scene.beams)),
};
const fineCells = mesh.cells.subarray(0, 4 * scene.fine);
const sides = sidesOf(fineCells);
const plateSize = Math.hypot(scene.box[2] - scene.box[0], scene.box[3] - scene.box[1]);
const middle = [0, 1].map((axis) => (scene.box[axis] + scene.box[2 + axis]) / 2);
const places = Float64Array.from(new Float32Array(decode(scene.xy)), (offset, k) => offset + middle[k % 2]);
const holes = new Holes(scene.holes, middle);
const isThinned = holes.kinds.length > 0;

/** @type {(layer: Layer, level: number) => number} */
const valueAt = (layer, level) => layer.low + ((layer.high - layer.low) * level) / TOP_LEVEL;

/** @type {(layer: Layer) => number} */
const extremeOf = (layer) => (Math.abs(layer.low) > Math.abs(layer.high) ? layer.low : layer.high);

/** @type {(step: number) => number} the decimals that it takes to show a step */
const decimalsFor = (step) => Math.min(20, Math.max(0, Math.ceil(-Math.log10(step))));

/** @type {(place: number[], step: number) => number[]} */
const rounded = (place, step) => place.map((at) => Number(at.toFixed(decimalsFor(step))) + 0);

/**
 * With a last digit about as fine as the levels.
 * @param {Layer} layer
 * @param {number} value
 */
function spell(layer, value) {
  const step = 10 ** Math.round(Math.log10(Math.abs(layer.high - layer.low) / TOP_LEVEL));
  const shown = step > 0 ? Math.round(value / step) * step : value;
  return `${Number(shown.toPrecision(4))} ${layer.unit}`.trim();
}

/**
 * The nodes' places, moved in the plane by at most a twenty-fifth of the plate's size.
 * @param {State} state
 */
function deformedPlaces({ layers }) {
  const shifts = layers.filter(({ name }) => name === "u" || name === "v");
  const gain = plateSize / 25 / (Math.hypot(...shifts.map(extremeOf)) || 1);
  const moved = places.slice();
  shifts.forEach((layer, axis) =>
    new Uint16Array(decode(layer.levels)).forEach((level, node) => {
      moved[2 * node + axis] += gain * valueAt(layer, level);
    }));
  return moved;
}

class View {
  /** @param {HTMLElement} figure */
  constructor(figure) {
    this.figure = figure;
    this.canvas = part(figure, "canvas", HTMLCanvasElement);
    this.output = part(figure, "output", HTMLOutputElement);
    this.dot = Object.assign(document.createElement("i"), { className: "dot", hidden: true });
    this.output.after(this.dot);
    /** @type {number[]} */
    this.home = JSON.parse(figure.dataset.box ?? "");
    this.showsMesh = "mesh" in figure.dataset;
    /** @type {State | undefined} none in a picture of the mesh */
    this.state = scene.states[Number(figure.dataset.state)];
    this.layer = this.state?.layers[Number(figure.dataset.layer ?? 0)];
    this.deformed = this.layer?.name === "in-plane displacement" && !isThinned;
    this.holeLevels = new Uint16Array(0);
    this.levels = new Uint16Array(places.length / 2);
    this.pixels = places;
    this.center = [0, 0];
    this.scale = this.leastScale = 1;
    this.fit(this.home);
    this.leastScale = this.scale;
    this.listen();
  }

  /** @param {number[]} box */
  fit([left, bottom, right, top]) {
    const { width, height } = this.canvas;
    const across = width / (right - left), up = height / (top - bottom);
    const margin = this.deformed ? plateSize / 12 : 0;
    this.center = [(left + right) / 2, (bottom + top) / 2];
    this.scale = "cropped" in this.figure.dataset
      ? Math.max(across, up)
      : Math.min((width - 40) / (right - left + margin), (height - 40) / (top - bottom + margin));
  }

  /**
   * @param {number} coordinate
   * @param {number} axis
   */
  toPixel(coordinate, axis) {
    const offset = this.scale * (coordinate - this.center[axis]);
    return axis === 0 ? this.canvas.width / 2 + offset : this.canvas.height / 2 - offset;
  }

  /**
   * Goes over to another field, with its legend.
   * @param {State} state
   * @param {Layer} layer
   */
  show(state, layer) {
    this.state = state;
    this.layer = layer;
    part(this.figure, ".legend b", HTMLElement).textContent = layer.name + (layer.unit && ` (${layer.unit})`);
    this.figure.querySelectorAll(".ticks span").forEach((tick, k) => (tick.textContent = layer.ticks[k]));
    this.draw();
  }

  draw() {
    const pen = this.canvas.getContext("2d", { willReadFrequently: true });
    if (!pen) return;
    const { state, layer } = this;
    const nodes = state && this.deformed ? deformedPlaces(state) : places;
    this.pixels = nodes.map((coordinate, k) => this.toPixel(coordinate, k % 2));
    if (layer) this.levels = new Uint16Array(decode(layer.levels));
    paintBands(pen, mesh.cells, this.pixels, this.levels, layer ? scene.colours : [0xe9eef4]);
    const seen = holes.inView(this, this.canvas);
    if (layer?.stress && seen.length > 0) {
      this.paintCollars(pen, seen);
      this.paintKeptBoxes(pen);
    }
    holes.cutOut(pen, this, seen);
    if (this.showsMesh) paintLines(pen, this.pixels, sides, layer ? 0.4 : 0.7, 1);
    paintLines(pen, this.pixels, mesh.edges, 0.9, 1.6);
    paintLines(pen, this.pixels, mesh.beams, 1, 6);
    this.placeMark();
    this.placeRuler();
    this.output.value = "";
    this.figure.classList.toggle("zoomed", this.scale > 1.01 * this.leastScale);
  }

  /** Those of the kept boxes that are large enough on the canvas for their own field to be seen. */
  keptBoxes() {
    return scene.kept.filter(([left, , right]) => (right - left) * this.scale > this.canvas.width / 5);
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {number[]} seen
   */
  paintCollars(pen, seen) {
    const hasPeaks = this.layer === this.state?.layers[0];
    const levels = (this.holeLevels = new Uint16Array(decode(hasPeaks ? this.state?.holeLevels ?? "" : "")));
    /** @type {(hole: number) => number} */
    const bandOf = (hole) => (hasPeaks ? Math.floor((levels[hole] * scene.colours.length) / (TOP_LEVEL + 1)) : 0);
    holes.paintCollars(pen, this, seen, bandOf, hasPeaks ? scene.colours : [0xc3cad4]);
  }

  /**
   * There the finite elements lie over the collars.
   * @param {CanvasRenderingContext2D} pen
   */
  paintKeptBoxes(pen) {
    const boxes = this.keptBoxes();
    if (boxes.length === 0) return;
    const { width, height } = this.canvas;
    const sheet = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d");
    if (!sheet) return;
    paintBands(sheet, fineCells, this.pixels, this.levels, scene.colours);
    for (const box of boxes) {
      const [left, bottom, right, top] = box.map((coordinate, k) => Math.round(this.toPixel(coordinate, k % 2)));
      pen.drawImage(sheet.canvas, left, top, right - left, bottom - top, left, top, right - left, bottom - top);
    }
  }

  /** The ring at the figure's own mark, or at the greatest value. Its label is text, and so keeps its size on any screen. */
  placeMark() {
    const { layer, canvas } = this;
    const mark = part(this.figure, ".mark", HTMLElement);
    const isEven = layer !== undefined && layer.high === layer.low;
    const { mark: own, label } = this.figure.dataset;
    /** @type {number[]} */
    const place = own ? JSON.parse(own) : isEven ? this.center : layer?.peak ?? [NaN, NaN];
    const [x, y] = place.map(
      (coordinate, axis) => (100 * this.toPixel(coordinate, axis)) / (axis === 0 ? canvas.width : canvas.height));
    mark.hidden = (this.deformed && !isEven) || !(x >= 0 && x <= 100 && y >= 0 && y <= 100);
    if (!layer || mark.hidden) return;
    const extreme = `${Number(extremeOf(layer).toPrecision(5))} ${layer.unit}`.trim();
    mark.dataset.value = label ?? extreme + (isEven ? " everywhere" : "");
    mark.className = `mark${x > 60 ? " left" : ""}${y < 20 ? " below" : ""}`;
    Object.assign(mark.style, { left: `${x}%`, top: `${y}%` });
  }

  /** A bar of a round length. */
  placeRuler() {
    const most = this.canvas.width / 6 / this.scale;
    const decade = 10 ** Math.floor(Math.log10(most));
    const length = decade * ([5, 2].find((step) => step * decade <= most) ?? 1);
    const ruler = part(this.figure, ".ruler", HTMLElement);
    ruler.dataset.value = `${Number(length.toPrecision(1))} ${scene.unit}`;
    ruler.style.width = `${(100 * length * this.scale) / this.canvas.width}%`;
  }

  /** @param {MouseEvent} event */
  pixelOf(event) {
    const frame = this.canvas.getBoundingClientRect();
    const ratio = this.canvas.width / frame.width;
    return [(event.clientX - frame.left) * ratio, (event.clientY - frame.top) * ratio];
  }

  /**
   * What lies at a pixel. Its place is rounded to about a pixel, and the value is taken at that
   * very place: beside a hole, the stress may change by several per cent from one pixel to the next.
   * @param {number[]} pixel
   */
  sample(pixel) {
    const spot = locate(mesh.cells, scene.intact, this.pixels, pixel);
    if (!spot) return undefined;
    const exact = [0, 1].map((axis) => mix(spot, (node) => places[2 * node + axis]));
    const place = rounded(exact, 1 / this.scale);
    const there = spot.cell < scene.intact ? locate(mesh.cells, scene.intact, places, place) : undefined;
    if (there && there.cell < scene.intact) return { spot: there, place };
    // A node, or a place that would be rounded off the plate, is named more finely instead.
    return { spot, place: rounded(exact, 0.05 / this.scale) };
  }

  /**
   * The hole whose peak stands for the stress at a pixel, or -1 where the stress itself is known.
   * @param {number[]} pixel
   * @param {Spot} spot
   */
  holeAt(pixel, spot) {
    const { width, height } = this.canvas;
    const point = [this.center[0] + (pixel[0] - width / 2) / this.scale, this.center[1] - (pixel[1] - height / 2) / this.scale];
    const [first, last] = scene.peakNodes;
    const { hole, gap } = holes.nearest(point, spot.nodes.some((node) => node >= first && node < last));
    const isKept = this.keptBoxes().some((box) => point.every((at, axis) => at >= box[axis] && at <= box[2 + axis]));
    return isKept && gap >= 0 && spot.cell < scene.fine ? -1 : hole;
  }

  /**
   * The size of a vector comes from its components, since it is far from linear where they change sign.
   * @param {Layer} layer
   * @param {Spot} spot
   */
  valueIn(layer, spot) {
    if (layer.name !== "in-plane displacement") return valueAt(layer, mix(spot, (node) => this.levels[node]));
    const shifts = this.state?.layers.filter(({ name }) => name === "u" || name === "v") ?? [];
    return Math.hypot(...shifts.map((shift) => {
      const levels = new Uint16Array(decode(shift.levels));
      return valueAt(shift, mix(spot, (node) => levels[node]));
    }));
  }

  /**
   * @param {number[]} pixel
   * @param {{spot: Spot, place: number[]}} found
   */
  wordsAt(pixel, found) {
    const { layer } = this;
    const place = `(${found.place.join(", ")})`;
    if (!layer) return place;
    const hole = layer.stress ? this.holeAt(pixel, found.spot) : -1;
    if (hole < 0) return `${layer.name} = ${spell(layer, this.valueIn(layer, found.spot))} at ${place}`;
    if (this.holeLevels.length === 0) return `${layer.name} is not shown round this hole`;
    const center = rounded([...holes.centers.subarray(2 * hole, 2 * hole + 2)], holes.shapes[holes.kinds[hole]].radius / 10);
    return `peak = ${spell(layer, valueAt(layer, this.holeLevels[hole]))} on the hole at (${center.join(", ")})`;
  }

  /**
   * A dot shows the node whose value is given, since that may be well away from the pointer.
   * @param {number[]} pixel
   */
  read(pixel) {
    const found = this.sample(pixel);
    this.output.value = found ? this.wordsAt(pixel, found) : "";
    this.dot.hidden = found?.spot.nodes.length !== 1 || this.output.value.includes("hole");
    const node = found?.spot.nodes[0] ?? 0;
    this.dot.style.left = `${(100 * this.pixels[2 * node]) / this.canvas.width}%`;
    this.dot.style.top = `${(100 * this.pixels[2 * node + 1]) / this.canvas.height}%`;
  }

  /**
   * Keeps the point at `pixel` still.
   * @param {number} factor
   * @param {number[]} pixel
   */
  zoom(factor, pixel = [this.canvas.width / 2, this.canvas.height / 2]) {
    const before = this.scale;
    if (factor < 1 && before <= this.leastScale) return;
    this.scale = Math.min(before * factor, 1e7 / plateSize);
    const step = 1 / before - 1 / this.scale;
    this.center[0] += (pixel[0] - this.canvas.width / 2) * step;
    this.center[1] -= (pixel[1] - this.canvas.height / 2) * step;
    if (this.scale <= this.leastScale) this.fit(this.home);
    this.draw();
  }

  /**
   * @param {number[]} from
   * @param {number[]} to
   */
  drag(from, to) {
    this.center[0] -= (to[0] - from[0]) / this.scale;
    this.center[1] += (to[1] - from[1]) / this.scale;
    this.draw();
  }

  /** The wheel alone scrolls the page, and so does one finger until the picture is zoomed. */
  listen() {
    const { canvas } = this;
    /** @type {Map<number, number[]>} where each finger, or the mouse, was last seen */
    const pointers = new Map();
    canvas.addEventListener("wheel", (event) => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(event.deltaY < 0 ? 1.3 : 1 / 1.3, this.pixelOf(event));
    });
    canvas.addEventListener("dblclick", (event) => this.zoom(2, this.pixelOf(event)));
    canvas.addEventListener("pointerdown", (event) => {
      pointers.set(event.pointerId, this.pixelOf(event));
      this.read(this.pixelOf(event));
    });
    canvas.addEventListener("pointerleave", (event) => {
      pointers.delete(event.pointerId);
      if (event.pointerType !== "touch") this.output.value = "";
    });
    canvas.addEventListener("pointermove", (event) => {
      const now = this.pixelOf(event);
      const last = pointers.get(event.pointerId) ?? now;
      const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
      pointers.set(event.pointerId, now);
      if (other && event.pointerType === "touch") {
        /** @type {(pixel: number[]) => number} */
        const spread = ([x, y]) => Math.hypot(x - other[0], y - other[1]) || 1;
        this.zoom(spread(now) / spread(last), other);
        return;
      }
      if (event.buttons === 1 && (event.pointerType !== "touch" || this.figure.classList.contains("zoomed"))) this.drag(last, now);
      this.read(now);
    });
  }
}
