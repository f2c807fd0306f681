// Zooms the plot and points at its peaks, by mouse, touch and keyboard.

import { byId, chemical, make, typed } from "./dom.js";
import { isotopesOf, rounded } from "./report.js";

/** @import { Plot, Stick } from "./plot.js" */
/** @import { Range } from "./settings.js" */

const REACH = 12; // pixels, from a click to the peak that it means

/**
 * @param {Plot} plot
 * @param {Stick | null} stick
 */
export function point(plot, stick) {
  const tip = byId("tip");
  plot.marked = stick;
  plot.redraw();
  if (!stick) return tip.replaceChildren();
  const isotopes = stick.sign > 0 ? isotopesOf(stick, !typed("sticks", HTMLSelectElement).value) : "";
  tip.replaceChildren(
    make("div", make("b", stick.mz.toFixed(6)), " ", stick.series.name === "M" ? "Da" : chemical(stick.series.name)),
    make("div", `${rounded(stick.listed ?? stick.relative)}%`, isotopes ? " · " : "", isotopes),
  );
  const { over } = plot.chart;
  const x = over.offsetLeft + plot.chart.valToPos(stick.mz, "x");
  const y = over.offsetTop + plot.chart.valToPos(stick.sign * stick.relative, "y");
  tip.style.left = `${Math.max(0, x + tip.offsetWidth + 12 > byId("plot").clientWidth ? x - tip.offsetWidth - 10 : x + 10)}px`;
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
    const distance = across + Math.abs(plot.chart.valToPos(stick.sign * stick.relative, "y") - y) / 8;
    if (across < 24 && distance < least) [best, least] = [stick, distance];
  }
  return best;
}

/**
 * @param {Plot} plot
 * @param {(range: Range | null) => void} zoomTo null is the whole pattern
 * @param {(mz: number) => void} choose is told of a click on a measured peak
 */
export function listen(plot, zoomTo, choose) {
  const { chart } = plot;
  const box = byId("plot");
  /** @type {(factor: number, fixed?: number) => void} */
  const zoom = (factor, fixed) => {
    const [low, high] = plot.range;
    if (fixed !== undefined) return zoomTo([fixed + (low - fixed) * factor, fixed + (high - fixed) * factor]);
    const tallest = plot.sticks().filter((stick) => stick.sign > 0).sort((a, b) => b.relative - a.relative)[0];
    const middle = (factor < 1 ? (plot.marked ?? tallest)?.mz : undefined) ?? (low + high) / 2;
    zoomTo([middle - ((high - low) * factor) / 2, middle + ((high - low) * factor) / 2]);
  };
  /** @param {MouseEvent} event */
  const across = (event) => Math.max(0, Math.min(chart.over.clientWidth, event.clientX - chart.over.getBoundingClientRect().left));
  /** @param {MouseEvent} event */
  const pointAt = (event) => point(plot, nearest(plot, across(event), event.clientY - chart.over.getBoundingClientRect().top));
  /** @type {(from: number, to: number) => void} */
  const shade = (from, to) => chart.setSelect({ left: Math.min(from, to), width: Math.abs(to - from), top: 0, height: chart.over.clientHeight });

  /** @type {number | null} */
  let start = null;
  chart.over.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    start = across(event);
    chart.over.setPointerCapture(event.pointerId);
    pointAt(event);
  });
  chart.over.addEventListener("pointermove", (event) => (start === null ? pointAt(event) : shade(start, across(event))));
  for (const type of /** @type {const} */ (["pointerup", "pointercancel"])) {
    chart.over.addEventListener(type, (event) => {
      const ends = [start ?? across(event), across(event)].sort((a, b) => a - b);
      const isClick = type === "pointerup" && start !== null && ends[1] - ends[0] <= 5;
      const isBelow = event.clientY - chart.over.getBoundingClientRect().top > chart.valToPos(0, "y");
      const peak = isClick && isBelow && plot.measuredPeak([chart.posToVal(ends[0] - REACH, "x"), chart.posToVal(ends[0] + REACH, "x")]);
      if (peak) choose(peak.mz);
      start = null;
      shade(0, 0);
      if (type === "pointerup" && ends[1] - ends[0] > 5) zoomTo([chart.posToVal(ends[0], "x"), chart.posToVal(ends[1], "x")]);
    });
  }
  chart.over.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && point(plot, null));
  chart.over.addEventListener("dblclick", () => (plot.marked ? zoom(0.1) : zoomTo(null)));
  chart.over.addEventListener("wheel", (event) => {
    if (document.activeElement !== box && !event.ctrlKey) return; // the page scrolls
    event.preventDefault();
    zoom(Math.exp(Math.max(-0.7, Math.min(0.7, event.deltaY * (event.deltaMode ? 0.1 : 0.004)))), chart.posToVal(across(event), "x"));
  }, { passive: false });

  /** @type {(direction: number, pans: boolean) => void} */
  const step = (direction, pans) => {
    const [low, high] = plot.range;
    if (pans) return zoomTo([low + (direction * (high - low)) / 4, high + (direction * (high - low)) / 4]);
    const main = plot.sticks().sort((a, b) => b.sign * b.relative - a.sign * a.relative).slice(0, 50);
    const from = plot.marked?.mz;
    const ahead = from === undefined ? main : main.filter((s) => direction * (s.mz - from) > 0).sort((a, b) => direction * (a.mz - b.mz));
    point(plot, ahead[0] ?? plot.marked);
  };
  box.addEventListener("keydown", (event) => {
    /** @type {Record<string, () => void>} */
    const keys = {
      ArrowLeft: () => step(-1, event.shiftKey), ArrowRight: () => step(1, event.shiftKey),
      "+": () => zoom(1 / 3), "=": () => zoom(1 / 3), "-": () => zoom(3), 0: () => zoomTo(null), Escape: () => zoomTo(null),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(keys, event.key)) return;
    event.preventDefault();
    keys[event.key]();
  });
  box.addEventListener("blur", () => point(plot, null));
  byId("zoom-in").addEventListener("click", () => zoom(1 / 3));
  byId("zoom-out").addEventListener("click", () => zoom(3));
  byId("zoom-reset").addEventListener("click", () => zoomTo(null));
}
