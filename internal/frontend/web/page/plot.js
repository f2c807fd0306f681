// Draws a scene. uPlot gives the axes and scales; the marks are drawn here, since each ion has its own m/z.

/** @import { Point, Scene, Series } from "./report.js" */
/** @import { Range } from "./settings.js" */
/** @typedef {Point & {series: Series, listed?: number}} Stick whose listed height is the table's */
/** @typedef {{series: Series, sticks: Point[], curve: Point[]}} Layer */

/** @param {string} name */
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(name).trim();

/**
 * Takes the detail where it reaches, and the overview elsewhere.
 * @param {Point[] | null | undefined} overview
 * @param {Point[] | null} detail
 * @param {Scene} scene of the detail
 */
function joined(overview, detail, { low, high }) {
  return [...(overview ?? []).filter((p) => p.mz < low), ...(detail ?? []), ...(overview ?? []).filter((p) => p.mz > high)];
}

/**
 * A scene's series, with its sticks as tall as they are drawn.
 * @param {Scene} scene
 * @param {number} i
 * @returns {Series}
 */
function drawn({ series, tallest, magnified }, i) {
  const sticks = (series[i].sticks ?? []).map((stick) =>
    ({ ...stick, relative: stick.relative * magnified, listed: tallest[i] ? (100 * (stick.probability ?? 0)) / tallest[i] : stick.relative }));
  return { ...series[i], sticks };
}

export class Plot {
  /** @type {Range} */ range = [0, 1];
  /** @type {Stick | null} */ marked = null;
  /** @type {Range | null} the stretch that is shaded */ band = null;
  isMeasured = false; // all that is drawn was measured, so a curve's sticks only mark its peaks
  /** @type {Layer[]} */ #layers = [];
  /** @type {Point[] | null} */ #centroids = null;
  #axis = "m/z";
  #magnified = 1;

