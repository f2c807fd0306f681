// Zooms the plot and points at its peaks, by mouse, touch and keyboard.

import { byId, chemical, make, typed } from "./dom.js";
import { isotopesOf, rounded } from "./report.js";

/** @import { Plot, Stick } from "./plot.js" */
/** @import { Range } from "./settings.js" */

const LEAST_DRAG = 5; // pixels; a hand that clicks moves less

/**
 * @param {Plot} plot
 * @param {Stick | null} stick
 */
export function point(plot, stick) {
  const { tip } = plot;
  plot.marked = stick;
  plot.redraw();
  if (!stick) return tip.replaceChildren();
  const isotopes = !plot.isMeasured ? isotopesOf(stick, !typed("sticks", HTMLSelectElement).value) : "";
  tip.replaceChildren(
    make("div", make("b", stick.mz.toFixed(6)), " ", stick.series.name === "M" ? "Da" : chemical(stick.series.name)),
    make("div", `${rounded(stick.listed ?? stick.relative)}%`, isotopes ? " · " : "", isotopes),
  );
  const { over } = plot.chart;
  const x = over.offsetLeft + plot.chart.valToPos(stick.mz, "x");
  const y = over.offsetTop + plot.chart.valToPos(stick.relative, "y");
  tip.style.left = `${Math.max(0, x + tip.offsetWidth + 12 > plot.box.clientWidth ? x - tip.offsetWidth - 10 : x + 10)}px`;
  tip.style.top = `${Math.max(0, Math.min(y + 4, over.offsetHeight - tip.offsetHeight))}px`;
}

/**
 * The stick nearest a place, in pixels, or the taller of two that are as near.
 * @param {Plot} plot
 * @param {number} x
 * @param {number} y
 */
function nearest(plot, x, y) {
  /** @type {Stick | null} */
  let best = null;
  let least = Infinity;
  for (const stick of plot.sticks()) {
    const across = Math.abs(plot.chart.valToPos(stick.mz, "x") - x);
    const above = plot.chart.valToPos(stick.relative, "y") - y;
    const distance = across + (plot.isMeasured ? Math.max(0, above) : Math.abs(above)) / 8; // all of a measured peak is a target
    if (across < 24 && distance < least) [best, least] = [stick, distance];
  }
  return best;
}

/** @type {(plot: Plot, event: MouseEvent) => number} in pixels, from the plot's left edge */
const across = ({ chart: { over } }, event) => Math.max(0, Math.min(over.clientWidth, event.clientX - over.getBoundingClientRect().left));

/**
 * Tells a click from a drag, which is shaded while it lasts. Both are given in the axis's unit.
 * @param {Plot} plot
 * @param {(place: number, event: MouseEvent) => void} onClick
 * @param {(range: Range) => void} onDrag
 */
export function onClickOrDrag(plot, onClick, onDrag) {
  const { chart } = plot;
  /** @type {(from: number, to: number) => void} */
  const shade = (from, to) => chart.setSelect({ left: Math.min(from, to), width: Math.abs(to - from), top: 0, height: chart.over.clientHeight });
  /** @type {number | null} */
  let start = null;
  chart.over.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    start = across(plot, event);
    chart.over.setPointerCapture(event.pointerId);
  });
  chart.over.addEventListener("pointermove", (event) => start !== null && shade(start, across(plot, event)));
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    chart.over.addEventListener(type, (event) => {
      if (start === null) return;
      const [left, right] = [start, across(plot, event)].sort((a, b) => a - b);
      start = null;
      shade(0, 0);
      if (type === "pointercancel") return;
      if (right - left > LEAST_DRAG) onDrag([chart.posToVal(left, "x"), chart.posToVal(right, "x")]);
      else onClick(chart.posToVal(left, "x"), event);
    });
  }
}

/**
 * @param {Plot} plot
 * @param {(range: Range | null) => void} zoomTo null is the whole pattern
 * @param {(mz: number) => void} choose is told of a click on a measured peak
 * @param {string} buttons what the ids of the plot's buttons start with
 */
export function listen(plot, zoomTo, choose = () => {}, buttons = "zoom") {
  const { chart, box } = plot;
  /** @type {(factor: number, fixed?: number) => void} */
  const zoom = (factor, fixed) => {
    const [low, high] = plot.range;
    if (fixed !== undefined) return zoomTo([fixed + (low - fixed) * factor, fixed + (high - fixed) * factor]);
    const tallest = plot.sticks().sort((a, b) => b.relative - a.relative)[0];
    const middle = (factor < 1 ? (plot.marked ?? tallest)?.mz : undefined) ?? (low + high) / 2;
    zoomTo([middle - ((high - low) * factor) / 2, middle + ((high - low) * factor) / 2]);
  };
  /** @param {MouseEvent} event */
  const down = (event) => event.clientY - chart.over.getBoundingClientRect().top;
  /** @param {MouseEvent} event */
  const pointAt = (event) => point(plot, nearest(plot, across(plot, event), down(event)));

  chart.over.addEventListener("pointerdown", pointAt);
  chart.over.addEventListener("pointermove", (event) => event.buttons === 0 && pointAt(event));
  onClickOrDrag(plot, () => plot.marked && choose(plot.marked.mz), zoomTo);
  chart.over.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && point(plot, null));
  chart.over.addEventListener("dblclick", () => (plot.marked ? zoom(0.1) : zoomTo(null)));
  chart.over.addEventListener("wheel", (event) => {
    if (document.activeElement !== box && !event.ctrlKey) return; // the page scrolls
    event.preventDefault();
    zoom(Math.exp(Math.max(-0.7, Math.min(0.7, event.deltaY * (event.deltaMode ? 0.1 : 0.004)))), chart.posToVal(across(plot, event), "x"));
  }, { passive: false });

  /** @type {(direction: number, pans: boolean) => void} */
  const step = (direction, pans) => {
    const [low, high] = plot.range;
    if (pans) return zoomTo([low + (direction * (high - low)) / 4, high + (direction * (high - low)) / 4]);
    const main = plot.sticks().sort((a, b) => b.relative - a.relative).slice(0, 50);
    const from = plot.marked?.mz;
    const ahead = from === undefined ? main : main.filter((s) => direction * (s.mz - from) > 0).sort((a, b) => direction * (a.mz - b.mz));
    point(plot, ahead[0] ?? plot.marked);
  };
  box.addEventListener("keydown", (event) => {
    /** @type {Record<string, () => void>} */
    const keys = {
      ArrowLeft: () => step(-1, event.shiftKey), ArrowRight: () => step(1, event.shiftKey),
      "+": () => zoom(1 / 3), "=": () => zoom(1 / 3), "-": () => zoom(3), 0: () => zoomTo(null), Escape: () => zoomTo(null),
      Enter: () => plot.isMeasured && plot.marked && choose(plot.marked.mz),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
  box.addEventListener("blur", () => point(plot, null));
  byId(`${buttons}-in`).addEventListener("click", () => zoom(1 / 3));
  byId(`${buttons}-out`).addEventListener("click", () => zoom(3));
  byId(`${buttons}-reset`).addEventListener("click", () => zoomTo(null));
}
