// Draws a run's total ion current, on which a time or a range is picked.

import { byId, make } from "./dom.js";
import { onClickOrDrag } from "./gestures.js";
import { tallestOf, thinned } from "./measured.js";
import { Plot } from "./plot.js";

/** @import { Range } from "./settings.js" */
/** @typedef {{mode: string, points: import("./measured.js").Points}} Trace in minutes */

const plot = new Plot(byId("chromatogram"), "TIC (%)");

/** @type {Trace[]} */
let traces = [];

/** @param {Trace[] | null} all */
export function show(all) {
  traces = all ?? [];
  byId("run").hidden = !all;
  if (!all) return;
  for (const { points } of all) points.sort((a, b) => a[0] - b[0]);
  /** @type {Range} */
  const range = [Math.min(...all.map(({ points }) => points[0][0])), Math.max(...all.map(({ points }) => points[points.length - 1][0]))];
  const tallest = Math.max(...all.map(({ points }) => tallestOf(points)));
  plot.band = null;
  plot.showMeasured(all.map(({ mode, points }) => ({ name: mode, sticks: [], curve: thinned(points, range, tallest, true) })), "Time (min)", range);
  showKey();
}

function showKey() {
  const palette = getComputedStyle(document.documentElement).getPropertyValue("--ions").trim().split(" ");
  byId("chromatogram-key").replaceChildren(...(traces.length < 2 ? [] : traces).map(({ mode }, i) => {
    const entry = make("b", `━ ${mode || "other scans"}`);
    entry.style.color = palette[i % palette.length];
    return entry;
  }));
}

/** @param {Range | null} minutes */
export function mark(minutes) {
  plot.band = minutes;
  if (traces.length) plot.redraw();
}

/** @param {(minutes: string) => void} pick is given a time or a range, as the user would type it */
export function listen(pick) {
  /** @param {number} minutes is written to a ten-thousandth of the run, which is finer than a pixel */
  const written = (minutes) => minutes.toFixed(Math.min(8, Math.max(2, Math.ceil(4 - Math.log10(plot.range[1] - plot.range[0])))));
  onClickOrDrag(plot, (minutes) => pick(written(minutes)), (range) => pick(range.map(written).join("..")));
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", showKey);
}
