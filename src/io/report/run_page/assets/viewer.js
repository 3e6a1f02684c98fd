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
 *
 * @typedef {object} State a load case or a mode
 * @property {number[] | null} close the box of its close view
 * @property {Layer[]} layers
 *
 * @typedef {object} Scene
 * @property {number[]} box left, bottom, right, top
 * @property {string} unit of length
 * @property {number[]} colours
 * @property {number} intact
 * @property {string} xy from the middle of the box
 * @property {string} cells
 * @property {string} edges
 * @property {string} beams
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

/** @param {string} base64 */
function decode(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes.buffer;
}

/** @type {Scene} */
const scene = JSON.parse(part(document, "#scene", HTMLScriptElement).text);
/** @type {Mesh} */
const mesh = {
  cells: new Int32Array(decode(scene.cells)),
  edges: new Int32Array(decode(scene.edges)),
  beams: new Int32Array(decode(scene.beams)),
  intact: scene.intact,
};
const sides = sidesOf(mesh);
const plateSize = Math.hypot(scene.box[2] - scene.box[0], scene.box[3] - scene.box[1]);
const places = Float64Array.from(new Float32Array(decode(scene.xy)),
  (offset, k) => offset + (scene.box[k % 2] + scene.box[2 + (k % 2)]) / 2);

/** @type {(layer: Layer, level: number) => number} */
const valueAt = (layer, level) => layer.low + ((layer.high - layer.low) * level) / TOP_LEVEL;

/** @type {(layer: Layer) => number} */
const extremeOf = (layer) => (Math.abs(layer.low) > Math.abs(layer.high) ? layer.low : layer.high);

/**
 * With no digit finer than the levels can tell.
 * @param {Layer} layer
 * @param {number} value
 */
function spell(layer, value) {
  const step = 10 ** Math.ceil(Math.log10(Math.abs(layer.high - layer.low) / TOP_LEVEL));
  const rounded = step > 0 ? Math.round(value / step) * step : value;
  return `${Number(rounded.toPrecision(4))} ${layer.unit}`.trim();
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
    /** @type {number[]} */
    this.home = JSON.parse(figure.dataset.box ?? "");
    this.showsMesh = "mesh" in figure.dataset;
    /** @type {State | undefined} none in a picture of the mesh */
    this.state = scene.states[Number(figure.dataset.state)];
    this.layer = this.state?.layers[Number(figure.dataset.layer ?? 0)];
    this.deformed = this.layer?.name === "in-plane displacement";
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

  draw() {
    const pen = this.canvas.getContext("2d", { willReadFrequently: true });
    if (!pen) return;
    const { state, layer } = this;
    const nodes = state && this.deformed ? deformedPlaces(state) : places;
    this.pixels = nodes.map((coordinate, k) => this.toPixel(coordinate, k % 2));
    if (layer) this.levels = new Uint16Array(decode(layer.levels));
    paintBands(pen, mesh, this.pixels, this.levels, layer ? scene.colours : [0xe9eef4]);
    if (this.showsMesh) paintLines(pen, this.pixels, sides, layer ? 0.4 : 0.7, 1);
    paintLines(pen, this.pixels, mesh.edges, 0.9, 1.6);
    paintLines(pen, this.pixels, mesh.beams, 1, 6);
    paintScaleBar(pen, this.scale, scene.unit);
    if (layer?.peak && layer.high !== layer.low && !this.deformed) {
      const [x, y] = layer.peak.map((coordinate, axis) => this.toPixel(coordinate, axis));
      paintMark(pen, `${Number(extremeOf(layer).toPrecision(5))} ${layer.unit}`.trim(), x, y);
    }
    this.output.value = "";
  }

  /** @param {MouseEvent} event */
  pixelOf(event) {
    const frame = this.canvas.getBoundingClientRect();
    const ratio = this.canvas.width / frame.width;
    return [(event.clientX - frame.left) * ratio, (event.clientY - frame.top) * ratio];
  }

  /** @param {number[]} pixel */
  read(pixel) {
    const at = this.pixels.map((coordinate, k) => coordinate - pixel[k % 2]);
    const { layer, levels } = this;
    const window = { width: 1, height: 1 };
    const decimals = Math.min(20, Math.max(0, Math.ceil(Math.log10(this.scale))));
    this.output.value = "";
    eachTriangle(mesh, (i, j, k, cell) =>
      eachPixel(at, i, j, k, window, (_x, _y, s, t) => {
        /** @type {(of: (node: number) => number) => number} */
        const mix = (of) => (1 - s - t) * of(i) + s * of(j) + t * of(k);
        const [x, y] = [0, 1].map((axis) => mix((node) => places[2 * node + axis]).toFixed(decimals));
        const sign = cell < mesh.intact ? "=" : "≈";
        const value = layer && `${layer.name} ${sign} ${spell(layer, valueAt(layer, mix((node) => levels[node])))} at `;
        this.output.value = `${value ?? ""}(${x}, ${y})`;
      }));
  }

  /**
   * Keeps the point at `pixel` still, and says whether there was room to zoom.
   * @param {number} factor
   * @param {number[]} pixel
   */
  zoom(factor, pixel = [this.canvas.width / 2, this.canvas.height / 2]) {
    const before = this.scale;
    if (factor < 1 && before <= this.leastScale) return false;
    this.scale = Math.min(before * factor, 1e7 / plateSize);
    const step = 1 / before - 1 / this.scale;
    this.center[0] += (pixel[0] - this.canvas.width / 2) * step;
    this.center[1] -= (pixel[1] - this.canvas.height / 2) * step;
    if (this.scale <= this.leastScale) this.fit(this.home);
    this.draw();
    return true;
  }

  listen() {
    const { canvas } = this;
    let last = [0, 0];
    canvas.addEventListener("wheel", (event) => {
      // In a small figure the wheel scrolls the page, unless Ctrl is held.
      if (this.figure.id !== "main" && !event.ctrlKey) return;
      if (this.zoom(event.deltaY < 0 ? 1.3 : 1 / 1.3, this.pixelOf(event))) event.preventDefault();
    });
    canvas.addEventListener("dblclick", (event) => this.zoom(2, this.pixelOf(event)));
    canvas.addEventListener("pointerdown", (event) => this.read((last = this.pixelOf(event))));
    canvas.addEventListener("pointerleave", () => (this.output.value = ""));
    canvas.addEventListener("pointermove", (event) => {
      const now = this.pixelOf(event);
      if (event.buttons === 1) {
        this.center[0] -= (now[0] - last[0]) / this.scale;
        this.center[1] += (now[1] - last[1]) / this.scale;
        this.draw();
      }
      this.read((last = now));
    });
  }
}