  /**
   * @param {HTMLElement} box
   * @param {string} heights the name of their axis
   */
  constructor(box, heights = "Relative intensity (%)") {
    this.box = box;
    this.tip = box.querySelector("div") ?? box.appendChild(document.createElement("div"));
    const size = () => ({ width: box.clientWidth, height: box.clientHeight });
    const font = "12px system-ui, sans-serif";
    const axis = {
      font, labelFont: "13px system-ui, sans-serif", labelSize: 18, stroke: () => colour("--quiet"),
      ticks: { stroke: () => colour("--line"), width: 1, size: 5 }, grid: { stroke: () => colour("--grid"), width: 1 },
    };
    /** @type {uPlot.Axis.DynamicValues} */
    const values = (_plot, ticks, _axis, _space, step) =>
      ticks.map((tick) => Math.abs(tick).toFixed(Math.min(12, Math.max(0, Math.ceil(-Math.log10(step) - 1e-9) + Number(/^2\.5/.test(step.toExponential()) && step < 10)))));
    this.chart = new uPlot({
      ...size(),
      padding: [8, 32, 0, 0],
      legend: { show: false },
      cursor: { show: false },
      select: { show: true, left: 0, top: 0, width: 0, height: 0 },
      scales: { x: { time: false, range: () => this.range }, y: { range: () => this.#heights() } },
      series: [{}, { paths: () => null, points: { show: false } }],
      axes: [
        { ...axis, label: () => this.#axis, size: 28, space: 90, values, grid: { show: false } },
        { ...axis, label: heights, size: 48, space: 40, values },
      ],
      hooks: { draw: [(chart) => this.#draw(chart)] },
    }, [[0, 1], [0, 0]], box);
    new ResizeObserver(() => this.chart.setSize(size())).observe(box);
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.redraw());
  }

  /**
   * @param {Scene} scene
   * @param {Scene | null} overview the same pattern, unzoomed, which stands in while a new range is fetched
   */
  show(scene, overview) {
    this.#layers = scene.series.map((_, i) => {
      const [series, whole] = [drawn(scene, i), overview && drawn(overview, i)];
      return { series, sticks: joined(whole?.sticks, series.sticks, scene), curve: joined(whole?.curve, series.curve, scene) };
    });
    [this.#axis, this.#centroids, this.#magnified] = [scene.axis, scene.centroids, scene.magnified];
    this.marked = this.sticks().find((stick) => stick.mz === this.marked?.mz) ?? null;
    this.frame([scene.low, scene.high]);
  }

  /**
   * Draws measurements alone, upright.
   * @param {{name: string, sticks: Point[], curve: Point[]}[]} all
   * @param {string} axis
   * @param {Range} range
   */
  showMeasured(all, axis, range) {
    this.#layers = all.map((one) => ({ ...one, series: { ...one, peaks: one.sticks.length, covered: 1 } }));
    [this.isMeasured, this.#axis] = [true, axis];
    this.frame(range);
    this.marked = this.sticks().find((stick) => stick.mz === this.marked?.mz) ?? null;
  }

  /** @param {Range} range */
  frame(range) {
    this.range = range;
    this.chart.setData([range, [0, 0]]);
  }

  redraw() {
    this.chart.redraw(false, true);
  }

  /** @param {Point} point */
  #inView = (point) => point.mz >= this.range[0] && point.mz <= this.range[1];

  /** @returns {Stick[]} those in view, by m/z */
  sticks() {
    return this.#layers
      .flatMap(({ series, sticks }) => sticks.filter(this.#inView).map((stick) => ({ ...stick, series })))
      .sort((a, b) => a.mz - b.mz);
  }

  /** @returns {[number, number]} */
  #heights() {
    const tallest = this.#layers
      .flatMap((layer) => [...layer.sticks, ...layer.curve])
      .reduce((most, point) => (this.#inView(point) ? Math.max(most, point.relative) : most), 0);
    return [0, 1.1 * (tallest || 100)];
  }

  /** @param {uPlot} chart */
  #draw(chart) {
    const { ctx, bbox } = chart;
    const scale = devicePixelRatio;
    const palette = colour("--ions").split(" ");
    /** @type {(mz: number) => number} */
    const x = (mz) => Math.max(-1e6, Math.min(1e6, chart.valToPos(mz, "x", true)));
    /** @type {(height: number) => number} */
    const y = (height) => Math.max(-1e6, Math.min(1e6, chart.valToPos(height, "y", true)));
    ctx.save();
    ctx.beginPath();
    ctx.rect(bbox.left, 0, bbox.width, bbox.top + bbox.height + scale);
    ctx.clip();
    ctx.lineJoin = "round";
    if (this.band) {
      [ctx.fillStyle, ctx.globalAlpha] = [colour("--text"), this.band[0] === this.band[1] ? 1 : 0.15];
      ctx.fillRect(x(this.band[0]) - scale, bbox.top, x(this.band[1]) - x(this.band[0]) + 2 * scale, bbox.height);
    }
    for (const [i, { sticks, curve }] of this.#layers.entries()) {
      ctx.strokeStyle = ctx.fillStyle = palette[i % palette.length];
      ctx.beginPath();
      for (const p of curve.length ? [{ ...curve[0], relative: 0 }, ...curve, { ...curve[curve.length - 1], relative: 0 }] : []) {
        ctx.lineTo(x(p.mz), y(p.relative));
      }
      [ctx.globalAlpha, ctx.lineWidth] = [0.13, 1.2 * scale];
      ctx.fill();
      const shown = this.isMeasured && curve.length ? [] : sticks.filter(this.#inView);
      ctx.globalAlpha = sticks.length && !this.isMeasured ? 0.6 : 1;
      ctx.stroke();
      ctx.globalAlpha = 1;
      const width = Math.round((shown.length > 150 ? 1 : 2) * scale);
      for (const p of shown) ctx.fillRect(Math.round(x(p.mz) - width / 2), y(0), width, y(p.relative) - y(0));
    }
    ctx.fillStyle = colour("--line");
    ctx.fillRect(bbox.left, Math.round(y(0)), bbox.width, scale);
    ctx.fillStyle = colour("--text");
    this.#label(ctx, x, y);
    if (this.#magnified > 1) {
      Object.assign(ctx, { textAlign: "left", textBaseline: "top" });
      ctx.fillText(`sticks ×${this.#magnified.toLocaleString("en")}`, bbox.left + 6 * scale, bbox.top);
    }
    if (this.marked) {
      ctx.beginPath();
      ctx.arc(x(this.marked.mz), y(this.marked.relative), 3.5 * scale, 0, 2 * Math.PI);
      ctx.fill();
    }
    ctx.restore();
  }

  /**
   * Writes the m/z above the tallest centroids, or else sticks, where that covers nothing.
   * @param {CanvasRenderingContext2D} ctx
   * @param {(mz: number) => number} x
   * @param {(height: number) => number} y
   */
  #label(ctx, x, y) {
    const scale = devicePixelRatio;
    const { left, width } = this.chart.bbox;
    const tallest = (this.#centroids ?? this.#layers.flatMap((layer) => layer.sticks)).filter(this.#inView).sort((a, b) => b.relative - a.relative);
    const taken = this.#layers.flatMap((layer) => [...layer.sticks, ...layer.curve]).map((p) => ({ at: x(p.mz), half: 0, top: y(p.relative) }));
    Object.assign(ctx, { font: `${11 * scale}px system-ui, sans-serif`, textAlign: "center", textBaseline: "bottom" });
    for (const stick of tallest.slice(0, 60).filter((p) => p.relative > tallest[0].relative / 300)) {
      const text = stick.mz.toFixed(4);
      const half = ctx.measureText(text).width / 2 + 3 * scale;
      const at = Math.max(left + half, Math.min(left + width - half, x(stick.mz))); // one at an edge moves in
      const near = taken.filter((o) => Math.abs(o.at - at) < half + o.half);
      const foot = Math.min(y(0), ...near.filter((o) => o.half === 0).map((o) => o.top)) - 4 * scale;
      const isClear = near.every((o) => o.top > foot);
      const isTallestHere = tallest.every((other) => other.relative <= stick.relative || Math.abs(x(other.mz) - at) > half);
      if (isClear && isTallestHere) {
        ctx.fillText(text, at, foot);
        taken.push({ at, half, top: foot - 12 * scale });
      }
    }
  }
}
