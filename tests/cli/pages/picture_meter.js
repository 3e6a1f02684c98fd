// Added to a copy of report.html: points at its pictures as a reader would, and holds each reading
// to the files in the folder "out". Leaves the worst errors in #seen, by the kind of reading.
"use strict";

{
  const pointsAView = 150;
  // The page keeps 16 bits of a value, so one near zero is judged beside this share of the legend's span.
  const leastShare = 0.005;

  /** @type {Record<string, [string, number[]]>} each field's array, and the components whose size it is */
  const arrayOf = {
    "von Mises stress": ["von_mises", [0]], "in-plane displacement": ["displacement", [0, 1]],
    u: ["displacement", [0]], v: ["displacement", [1]], "deflection w": ["displacement", [2]],
    sxx: ["stress", [0]], syy: ["stress", [1]], sxy: ["stress", [2]],
    mxx: ["moment", [0]], myy: ["moment", [1]], mxy: ["moment", [2]], qx: ["shear_force", [0]], qy: ["shear_force", [1]],
  };

  /** @param {string} name */
  const textOf = (name) => {
    const request = new XMLHttpRequest();
    request.open("GET", `out/${name}`, false);
    try {
      request.send();
    } catch {
      return "";
    }
    return request.responseText;
  };

  /** @type {(left: number, bottom: number, right: number, top: number) => number[]} keys of a grid's squares */
  const squaresIn = (left, bottom, right, top) => {
    const side = plateSize / 500, keys = [];
    for (let i = Math.floor(left / side); i <= right / side; i++)
      for (let j = Math.floor(bottom / side); j <= top / side; j++) keys.push(i * 10000 + j);
    return keys;
  };

  /** A .vtu file with one load case. It shares no code with the page. */
  class Grid {
    /** @param {string} text */
    constructor(text) {
      /** @type {Record<string, Float64Array | Int32Array>} */
      this.arrays = {};
      for (const [, type, name, data] of text.matchAll(/<DataArray type="(Float64|Int32)" Name="([^"]*)"[^>]*>\s*([^\s<]*)/g)) {
        const letters = atob(data), bytes = new Uint8Array(letters.length - 8); // after the count of bytes
        for (let k = 0; k < bytes.length; k++) bytes[k] = letters.charCodeAt(k + 8);
        this.arrays[name] = type === "Int32" ? new Int32Array(bytes.buffer) : new Float64Array(bytes.buffer);
      }
      /** @type {Map<number, number[]>} the cells that meet each square of a grid */
      this.squares = new Map();
      for (let cell = 0; cell < (this.arrays.offsets?.length ?? 0); cell++) {
        const [x, y] = this.corners(cell);
        for (const key of squaresIn(Math.min(...x), Math.min(...y), Math.max(...x), Math.max(...y))) {
          if (!this.squares.has(key)) this.squares.set(key, []);
          this.squares.get(key)?.push(cell);
        }
      }
    }

    /** @param {number} cell a triangle's last node comes twice */
    nodes(cell) {
      const { offsets, connectivity } = this.arrays;
      return [0, 1, 2, 3].map((k) => connectivity[Math.min((offsets[cell - 1] ?? 0) + k, offsets[cell] - 1)]);
    }

    /** @param {number} cell */
    corners(cell) {
      return [0, 1].map((axis) => this.nodes(cell).map((node) => this.arrays.Points[3 * node + axis]));
    }

    /**
     * The shape functions at the point of a cell that is nearest to (x, y), found by turns along s and t.
     * @param {number} cell
     * @param {number[]} place
     */
    nearest(cell, [x, y]) {
      const [xs, ys] = this.corners(cell);
      /** @type {(a: number, b: number, c: number, d: number, at: number) => number} on the line from side a-b to side c-d */
      const project = (a, b, c, d, at) => {
        const x0 = xs[a] + at * (xs[b] - xs[a]), dx = xs[c] + at * (xs[d] - xs[c]) - x0;
        const y0 = ys[a] + at * (ys[b] - ys[a]), dy = ys[c] + at * (ys[d] - ys[c]) - y0;
        return Math.min(1, Math.max(0, ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0));
      };
      let s = 0.5, t = 0.5;
      for (let turn = 0, before = -1; turn < 5000 && Math.abs(s - before) > 1e-8; turn++) {
        before = s;
        t = project(0, 1, 3, 2, s);
        s = project(0, 3, 1, 2, t);
      }
      const weights = [(1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t];
      return { weights, gap: Math.hypot(weights.reduce((sum, w, c) => sum + w * xs[c], -x), weights.reduce((sum, w, c) => sum + w * ys[c], -y)) };
    }

    /**
     * In each cell within `reach` of a place. The cell of a condensed hole has no stress but its peak.
     * @param {string} field
     * @param {number[]} place
     * @param {number} reach
     */
    valuesNear(field, place, reach) {
      const [name, components] = arrayOf[field], [x, y] = place;
      const found = [];
      for (const cell of new Set(squaresIn(x - reach, y - reach, x + reach, y + reach).flatMap((key) => this.squares.get(key) ?? []))) {
        const nodes = this.nodes(cell);
        if (name !== "displacement" && new Set(nodes.map((node) => this.arrays.von_mises[node])).size === 1) continue;
        const { gap, weights } = this.nearest(cell, place);
        const width = name === "von_mises" ? 1 : 3;
        const parts = components.map((c) => nodes.reduce((sum, node, n) => sum + weights[n] * this.arrays[name][width * node + c], 0));
        // The page may name a node, at which each of the cells that meet there has its own value.
        const [xs, ys] = this.corners(cell);
        const isAtNode = xs.some((_, k) => Math.hypot(xs[k] - x, ys[k] - y) < reach);
        if (gap <= reach) found.push({ gap, isAtNode, value: parts.length > 1 ? Math.hypot(...parts) : parts[0] });
      }
      return found;
    }
  }

  const grids = ["result.vtu", "detail.vtu"].map((name) => new Grid(textOf(name)));
  const peaks = textOf("holes.csv").trim().split("\n").slice(1).map((line) => line.split(",").slice(1, 4).map(Number));
  /** @type {Record<string, {count: number, worst: number, words: string}>} */
  const seen = {};

  /**
   * The values that the files have at a place: several where cells overlap or do not share their nodes.
   * @param {string} field
   * @param {number[]} place
   * @param {number} step to which the place is rounded, so that it may lie just off an edge
   */
  const valuesAt = (field, place, step) => {
    const found = grids.flatMap((grid) => grid.valuesNear(field, place, step));
    const least = Math.min(...found.map(({ gap }) => gap));
    return found.filter(({ gap, isAtNode }) => isAtNode || gap <= least + step / 1000).map(({ value }) => value);
  };

  /** @type {(place: number[]) => number[]} */
  const peakAt = ([x, y]) => {
    /** @type {(row: number[]) => number} */
    const gap = (row) => (row[0] - x) ** 2 + (row[1] - y) ** 2;
    return [peaks.reduce((a, b) => (gap(a) < gap(b) ? a : b))[2]];
  };

  /**
   * @param {Element} figure
   * @param {string} view
   */
  const measure = (figure, view) => {
    const canvas = part(figure, "canvas", HTMLCanvasElement);
    const { left, top, width, height } = canvas.getBoundingClientRect();
    const ticks = [...figure.querySelectorAll(".ticks span")].map(({ textContent }) => Number(textContent));
    const least = leastShare * (Math.max(...ticks) - Math.min(...ticks));
    for (let k = 1; k <= pointsAView; k++) {
      // Roberts' sequence covers a square evenly, and falls in step with no pattern of holes.
      const at = { clientX: left + width * ((k * 0.7548776662) % 1), clientY: top + height * ((k * 0.569840291) % 1) };
      canvas.dispatchEvent(k % 2 ? new PointerEvent("pointermove", at) : new PointerEvent("pointerdown", { ...at, pointerType: "touch" }));
      const words = part(figure, "output", HTMLOutputElement).value;
      const [, field, value, x, y] = /^(.*) = (\S+) .*at \((.*), (.*)\)$/.exec(words) ?? [];
      if (field !== "peak" && !arrayOf[field]) continue;
      const place = [Number(x), Number(y)];
      const step = 10 ** -Math.max(...[x, y].map((text) => text.split(".")[1]?.length ?? 0));
      const truths = field === "peak" ? peakAt(place) : valuesAt(field, place, step);
      const error = Math.min(1, ...truths.map((truth) => Math.abs(Number(value) - truth) / Math.max(Math.abs(truth), least)));
      const kind = field === "peak" ? field : arrayOf[field][0] === "displacement" ? "displacement" : "stress";
      const entry = (seen[`${view} ${kind}`] ??= { count: 0, worst: 0, words: "" });
      entry.count++;
      if (error > entry.worst) Object.assign(entry, { worst: error, words: `${words}, for ${truths.join(" or ")}` });
    }
  };

  addEventListener("load", () => {
    measure(part(document, ".lead .view", HTMLElement), "first");
    const figure = part(document, "#main", HTMLElement);
    const list = part(figure, "[name=layer]", HTMLSelectElement);
    for (const field of [...list.options].map(({ text }) => text).filter((text) => arrayOf[text])) {
      list.value = field;
      list.dispatchEvent(new Event("change", { bubbles: true }));
      for (const button of ["hole", "out", "whole"]) {
        part(figure, `[name=${button}]`, HTMLButtonElement).click();
        measure(figure, button === "whole" ? "whole" : "close");
      }
    }
    document.body.innerHTML = `<p id="seen">${encodeURIComponent(JSON.stringify(seen))}</p>`;
  });
}