/**
 * Wires up the lists and buttons over the main figure.
 * @param {View} view
 */
function connectControls(view) {
  const { figure } = view;
  const states = part(figure, "[name=state]", HTMLSelectElement);
  const layers = part(figure, "[name=layer]", HTMLSelectElement);
  const meshBox = part(figure, "[name=mesh]", HTMLInputElement);
  const deformedBox = part(figure, "[name=deformed]", HTMLInputElement);
  /** @type {(name: string) => HTMLButtonElement} */
  const button = (name) => part(figure, `[name=${name}]`, HTMLButtonElement);

  function update() {
    const state = (view.state = scene.states[states.selectedIndex]);
    const layer = (view.layer = state.layers.find(({ name }) => name === layers.value) ?? state.layers[0]);
    layers.replaceChildren(...state.layers.map(({ name }) => new Option(name)));
    layers.value = layer.name;
    deformedBox.disabled = !state.layers.some(({ name }) => name === "u");
    button("close").hidden = !state.close;
    const isWhole = view.scale <= view.leastScale;
    view.showsMesh = meshBox.checked;
    view.deformed = deformedBox.checked && !deformedBox.disabled;
    if (isWhole) view.fit(view.home);
    part(figure, ".legend b", HTMLElement).textContent = layer.name + (layer.unit && ` (${layer.unit})`);
    figure.querySelectorAll(".ticks span").forEach((tick, k) => (tick.textContent = layer.ticks[k]));
    part(figure, ".state", HTMLElement).textContent = states.selectedOptions[0].textContent;
    view.draw();
  }
  /** @param {number[]} box */
  function show(box) {
    view.fit(box);
    view.draw();
  }

  deformedBox.checked = view.deformed;
  figure.addEventListener("change", update);
  button("in").onclick = () => view.zoom(2);
  button("out").onclick = () => view.zoom(1 / 2);
  button("whole").onclick = () => show(view.home);
  button("close").onclick = () => show(view.state?.close ?? view.home);
  update();
}

document.body.classList.add("alive");
for (const figure of document.querySelectorAll("figure")) {
  if (!figure.classList.contains("view")) continue;
  const view = new View(figure);
  if (figure.id === "main") connectControls(view);
  else view.draw();
}
